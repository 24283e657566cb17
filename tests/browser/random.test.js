// A seeded run of random actions across all views. ACTIONS sets how many, and SEED which.

import assert from "node:assert/strict";
import { pageTest, site } from "./harness.js";
import { hardProblem } from "./problems.js";
import { exposeMemory, ready } from "./site.js";
import { LESSONS, LEVELS } from "./teaching.js";

const COUNT = Number(process.env.ACTIONS ?? 300);
let state = Number(process.env.SEED ?? 2011);
const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
const pick = (items) => items[Math.floor(random() * items.length)];

const TEXTS = ["", "0", "1", "2", "3", "7", "12", "40", "300", "0.3", "2,5", "-1", "1e9", "1e-9", "x", "w*x", "<b>"];
const KEYS = ["ArrowLeft", "ArrowRight", "ArrowUp", "ArrowDown", "Shift+ArrowRight", "Home", "End", "PageDown", "0", "1", "Control+z", "Control+y", "Escape"];
const TABLES = ["t,q\n0,0.2\n1,0.9\n3,0.4\n4,0\n", "0.2 0.8\n0.6 0.4\n1 0\n", "0.5", "t;q\n0;2\n", '{"controls":[{"relaxed":[0.1,0.7],"minUp":5,"finishLastRun":1}]}'];
const VIEWS = [...Array(12).fill("explore"), "tree", "tree", "sum-up", "beat", "paper", "slides", "slides", ...LESSONS, ...LEVELS.slice(-4)];

/** Focuses a random element that matches and can be seen, and returns its box. */
const any = (page, selector) =>
  page.evaluate(([selector, share]) => {
    const all = [...(document.querySelector("dialog[open]") ?? document).querySelectorAll(selector)].filter((e) => e.checkVisibility() && !e.disabled && !e.readOnly);
    const element = all[Math.floor(share * all.length)];
    element?.scrollIntoView({ block: "nearest" });
    element?.focus();
    return element && { ...element.getBoundingClientRect().toJSON(), options: element.options?.length };
  }, [selector, random()]);

async function drag(page, selector) {
  const box = await any(page, selector);
  if (!box) return;
  const point = (reach) => [box.x + box.width * (0.5 + reach * (random() - 0.5)), box.y + box.height * (0.5 + reach * (random() - 0.5))];
  await page.mouse.move(...point(0.95));
  await page.mouse.down();
  for (let moves = pick([0, 1, 3]); moves > 0; moves--) {
    await page.mouse.move(...point(1.4));
    if (random() < 0.1) await page.keyboard.press(pick(KEYS));
  }
  await page.mouse.up();
}

const ACTIONS = [
  [5, (page) => drag(page, "canvas")],
  [3, (page) => drag(page, "[type=range]")],
  [6, async (page) => (await any(page, "button:not([data-action=open], [data-action=save], [data-action=copy], [data-action=saveDeck], #fullscreen), summary, [type=checkbox]")) && page.keyboard.press("Space")],
  [3, async (page) => (await any(page, "select")) && page.keyboard.press(pick(["ArrowUp", "ArrowDown", "ArrowDown", "End"]))],
  [3, async (page) => {
    if (!(await any(page, "input:not([type]), [type=number]"))) return;
    await page.keyboard.press("Control+a");
    await page.keyboard.insertText(pick(TEXTS));
    await page.keyboard.press(pick(["Enter", "Tab"]));
  }],
  [3, async (page) => (await any(page, "canvas[tabindex], [type=range]"), page.keyboard.press(pick(KEYS)))],
  [1, (page) => page.keyboard.press("Escape")],
  [1, (page) => page.evaluate((view) => document.querySelector(`a[href="#view=${view}"]`)?.click(), pick(VIEWS))],
  [0.5, (page) => page.setViewportSize({ width: pick([360, 800, 1280, 1600]), height: pick([500, 720, 1000]) })],
  [0.3, (page) => page.setInputFiles("#file", { name: "data", mimeType: "text/plain", buffer: Buffer.from(pick(TABLES)) })],
  [0.05, (page) => page.evaluate(() => switchback.load(window.hardProblem))],
];

/** What is wrong with the answer on show, judged against the problem by other means. */
async function staleness() {
  await new Promise(requestAnimationFrame);
  // This draws a frame that is due, as one may be after a late event, and none that is not.
  const { problem, solution } = switchback.current();
  const shown = document.getElementById("result").textContent;
  const horizon = problem.time.at(-1) - problem.time[0];
  for (const [k, { binary, eta }] of solution.controls.entries()) {
    let [sum, largest] = [0, 0];
    problem.controls[k].relaxed.forEach((q, i) => (largest = Math.max(largest, Math.abs((sum += (q - binary[i]) * (problem.time[i + 1] - problem.time[i]))))));
    if (binary.length !== problem.time.length - 1 || !(Math.abs(largest - eta) <= 1e-9 * horizon)) return `η of control ${k} is ${largest}, not ${eta}`;
  }
  if (solution.status !== "optimal" || !shown.includes("proved optimal")) return undefined;
  // With a clock it is a duration, such as "4 h 48 min", and rounded to its last unit.
  const seconds = { ms: 1e-3, s: 1, min: 60, h: 3600, d: 86_400 };
  const parts = [...document.getElementById("result").innerText.match(/η = ((?:[\d.,e−]+(?: (?:ms|s|min|h|d)\b ?)?)+)/)[1].matchAll(/([\d.,e−]+) ?(\w*)/g)];
  const worth = (unit) => (unit ? seconds[unit] / seconds[problem.clock.unit] : 1);
  const printed = parts.reduce((sum, [, digits, unit]) => sum + Number(digits.replaceAll(",", "").replace("−", "-")) * worth(unit), 0);
  if (Math.abs(printed - solution.eta) > (problem.clock ? 0.011 : 0.006) * solution.eta + 1e-9 * horizon) return `the page says ${printed} for ${solution.eta}`;
  const fresh = await switchback.solve(problem, { budgetMs: 5 });
  const differs = fresh.status === "optimal" && Math.abs(fresh.objective - solution.objective) > 1e-8 * (horizon + fresh.objective);
  return differs ? `the optimum is ${fresh.objective}, not ${solution.objective}` : undefined;
}

pageTest(`${COUNT} random actions raise no error, show no stale answer, and leak nothing`, { blank: true }, async (page) => {
  await page.addInitScript(exposeMemory);
  await page.goto(site.url);
  await ready(page);
  await page.evaluate((json) => void (window.hardProblem = JSON.parse(json)), JSON.stringify(hardProblem()));
  const session = await page.context().newCDPSession(page);
  const megabytes = async () => {
    await session.send("HeapProfiler.collectGarbage");
    const { usedSize } = await session.send("Runtime.getHeapUsage");
    return { script: Math.round(usedSize / 1e6), module: Math.round(await page.evaluate(() => window.wasmMemory.buffer.byteLength / 1e6)) };
  };
  const [total, used] = [ACTIONS.reduce((sum, [weight]) => sum + weight, 0), []];
  for (let done = 1; done <= COUNT; done++) {
    let left = random() * total;
    await ACTIONS.find(([weight]) => (left -= weight) < 0)[1](page);
    assert.equal(await page.evaluate(staleness), undefined, `after action ${done}, at ${page.url()}`);
    if (done % Math.ceil(COUNT / 10) === 0) used.push(await megabytes());
  }
  console.log(`    MB at each tenth: script ${used.map((at) => at.script).join(" ")}; module ${used.map((at) => at.module).join(" ")}`);
  // The module's memory never shrinks, so it stands at the most that any searches have needed.
  assert.ok(used.at(-1).script <= used[4].script + 5 && used.at(-1).module <= 400);
});
