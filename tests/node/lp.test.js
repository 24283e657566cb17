// LP files, solved by HiGHS.

import assert from "node:assert/strict";
import { test } from "node:test";
import init, { toLp } from "../../dist/switchback.js";
import { solveLp } from "./highs.js";
import { enumerated, near } from "./support.js";

await init();

test("HiGHS reaches the enumerated answer of every case from its LP file", () => {
  for (const { name, problem, expected } of enumerated()) {
    const found = solveLp(toLp(problem));
    assert.equal(found.status, expected.status, name);
    if (found.status === "optimal") near(found.objective, expected.objective, 1e-5);
  }
});

test("a control's name cannot change the model", () => {
  const lp = toLp({ controls: [{ name: "x\nEnd\r\u2028Maximize\\", relaxed: [0.2, 0.9, 0.4], maxSwitches: 1 }] });
  assert.ok(lp.includes(String.raw`\ Control 1 is "x\nEnd\r\u2028Maximize\\"` + "\n"));
  near(solveLp(lp).objective, 0.5, 1e-7);
});
