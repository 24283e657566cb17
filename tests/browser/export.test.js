// Results out.

import assert from "node:assert/strict";
import { button, choose, current, exported, importFile, load, near, openFile, pageTest, says } from "./harness.js";
import { show } from "./teaching.js";
import { solveLp } from "../node/highs.js";

const NAME = '=SUM(1;"<b>"), é';
const PROBLEM = { time: [0, 0.333, 0.667, 1], controls: [{ name: NAME, relaxed: [0.25, 1, 0.75], maxSwitches: 1 }] };

pageTest("the schedule's table holds q, p and the deviation, and opens again as the same problem", async (page) => {
  await load(page, { time: [0, 1, 2, 4], controls: [{ relaxed: [0.25, 1, 0.75], maxSwitches: 1 }] });
  assert.equal(String(await exported(page, "Schedule as CSV")), "time,q,p,deviation\n0,0.25,0,0\n1,1,1,0.25\n2,0.75,1,0.25\n4,0.75,1,-0.25\n");

  for (const show of [() => load(page, PROBLEM), () => choose(page, "Example", "Three modes"), () => choose(page, "Example", "Uneven grid")]) {
    await show();
    const { problem } = await current(page);
    await importFile(page, await exported(page, "Schedule as CSV"));
    problem.controls.forEach((control) => delete control.maxSwitches);
    assert.deepEqual((await current(page)).problem, problem);
  }
});

pageTest("the switching times list each change, and a name is no formula", async (page) => {
  await load(page, PROBLEM);
  const cell = `"'=SUM(1;""<b>""), é"`;
  assert.equal(String(await exported(page, "Switching times as CSV")), `\ufefftime,control,state\n0,${cell},off\n0.333,${cell},on\n`);
});

pageTest("the saved problem opens again, and its MILP has its optimum", async (page) => {
  await choose(page, "Example", "Heat pump");
  await says(page, "#status", "proved optimal");
  const before = await current(page);
  const saved = await exported(page, "Problem as JSON");
  await load(page, PROBLEM);
  near(solveLp(String(await exported(page, "MILP as LP"))).objective, (await current(page)).solution.eta, 1e-7);
  await openFile(page, saved, "problem.json");
  await says(page, "#headline", "η = 0.577");
  assert.deepEqual(await current(page), before);
});

pageTest("figures carry their axes and legends, on white, whatever the theme", { colorScheme: "dark" }, async (page) => {
  await load(page, PROBLEM);
  const labels = (svg) =>
    page.evaluate((svg) => {
      const picture = new DOMParser().parseFromString(svg, "image/svg+xml");
      return [...picture.querySelectorAll("text, parsererror")].map((label) => label.textContent.trim());
    }, String(svg));
  const [plots, chart] = [await labels(await exported(page, "Figure as SVG")), await labels(await exported(page, "Trade-off chart as SVG"))];
  for (const label of [NAME, "relaxed q", "Optimal: 1 switch", "+η", "0.5", "time t"]) assert.ok(plots.includes(label), label);
  assert.ok(chart.includes("switch limit"));

  for (const [name, width] of [["Figure as PNG", 2700], ["Trade-off chart as PNG", 1560]]) {
    const found = await page.evaluate(async (bytes) => {
      const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
      const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
      context.drawImage(image, 0, 0);
      const pixels = new Uint32Array(context.getImageData(0, 0, image.width, image.height).data.buffer);
      return [image.width, pixels[0], pixels.includes(0xffc06515)];
    }, [...(await exported(page, name))]);
    assert.deepEqual(found, [width, 0xffffffff, true]);
  }
});

pageTest("lesson 1 offers its own third schedule, and neither a refined one nor a chart", async (page) => {
  await show(page, "lesson-1");
  const rows = String(await exported(page, "Each cell rounded as CSV")).trim().split("\n").slice(1);
  assert.deepEqual(new Set(rows.map((row) => row.split(",")[2])), new Set(["0"]));
  await button(page, "Export").click();
  assert.doesNotMatch(await page.locator("#offers").innerText(), /Refined|Trade-off/);
});
