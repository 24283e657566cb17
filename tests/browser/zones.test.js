// The user's zone, and amounts as the user types them.

import assert from "node:assert/strict";
import { addRule, button, choose, current, enter, exported, importFile, labelled, load, openFile, pageTest, reload, says, text, unfold } from "./harness.js";

const BERLIN = { timezoneId: "Europe/Berlin" };

/** Hours in UTC over three days, in the second night of which Europe's clocks go forward. */
const HOURS = `time,pump\n${Array.from({ length: 72 }, (_, i) => `${new Date(Date.UTC(2026, 2, 27, 23 + i)).toISOString()},0.5\n`).join("")}`;

const starts = async (page) => (await current(page)).problem.controls[0].fixed.map(({ from }) => from / 3600);

pageTest("daily rules and exports follow the user's zone, which can be changed", BERLIN, async (page) => {
  await openFile(page, HOURS);
  await says(page, "#preview-notes", "follow your zone, Europe/Berlin");
  assert.equal(await labelled(page, "Time zone").inputValue(), "Europe/Berlin");
  await button(page, "Use this data").click();
  await unfold(page, "More rules");
  await addRule(page, "fixed");
  await page.locator("#sentences select").filter({ hasText: "every day" }).selectOption({ label: "every day" });
  await enter(page, "Window start", "17.30");
  await enter(page, "Window end", "22:00");
  assert.deepEqual(await starts(page), [17.5, 40.5, 64.5]);
  assert.match(String(await exported(page, "Schedule as CSV")), /29T01:00:00\+01:00.*\n.*29T03:00:00\+02:00/);

  await unfold(page, "Horizon and method");
  await enter(page, "Time zone", "Atlantis");
  await says(page, "#message-text", "the name of a time zone");
  await enter(page, "Time zone", "tokyo");
  await page.waitForFunction(() => switchback.current().problem.clock.zone === "Asia/Tokyo");
  await reload(page);
  assert.deepEqual(await starts(page), [9.5, 33.5, 57.5]);
});

pageTest("η and a fuse are typed in the units that the page shows", async (page) => {
  const rated = (value, unit) => ({ relaxed: Array(8).fill(0.5), rating: { value, unit } });
  await load(page, { clock: { unit: "h" }, controls: [rated(6, "kW"), rated(6000, "W")] });
  await unfold(page, "More rules");
  await addRule(page, "joint", { "Limit of the sum": "8 kW" });
  await choose(page, "Objective", "Fewest switches");
  await enter(page, "Largest η allowed", "9 kWh");
  await says(page, "#status", "proved optimal");
  const { problem, solution } = await current(page);
  assert.deepEqual([problem.joint, problem.objective.maxDeviation], [[{ weights: [6, 6], atMost: 8 }], 1.5]);
  assert.ok(solution.controls[0].binary.every((on, i) => !on || !solution.controls[1].binary[i]));
  assert.equal(await labelled(page, "Largest η allowed").inputValue(), "9 kWh");
});

pageTest("a run that the horizon cuts short goes on", { hash: "#q=0,0,0,1&unit=min&horizon=60&minUp=60&start=2026-01-20T06:00&show=runs" }, async (page) => {
  await says(page, "#runs", "goes on, to Tue 07:45 or later");
  assert.match(String(await exported(page, "Figure as SVG")), /goes on/);
});

pageTest("the rules go along to another table, or the page says that they are gone", { hash: "#example=heat-pump-week" }, async (page) => {
  const count = await text(page, "#rule-count");
  await importFile(page, HOURS);
  await says(page, "#message-text", "rules");
  await page.keyboard.press("ControlOrMeta+z");
  await openFile(page, HOURS);
  await page.getByLabel("Keep my rules").check();
  await button(page, "Use this data").click();
  await says(page, "#status", "proved optimal");
  assert.deepEqual([(await current(page)).problem.time.length, await text(page, "#rule-count")], [73, count]);
});
