// The solvers, through `switchback.solve`.

import assert from "node:assert/strict";
import { solveLp } from "../node/highs.js";
import { fishing, instances } from "./instances.js";
import { amount, row } from "./report.js";

const BASELINE_SECONDS = 3;

/** The median time of a call, over as many calls as fit in `ms`, and its solution. */
export const timed = (page, problem, options, ms = 500) =>
  page.evaluate(async ([json, options, ms]) => {
    const [problem, times, end] = [JSON.parse(json), [], performance.now() + ms];
    let solution;
    do {
      const start = performance.now();
      solution = await switchback.solve(problem, options);
      times.push(performance.now() - start);
    } while (performance.now() < end && times.length < 1000);
    return { ...solution, controls: undefined, ms: times.sort((a, b) => a - b)[times.length >> 1] };
  }, [JSON.stringify(problem), options, ms]);

function target({ family, problem }) {
  if (family === "uneven") return problem.controls[0].relaxed.length <= 200 ? 10 : 50;
  return { dwell: 16, sos1: 16, "sos1-large": 50, stretch: 50 }[family];
}

async function paperCases(open) {
  const page = await open();
  for (let limit = 3; limit <= 8; limit++) {
    row(`fishing, 200 cells: σ ${limit}`, (await timed(page, fishing(200, limit))).ms, { target: 0.1 });
  }
}

async function longGrids(open) {
  const page = await open();
  const time = (cells, maxSwitches, method) =>
    page.evaluate(async ([cells, maxSwitches, method]) => {
      const relaxed = new Float64Array(cells).map((_, i) => 0.5 + 0.3 * Math.sin((40 * i) / cells) + 0.19 * Math.sin(i));
      const times = [];
      for (let run = 0; run < 9; run++) {
        const start = performance.now();
        await switchback.solve({ controls: [{ relaxed, maxSwitches }] }, { method });
        times.push(performance.now() - start);
      }
      return times.sort((a, b) => a - b)[4];
    }, [cells, maxSwitches, method]);
  for (const cells of [10_000, 100_000, 1_000_000]) {
    const ms = await time(cells, 100, "exact");
    row(`${cells.toLocaleString("en")} even cells: σ 100`, ms, { note: `${amount((1e6 * ms) / cells, "ns")} a cell` });
  }
  for (const limit of [4, 100]) {
    const [exact, sur] = [await time(1e6, limit, "exact"), await time(1e6, limit, "sur")];
    row(`1,000,000 cells: σ ${limit}, against sur`, exact / sur, { unit: "×", target: 5, note: `${amount(exact)} and ${amount(sur)}` });
  }
  row("the module's memory after all of these", await page.evaluate(() => window.wasmMemory.buffer.byteLength / 1e6), { unit: "MB", target: 100 });
}

async function families(open) {
  const page = await open();
  for (const instance of instances()) {
    const { status, eta, lowerBound, ms } = await timed(page, instance.problem);
    if (status === "optimal" && instance.eta) assert.ok(Math.abs(eta - instance.eta) < 1e-5, instance.label);
    const note = status === "optimal" ? "" : `UNPROVED, gap ${amount(100 * (1 - lowerBound / eta), "%")}`;
    row(`${instance.family} ${instance.label}`, ms, { target: target(instance), note });
  }
}

async function baselines(open) {
  const page = await open();
  const isLimitsOnly = ({ problem }) => problem.controls.every((c) => !c.minUp && !c.minDown && !c.maxUp && !c.totalUp);
  const small = [25, 50, 100].map((cells) => ({ label: `fishing, ${cells} cells: σ 4`, problem: fishing(cells, 4) }));
  const chosen = [...small, ...instances().filter((instance) => isLimitsOnly(instance) && instance.problem.controls[0].relaxed.length <= 1200)];
  const proved = { exact: 0, bestFirst: 0, highs: 0 };
  const outcome = (name, status, ms) => {
    proved[name] += status === "optimal";
    return (status === "optimal" ? amount(ms) : "unproved").padEnd(12);
  };
  for (const { label, problem } of chosen) {
    const exact = await timed(page, problem);
    const bestFirst = await timed(page, problem, { method: "bestFirst", budgetMs: 1000 * BASELINE_SECONDS });
    const lp = await page.evaluate((json) => switchback.toLp(JSON.parse(json)), JSON.stringify(problem));
    const start = performance.now();
    const highs = solveLp(lp, BASELINE_SECONDS);
    const others = `Algorithm 1 ${outcome("bestFirst", bestFirst.status, bestFirst.ms)}HiGHS ${outcome("highs", highs.status, performance.now() - start)}`;
    proved.exact += exact.status === "optimal";
    row(label, exact.ms, { note: others });
  }
  console.log(`  Proved, of ${chosen.length}: ours ${proved.exact}; within ${BASELINE_SECONDS} s, Algorithm 1 ${proved.bestFirst} and HiGHS ${proved.highs}.`);
}

export const sections = { "paper cases": paperCases, "long grids": longGrids, families, baselines };
