// LP files, solved by HiGHS.

import assert from "node:assert/strict";
import { test } from "node:test";
import init, { solve, toLp } from "../../dist/switchback.js";
import { solveLp, solveWithDefaults } from "./highs.js";
import { enumerated, near } from "./support.js";

await init();

test("HiGHS reaches the enumerated answer of every case from its LP file", () => {
  for (const { name, problem, expected } of enumerated()) {
    const found = solveLp(toLp(problem));
    assert.equal(found.status, expected.status, name);
    if (found.status === "optimal") near(found.objective, expected.objective, 1e-5);
  }
});

test("many long quotas keep the file linear, and its optimum", async () => {
  const ruled = (cells, count) => {
    const quotas = Array.from({ length: count }, (_, i) => ({ from: i % 3, to: cells - (i % 4), minOn: 0.25 * cells, maxOn: 0.4 * cells }));
    return { controls: [{ relaxed: Array.from({ length: cells }, (_, i) => Math.abs(Math.sin(i))), quotas }] };
  };
  near(solveLp(toLp(ruled(12, 24))).objective, (await solve(ruled(12, 24))).objective, 1e-6);
  assert.ok(toLp(ruled(2000, 2000)).length < 2 * toLp(ruled(2000, 1)).length);
});

test("a control's name cannot change the model", () => {
  const lp = toLp({ controls: [{ name: "x\nEnd\r\u2028Maximize\\", relaxed: [0.2, 0.9, 0.4], maxSwitches: 1 }] });
  assert.ok(lp.includes(String.raw`\ Control 1 is "x\nEnd\r\u2028Maximize\\"` + "\n"));
  near(solveLp(lp).objective, 0.5, 1e-7);
});

/** Twelve uneven cells, in a unit of time that is 1 / `scale` of the first. */
function uneven(seed, scale, objective) {
  const random = () => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;
  const time = [0];
  for (let i = 0; i < 12; i++) time.push(time[i] + (0.2 + 1.8 * random()) * scale);
  const relaxed = Array.from({ length: 12 }, random);
  const asked = relaxed.reduce((sum, q, i) => sum + q * (time[i + 1] - time[i]), 0);
  return { time, objective, controls: [{ relaxed, maxSwitches: 4, totalUp: 0.85 * asked, minUp: seed % 2 ? 1.5 * scale : undefined }] };
}

test("at its default tolerances, HiGHS finds the optimum and keeps every rule, whatever the unit of time", async () => {
  for (let power = -6; power <= 9; power++) {
    const scale = 10 ** power;
    const objectives = [undefined, undefined, undefined, { kind: "weighted", switchCost: 0.1 * scale }, { kind: "switches", maxDeviation: 1.5 * scale }];
    for (const [i, objective] of objectives.entries()) {
      const problem = uneven(1000 * (i + 1) + power, scale, objective);
      const [lp, best, name] = [toLp(problem), await solve(problem), `1e${power}, case ${i}`];
      const found = solveWithDefaults(lp);
      assert.equal(found.status, best.status, name);
      if (found.status !== "optimal") continue;
      const unit = Number(lp.split("\n", 4).join().match(/the objective is its value here times ([^,]+)/)[1]);
      // Its own schedule, held by windows, gets the verdict of the exact solver.
      const fixed = problem.time.slice(1).map((to, cell) => ({ from: problem.time[cell], to, on: found.value(`p1_${cell + 1}`) > 0.5 }));
      const its = await solve({ ...problem, controls: [{ ...problem.controls[0], fixed }] });
      assert.equal(its.status, "optimal", name);
      for (const value of [its.objective, found.objective * unit]) near(value / best.objective, 1, 2e-4);
    }
  }
});

test("the objective is in the problem's own unit from a horizon of 0.1 to one of 1e9", async () => {
  for (const scale of [0.01, 1, 900, 5e7]) {
    const problem = uneven(7, scale);
    near(solveWithDefaults(toLp(problem)).objective / (await solve(problem)).objective, 1, 2e-4);
  }
});

test("windows that overlap, and transitions that repeat, add nothing to the file", () => {
  const windows = (count) => Array.from({ length: count }, (_, i) => ({ from: i, to: 15_000, on: true }));
  const fixed = (count) => toLp({ controls: [{ relaxed: Array(20_000).fill(0.5), fixed: windows(count) }] });
  assert.ok(fixed(5000) === fixed(1));
  const controls = Array(2).fill({ relaxed: Array(500).fill(0.5) });
  const barred = (count) => toLp({ coupling: "sos1", controls, forbiddenTransitions: Array(count).fill([0, 1]) });
  assert.ok(barred(5000) === barred(1));
});
