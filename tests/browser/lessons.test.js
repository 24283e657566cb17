// The lessons under a finger, a mouse and the keys. The claims of their text are tested natively.

import assert from "node:assert/strict";
import { PHONE, button, current, frame, labelled, pageTest, picture, placer, reload, says, site, text, touchAt, visit } from "./harness.js";
import { read, ready } from "./site.js";
import { LESSONS, SHOWN, guess, link, liveValuesKnown, opened, overflowing, show, tabTo } from "./teaching.js";

const value = (page, name) => text(page, `${SHOWN} [data-value="${name}"]`);
const number = async (page, name) => Number((await value(page, name)).replace(",", ""));
const quizzes = (page) => page.locator(`${SHOWN} .quiz:not(.guess)`);

pageTest("a phone goes through all lessons: a guess, a dragged number, a wrong answer and the right ones", { ...PHONE, hash: "#view=lessons" }, async (page) => {
  await link(page, "The problem");
  for (const [i, view] of LESSONS.entries()) {
    await opened(page, view);
    assert.equal(await text(page, `${SHOWN} .kicker`), `Lesson ${i + 1} of ${LESSONS.length}`);
    assert.equal(await page.locator(`${SHOWN} :is(h3, .strips .best, .deviation, .search)`).filter({ visible: true }).count(), 0, view);
    await guess(page);
    await liveValuesKnown(page);
    assert.deepEqual(await overflowing(page), [], view);

    const [dial, before] = [page.locator(`${SHOWN} [data-drag]`).first(), (await current(page)).problem];
    await dial.evaluate((element) => element.scrollIntoView({ block: "center" }));
    const { x, y } = await dial.boundingBox();
    await touchAt(page, [[x + 9, y + 9], [x + 24, y + 9], [x + 34, y + 11]]);
    const { problem } = await current(page);
    assert.notDeepEqual(problem, before, view);

    for (const quiz of await quizzes(page).all()) {
      for (const item of [quiz.locator("li:not([data-right])").first(), quiz.locator("[data-right]")]) {
        await item.locator("button").tap();
        await item.locator("p").waitFor();
      }
    }
    await link(page, "Open this figure in the explorer");
    assert.deepEqual([(await current(page)).problem, await page.locator("#example").isVisible()], [problem, true]);
    await page.goBack();
    await page.locator(`${SHOWN} .turn a`).last().click();
  }
  await opened(page, "puzzles");
  const other = await visit(page, `${site.url}#view=lessons`);
  assert.equal(await other.locator("[data-done]").count(), LESSONS.length);
  await button(other, "Forget my answers").tap();
  await page.bringToFront();
  await link(page, "Lessons");
  await page.waitForFunction(() => !document.querySelector("[data-page=lessons] [data-done]"));
});

pageTest("the keyboard alone does every lesson", { hash: `#view=${LESSONS[0]}`, reducedMotion: "reduce" }, async (page) => {
  for (const view of LESSONS) {
    await opened(page, view);
    for (const choice of await page.locator(`${SHOWN} [data-right] button`).all()) {
      await tabTo(page, choice);
      await page.keyboard.press("Enter");
      await frame(page);
    }
    assert.deepEqual(await overflowing(page), [], view);
    const dial = page.locator(`${SHOWN} [data-drag]`).last();
    await tabTo(page, dial, "Shift+Tab");
    const before = await dial.textContent();
    await page.keyboard.press("ArrowLeft");
    await frame(page);
    assert.notEqual(await dial.getAttribute("aria-valuetext"), before, view);
    await tabTo(page, page.locator(`${SHOWN} .turn a`).last());
    await page.keyboard.press("Enter");
  }
  await show(page, "lessons");
  assert.equal(await page.locator(`${SHOWN} [data-done]`).count(), LESSONS.length);
});

pageTest("Back and a reload return to the same place, and Continue to the first lesson that is left", { hash: "#view=lesson-1" }, async (page) => {
  await guess(page);
  const away = page.getByRole("link", { name: "a lesson of its own" });
  await away.scrollIntoViewIfNeeded();
  const place = await page.evaluate(() => scrollY);
  assert.ok(place > 500);
  await away.click();
  await opened(page, "lesson-guarantee");
  assert.equal(await page.evaluate(() => scrollY), 0);
  await page.goBack();
  await opened(page, "lesson-1");
  assert.equal(await page.evaluate(() => scrollY), place);
  await reload(page);
  await frame(page);
  assert.equal(await page.evaluate(() => scrollY), place);
  await show(page, "lessons");
  await link(page, "Continue");
  await opened(page, LESSONS[0]);
});

pageTest("the tanks move with a line across the plots, and follow a pointer on those", { hash: "#view=lesson-1" }, async (page) => {
  await guess(page);
  const [tanks, line] = [page.locator("#picture"), page.locator(".control .cursor")];
  await page.mouse.move(0, 0);
  await tanks.scrollIntoViewIfNeeded();
  await says(page, "#film-clock", /t = [1-3]/);
  await button(page, "Pause the picture").click();
  await labelled(page, "Time in the picture").press("Home");
  await frame(page);
  const [first, left] = [await picture(tanks), (await line.boundingBox()).x];
  await labelled(page, "Time in the picture").press("End");
  assert.equal(await text(page, "#film-clock"), "t = 10.0");
  assert.ok((await picture(tanks)) !== first && (await line.boundingBox()).x > left + 500);
  await page.mouse.move(...(await placer(page.locator(".surface")))([0.47, 0.5]));
  assert.equal(await text(page, "#film-clock"), "t = 4.8");
});

pageTest("with reduced motion the fish stand still until they are played", { hash: "#view=lesson-problem", reducedMotion: "reduce" }, async (page) => {
  await page.locator("#picture").scrollIntoViewIfNeeded();
  await page.waitForTimeout(400);
  assert.equal(await text(page, "#film-clock"), "t = 12.0");
  await button(page, "Play the picture").click();
  await says(page, "#film-clock", /t = [0-3]\./);
});

pageTest("formulas are set in the font that is shipped, with a large sum sign", { hash: "#view=lesson-milp" }, async (page) => {
  const sizes = await page.evaluate(async (selector) => {
    await document.fonts.ready;
    const height = (sign) => [...document.querySelectorAll(`${selector} .formula mo`)].find((mo) => mo.textContent === sign).getBoundingClientRect().height;
    return [[...document.fonts].map((font) => `${font.family} ${font.status}`), height("∑") / parseFloat(getComputedStyle(document.querySelector(`${selector} .formula math`)).fontSize)];
  }, SHOWN);
  assert.match(String(sizes[0]), /Switchback Math"? loaded/);
  assert.ok(sizes[1] > 1.25, sizes[1]);
  assert.doesNotMatch(await page.locator("main").textContent(), /\\[([a-z]/);
});

pageTest("lessons that cannot be fetched say so, leave the explorer working, and come with the network", { blank: true }, async (page) => {
  await page.route("**/teaching-*", (route) => route.abort());
  await page.goto(`${site.url}#view=lesson-2`);
  await ready(page);
  const notice = () => getComputedStyle(document.querySelector("[data-page=lesson-2]"), "::before").content.includes("could not be loaded");
  await page.waitForFunction(notice);
  await link(page, "Explore");
  await says(page, "#status", "proved optimal");
  await page.unroute("**/teaching-*");
  await page.goBack();
  await opened(page, "lesson-2");
  await guess(page);
  await page.locator("#sum").waitFor();
});

pageTest("the limit: the claims follow the figure, and Back and Forward go through its links", async (page) => {
  await show(page, "lesson-3");
  assert.equal(await page.locator(`${SHOWN} [data-claim=holds]`).count(), 4);
  await link(page, "the paper’s Remark 1");
  assert.deepEqual([await value(page, "theorem-3c"), await value(page, "theorem-3d")], ["fails", "holds"]);
  await link(page, "two cells");
  await page.goBack();
  await says(page, `${SHOWN} [data-value=limit]`, /^0$/);
  await page.goForward();
  await says(page, `${SHOWN} [data-value=limit]`, /^3$/);
  assert.equal(await number(page, "best:eta"), 0);
  await link(page, /^three$/);
  assert.equal(await number(page, "best:eta"), 2);
});

pageTest("branch and bound: the text counts the steps", async (page) => {
  await show(page, "lesson-4");
  assert.equal(await text(page, "#step-count"), `4 of ${await value(page, "nodes")}`);
  assert.ok(await page.locator("#work").isVisible());
});

pageTest("cutting planes: the cuts close in on a solid that turns, and Table 1 is computed", async (page) => {
  await show(page, "lesson-5");
  const solid = page.locator("[data-panel=hull] canvas");
  assert.equal(await text(page, "[data-panel=hull] output"), "4 false corners are left to cut off.");
  await page.locator("[data-panel=hull] li button").last().click();
  assert.match(await text(page, "[data-panel=hull] output"), /^All 4 corners are schedules/);
  const before = await picture(solid);
  await solid.press("ArrowRight");
  await frame(page);
  assert.notEqual(await picture(solid), before);
  await labelled(page, "Tenths of the cuts (15) made").press("End");
  assert.match(await text(page, "[data-panel=parity] output"), /^All 6 corners/);

  const { facets } = JSON.parse(read("tests/cases/paper.json")).published;
  await says(page, "#facet-counts tr:last-child td:last-child", "30");
  const rows = await page.locator(".facets tbody tr").evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
  assert.deepEqual(rows, [4, 5, 6, 7, 8].map((n) => [n > 6 ? `${n}, quoted` : `${n}`, ...facets[n].map((count) => count.toLocaleString("en"))]));
  await labelled(page, "Cells").press("End");
  await labelled(page, "Relaxed value").press("ArrowRight");
  const count = await page.evaluate(() => switchback.countFacets(6, 0.36));
  assert.ok(count > Math.max(...facets[6]));
  await says(page, "#facet-answer", `6 cells at q = 0.36: ${count.toLocaleString("en")} facets`);
});
