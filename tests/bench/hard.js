// Many modes and long horizons, through `switchback.solve` under a budget.

import assert from "node:assert/strict";
import { referenceFile } from "../browser/site.js";
import { describeAll, ownModes, ownYear } from "./instances.js";
import { amount, row } from "./report.js";
import { timed } from "./rounding.js";

const YEAR = 35_040;

/** A published table of modes, with its rows scaled to a sum of 1. */
function quantumCurve(name) {
  const lines = String(referenceFile(`data/quantum/${name}.csv`)).trim().split("\n");
  const rows = lines.map((line) => line.split(",").map((cell) => Math.min(1, Math.max(0, Number(cell)))));
  const sums = rows.map((row) => row.reduce((sum, value) => sum + value));
  return { coupling: "sos1", controls: rows[0].map((_, k) => ({ relaxed: rows.map((row, i) => row[k] / sums[i]) })) };
}

const ruled = (curve, each, whole) => ({ ...curve, ...whole, controls: curve.controls.map((control) => ({ ...control, ...each })) });
const gapOf = ({ eta, lowerBound }) => 100 * (1 - lowerBound / eta);

/** Each case gets a frame, then 50 ms, then a second. One with no best known η is held to its own last. */
async function measure(page, cases) {
  const all = [];
  // The browser optimises the module only once it has run.
  for (const { problem } of cases) await timed(page, problem, { budgetMs: 20 }, 0);
  for (const { label, problem, best, bound = 0 } of cases) {
    const within = (budgetMs) => timed(page, problem, { budgetMs }, 0);
    const [first, soon, last] = [await within(problem.controls[0].relaxed.length < YEAR ? 16 : 50), await within(50), await within(1000)];
    assert.ok(last.eta > bound - 1e-5 && last.lowerBound < (best ?? last.eta) + 1e-5, label);
    const excess = 100 * ((first.eta ?? Infinity) / (best ?? last.eta) - 1);
    const notes = [
      Math.abs(excess) > 0.05 && `first ${excess > 0 ? "+" : ""}${excess.toFixed(1)} %`,
      last.eta < best - 1e-4 && `η ${last.eta.toFixed(4)} for ${best}`,
      last.status !== "optimal" && `UNPROVED, gap ${amount(gapOf(last), "%")}`,
    ];
    row(label, last.ms, { note: notes.filter(Boolean).join("; ") });
    all.push({ excess, soon, last });
  }
  const unproved = (key) => all.filter((own) => own[key].status !== "optimal").length;
  row("the first schedule, above the best known by at most", Math.max(...all.map((own) => own.excess)), { unit: "%", target: 10 });
  row(`unproved of ${all.length} after 50 ms`, unproved("soon"), { unit: "cases", target: Math.floor(all.length / 5) });
  row("unproved after 1 s", unproved("last"), { unit: "cases", target: 2 });
  row("the largest gap then", Math.max(...all.map((own) => gapOf(own.last))), { unit: "%", target: 2 });
  row("the module's memory after all of these", await page.evaluate(() => window.wasmMemory.buffer.byteLength / 1e6), { unit: "MB", target: 256 });
}

async function reference(open) {
  const file = referenceFile("cases/hard.json");
  if (!file) return console.log("  The reference cases are not beside this checkout, and are skipped.");
  const { cases, curves } = JSON.parse(file);
  const instance = ({ curve, each, whole, best, bound }) => ({
    label: `${curve}: ${describeAll(each, whole)}`,
    problem: ruled(curves[curve] ?? quantumCurve(curve), each, whole),
    best,
    bound,
  });
  await measure(await open(), cases.filter(({ family }) => family !== "plant").map(instance));
}

async function own(open) {
  const modes = [[3, 2000], [4, 300], [5, 150], [6, 300], [7, 120], [8, 160]].flatMap(([count, cells]) => {
    const minUp = Math.round(cells / 32);
    const rules = [{}, { maxSwitches: 5 }, { maxSwitches: 10 }, { minUp }, { minUp, minDown: 2 * minUp, maxSwitches: 8 }];
    return [...rules.map((each) => ownModes(count, cells, each)), ownModes(count, cells, {}, { maxModeChanges: 3 * count })];
  });
  const years = [{ minUp: 6, minDown: 10 }, { minUp: 6, minDown: 10, maxSwitches: 1200 }, { minUp: 4, maxUp: 40, maxSwitches: 1500 }];
  await measure(await open(), [...modes, ...years.map(ownYear)]);
}

async function gurobi(open) {
  const file = referenceFile("data/quantum/published.json");
  if (!file) return console.log("  The published runs are not beside this checkout, and are skipped.");
  const page = await open();
  for (const { file: name, horizon, rule, etaNormalised, seconds, timedOut } of JSON.parse(file)) {
    const curve = quantumCurve(name.replace(".csv", ""));
    const { status, eta, ms } = await timed(page, ruled(curve, rule));
    const ours = (eta * horizon) / curve.controls[0].relaxed.length;
    assert.ok(status === "optimal" && ours < etaNormalised + 1e-8, name);
    const theirs = `Gurobi ${etaNormalised.toFixed(5)} in ${seconds} s${timedOut ? ", unproved" : ""}`;
    row(`${name}: ${describeAll(rule)}`, ms, { note: `η ${ours.toFixed(5)}; ${theirs}` });
  }
}

export const sections = { "hard cases": reference, "hard cases of our own": own, "published runs": gurobi };
