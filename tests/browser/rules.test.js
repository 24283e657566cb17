// "More rules", modes, the reverse question, conflicts and long searches.

import assert from "node:assert/strict";
import {
  addRule, button, choose, current, enter, frame, labelled, load, near, pageTest, placer, says, stroke,
  surface, text, unfold,
} from "./harness.js";
import { hardProblem } from "./problems.js";

const runs = (binary) => binary.join("").match(/0+|1+/g);

pageTest("each rule reaches the problem from its field", async (page) => {
  await unfold(page, "More rules");
  await addRule(page, "minUp", { "Minimum up time": "0,6" });
  await addRule(page, "minDown", { "Minimum down time": 0.9 });
  await addRule(page, "maxUp", { "Maximum up time": 2 });
  await addRule(page, "totalUp", { "Total up time": 2.2 });
  await addRule(page, "previous", { "Held so far for": 1 });
  await addRule(page, "finishLastRun");
  await choose(page, "Objective", "η + cost of switches");
  await enter(page, "Cost of a switch", 0.01);
  await says(page, "#status", "proved optimal");

  const { problem, solution } = await current(page);
  const { minUp, minDown, maxUp, totalUp, previous } = problem.controls[0];
  assert.deepEqual([minUp, minDown, maxUp, totalUp, previous], [0.6, 0.9, 2, 2.2, { on: false, for: 1 }]);
  assert.deepEqual([problem.finishLastRun, problem.objective], [true, { kind: "weighted", switchCost: 0.01 }]);
  assert.ok(runs(solution.controls[0].binary).every((run) => run.length >= 10));
  assert.ok(await page.getByText("a rule binds").isVisible());
});

pageTest("a painted window is obeyed, listed, and can be rubbed out", async (page) => {
  await unfold(page, "More rules");
  await button(page, "Fix on").click();
  await stroke(page, surface(page), [[0.801, 0.5], [0.899, 0.5]]);
  const { problem, solution } = await current(page);
  assert.deepEqual(problem.controls[0].fixed, [{ from: 9.6, to: 10.8, on: true }]);
  assert.ok(solution.controls[0].binary.slice(160, 180).every(Boolean));
  assert.equal(await labelled(page, "Window end").inputValue(), "10.8");
  await button(page, "Erase").click();
  await stroke(page, surface(page), [[0.7, 0.5], [1, 0.5]]);
  assert.equal((await current(page)).problem.controls[0].fixed, undefined);
});

pageTest("drawing one mode rescales the others, and exactly one is on", async (page) => {
  await choose(page, "Example", "Three modes");
  await stroke(page, surface(page, "solar"), [[0.1, 0.5], [0.9, 0.5]]);
  await unfold(page, "More rules");
  await addRule(page, "forbidden");
  await choose(page, "Mode after", "battery");
  await addRule(page, "maxModeChanges", { "Most mode changes": 5 });
  await says(page, "#status", "proved optimal");
  const { problem, solution } = await current(page);
  assert.deepEqual([problem.forbiddenTransitions, problem.maxModeChanges], [[[1, 2]], 5]);
  near(problem.controls[1].relaxed[20], 0.5, 0.02);
  for (let i = 0; i < 120; i++) {
    near(problem.controls.reduce((sum, c) => sum + c.relaxed[i], 0), 1, 1e-9);
    assert.equal(solution.controls.reduce((sum, c) => sum + c.binary[i], 0), 1);
    assert.ok(!(solution.controls[1].binary[i - 1] && solution.controls[2].binary[i]));
  }
});

pageTest("dragging the corridor's edge asks for the fewest switches", async (page) => {
  // The axis reaches ±0.2, so η = 0.119 lies at 0.8 of its height.
  await stroke(page, page.locator("#deviation"), [[0.9, 0.79], [0.9, 0.72], [0.9, 0.65]]);
  const { problem, solution } = await current(page);
  assert.equal(problem.objective.kind, "switches");
  near(problem.objective.maxDeviation, 0.065, 0.01);
  const curve = await page.evaluate((problem) => switchback.tradeoff(problem), problem);
  assert.equal(solution.objective, curve.find((point) => point.eta <= problem.objective.maxDeviation).maxSwitches);
  assert.equal(await text(page, "#headline"), `${solution.objective} switches`);
});

pageTest("with no schedule, the page names just the rules that conflict", async (page) => {
  const control = { relaxed: Array(10).fill(0.5), maxSwitches: 6, minDown: 1, maxUp: 2, fixed: [{ from: 2, to: 6, on: true }] };
  await load(page, { controls: [control] });
  await says(page, "#status", "proved infeasible");
  assert.deepEqual(await page.locator("#conflict li").allTextContents(), ["maximum up time 2", "fixed on from 2 to 6"]);
});

pageTest("a long search shows its gap, stops, resumes, and gives way to new input", async (page) => {
  await load(page, hardProblem());
  await says(page, "#gap-text", /Lower bound .*, gap/);
  await button(page, "Stop").click();
  assert.equal(await text(page, "#status"), "unproved: stopped");
  const stopped = (await current(page)).solution;
  await frame(page);
  assert.deepEqual((await current(page)).solution, stopped);

  await button(page, "Resume").click();
  await page.waitForFunction((nodes) => switchback.current().solution.nodes > nodes, stopped.nodes);
  await page.mouse.click(...(await placer(surface(page, "mode 1")))([0.5, 1]));
  await load(page, { controls: [{ relaxed: [0.2, 0.9, 0.4], maxSwitches: 1 }] });
  await frame(page);
  assert.deepEqual([await text(page, "#headline"), await text(page, "#status")], ["η = 0.500", "proved optimal"]);
});

pageTest("of thousands of windows, the page lists the first, and finds the one that conflicts", async (page) => {
  const fixed = Array.from({ length: 5000 }, (_, i) => ({ from: 4 * i, to: 4 * i + (i === 3210 ? 3 : 1), on: true }));
  await load(page, { controls: [{ relaxed: Array(20_000).fill(0.5), maxUp: 2, fixed }] });
  await page.waitForFunction(() => document.getElementById("conflict").children.length === 2);
  await says(page, "#conflict", "12840");
  await says(page, "#sentences-rest", "And 4,901 more");
  await load(page, { controls: [{ relaxed: Array(20_000).fill(0.5), totalUp: 2000, fixed }] });
  await says(page, "#conflict", /and [\d,]+ more/);
  assert.equal(await page.locator("#conflict li").count(), 21);
});
