// The rules of plants and the cost objective, through `switchback.solve`.

import assert from "node:assert/strict";
import { read, referenceFile } from "../browser/site.js";
import { ownYear } from "./instances.js";
import { amount, quantile, row } from "./report.js";
import { timed } from "./rounding.js";

const gap = ({ status, objective, lowerBound }) => (status === "optimal" ? "" : `UNPROVED, gap ${amount(100 * (1 - lowerBound / objective), "%")}`);

async function plants(open) {
  const page = await open();
  const { cases, curves } = JSON.parse(read("tests/cases/plant.json"));
  for (const { curve, each, whole, best, bound, peerMs } of cases) {
    const controls = curves[curve].controls.map((control) => ({ ...control, ...each }));
    const solution = await timed(page, { ...curves[curve], ...whole, controls });
    assert.ok(solution.eta > bound - 1e-5 && solution.eta < best + 1e-5, curve);
    const peer = `CP-SAT ${amount(peerMs / 1000, "s")}${bound < best ? `, unproved at ${best}; η ${solution.eta.toFixed(4)}` : ""}`;
    const label = `${curve}: ${Object.keys({ ...whole, ...each }).join(", ")}`;
    row(label, solution.ms, { target: controls.length === 1 ? 16 : 1000, note: `${peer} ${gap(solution)}` });
  }
  for (const count of [6, 12, 24]) {
    const load = (_, k) => ({ minUp: 3, relaxed: Array.from({ length: 96 }, (_, i) => 0.575 * (1 + 0.4 * Math.sin(i / 15 + 0.3 * k))) });
    const problem = { controls: Array.from({ length: count }, load), joint: [{ weights: Array(count).fill(1), atMost: (2 * count) / 3 }] };
    const solution = await timed(page, problem, { budgetMs: 5000 });
    row(`${count} like loads on 96 cells, under a fuse that is too small`, solution.ms, { note: gap(solution) });
  }
  row("the module's memory after all of these", await page.evaluate(() => window.wasmMemory.buffer.byteLength / 1e6), { unit: "MB", target: 256 });
}

async function year(open) {
  const page = await open();
  for (const [rules, limits] of [
    [{}, { maxStarts: 3 }],
    [{ minUp: 3 }, { maxStarts: 3 }],
    [{}, { minOn: 24 }],
    [{}, { maxOn: 64 }],
    [{ maxDown: 24 }, { minOn: 32, maxStarts: 4 }],
    [{ minUp: 4, minDown: 2 }, { minOn: 4, maxOn: 88, maxStarts: 6 }],
  ]) {
    const quotas = Array.from({ length: 365 }, (_, day) => ({ from: 96 * day, to: 96 * (day + 1), ...limits }));
    const solution = await timed(page, ownYear({ quotas, ...rules }).problem);
    row(`a year: ${Object.keys({ ...rules, ...limits }).join(", ")}`, solution.ms, { target: 2000, note: gap(solution) });
  }
  row("the module's memory after all of these", await page.evaluate(() => window.wasmMemory.buffer.byteLength / 1e6), { unit: "MB", target: 256 });
}

async function costs(open) {
  const file = referenceFile("data/SCARP/costs.json");
  if (!file) return console.log("  SCARP's cases are not beside this checkout, and are skipped.");
  const [page, { cases, curves }, times] = [await open(), JSON.parse(file), []];
  for (const { curve, startCosts, maxDeviation, vanishing, published } of cases) {
    const controls = curves[curve].controls.map((control, k) => ({ ...control, startCost: startCosts[k] }));
    const { status, objective, ms } = await timed(page, { ...curves[curve], controls, vanishing, objective: { kind: "cost", maxDeviation } }, {}, 150);
    assert.ok(status === "optimal" && Math.abs(objective - published) < 1e-6, curve);
    times.push(ms);
  }
  row(`SCARP's ${cases.length} costs: the median`, quantile(times, 0.5));
  row("the slowest", quantile(times, 1), { target: 5 });
}

export const sections = { "rules of plants": plants, "rules for a year": year, "rules with costs": costs };
