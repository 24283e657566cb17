// The page under a real pointer: the cost of a frame, and the longest task during long work.

import { hardProblem } from "../browser/problems.js";
import { instances } from "./instances.js";
import { quantile, row } from "./report.js";

/** Records the time of each frame's callback with the pointer events before it, long tasks, and when the page is ready. */
export function timeCallbacks() {
  let [pending, start] = [0, 0];
  window.frameCosts = [];
  addEventListener("pointermove", () => (start = performance.now()), true);
  addEventListener("pointermove", () => (pending += performance.now() - start));
  const request = requestAnimationFrame;
  window.requestAnimationFrame = (callback) =>
    request(() => {
      const begun = performance.now();
      callback();
      window.frameCosts.push(pending + performance.now() - begun);
      pending = 0;
    });
  const onReady = (value) => {
    window.readyAt = performance.now();
    Object.defineProperty(window, "switchback", { value });
  };
  Object.defineProperty(window, "switchback", { configurable: true, set: onReady });
  window.longTasks = [];
  new PerformanceObserver((list) => window.longTasks.push(...list.getEntries().map((task) => task.duration))).observe({ type: "longtask" });
}

/** The 95th percentile of a frame over a wavy stroke of 300 moves. */
export async function dragFrame(page, plot = ".surface") {
  const { x, y, width, height } = await page.locator(plot).first().boundingBox();
  const point = (i) => [x + 50 + (width - 70) * Math.abs(1 - i / 150), y + height * (0.5 + 0.4 * Math.sin(i / 9))];
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.evaluate(() => (window.frameCosts = []));
  for (let i = 1; i <= 300; i++) await page.mouse.move(...point(i));
  await page.mouse.up();
  return quantile(await page.evaluate(() => window.frameCosts), 0.95);
}

async function drag(open) {
  for (const [cells, target] of [[200, 4], [10_000, 16]]) {
    const page = await open();
    await page.fill("#cells", String(cells));
    await page.keyboard.press("Enter");
    row(`drag frame, ${cells.toLocaleString("en")} cells`, await dragFrame(page), { target });
  }
  for (const example of ["winter-day", "heat-pump-week", "one-fuse"]) {
    row(`drag frame, the example ${example}`, await dragFrame(await open(`#example=${example}`)), { target: 16 });
  }
}

/** Reports the tasks of over 50 ms, the least that the browser tells of, while `work` goes on. */
export async function longTasks(page, label, work) {
  // A new tab keeps both cores busy for a moment.
  await page.waitForTimeout(1500);
  await page.evaluate(() => (window.longTasks = []));
  await work();
  await page.waitForTimeout(100);
  const tasks = await page.evaluate(() => window.longTasks);
  row(label, tasks.length, { unit: "over 50 ms", target: 0, note: tasks.length ? ` longest ${Math.max(...tasks)} ms` : "" });
}

async function tasks(open) {
  const largest = instances().filter(({ family }) => family === "stretch" || family === "sos1-large").at(-2);
  for (const { label, problem } of [{ label: "seven modes on 3,000 cells", problem: hardProblem() }, largest].filter(Boolean)) {
    for (const method of ["exact", "bestFirst"]) {
      const page = await open();
      await page.evaluate((json) => void (window.problem = JSON.parse(json)), JSON.stringify(problem));
      await page.locator("#method").selectOption(method, { force: true });
      await longTasks(page, `${label}, ${method}`, async () => {
        await page.evaluate(() => void setTimeout(() => switchback.load(window.problem)));
        await page.waitForTimeout(4000);
        await dragFrame(page);
      });
      row("  the module's memory", await page.evaluate(() => window.wasmMemory.buffer.byteLength / 1e6), { unit: "MB" });
      await page.close();
    }
  }
}

async function teaching(open) {
  const page = await open("#view=tree&example=constant&cells=60&maxSwitches=5&step=last");
  const nodes = (await page.textContent("#queue-rest")).match(/[\d,]+ nodes/)[0];
  row(`scrubbing a tree of ${nodes}`, await dragFrame(page, "#step"), { target: 16 });
  await page.goto(page.url().replace(/#.*/, "#view=slide-results"));
  await page.waitForTimeout(1000);
  await page.evaluate(() => (window.frameCosts = []));
  await page.waitForTimeout(5000);
  row("a frame of two ponds of fish", quantile(await page.evaluate(() => window.frameCosts), 0.95), { target: 16 });
  await page.goto(page.url().replace(/#.*/, "#example=fishing"));
  await page.click("[data-action=pin]");
  row("drag frame with a pinned result, 200 cells", await dragFrame(page), { target: 8 });
  const modes = Array.from({ length: 12 }, () => `q=${Array(96).fill(1 / 12)}`).join("&");
  await page.goto(page.url().replace(/#.*/, `#${modes}&coupling=sos1&maxSwitches=8`));
  await page.waitForSelector("#modes button");
  row("drag frame, twelve stacked modes on 96 cells", await dragFrame(page), { target: 16 });
  const slowest = await page.evaluate(async () => {
    const times = [];
    for (let q = 0; q <= 100; q++) {
      const start = performance.now();
      await switchback.countFacets(6, q / 100);
      times.push(performance.now() - start);
    }
    return Math.max(...times);
  });
  row("facets of 6 cells, the slowest of all 101 q", slowest, { target: 2000 });
}

export const sections = { "drag frames": drag, teaching, "long tasks": tasks };
