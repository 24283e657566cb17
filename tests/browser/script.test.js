// window.switchback, and the module in a worker. What the calls do is tested in tests/node/.

import assert from "node:assert/strict";
import { current, load, pageTest, says, site, text } from "./harness.js";
import { hardProblem } from "./problems.js";

const PUMP = { time: [0, 0.5, 1, 2], controls: [{ name: "pump", relaxed: [0.2, 0.9, 0.4], maxSwitches: 1 }] };

pageTest("the page has every call of the module, and two more", async (page) => {
  const { default: init, ...calls } = await import("../../dist/switchback.js");
  const names = await page.evaluate(() => Object.keys(switchback));
  assert.deepEqual(names.sort(), [...Object.keys(calls), "load", "current"].sort());
  await init();
  assert.deepEqual(await page.evaluate((problem) => switchback.solve(problem), PUMP), await calls.solve(PUMP));
});

pageTest("load shows a problem, and current gives it back with its answer", async (page) => {
  await load(page, PUMP);
  const { problem, solution } = await current(page);
  assert.deepEqual(problem, { version: 3, ...PUMP });
  assert.deepEqual(solution.controls[0].binary, [1, 1, 0]);
  assert.equal(await text(page, "#headline"), "η = 0.450");
});

pageTest("load throws at a bad problem, and the page keeps its state", async (page) => {
  const before = await current(page);
  await assert.rejects(load(page, { controls: [{ relaxed: [0.5, 2] }] }), /controls\[0\].relaxed\[1\] is 2/);
  assert.deepEqual(await current(page), before);
});

pageTest("a script's search and the page's own both get their turns", async (page) => {
  await page.evaluate((problem) => void (window.long = switchback.solve(problem, { budgetMs: 600_000 })), hardProblem());
  await page.goto(`${site.url}#example=fishing&cells=20&model=fishing&show=refined`);
  await says(page, "#model-status", "proved least");
  await load(page, hardProblem());
  assert.equal(await page.evaluate(() => switchback.countFacets(6, 0.1)), 30);
});

pageTest("the module runs in a worker", { bypassCSP: true }, async (page) => {
  const source = `import init, { solve } from "${site.url}switchback.js";
    onmessage = async ({ data }) => postMessage(await init().then(() => solve(data, { budgetMs: 500 })));`;
  const solution = await page.evaluate(([source, problem]) => {
    const worker = new Worker(URL.createObjectURL(new Blob([source], { type: "text/javascript" })), { type: "module" });
    worker.postMessage(problem);
    return new Promise((resolve, reject) => Object.assign(worker, { onmessage: ({ data }) => resolve(data), onerror: reject }));
  }, [source, hardProblem()]);
  assert.deepEqual([solution.status, solution.controls.length], ["feasible", 7]);
});
