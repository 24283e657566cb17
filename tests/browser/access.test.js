// Screen readers, contrast and motion.

import assert from "node:assert/strict";
import axe from "axe-core";
import { PHONE, button, frame, labelled, openFile, pageTest, relaxed, says, site, stroke, surface } from "./harness.js";
import { read } from "./site.js";
import { LESSONS, LEVELS, SHOWN, SLIDES, opened } from "./teaching.js";

const PAGES = ["explore", "tree", "sum-up", "beat", "paper", "lessons", "puzzles", "puzzle", LEVELS[0], ...LEVELS.slice(-3), ...LESSONS, ...SLIDES];
const STATES = ["example=winter-day&zoom=0.2,0.5&show=runs", "example=three-modes&maxUp=0.1", "example=heat-pump&projector=1", "example=fishing&model=fishing&show=phi,phase,bound,refined", "max=deviation",
  "example=winter-day&model=house",
  "example=heat-pump-week&show=costs", "example=one-fuse&maxUp=0.1&maxDown=1", "example=three-modes&stack=1",
  "view=tree&step=9", "view=tree&picks=0,1", "view=beat&show=best", "view=puzzle-greedy&show=hint,cell", read("tests/formats/v2/deck.link").slice(1), "embed=control,limit,result"];

async function assertAccessible(page, what) {
  await frame(page);
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  assert.deepEqual(serious.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.target}`)), [], what);
  const unnamed = await page.locator("canvas:not([aria-label], [aria-hidden], [role=presentation])").count();
  assert.equal(unnamed, 0, what);
}

for (const [name, options] of [["a light desktop", {}], ["a dark phone", { ...PHONE, colorScheme: "dark" }]]) {
  pageTest(`axe finds nothing serious in any view or dialog on ${name}`, options, async (page) => {
    for (const view of PAGES) {
      await page.goto(`${site.url}#view=${view}`);
      await opened(page, view);
      for (const choice of await page.locator(`${SHOWN} .quiz li:first-child button`).all()) await choice.click();
      await assertAccessible(page, view);
    }
    for (const hash of STATES) {
      await page.goto(`${site.url}#${hash}`);
      await page.evaluate(() => document.querySelectorAll("details").forEach((part) => (part.open = true)));
      await assertAccessible(page, hash);
    }
    await page.goto(`${site.url}#example=fishing&model=fishing`);
    await labelled(page, "Switch limit").press("ArrowRight");
    for (const name of ["Recent", "Export", "Share", "paste", "Equations"]) {
      await button(page, name).click();
      if (name === "Recent") await button(page, "Delete Fishing").click();
      if (name === "Equations") await page.keyboard.type("?");
      await assertAccessible(page, name);
      if (name === "Share") {
        for (const next of ["Make it a slide…", "Add this page"]) await button(page, next).click();
        await assertAccessible(page, "the deck");
      }
      await page.keyboard.press("Escape");
    }
    await openFile(page, "0 0.2 7\n0.5 0.9 8\n1 0.4 9\n");
    await says(page, "#preview-summary", "1 control");
    await assertAccessible(page, "preview");
    await page.keyboard.press("Escape");
    await openFile(page, "time,heater_kW\n06:00,3\n07:00,1\n");
    await says(page, "#preview-questions", "3 kW");
    await assertAccessible(page, "preview with a rating");
    await page.keyboard.press("Escape");
    await page.goto(`${site.url}#example=winter-day&model=house`);
    await button(page, "Equations").click();
    await assertAccessible(page, "equations with inputs and constraints");
    await page.keyboard.press("Escape");
    await page.locator("[data-action=gallery]").dispatchEvent("click");
    await assertAccessible(page, "gallery");
  });
}

pageTest("a stroke is announced once, when it ends", async (page) => {
  await page.evaluate(() => {
    window.heard = [];
    for (const region of document.querySelectorAll("[aria-live=polite], [role=status], [role=alert]")) {
      new MutationObserver(() => window.heard.push(region.textContent)).observe(region, { childList: true, subtree: true, characterData: true });
    }
  });
  await stroke(page, surface(page), Array.from({ length: 20 }, (_, i) => [0.5 + i / 50, 0.8]));
  const heard = await page.evaluate(() => window.heard);
  assert.equal(heard.length, 1);
  assert.match(heard[0], /^η = [\d.]+ = [\d.]+ Δt. 4 switches. proved optimal.$/);
});

pageTest("with reduced motion, Relax goes straight to its result", { reducedMotion: "reduce", hash: "#example=constant&model=fishing" }, async (page) => {
  const before = await relaxed(page);
  await page.evaluate(() => {
    window.seen = new Set();
    const look = () => window.seen.add(switchback.current().problem.controls[0].relaxed[100]) && requestAnimationFrame(look);
    look();
  });
  await button(page, "Relax").click();
  await says(page, "#model-status", "local optimum");
  await frame(page);
  assert.deepEqual(await page.evaluate(() => [...window.seen]), [before[100], (await relaxed(page))[100]]);
});
