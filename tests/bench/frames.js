// The page under a real pointer: the cost of a frame, and the longest task during long work.

import { hardProblem } from "../browser/problems.js";
import { instances, ownModes, ownYear } from "./instances.js";
import { amount, quantile, row } from "./report.js";

/**
 * Records long tasks, when the page is ready, and the time of each frame with the pointer events before it:
 * that of the page's own callback, and that until the first task after layout and painting.
 */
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
      const [events, costs] = [pending, window.frameCosts];
      const script = events + performance.now() - begun;
      scheduler.postTask(() => costs.push({ script, whole: events + performance.now() - begun }), { priority: "user-blocking" });
      pending = 0;
    });
  addEventListener("ready", () => (window.readyAt = performance.now()));
  window.longTasks = [];
  new PerformanceObserver((list) => window.longTasks.push(...list.getEntries().map((task) => task.duration))).observe({ type: "longtask" });
}

/** The 95th percentiles of the frames since they were last cleared. */
async function frames(page) {
  const costs = await page.evaluate(() => window.frameCosts);
  return Object.fromEntries(["script", "whole"].map((part) => [part, quantile(costs.map((cost) => cost[part]), 0.95)]));
}

/** `target` is for the script's share. */
export function frameRow(label, { script, whole }, { target } = {}) {
  row(label, script, { target, note: `${amount(whole)} with layout and painting` });
}

/** The frames of a wavy stroke of 300 moves. */
export async function dragFrame(page, plot = ".surface") {
  const { x, y, width, height } = await page.locator(plot).first().boundingBox();
  const point = (i) => [x + 50 + (width - 70) * Math.abs(1 - i / 150), y + height * (0.5 + 0.4 * Math.sin(i / 9))];
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.evaluate(() => (window.frameCosts = []));
  for (let i = 1; i <= 300; i++) await page.mouse.move(...point(i));
  await page.mouse.up();
  return frames(page);
}

async function drag(open) {
  for (const [cells, target] of [[200, 4], [10_000, 16]]) {
    const page = await open();
    await page.fill("#cells", String(cells));
    await page.keyboard.press("Enter");
    frameRow(`drag frame, ${cells.toLocaleString("en")} cells`, await dragFrame(page), { target });
  }
  for (const example of ["winter-day", "heat-pump-week", "one-fuse"]) {
    frameRow(`drag frame, the example ${example}`, await dragFrame(await open(`#example=${example}`)), { target: 16 });
  }
  for (const { label, problem } of [ownModes(6, 400, { maxSwitches: 10 }), ownModes(12, 1000, { minUp: 25 }), ownYear({ minUp: 8, minDown: 12 })]) {
    const page = await open();
    await page.evaluate((json) => switchback.load(JSON.parse(json)), JSON.stringify(problem));
    frameRow(`drag frame, ${label}`, await dragFrame(page), { target: 16 });
    await page.close();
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
      row("  the module's memory", await page.evaluate(() => window.wasmMemory.buffer.byteLength / 1e6), { unit: "MB", target: 256 });
      await page.close();
    }
  }
}

/** Each problem is made in the page, and then loaded from a task of its own. */
async function largeGrids(open) {
  for (const [cells, modes, rules] of [
    [1_000_000, 1, { maxSwitches: 20 }],
    [1_000_000, 1, {}],
    [1_000_000, 1, { minUp: 50, minDown: 80 }],
    [35_040, 1, { minUp: 8, minDown: 12 }],
    [100_000, 4, { maxSwitches: 12 }],
  ]) {
    const page = await open();
    await page.evaluate(([cells, modes, rules]) => {
      const share = (i, k) => (1 + 0.6 * Math.sin((30 * i) / cells + (2 * Math.PI * k) / modes) + 0.3 * Math.sin(i / 7 + (2 * Math.PI * k) / modes)) / Math.max(modes, 2);
      const control = (_, k) => ({ ...rules, relaxed: new Float64Array(cells).map((_, i) => share(i, k)) });
      window.problem = { coupling: modes > 1 ? "sos1" : undefined, controls: Array.from({ length: modes }, control) };
    }, [cells, modes, rules]);
    await longTasks(page, `${modes} × ${cells.toLocaleString("en")} cells: ${Object.keys(rules).join(", ") || "no rule"}`, async () => {
      await page.evaluate(() => void setTimeout(() => switchback.load(window.problem)));
      await page.waitForTimeout(4000);
    });
    row("  the module's memory", await page.evaluate(() => window.wasmMemory.buffer.byteLength / 1e6), { unit: "MB", target: 256 });
    await page.close();
  }
}

async function teaching(open) {
  const page = await open("#view=tree&example=constant&cells=60&maxSwitches=5&step=last");
  const nodes = (await page.textContent("#queue-rest")).match(/[\d,]+ nodes/)[0];
  frameRow(`scrubbing a tree of ${nodes}`, await dragFrame(page, "#step"), { target: 16 });
  await page.goto(page.url().replace(/#.*/, "#view=slide-results"));
  await page.waitForTimeout(1000);
  await page.evaluate(() => (window.frameCosts = []));
  await page.waitForTimeout(5000);
  frameRow("a frame of two ponds of fish", await frames(page), { target: 16 });
  await page.goto(page.url().replace(/#.*/, "#example=fishing"));
  await page.click("[data-action=pin]");
  frameRow("drag frame with a pinned result, 200 cells", await dragFrame(page), { target: 8 });
  const modes = Array.from({ length: 12 }, () => `q=${Array(96).fill(1 / 12)}`).join("&");
  await page.goto(page.url().replace(/#.*/, `#${modes}&coupling=sos1&maxSwitches=8`));
  await page.waitForSelector("#modes button");
  frameRow("drag frame, twelve stacked modes on 96 cells", await dragFrame(page), { target: 16 });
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

export const sections = { "drag frames": drag, teaching, "long tasks": tasks, "large grids": largeGrids };
