// The ready lecture, and a lecturer's own deck.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { PHONE, button, current, enter, frame, labelled, pageTest, reload, says, site, text, visit } from "./harness.js";
import { LESSONS, PROJECTOR, SHOWN, SLIDES, link, liveValuesKnown, opened, overflowing, show } from "./teaching.js";

const SCREENS = [
  ["a projector", PROJECTOR],
  ["an old projector", { viewport: { width: 1024, height: 768 } }],
  ["a large screen", { viewport: { width: 1920, height: 1080 } }],
];
for (const [name, options] of SCREENS) {
  pageTest(`a clicker goes through the lecture, and every slide fits ${name}`, { ...options, hash: "#view=slides" }, async (page) => {
    for (const [i, view] of SLIDES.entries()) {
      await opened(page, view);
      await liveValuesKnown(page);
      assert.deepEqual([await text(page, "#slide-count"), await overflowing(page, true)], [`${i + 1} / ${SLIDES.length}`, []], view);
      await page.keyboard.press(["PageDown", "ArrowRight", "Space"][i % 3]);
    }
    await page.keyboard.press("PageUp");
    await page.waitForURL(`**#view=${SLIDES.at(-2)}&*`);
    await reload(page);
    await opened(page, SLIDES.at(-2));
    await page.keyboard.press("Home");
    await opened(page, SLIDES[0]);
  });
}

pageTest("a phone taps through the lecture, and jumps by its menu", { ...PHONE, hash: "#view=slides" }, async (page) => {
  for (const view of SLIDES) {
    await opened(page, view);
    assert.deepEqual(await overflowing(page), [], view);
    await button(page, "Next slide").tap({ force: true });
  }
  await labelled(page, "Slide").selectOption({ index: 4 });
  await opened(page, SLIDES[4]);
});

pageTest("a figure on a slide is live, and does not keep a clicker's keys", { ...PROJECTOR, hash: "#view=slide-limit" }, async (page) => {
  const limit = async () => (await current(page)).problem.controls[0].maxSwitches;
  await labelled(page, "Switch limit").press("ArrowRight");
  assert.equal(await limit(), 5);
  await page.keyboard.press("PageDown");
  await opened(page, "slide-tradeoff");
  await labelled(page, "Switch limit").click();
  await page.keyboard.press("ArrowLeft");
  await opened(page, "slide-limit");
  assert.equal(await limit(), 5);
  await show(page, "slide-search");
  await page.keyboard.press("ArrowDown");
  assert.equal(await text(page, "#step-count"), "5 of 24");
  await show(page, "slide-parity");
  for (let cuts = 0; cuts < 2; cuts++) await page.keyboard.press("ArrowDown").then(() => frame(page));
  assert.match(await text(page, `${SHOWN} output`), /this is the hull/);
});

pageTest("a lecturer makes a deck, and hands it out as a link and as a file", { ...PROJECTOR, hash: "#example=three-modes" }, async (page) => {
  const add = async (caption) => {
    await button(page, "Share").click();
    await button(page, "Make it a slide…").click();
    await enter(page, "Caption of the new slide", caption);
  };
  await add("<b>Three</b> modes");
  await page.keyboard.press("Escape");
  await link(page, "Search tree");
  await button(page, "Skip to the end").click();
  await add("The tree");
  await reload(page);
  await add("Spare");
  await button(page, "Remove slide 3").click();
  await button(page, "Move slide 2 up").click();
  await enter(page, "Caption of slide 1", "A whole search");
  const address = await labelled(page, "Link to the deck").inputValue();
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Save as a file").click()]);
  await button(page, "Present").click();

  const [byLink, byFile] = [await visit(page, address), await visit(page, site.url)];
  await byFile.setInputFiles("#file", { name: "deck.json", mimeType: "application/json", buffer: readFileSync(await download.path()) });
  for (const tab of [page, byLink, byFile]) {
    await tab.bringToFront();
    await says(tab, `${SHOWN} h2`, "A whole search");
    assert.deepEqual([await text(tab, "#step-count"), await overflowing(tab, true)], ["24 of 24", []]);
    await tab.keyboard.press("ArrowRight");
    await says(tab, `${SHOWN} h2`, "<b>Three</b> modes");
    await frame(tab);
    assert.deepEqual([await text(tab, "#detail"), await overflowing(tab, true)], ["6 + 6 + 6 switches", []]);
  }
  await byFile.goBack();
  await says(byFile, "#slide-count", "1 / 2");
});

pageTest("a slide that is made of any lesson, a stepper, a puzzle or a model fits a projector", PROJECTOR, async (page) => {
  const states = [...LESSONS.map((view) => [view]), ["sum-up"], ["puzzle-modes"], ["explore", "&example=fishing&model=fishing"]];
  for (const [view, rest] of states) {
    await show(page, view, rest);
    for (const name of ["Share", "Make it a slide…", "Add this page"]) await button(page, name).click();
    await page.keyboard.press("Escape");
  }
  for (const name of ["Share", "Make it a slide…", "Present"]) await button(page, name).click();
  for (const [i, [view]] of states.entries()) {
    await says(page, `${SHOWN} h2`, `Slide ${i + 1}`);
    await frame(page);
    assert.deepEqual(await overflowing(page, true), [], view);
    await page.keyboard.press("PageDown");
  }
});
