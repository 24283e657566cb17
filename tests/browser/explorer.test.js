// Room on the screen: the projector, maximised panels, a pinned result, and many controls.

import assert from "node:assert/strict";
import { PHONE, button, current, enter, exported, frame, labelled, load, near, pageTest, picture, relaxed, reload, says, stroke, surface, text } from "./harness.js";
import { PROJECTOR, overflowing } from "./teaching.js";

function several(count, coupling) {
  const weights = Array.from({ length: count }, (_, k) => Array.from({ length: 48 }, (_, i) => 1.2 + Math.sin(i / (4 + k) + 2 * k)));
  const shares = weights.map((own) => own.map((weight, i) => weight / weights.reduce((sum, other) => sum + other[i], 0)));
  return { coupling, controls: shares.map((relaxed, k) => ({ name: `source ${k + 1}`, relaxed, maxSwitches: 6 })) };
}

async function assertInView(page, selectors) {
  await frame(page);
  for (const selector of selectors) {
    for (const part of await page.locator(selector).filter({ visible: true }).all()) {
      const { y, height } = await part.boundingBox();
      assert.ok(y >= 0 && y + height <= page.viewportSize().height + 1, `${selector} ends at ${y + height}`);
    }
    assert.ok(await page.locator(selector).filter({ visible: true }).count(), selector);
  }
}

pageTest("the first screen says what this is and what η means", async (page) => {
  assert.match(await text(page, ".lead"), /^Switchback finds the on\/off schedule .* η is the most it ever runs ahead or behind\.$/);
  await assertInView(page, [".lead", "#deviation-axis", "#result"]);
});

pageTest("at a projector, up to four controls show with the deviation and the answer", { ...PROJECTOR, hash: "#projector=1" }, async (page) => {
  for (const count of [1, 2, 3, 4]) {
    for (const coupling of count > 1 ? ["sos1", "independent"] : ["independent"]) {
      await load(page, several(count, coupling));
      await button(page, "Pin").click();
      await assertInView(page, [".surface", "#deviation-axis", "#result", "#limits [type=range]"]);
      assert.deepEqual([await page.locator(".surface:visible").count(), await overflowing(page, true)], [count, []]);
    }
  }
});

for (const [name, options] of [["a desktop", {}], ["a phone", PHONE]]) {
  pageTest(`every panel is maximised and restored on ${name}, and keeps the focus`, { ...options, hash: "#example=fishing&model=fishing&show=phase,bound" }, async (page) => {
    await page.evaluate(() => document.querySelectorAll(".sidebar > details").forEach((part) => (part.open = true)));
    const labels = await page.locator(".maximise:visible").evaluateAll((buttons) => buttons.map((own) => own.ariaLabel));
    assert.equal(labels.length, 11);
    for (const label of labels) {
      await button(page, label).press("Enter");
      await page.locator("#maximised .plots > *").waitFor();
      await frame(page);
      assert.deepEqual([await page.evaluate(() => document.activeElement.ariaLabel), await overflowing(page)], [label, []]);
      assert.ok(await labelled(page, "Switch limit").isVisible());
      await page.keyboard.press("Escape");
      await page.locator("#example").waitFor();
      assert.equal(await page.evaluate(() => document.activeElement.ariaLabel), label);
    }
  });
}

pageTest("a maximised plot fills the window, can be drawn on, and outlasts a reload", async (page) => {
  await button(page, "Maximise the control").click();
  await reload(page);
  assert.ok((await surface(page).boundingBox()).height > 480);
  await stroke(page, surface(page), [[0.9, 0.5], [1, 0.5]]);
  near((await relaxed(page)).at(-1), 0.5, 0.01);
  await button(page, "Back to the page").click();
  await page.locator("#deviation").waitFor();
});

pageTest("a pinned result is drawn behind the next, on the page and in a figure", async (page) => {
  const plots = () => frame(page).then(() => Promise.all([surface(page), page.locator("#deviation")].map(picture)));
  await button(page, "Pin").click();
  await enter(page, "Most switches", 8);
  await enter(page, "Number of cells", 100);
  assert.match(await text(page, "#pinned"), /^Pinned: η = 0.119, 4 switches. Now \d+ % less.$/);
  assert.match(String(await exported(page, "Figure as SVG")), />\s*pinned\s*</);
  const pinned = await plots();
  await button(page, "Pin").click();
  (await plots()).forEach((plot, i) => assert.notEqual(plot, pinned[i]));
  assert.equal(await text(page, "#pinned"), "");
});

pageTest("twelve modes are stacked, drawn on one at a time, and take one limit", async (page) => {
  await load(page, several(12, "sos1"));
  await assertInView(page, [".surface", "#deviation-axis", "#result"]);
  await page.locator("#modes button", { hasText: "source 7" }).click();
  await frame(page);
  await stroke(page, surface(page, "source 7"), [[0, 0.6], [0.2, 0.6]]);
  near((await relaxed(page, 6))[3], 0.6, 0.02);
  await enter(page, "Most switches for all", 3);
  assert.deepEqual((await current(page)).problem.controls.map((control) => control.maxSwitches), Array(12).fill(3));
  await page.locator("summary", { hasText: "own limit" }).click();
  await enter(page, "Most switches source 2", 5);
  await frame(page);
  assert.equal(await labelled(page, "Most switches for all").getAttribute("placeholder"), "mixed");
  await button(page, "Stack").click();
  await assertInView(page, ["#deviation-axis"]);
  assert.equal(await page.locator(".surface:visible").count(), 12);
});

for (const colorScheme of ["light", "dark"]) {
  pageTest(`no two of 32 controls have the same ${colorScheme} colour`, { colorScheme }, async (page) => {
    await load(page, several(32, "independent"));
    await says(page, ".control:last-child .tag", "32");
    const colours = await page.locator(".control .tag").evaluateAll((tags) => tags.map((tag) => getComputedStyle(tag).backgroundColor));
    assert.equal(new Set(colours).size, 32);
  });
}
