// Every level, won by finger and by keys, and a problem shared as a puzzle.

import assert from "node:assert/strict";
import { PHONE, button, current, frame, labelled, pageTest, placer, reload, says, site, stroke, text, visit } from "./harness.js";
import { LEVELS, PROJECTOR, SHOWN, link, opened, overflowing, tabTo } from "./teaching.js";

const surfaces = (page) => page.locator(".surface").filter({ visible: true });

const inSight = (page, selector) =>
  page.waitForFunction((selector) => {
    const { height, bottom } = document.querySelector(selector).getBoundingClientRect();
    return height > 0 && bottom <= innerHeight;
  }, `${SHOWN} ${selector}`);

/** For each control, the middle of each cell that the optimum has on, as a share of the horizon. */
async function optimum(page) {
  const { problem: { time }, solution } = await current(page);
  return solution.controls.map(({ binary }) => binary.flatMap((on, i) => (on ? [(time[i] + time[i + 1]) / 2 / time.at(-1)] : [])));
}

pageTest("a finger wins every level, and the list remembers", { ...PHONE, hash: "#view=puzzles" }, async (page) => {
  await link(page, "Follow the curve");
  for (const view of LEVELS) {
    await opened(page, view);
    assert.deepEqual([await text(page, "#own-verdict"), await overflowing(page)], ["", []], view);
    for (const [k, cells] of (await optimum(page)).entries()) {
      const place = await placer(surfaces(page).nth(k));
      for (const along of cells) await page.touchscreen.tap(...place([along, 0.5]));
    }
    await says(page, "#own-verdict", "You have matched it");
    await inSight(page, ".moral");
    await page.locator("#next-level").tap();
  }
  await opened(page, "puzzles");
  await reload(page);
  assert.equal(await page.locator(`${SHOWN} [data-done]`).count(), LEVELS.length);
});

pageTest("the keys win every level, whose plots fit a projector", { ...PROJECTOR, hash: `#view=${LEVELS[0]}&projector=1` }, async (page) => {
  for (const view of LEVELS) {
    await opened(page, view);
    assert.deepEqual(await overflowing(page, true), [], view);
    for (const [k, { binary }] of (await current(page)).solution.controls.entries()) {
      await tabTo(page, surfaces(page).nth(k));
      await page.keyboard.press("Home");
      for (const on of binary) {
        if (on) await page.keyboard.press("1");
        await page.keyboard.press("ArrowRight");
      }
    }
    await says(page, "#own-verdict", "You have matched it");
    await tabTo(page, page.locator("#next-level"), "Shift+Tab");
    await page.keyboard.press("Enter");
  }
});

pageTest("hints come on request, and one about a cell goes once it is acted on", { hash: "#view=puzzle-greedy" }, async (page) => {
  const tip = page.locator(`${SHOWN} .tip`);
  assert.deepEqual([await tip.isVisible(), await text(page, "#goal"), await text(page, "#goal-rules")], [false, "Goal: η = 0.600", "switch limit 3"]);
  await button(page, "Hint").click();
  await tip.waitFor();
  await button(page, "Which cell?").click();
  await says(page, "#own-hint", "Cell 1 can stay as it is. Then change cell 2.");
  await stroke(page, surfaces(page), [[0.15, 0.5], [0.25, 0.5]]);
  assert.equal(await text(page, "#own-hint"), "");
  await button(page, "Which cell?").click();
  await says(page, "#own-hint", "Cells 1 to 6 can stay as they are. Then change cell 7.");
});

pageTest("a problem is shared as a puzzle", { hash: "#q=0.2,0.9,0.4,0.1&maxSwitches=2&name=<b>pump" }, async (page) => {
  await button(page, "Share").click();
  await page.getByLabel("As a puzzle").check();
  await frame(page);
  const address = await labelled(page, "Link").inputValue();
  assert.ok(address.startsWith(`${site.url}#view=puzzle&v1=`));
  const other = await visit(page, address);
  assert.deepEqual([await other.locator("canvas.best").isVisible(), await text(other, "#goal")], [false, "Goal: η = 0.500"]);
  await stroke(other, surfaces(other), [[0.3, 0.9], [0.6, 0.1]]);
  await says(other, "#own-verdict", "You have matched it");
  assert.deepEqual((await current(other)).problem, (await current(page)).problem);
});

pageTest("on a phone, a hint is scrolled into sight", { ...PHONE, hash: "#view=puzzle-changes" }, async (page) => {
  await button(page, "Hint").tap();
  await inSight(page, ".tip");
  assert.ok(await page.evaluate(() => scrollY > 0));
});
