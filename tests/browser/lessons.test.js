// Each lesson's figure. The claims of their text are tested natively.

import assert from "node:assert/strict";
import { PHONE, current, labelled, pageTest, relaxed, says, surface, text, touch } from "./harness.js";
import { read } from "./site.js";

const lesson = (number) => ({ hash: `#view=lesson-${number}` });
const value = (page, name) => text(page, `article:not([hidden]) [data-value="${name}"]`);
const number = async (page, name) => Number((await value(page, name)).replace(",", ""));
const link = (page, name) => page.getByRole("link", { name }).first().click();

pageTest("a phone goes through all lessons, each of which fits, is live, and leads to the explorer", { ...PHONE, hash: "#view=lessons" }, async (page) => {
  await link(page, "Round the integral");
  for (let n = 1; n <= 7; n++) {
    assert.equal(await text(page, "article:not([hidden]) .kicker"), `Lesson ${n} of 7`);
    if (n !== 5) {
      const before = await relaxed(page);
      await surface(page).scrollIntoViewIfNeeded();
      const scrolled = await page.evaluate(() => scrollY);
      await touch(page, surface(page), [[0.6, 0.1], [0.7, 0.2], [0.8, 0.95]]);
      assert.notDeepEqual(await relaxed(page), before);
      assert.equal(await page.evaluate(() => scrollY), scrolled);
    }
    await page.waitForFunction(() => [...document.querySelectorAll("article:not([hidden]) [data-value]")].every((v) => /\w/.test(v.textContent)));
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360, `lesson ${n}`);

    const { problem } = await current(page);
    await link(page, "Open this figure in the explorer");
    assert.deepEqual([(await current(page)).problem, await page.locator("#example").isVisible()], [problem, true]);
    await page.goBack();
    await page.locator("article:not([hidden]) .turn a").last().click();
  }
  await labelled(page, "Your schedule").waitFor();
});

pageTest("lesson 3: the claims follow the figure, and Back and Forward go through its links", lesson(3), async (page) => {
  await link(page, "the paper’s Remark 1");
  assert.deepEqual([await value(page, "theorem-3c"), await value(page, "theorem-3d")], ["fails", "holds"]);
  assert.equal(await page.locator("[data-claim=holds]").count(), 1);
  await link(page, "two cells");
  await page.goBack();
  await says(page, "article:not([hidden]) [data-value=limit]", /^0$/);
  await page.goForward();
  await says(page, "article:not([hidden]) [data-value=limit]", /^3$/);
  assert.equal(await number(page, "best:eta"), 0);
  await link(page, /^three$/);
  assert.equal(await number(page, "best:eta"), 2);
});

pageTest("lesson 4: the text counts the steps", lesson(4), async (page) => {
  assert.equal(await text(page, "#step-count"), `4 of ${await value(page, "nodes")}`);
  assert.ok(await page.locator("#work").isVisible());
});

pageTest("lesson 5: Table 1 is computed up to six cells and quoted beyond", lesson(5), async (page) => {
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
