// The three users, from start to end. These run in Firefox and WebKit too.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import {
  addRule, button, choose, current, enter, exported, frame, importFile, labelled, loadLarge, near, pageTest, relaxed, reload, says, site,
  stroke, surface, text, unfold,
} from "./harness.js";
import { IS_WEBKIT, ROOT, ready, referenceFile } from "./site.js";
import { PROJECTOR, SHOWN, SLIDES, link, opened, tabTo } from "./teaching.js";

pageTest("a lecturer shows chatter, limits it, steps the tree and hands out a link", { blank: true, viewport: { width: 1280, height: 720 } }, async (page) => {
  await page.goto(new URL("dist/switchback.html", ROOT).href);
  await ready(page);
  await button(page, "Projector mode").click();
  const isInView = async (part) => {
    await frame(page);
    const { y, height } = await part.boundingBox();
    assert.ok(y + height <= 721, `${part} ends at ${y + height}`);
  };
  await enter(page, "Number of cells", 1000);
  assert.match(await text(page, ".sum-up-text"), /1\d\d switches, over the limit/);
  await labelled(page, "Switch limit").press("ArrowRight");
  await labelled(page, "Switch limit").press("ArrowRight");
  await says(page, ".best-text", "Optimal: 6 switches");
  for (const id of ["#deviation-axis", "#chart"]) await isInView(page.locator(id));

  await link(page, "Search tree");
  for (let step = 0; step < 7; step++) await page.keyboard.press("ArrowRight");
  await isInView(page.locator("#tree-axis"));
  const sentence = await text(page, "#narration");
  await button(page, "Share").click();
  await page.goto(site.url + new URL(await labelled(page, "Link").inputValue()).hash);
  await ready(page);
  assert.deepEqual([await text(page, "#step-count"), await text(page, "#narration")], ["7 of 24", sentence]);
});

pageTest("a lecturer clicks through the slides of the single file, whose formulas have their font", { blank: true, ...PROJECTOR }, async (page) => {
  await page.goto(`${new URL("dist/switchback.html", ROOT).href}#view=slides`);
  await ready(page);
  for (const view of SLIDES) {
    await opened(page, view);
    const beyond = await page.locator(`${SHOWN} .plots`).evaluate((plots) => plots.scrollHeight - plots.clientHeight);
    assert.ok(beyond <= 1, view);
    await page.keyboard.press("PageDown");
  }
  assert.deepEqual(await page.evaluate(() => [...document.fonts].map((font) => font.status)), ["loaded"]);
});

pageTest("a student guesses, draws, relaxes and wins a puzzle by keyboard alone", { hash: "#view=lesson-relax" }, async (page) => {
  const press = async (part, key, way) => {
    await tabTo(page, part, way);
    await page.keyboard.press(key);
    await frame(page);
  };
  await press(button(page, "It costs the same or less"), "Enter");
  await press(surface(page), "1");
  await page.keyboard.press("Shift+PageDown");
  assert.deepEqual((await relaxed(page)).slice(0, 4), [1, 1, 1, 0.4]);
  await press(button(page, "Relax"), "Enter");
  await says(page, "#model-status", "local optimum");
  assert.equal((await relaxed(page))[0], 0);

  await press(page.getByRole("link", { name: "Puzzles" }), "Enter", "Shift+Tab");
  await press(page.getByRole("link", { name: "Why greedy fails" }), "Enter");
  await tabTo(page, labelled(page, "Cells"));
  for (const on of (await current(page)).solution.controls[0].binary) {
    await page.keyboard.press(String(on));
    await page.keyboard.press("ArrowRight");
  }
  await says(page, "#own-verdict", "You have matched it");
  await link(page, "Puzzles");
  await reload(page);
  await says(page, "[data-done]", "Why greedy fails");
});

const SOLAR = referenceFile("data/pycombina/data_example_1.csv");

pageTest("an engineer finds the fewest switches for their data", { skip: !SOLAR && "the reference data is not beside this checkout" }, async (page) => {
  await importFile(page, SOLAR);
  await unfold(page, "More rules");
  await addRule(page, "minUp", { "Minimum up time": 3600 });
  await choose(page, "Objective", "Fewest switches");
  await enter(page, "Largest η allowed", 1500);
  await says(page, "#headline", "5 switches");
  await says(page, "#status", "proved optimal");
  const { problem, solution } = await current(page);
  assert.ok(solution.eta <= 1500);
  near(await page.evaluate(async (problem) => (await switchback.solve(problem)).eta, problem), 1208, 1);
});

pageTest("an engineer allows two starts a day, and moves on to the next horizon", { hash: "#example=constant&horizon=72&unit=h&maxSwitches=" }, async (page) => {
  await unfold(page, "More rules");
  await addRule(page, "maxStarts", { "Most starts": 2 });
  await says(page, "#status", "proved optimal");
  const { problem, solution } = await current(page);
  assert.deepEqual(problem.controls[0].quotas, [0, 24, 48].map((from) => ({ from, to: from + 24, maxStarts: 2 })));
  assert.equal(solution.controls[0].binary.join("").match(/1+/g).length, 6);
  await button(page, "Next horizon").click();
  await says(page, "#message", "Moved on by 3 d");
  assert.equal((await current(page)).problem.controls[0].quotas[0].from, 72);
});

pageTest("an engineer opens a table, draws over it, reloads, and saves the schedule and a figure", async (page) => {
  await importFile(page, "t;pump\n0;0,2\n60;0,9\n120;0,4\n180;0,1\n240;\n");
  await enter(page, "Most switches", 1);
  await stroke(page, surface(page), [[0.9, 0.5], [0.9, 1.1]]);
  await reload(page);
  assert.deepEqual(await relaxed(page), [0.2, 0.9, 0.4, 1]);
  assert.equal(String(await exported(page, "Switching times as CSV")), "time,control,state\n0,pump,off\n60,pump,on\n");
  assert.match(String(await exported(page, "Figure as SVG")), /^<svg[^]*Optimal: 1 switch/);
  assert.equal(String((await exported(page, "Figure as PNG")).subarray(1, 4)), "PNG");
});

for (const [where, address] of [["on the site", () => site.url], ["in the single file", () => new URL("dist/switchback.html", ROOT).href]]) {
  pageTest(`an engineer opens a workbook ${where}, sets a rule in minutes, and saves a workbook`, { blank: true }, async (page) => {
    await page.goto(address());
    await ready(page);
    await importFile(page, readFileSync(new URL("tests/cases/tables/dates.xlsx", ROOT)));
    await unfold(page, "More rules");
    await addRule(page, "minUp", { "Minimum up time": "90 min" });
    const { problem } = await current(page);
    assert.deepEqual([problem.clock.start, problem.controls[0].minUp], ["2026-01-21T18:00:00", 5400]);
    const workbook = [...(await exported(page, "Schedule as XLSX"))];
    const reading = await page.evaluate((bytes) => switchback.readTable(new Uint8Array(bytes)), workbook);
    assert.deepEqual([reading.problem.clock, reading.problem.time], [problem.clock, problem.time]);
  });
}

pageTest("an engineer edits large work, reloads at once, and finds it again under Recent", async (page) => {
  await loadLarge(page);
  await enter(page, "Most switches", 7);
  await reload(page);
  const { problem } = await current(page);
  assert.deepEqual([problem.controls[0].relaxed.length, problem.controls[0].maxSwitches], [12_000, 7]);
  await choose(page, "Example", "Ramp");
  await button(page, "Recent").click();
  await button(page, "Open Untitled").click();
  await says(page, "#grid-note", "Δt = 1");
  assert.deepEqual((await current(page)).problem, problem);
});

/** Firefox counts as an error the refused fetch on which, in a sandbox, `www/start.js` falls back. */
const REFUSED_MODULE = /^Cross-Origin Request Blocked: .*_bg\.wasm\. /;

pageTest("a student uses a figure in a course platform's sandbox", { blank: true, allowErrors: REFUSED_MODULE }, async (page) => {
  const source = `./${IS_WEBKIT ? "?named" : ""}#embed=control,limit,result&q=0,1,0,1&maxSwitches=1`;
  await page.goto(`${site.url}course?src=${encodeURIComponent(source)}`);
  const figure = IS_WEBKIT ? await page.enterFrame().then(() => page) : page.frameLocator("iframe");
  await says(figure, "#detail", "1 switch");
  // WebKit lets no script move the focus into a foreign frame before the user has been there.
  await figure.locator("#detail").click();
  await labelled(figure, "Switch limit").press("ArrowRight");
  await labelled(figure, "Switch limit").press("ArrowRight");
  await says(figure, "#detail", "3 switches");
  await button(figure, "Reset").click();
  await says(figure, "#detail", "1 switch");
});
