// Problems to measure: the reference cases where they are at hand, and our own of the same kinds.

import { read, referenceFile } from "../browser/site.js";

export const paper = JSON.parse(read("tests/cases/paper.json"));

export function fishing(cells, maxSwitches) {
  const time = Array.from({ length: cells + 1 }, (_, i) => (12 * i) / cells);
  return { time, controls: [{ relaxed: paper.reproduction.relaxed[cells], maxSwitches }] };
}

const describe = (rules) =>
  rules.every((rule) => Object.keys(rule).join() === "maxSwitches")
    ? `σ ${rules.map((rule) => rule.maxSwitches).join(", ")}`
    : Object.entries(rules[0]).map(([name, value]) => `${name.replace("maxSwitches", "σ")} ${value}`).join(", ");

export const describeAll = (each = {}, whole = {}) => (Object.keys({ ...each, ...whole }).length ? describe([{ ...each, ...whole }]) : "no rule");

function instance(family, curveName, curve, rules, extra = {}) {
  const controls = curve.controls.map((control, k) => ({ ...control, ...rules[k] }));
  return { family, label: `${curveName}: ${describe(rules)}`, problem: { ...curve, controls }, ...extra };
}

const limits = (...counts) => counts.map((maxSwitches) => ({ maxSwitches }));

function reference() {
  const file = referenceFile("cases/benchmark.json");
  if (!file) return console.log("  The reference cases are not beside this checkout, and are skipped.") ?? [];
  const { cases, curves } = JSON.parse(file);
  const stretch = [2, 3, 6, 9, 12, 16, 20, 30].map((most) => ({ family: "stretch", curve: "multimode-12000", rules: limits(most, most, most) }));
  return [...cases, ...stretch].map(({ family, curve, rules, eta }) => instance(family, curve, curves[curve], rules, { eta }));
}

function own() {
  const wave = (cells, phase) =>
    Array.from({ length: cells }, (_, i) => 0.5 + 0.3 * Math.sin((9 * i) / cells + phase) + 0.19 * Math.sin((31 * i) / cells + 2 * phase));
  const single = (cells) => ({ controls: [{ relaxed: wave(cells, 0) }] });
  const uneven = (cells) => ({ ...single(cells), time: Array.from({ length: cells + 1 }, (_, i) => i + 0.4 * Math.sin(i * i)) });
  const modes = (cells) => {
    const shares = [0, 2, 4].map((phase) => wave(cells, phase).map((q) => q ** 3));
    const scaled = (share) => share.map((q, i) => q / (shares[0][i] + shares[1][i] + shares[2][i]));
    return { coupling: "sos1", controls: shares.map((share) => ({ relaxed: scaled(share) })) };
  };
  return [
    instance("even", "own-400", single(400), limits(6)),
    instance("uneven", "own-200", uneven(200), limits(8)),
    instance("uneven", "own-1000", uneven(1000), limits(20)),
    instance("dwell", "own-400", single(400), [{ minUp: 15, minDown: 10, maxSwitches: 12 }]),
    instance("sos1", "own-200", modes(200), limits(6, 6, 6)),
    instance("sos1-large", "own-1200", modes(1200), limits(8, 8, 8)),
  ];
}

/** Modes that rise and fall, each at its own pace. */
export function ownModes(count, cells, each, whole = {}) {
  const share = (k, i) => Math.exp(Math.sin(((7 + 2.3 * k) * i) / cells + k * k) + 0.7 * Math.sin(((23 - k) * i) / cells + 3 * k));
  const modes = Array.from({ length: count }, (_, k) => k);
  const totals = Array.from({ length: cells }, (_, i) => modes.reduce((sum, k) => sum + share(k, i), 0));
  const controls = modes.map((k) => ({ ...each, relaxed: totals.map((total, i) => share(k, i) / total) }));
  return { label: `${count} modes on ${cells} cells: ${describeAll(each, whole)}`, problem: { coupling: "sos1", ...whole, controls } };
}

/** A year of quarter hours. */
export function ownYear(rules) {
  const turn = (i, period) => (2 * Math.PI * i) / period;
  const share = (i) => 0.42 + 0.3 * Math.cos(turn(i, 35_040)) + 0.25 * Math.sin(turn(i, 96)) + 0.08 * Math.sin(i / 300) + 0.05 * Math.sin(i * i);
  const relaxed = Array.from({ length: 35_040 }, (_, i) => Math.min(1, Math.max(0, share(i))));
  return { label: `a year: ${Object.keys(rules).join(", ")}`, problem: { controls: [{ relaxed, ...rules }] } };
}

export const instances = () => [...reference(), ...own()];
