// window.switchback

import assert from "node:assert/strict";
import { current, load, measure, near, pageTest, text } from "./harness.js";
import { hardProblem } from "./problems.js";
import { read } from "./site.js";

const PUMP = { time: [0, 0.5, 1, 2], controls: [{ name: "pump", relaxed: [0.2, 0.9, 0.4], maxSwitches: 1 }] };

pageTest("solve gives every enumerated answer", async (page) => {
  const lines = ["small", "reports"].flatMap((name) => read(`tests/cases/${name}.jsonl`).trim().split("\n"));
  const cases = lines.map((line) => JSON.parse(line));
  const solutions = await page.evaluate(
    (json) => Promise.all(JSON.parse(json).map(({ problem }) => switchback.solve(problem))),
    JSON.stringify(cases),
  );
  for (const [i, { name, problem, expected }] of cases.entries()) {
    assert.equal(solutions[i].status, expected.status, name);
    if (expected.status !== "optimal") continue;
    near(solutions[i].objective, expected.objective, 1e-6);
    solutions[i].controls.forEach(({ binary, eta }, k) => near(measure(problem, k, binary).eta, eta, 1e-4));
  }
});

pageTest("solve takes typed arrays and each method", async (page) => {
  const [exact, sur, bestFirst] = await page.evaluate(() => {
    const problem = { controls: [{ relaxed: new Float64Array(6).fill(0.5), maxSwitches: 2 }] };
    return Promise.all(["exact", "sur", "bestFirst"].map((method) => switchback.solve(problem, { method })));
  });
  assert.deepEqual([exact.status, exact.eta, bestFirst.status, bestFirst.eta], ["optimal", 1, "optimal", 1]);
  assert.deepEqual([sur.status, sur.violations, [...sur.controls[0].binary]], ["violated", ["maxSwitches"], [1, 0, 1, 0, 1, 0]]);
});

pageTest("tradeoff runs from no switch up to the count of sum-up rounding", async (page) => {
  const points = await page.evaluate(() => switchback.tradeoff({ controls: [{ relaxed: [1, 0, 1] }] }));
  assert.deepEqual(points.map((p) => [p.maxSwitches, p.eta, p.status]), [[0, 1, "optimal"], [1, 1, "optimal"], [2, 0, "optimal"]]);
});

pageTest("a search that runs out of budget is unproved, with a bound below its schedule", async (page) => {
  const solution = await page.evaluate((problem) => switchback.solve(problem, { budgetMs: 300 }), hardProblem());
  assert.equal(solution.status, "feasible");
  assert.ok(solution.lowerBound > 0 && solution.lowerBound < solution.objective);
});

pageTest("load shows a problem, and current gives it back with its answer", async (page) => {
  await load(page, PUMP);
  const { problem, solution } = await current(page);
  assert.deepEqual(problem, { version: 1, ...PUMP });
  assert.deepEqual(solution.controls[0].binary, [1, 1, 0]);
  assert.equal(await text(page, "#headline"), "η = 0.450");
});

pageTest("bad input throws an error that names the place, and the page keeps its state", async (page) => {
  const before = await current(page);
  const messages = await page.evaluate(async () => {
    const loop = { controls: [] };
    loop.controls.push(loop);
    const bad = [
      { controls: [{ relaxed: [0.5, NaN] }] },
      { controls: [{ relaxed: new Float64Array([0.5, 1.5]) }] },
      { controls: [{ relaxed: [] }] },
      { controls: [{ relaxed: [0.5] }, { relaxed: [0.5, 0.5] }] },
      { time: [0, 1, 1], controls: [{ relaxed: [0.5, 0.5] }] },
      { controls: [{ relaxed: [0.5], maxSwitches: -1 }] },
      { controls: [{ relaxed: [0.5], maxSwitches: 1.5 }] },
      { controls: [{ relaxed: [0.5], maxSwitch: 1 }] },
      { controls: [{ relaxed: [0.5, "0.5"] }] },
      { controls: [{ relaxed: new Float64Array(1_000_001) }] },
      { controls: Array(33).fill({ relaxed: [0.5] }) },
      { version: 2, controls: [] },
      loop,
      undefined,
    ];
    const failure = async (call, problem) => {
      try {
        await switchback[call](problem);
      } catch (error) {
        return error instanceof Error && error.message;
      }
    };
    return Promise.all(bad.map((problem) => Promise.all(["solve", "tradeoff", "load"].map((call) => failure(call, problem)))));
  });
  const expected = [
    /^controls\[0\].relaxed\[1\] is NaN/, /^controls\[0\].relaxed\[1\] is 1.5/, /^controls\[0\].relaxed is empty/,
    /^controls\[1\].relaxed has length 2/, /^time\[2\] is 1/, /^controls\[0\].maxSwitches is -1/,
    /^controls\[0\].maxSwitches is 1.5/, /^controls\[0\].maxSwitch is an unknown field; did you mean maxSwitches/,
    /^controls\[0\].relaxed\[1\] is "0.5"/, /limit of 1,000,000 cells/, /limit of 32 controls/, /^version is 2, which is newer/,
    /nested too deeply/, /^The problem is empty/,
  ];
  expected.forEach((pattern, i) => messages[i].forEach((message) => assert.match(message, pattern)));
  assert.deepEqual(await current(page), before);
});
