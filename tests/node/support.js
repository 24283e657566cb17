// What tests share that needs no browser.

import assert from "node:assert/strict";
import { existsSync, readFileSync, readdirSync } from "node:fs";

export const ROOT = new URL("../../", import.meta.url);

export const read = (path) => readFileSync(new URL(path, ROOT), "utf8");

/** A file of the reference folder beside the checkout, which a user's clone does not have. */
export function referenceFile(path) {
  const url = new URL(`../shared/${path}`, ROOT);
  return existsSync(url) ? readFileSync(url) : undefined;
}

/** The small problems whose answers are known from enumeration. */
export const enumerated = () =>
  ["small", "reports", "rules", "windows"].flatMap((name) => read(`tests/cases/${name}.jsonl`).trim().split("\n")).map((line) => JSON.parse(line));

const pages = readdirSync(new URL("docs/", ROOT)).filter((name) => name.endsWith(".md"));
export const MANUAL = ["README.md", ...pages.map((name) => `docs/${name}`)].map(read).join("\n");

/** The manual's examples in one language. */
export const blocks = (language) => [...MANUAL.matchAll(new RegExp("```" + language + "\n([^]*?)```", "g"))].map((match) => match[1]);

/** A script of the manual, made to push each value that has a comment `// →` onto `results`, with that comment's. */
export const checked = (script) => script.replace(/^(.+); \/\/ → (.+)$/gm, "results.push([$1, $2]);");

export function near(actual, expected, tolerance) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);
}

/** The η and the switches of one control's schedule, worked out from their definitions. */
export function measure({ time, controls }, k, binary) {
  let [sum, eta, switches] = [controls[k].previous?.deviation ?? 0, 0, 0];
  controls[k].relaxed.forEach((q, i) => {
    sum += (q - binary[i]) * (time ? time[i + 1] - time[i] : 1);
    eta = Math.max(eta, Math.abs(sum));
    switches += i > 0 && binary[i] !== binary[i - 1];
  });
  return { eta, switches };
}
