// The rules of plants: sentences, their marks on the plots, their prices, ties, and the next horizon.

import assert from "node:assert/strict";
import {
  PHONE, addRule, button, choose, current, enter, exported, frame, labelled, load, near, pageTest, picture, reload, says, stroke,
  surface, text, unfold,
} from "./harness.js";

const lines = (page) => page.locator("#sentences li");
const focused = (page) => page.evaluate(() => document.activeElement.getAttribute("aria-label"));

pageTest("a rule takes no room until it is added, and all of that works from the keyboard", async (page) => {
  await unfold(page, "More rules");
  const [rows, menu] = [page.locator("canvas.rules"), labelled(page, "Add a rule")];
  const before = (await rows.boundingBox()).height;
  await menu.focus();
  for (let i = 0; i < 4; i++) await page.keyboard.press("ArrowDown");
  await frame(page);
  assert.equal(await lines(page).count(), 0);
  await page.keyboard.press("Enter");
  await frame(page);
  assert.equal(await focused(page), "Maximum down time");
  await page.keyboard.type("5");
  await page.keyboard.press("Enter");
  assert.equal((await current(page)).problem.controls[0].maxDown, 5);
  assert.ok((await rows.boundingBox()).height > before + 10);

  await page.keyboard.press("Tab");
  assert.equal(await focused(page), "Remove the rule: It is never off for more than 5");
  await page.keyboard.press("Enter");
  await frame(page);
  assert.deepEqual([await lines(page).count(), await focused(page), (await rows.boundingBox()).height], [0, "Add a rule", before]);
});

for (const [name, options] of [["a desktop", {}], ["a phone", PHONE]]) {
  pageTest(`the answer and the conflict stay in view while a daily rule is edited on ${name}`, { ...options, hash: "#example=heat-pump-week" }, async (page) => {
    await unfold(page, "More rules");
    assert.equal(await lines(page).count(), 5);
    const before = await picture(page.locator("canvas.rules"));
    await enter(page, "Least on-time", "8 h");
    await says(page, "#status", "proved infeasible");
    await says(page, "#conflict", /on for at least 8 h from \d+ Jan 00:00 to \d+ Jan 07:00/);
    assert.equal(await page.locator("#sentences [data-conflict]").count(), 1);
    assert.notEqual(await picture(page.locator("canvas.rules")), before);
    const [card, field] = await Promise.all([page.locator("#result"), labelled(page, "Least on-time")].map((part) => part.boundingBox()));
    assert.ok(card.y >= 0 && card.y + card.height <= field.y && field.y + field.height <= page.viewportSize().height);

    await enter(page, "Least on-time", "4:30");
    await reload(page);
    await says(page, "#status", "proved optimal");
    const { problem, solution } = await current(page);
    assert.equal(problem.controls[0].quotas.filter((quota) => quota.minOn === 4.5).length, 7);
    for (let day = 0; day < 7; day++) assert.ok(solution.controls[0].binary.slice(48 * day, 48 * day + 14).filter(Boolean).length >= 9);
    near(await page.evaluate(() => document.documentElement.scrollWidth), page.viewportSize().width, 0);
  });
}

pageTest("three loads keep their fuse, which has a price, and share a rule", { hash: "#example=one-fuse" }, async (page) => {
  const deviation = await page.locator("#deviation").boundingBox();
  assert.ok(deviation.y + deviation.height <= 768);
  await unfold(page, "More rules");
  await enter(page, "Limit of the sum", 5.5);
  await addRule(page, "maxUp", { "Maximum up time": "4 h" });
  await lines(page).nth(1).getByLabel("Rule of").selectOption({ label: "Each control" });
  await button(page, "What each costs").click();
  await says(page, "#sentences li:nth-child(3) .price", /Without it: η = .* less/);
  await says(page, "#status", "proved optimal");
  const { problem, solution } = await current(page);
  assert.deepEqual(problem.controls.map((control) => control.maxUp), [4, 4, 4]);
  for (let i = 0; i < 96; i++) assert.ok(solution.controls.reduce((sum, { binary }, k) => sum + binary[i] * problem.joint[0].weights[k], 0) <= 5.5);
  assert.match(String(await exported(page, "Figure as SVG")), /together at most 5.5 kW/);
});

pageTest("a name stays text in a sentence", async (page) => {
  await load(page, { controls: ["<img src=x>", "b"].map((name) => ({ name, relaxed: [0.5, 0.5] })), joint: [{ weights: [1, 1], atMost: 1 }] });
  await says(page, "#sentences", "<img src=x>");
  assert.equal(await page.locator("#sentences img").count(), 0);
});

pageTest("costs of starts and of changes make the objective", { hash: "#example=three-modes" }, async (page) => {
  await unfold(page, "More rules");
  await addRule(page, "startCost", { "Cost of a start": 2 });
  await choose(page, "Rule of", "Each mode");
  await addRule(page, "changeCost", { "Cost of the change": 0.5 });
  await says(page, "#status", "proved optimal");
  const { problem, solution } = await current(page);
  assert.deepEqual([problem.objective.kind, problem.transitionCosts], ["cost", [[0, 1, 0.5]]]);
  assert.equal(await text(page, "#headline"), `Cost ${solution.objective}`);
  near(solution.objective, (await page.evaluate((problem) => switchback.solve(problem), problem)).objective, 1e-9);
});

pageTest("after a stroke the page shows the closest of the best schedules", { hash: "#example=constant&maxSwitches=20" }, async (page) => {
  await unfold(page, "More rules");
  await button(page, "Fix off").click();
  await stroke(page, surface(page), [[0.01, 0.5], [0.2, 0.5]]);
  await page.waitForFunction(() => switchback.current().solution.isClosest);
  const { problem, solution } = await current(page);
  const closest = await page.evaluate(async (problem) => [...(await switchback.solve({ ...problem, version: 2, tieBreak: "closest" })).controls[0].binary], problem);
  assert.deepEqual([problem.tieBreak, solution.controls[0].binary], [undefined, closest]);
});

pageTest("the next horizon begins where the schedule has got to", { hash: "#example=winter-day" }, async (page) => {
  await unfold(page, "More rules");
  const { problem, solution } = await current(page);
  await enter(page, "Step to the next horizon", "6 h");
  await says(page, "#message", "Moved on by 6 h");
  const next = (await current(page)).problem;
  const { binary } = solution.controls[0];
  near(next.controls[0].previous.deviation, problem.controls[0].relaxed.slice(0, 24).reduce((sum, q, i) => sum + (q - binary[i]) / 4, 0), 1e-9);
  assert.deepEqual([next.controls[0].previous.on, next.clock.start], [binary[23] === 1, "2026-01-20T06:00:00"]);
  await button(page, "Undo").click();
  assert.deepEqual((await current(page)).problem, problem);
});
