// LP files, solved by HiGHS.

import assert from "node:assert/strict";
import { near, pageTest } from "./harness.js";
import { solveLp } from "./highs.js";
import { read } from "./site.js";

pageTest("HiGHS reaches the enumerated answer of every case from its LP file", async (page) => {
  const lines = ["small", "reports"].flatMap((name) => read(`tests/cases/${name}.jsonl`).trim().split("\n"));
  const files = await page.evaluate((lines) => lines.map((line) => switchback.toLp(JSON.parse(line).problem)), lines);
  for (const [i, line] of lines.entries()) {
    const [{ name, expected }, found] = [JSON.parse(line), solveLp(files[i])];
    assert.equal(found.status, expected.status, name);
    if (found.status === "optimal") near(found.objective, expected.objective, 1e-5);
  }
});

pageTest("a control's name cannot change the model", async (page) => {
  const problem = { controls: [{ name: "x\nEnd\r\u2028Maximize\\", relaxed: [0.2, 0.9, 0.4], maxSwitches: 1 }] };
  const lp = await page.evaluate((problem) => switchback.toLp(problem), problem);
  assert.ok(lp.includes(String.raw`\ Control 1 is "x\nEnd\r\u2028Maximize\\"` + "\n"));
  near(solveLp(lp).objective, 0.5, 1e-7);
});
