// Real time and real units: from the user's file, through the page, to the export.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import {
  PHONE, addRule, button, choose, current, enter, exported, frame, importFile, labelled, load, near, openFile, pageTest, picture, placer,
  relaxed, reload, says, stroke, surface, text, touch, unfold,
} from "./harness.js";
import { ROOT } from "./site.js";

const sample = (name) => readFileSync(new URL(`tests/cases/tables/${name}`, ROOT));

/** Quarter hours from Tuesday 20 January 2026, with a price before the power. */
const quarters = (count) =>
  `timestamp,price,heat pump (kW)\n${Array.from({ length: count }, (_, i) => {
    const time = new Date(Date.UTC(2026, 0, 20, 0, 15 * i)).toISOString().slice(0, 19);
    return `${time}+01:00,${0.2 + (i % 7) / 100},${(1.5 + Math.sin(i / 9)).toFixed(2)}\n`;
  }).join("")}`;

const view = (page) => (new URLSearchParams(new URL(page.url()).hash.slice(1)).get("zoom") ?? "0,1").split(",").map(Number);

async function shows(page, start, span) {
  await page.waitForURL(() => Math.abs(view(page)[0] - start) < 0.01 && Math.abs(view(page)[1] - span) < 0.01);
  await frame(page);
}

pageTest("two days of a heat pump keep their times and their kilowatts from the file to the export", async (page) => {
  await openFile(page, quarters(192));
  await says(page, "#preview-summary", "1 control on 192 even cells, 48 h from Tue 20 Jan 2026, 00:00 UTC+01:00");
  await says(page, "#preview-questions", "Is “on” 2.5 kW?");
  const guessed = await picture(page.locator("#preview-curves"));
  await enter(page, "Rating of heat pump (kW)", "2 kW");
  await says(page, "#preview-error", "must be from 0 to the rating of 2 kW");
  await enter(page, "Rating of heat pump (kW)", "3");
  await says(page, "#preview-notes", "divided by their rating, 3 kW");
  assert.deepEqual([await text(page, "#preview-questions"), guessed === (await picture(page.locator("#preview-curves")))], ["", false]);
  await button(page, "Use this data").click();

  await unfold(page, "More rules");
  await addRule(page, "minUp", { "Minimum up time": "1 h" });
  await addRule(page, "minDown", { "Minimum down time": "1:30" });
  await addRule(page, "fixed");
  await enter(page, "Window start", "Wed 17:00");
  await enter(page, "Window end", "19:00");
  await says(page, "#status", "proved optimal");
  assert.match(await text(page, "#headline"), /^η = [\d.]+ min$|^η = 1 h/);
  assert.match(await text(page, "#detail"), /switches, within [\d.]+ kWh/);
  assert.deepEqual(await Promise.all(["Minimum down time", "Window end"].map((name) => labelled(page, name).inputValue())), ["1 h 30 min", "Wed 19:00"]);
  await page.mouse.move(...(await placer(surface(page)))([0.127, 0.5]));
  assert.match(await text(page, "#readout"), /^Tue 06:00 to 06:15 · 1.96 kW .* kWh (behind|ahead)/);

  const { problem } = await current(page);
  assert.deepEqual([problem.version, problem.clock], [3, { unit: "s", start: "2026-01-20T00:00:00+01:00" }]);
  const { name, rating, relaxed: values, ...rules } = problem.controls[0];
  assert.deepEqual(rules, { minUp: 3600, minDown: 5400, fixed: [{ from: 41 * 3600, to: 43 * 3600, on: false }] });
  assert.match(String(await exported(page, "Figure as SVG")), /Tue 00:00[^]*time: 48 h from Tue 20 Jan 2026/);
  assert.match(String(await exported(page, "Calendar as ICS")), /^BEGIN:VCALENDAR[^]*DTSTART:2026011?\d+T\d{6}Z/);
  await reload(page);
  assert.deepEqual((await current(page)).problem, problem);
  for (const format of ["CSV", "XLSX"]) {
    await importFile(page, await exported(page, `Schedule as ${format}`));
    assert.deepEqual((await current(page)).problem, { ...problem, controls: [{ name, rating, relaxed: values }] });
  }
});

pageTest("the preview offers the sheets of a workbook, the meaning of the times, and a way over gaps", async (page) => {
  await openFile(page, sample("second-sheet.xlsx"), "plan.xlsx");
  await says(page, "#preview-summary", "1 control on 10 even cells");
  await choose(page, "Times are", "Hours");
  await says(page, "#preview-summary", "over 10 h");
  await page.getByRole("combobox", { name: "Sheet, file or list" }).selectOption({ index: 0 });
  await says(page, "#preview-error", /no table of numbers|has no control/);
  await page.keyboard.press("Escape");

  await openFile(page, sample("clock-spring-local.csv"));
  await says(page, "#preview-summary", "14 even cells, 7 h");
  await labelled(page, "The times follow the clock changes").uncheck();
  await says(page, "#preview-summary", "14 uneven cells, 8 h");
  await page.keyboard.press("Escape");

  await openFile(page, sample("gap.csv"));
  await choose(page, "A missing value", "Keeps the one before");
  await says(page, "#preview-notes", "keep the value before them: 1 in all (Line 6, column 2");
  await button(page, "Use this data").click();
  assert.deepEqual((await relaxed(page)).slice(3, 6), [0.92, 0.92, 0.03]);
});

pageTest("a drawn curve is given real terms, and its runs are listed and copied", { permissions: ["clipboard-read", "clipboard-write"] }, async (page) => {
  await load(page, { controls: [{ name: "=pump", relaxed: [0, 1, 1, 0, 1, 0] }] });
  await unfold(page, "Horizon and method");
  await enter(page, "Horizon", "90 min");
  await enter(page, "Start", "2026-01-20 23:30");
  await enter(page, "Rating", "40 l/min");
  await unfold(page, "Table of runs");
  await says(page, "#runs-note", "2 runs");
  assert.equal(await page.locator("#runs").innerText(), "Tue 23:45\tWed 00:15\t30 min\nWed 00:30\tWed 00:45\t15 min");
  await button(page, "Copy the runs").click();
  await says(page, "#message-text", "The runs are copied");
  const copied = await page.evaluate(() => navigator.clipboard.readText());
  assert.match(copied, /^control\tstart\tend\tduration \[min\]\n'=pump\t2026-01-20 23:45:00\t2026-01-21 00:15:00\t30\n/);
  await enter(page, "Most switches", 0);
  await says(page, "#detail", "0 switches, within 1800 l");
});

pageTest("the overview zooms and pans by mouse and by keys, and is there only when it is of use", async (page) => {
  const strip = labelled(page, "Time in view");
  assert.equal(await strip.count(), 0);
  await importFile(page, quarters(960));
  await stroke(page, strip, [[0.2, 0.7], [0.3, 0.7], [0.4, 0.7]]);
  await shows(page, 0.2, 0.2);
  await stroke(page, strip, [[0.3, 0.7], [0.6, 0.7]]);
  await shows(page, 0.5, 0.2);
  await stroke(page, strip, [[0.7, 0.7], [0.9, 0.7]]);
  await shows(page, 0.5, 0.4);
  for (const [key, start, span] of [["+", 0.6, 0.2], ["ArrowLeft", 0.58, 0.2], ["PageUp", 0.38, 0.2], ["Home", 0, 0.2], ["0", 0, 1]]) {
    await strip.press(key);
    await shows(page, start, span);
  }
  assert.equal(await strip.getAttribute("aria-valuetext"), "20 Jan 00:00 to 30 Jan 00:00");
});

pageTest("a finger frames and moves the view, and a phone offers letters for a duration", PHONE, async (page) => {
  await importFile(page, quarters(960));
  const strip = labelled(page, "Time in view");
  await touch(page, strip, [[0.3, 0.7], [0.4, 0.7], [0.7, 0.7]]);
  await shows(page, 0.3, 0.4);
  await touch(page, strip, [[0.5, 0.7], [0.6, 0.7], [0.7, 0.7]]);
  await shows(page, 0.5, 0.4);
  await unfold(page, "More rules");
  await addRule(page, "minUp");
  assert.equal(await labelled(page, "Minimum up time").getAttribute("inputmode"), "text");
  near(await page.evaluate(() => document.documentElement.scrollWidth), 360, 0);
});

pageTest("a hostile or damaged binary file is refused, and the work stays", async (page) => {
  const before = await current(page);
  const bomb = Buffer.concat(Array(4000).fill(gzipSync(Buffer.alloc(1 << 20))));
  for (const [contents, message] of [[bomb, "unpacks to more than the limit of 64 MB"], [sample("plain.xlsx").subarray(0, 3000), "damaged or cut short"]]) {
    await openFile(page, contents);
    await says(page, "#preview-error", message);
    await page.keyboard.press("Escape");
  }
  assert.deepEqual(await current(page), before);
});

pageTest("the readers load on demand, say so if they cannot, and are tried again", async (page) => {
  const scripts = () => page.evaluate(() => performance.getEntriesByType("resource").map((entry) => entry.name).join());
  assert.doesNotMatch(await scripts(), /files-/);
  await page.context().route("**/files-*.js", (route) => route.abort());
  await openFile(page, sample("plain.npz"));
  await says(page, "#preview-error", "could not be loaded");
  await page.keyboard.press("Escape");
  await page.context().unrouteAll();
  await importFile(page, sample("plain.npz"));
  assert.equal((await relaxed(page)).length, 10);
});

pageTest("a question has its other reading at one click, and a refusal its way on", async (page) => {
  await openFile(page, sample("counter-from-zero.csv"));
  await says(page, "#preview-questions", "running total");
  await says(page, "#preview-notes", "the largest, 3 kW");
  await button(page, "The amount of each cell").click();
  await says(page, "#preview-notes", "the largest, 19 kW");
  assert.doesNotMatch(await text(page, "#preview-questions"), /running total/);
  await page.keyboard.press("Escape");

  await openFile(page, sample("gap.csv"));
  await says(page, "#preview-error", "missing value");
  await page.locator("#preview-questions button").first().click();
  await button(page, "Use this data").click();
  assert.deepEqual((await relaxed(page)).slice(3, 6), [0.92, 0.92, 0.03]);
});

pageTest("the time between sessions counts as 0 at one click, with the control's column in view", PHONE, async (page) => {
  await openFile(page, "start,end,energy (kWh)\n2026-01-20 08:00,2026-01-20 10:00,22\n2026-01-20 13:00,2026-01-20 17:00,22\n");
  await button(page, "Nothing: it counts as 0").click();
  await says(page, "#preview-summary", "3 uneven cells");
  const [field, frame] = await Promise.all(["#preview th:last-child .rating", "#preview .scroller"].map((own) => page.locator(own).boundingBox()));
  assert.ok(field.x + field.width <= frame.x + frame.width);
  await button(page, "Use this data").click();
  assert.deepEqual(await relaxed(page), [1, 0, 0.5]);
});

pageTest("the user says which list, which rows, which column and in what unit", PHONE, async (page) => {
  const rows = (scale) => ["A", "B"].flatMap((site, k) => [0, 1, 3, 4].map((n, i) => ({ at: `2026-01-20 0${i}:00`, site, n: scale * (k + 1) * n })));
  await openFile(page, JSON.stringify({ plant: { water: rows(10), gas: rows(100) } }));
  await choose(page, "Sheet, file or list", "plant.gas");
  await choose(page, "Rows", "site is B");
  await choose(page, "Use of n", "Power or amount");
  await choose(page, "Values of n", "Running total");
  await enter(page, "Unit of n", "m³");
  await says(page, "#preview-notes", "the largest, 400 m³/h");
  near(await page.evaluate(() => document.querySelector("#preview").scrollWidth - document.querySelector("#preview").clientWidth), 0, 0);
  await button(page, "Use this data").click();
  assert.deepEqual(await relaxed(page), [0.5, 1, 0.5]);
});
