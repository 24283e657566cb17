// Each lesson's figure, and the claims of its text that can be computed.

import assert from "node:assert/strict";
import {
  PHONE, button, choose, current, enter, frame, labelled, near, pageTest, relaxed, says, stroke, surface, text, touch,
} from "./harness.js";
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
      await touch(page, surface(page), [[0.6, 0.1], [0.7, 0.5], [0.8, 0.95]]);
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

pageTest("lesson 1: rounding each cell does not improve with the grid, and sum-up rounding does", lesson(1), async (page) => {
  assert.deepEqual([await number(page, "rival:eta"), await number(page, "sum-up:eta")], [4, 0.1]);
  await says(page, "#constants", "M ≈ 1.4");
  await labelled(page, "Grid cells").press("End");
  assert.deepEqual([await number(page, "rival:eta"), await number(page, "sum-up:eta")], [4, 0.0004]);
});

pageTest("lesson 2: ten times the cells give a tenth of the bound, and about ten times the switches", lesson(2), async (page) => {
  const switches = [];
  for (const cells of [200, 2000]) {
    await enter(page, "Number of cells", cells);
    const eta = await number(page, "sum-up:eta");
    assert.ok(eta <= 6 / cells && eta > 5.5 / cells);
    switches.push(await number(page, "sum-up:switches"));
  }
  near(switches[1] / switches[0], 10, 1);
});

pageTest("lesson 3: each claim of Theorem 3 implies the next, and the two remarks hold", lesson(3), async (page) => {
  const claims = async () => (await Promise.all([..."abcd"].map((c) => value(page, `theorem-3${c}`)))).map((c) => c[0]).join("");
  const [seen, etas] = [new Set(), []];
  await stroke(page, surface(page), [[0.02, 0.13]]);
  for (let limit = 0; limit <= 13; limit++) {
    await enter(page, "Most switches", limit);
    assert.match(await claims(), /^f*h*$/);
    seen.add(await claims());
    etas.push(await number(page, "best:eta"));
  }
  assert.ok(seen.has("ffff") && seen.has("hhhh") && new Set(etas.slice(0, 10)).size < 10);
  await link(page, "the paper’s Remark 1");
  assert.equal(await claims(), "fffh");
  await link(page, "two cells");
  await page.goBack();
  await says(page, "article:not([hidden]) [data-value=limit]", /^0$/);
  await page.goForward();
  await says(page, "article:not([hidden]) [data-value=limit]", /^3$/);
  assert.equal(await number(page, "best:eta"), 0);
  await link(page, /^three$/);
  assert.equal(await number(page, "best:eta"), 2);
});

pageTest("lesson 4: the text counts the steps, and the work is greatest at middling limits and near one half", lesson(4), async (page) => {
  assert.equal(await text(page, "#step-count"), `4 of ${await value(page, "nodes")}`);
  assert.ok(await page.locator("#work").isVisible());
  const nodes = (values, maxSwitches) =>
    page.evaluate(async (control) => (await switchback.solve({ controls: [control] }, { method: "bestFirst" })).nodes,
      { relaxed: values.flatMap((q) => [q, q, q, q]), maxSwitches });
  const own = await relaxed(page);
  const [few, middling, plenty] = [await nodes(own, 0), await nodes(own, 7), await nodes(own, 32)];
  assert.ok(middling > 20 * Math.max(few, plenty) && plenty === 33);
  const peak = async (values) => Math.max(...(await Promise.all([1, 3, 5, 7, 9].map((limit) => nodes(values, limit)))));
  assert.ok((await peak(Array(8).fill(0.48))) > 20 * (await peak([0.02, 0.01, 0.03, 0, 0.97, 1, 0.99, 0.98])));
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

pageTest("lesson 6: switching late is optimal on an even grid, and not on an uneven one", lesson(6), async (page) => {
  for (let limit = 0; limit <= 8; limit++) {
    await enter(page, "Most switches", limit);
    assert.equal(await value(page, "rival-is-optimal"), "holds");
  }
  await choose(page, "Cell widths", "Uneven: irregular");
  await enter(page, "Most switches", 4);
  assert.equal(await value(page, "rival-is-optimal"), "fails");
  assert.ok((await number(page, "rival:eta")) > (await number(page, "best:eta")));
});

pageTest("lesson 7: one more switch can make Φ worse, and refining removes the rise", lesson(7), async (page) => {
  await button(page, "Refine").click();
  const found = [];
  for (const limit of [5, 6]) {
    await enter(page, "Most switches", limit);
    await frame(page);
    await says(page, "#model-status", "best found");
    found.push([await number(page, "best:phi"), Number(await text(page, "#phi-rival"))]);
  }
  assert.ok(found[1][0] > found[0][0] && found[1][1] <= found[0][1]);
});
