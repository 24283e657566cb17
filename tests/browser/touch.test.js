// Fingers, pens and palms: nothing is edited by accident.

import assert from "node:assert/strict";
import {
  PHONE, button, current, frame, labelled, near, pageTest, placer, relaxed, says, surface, touch, touchAt,
} from "./harness.js";
import { LESSONS, show } from "./teaching.js";

const problem = async (page) => (await current(page)).problem;
const limit = async (page) => (await problem(page)).controls[0].maxSwitches;

/** The point at these shares of an element, which is brought to the middle of the screen. */
const at = (part, across, down = 0.5) =>
  part.evaluate((element, [across, down]) => {
    element.scrollIntoView({ block: "center" });
    const { x, y, width, height } = element.getBoundingClientRect();
    return [x + across * width, y + down * height];
  }, [across, down]);

/** Checks that a swipe from `part` scrolls the page, and that the problem is the same in every frame. */
async function scrollsFrom(page, part, down, across = 0.8) {
  const [x, y] = await at(part, across, down);
  const [top, address] = [await page.evaluate(() => scrollY), page.url()];
  await page.evaluate(() => {
    const seen = (window.seen = new Set());
    const look = () => seen === window.seen && seen.add(JSON.stringify(switchback.current().problem)) && requestAnimationFrame(look);
    look();
  });
  // It drifts sideways, as a thumb does, and it comes to rest so that the page does not glide.
  const way = top > 100 ? 1 : -1;
  const session = await page.context().newCDPSession(page);
  for (const [i, step] of [0, 1, 3, 6, 10, 14, 14].entries()) {
    await session.send("Input.dispatchTouchEvent", { type: i ? "touchMove" : "touchStart", touchPoints: [{ x: x - 2 * step, y: y + 6 * way * step }] });
    await page.waitForTimeout(step === 14 ? 80 : 15);
  }
  await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await frame(page);
  assert.notEqual(await page.evaluate(() => scrollY), top, `${part} does not scroll`);
  assert.deepEqual([await page.evaluate(() => window.seen.size), page.url()], [1, address], `${part} has edited`);
}

pageTest("a scroll that begins on a slider, the chart, the corridor's edge or the value axis changes nothing", PHONE, async (page) => {
  for (const part of [labelled(page, "Switch limit"), labelled(page, "Grid cells"), page.locator("#chart")]) await scrollsFrom(page, part);
  for (const down of [0.1, 0.25, 0.5]) await scrollsFrom(page, page.locator("#deviation"), down);
  await scrollsFrom(page, surface(page), 0.5, 0.08);
  assert.ok(await button(page, "Undo").isDisabled());
});

pageTest("every lesson scrolls from all that is in its figures", PHONE, async (page) => {
  for (const lesson of LESSONS) {
    await show(page, lesson);
    const parts = await page.locator(".stage:visible :is(.frame canvas, .chart canvas, .picture canvas, .hull canvas, [type=range]):visible").all();
    assert.ok(parts.length > 0);
    for (const part of parts) await scrollsFrom(page, part);
  }
});

pageTest("a finger still sets a slider and the chart, by a tap or by going sideways", PHONE, async (page) => {
  const slider = labelled(page, "Switch limit");
  await page.touchscreen.tap(...(await at(slider, 0.5)));
  assert.equal(await limit(page), 15);
  const [x, y] = await at(slider, 0.5);
  await touchAt(page, [[x, y], [x + 20, y], [x + 60, y + 40], [x + 300, y + 80]]);
  assert.equal(await limit(page), 30);
  await button(page, "Undo").click();
  assert.equal(await limit(page), 15);
  await slider.press("ArrowLeft");
  assert.equal(await limit(page), 14);

  await page.touchscreen.tap(...(await at(labelled(page, "Grid cells"), 0.5)));
  await frame(page);
  near((await relaxed(page)).length, 140, 10);
  await page.touchscreen.tap(...(await at(page.locator("#chart"), 0.14)));
  await says(page, ".best-text", "0 switches");
});

pageTest("a cancelled stroke is undone", PHONE, async (page) => {
  const before = await current(page);
  await touch(page, surface(page), [[0.2, 0.9], [0.5, 0.9], [0.8, 0.9]], { end: "touchCancel" });
  assert.deepEqual(await current(page), before);
  assert.ok(await button(page, "Undo").isDisabled());
});

for (const [where, hash] of [["the explorer", "#"], ["a lesson", "#view=lesson-3&"]]) {
  pageTest(`in ${where}, a palm neither takes a stroke from a pen, nor leaves a mark before or after it`, { hash: `${hash}q=0.5,0.5,0.5,0.5`, hasTouch: true }, async (page) => {
    const [session, place] = [await page.context().newCDPSession(page), await placer(surface(page))];
    const spot = (point) => ({ x: place(point)[0], y: place(point)[1] });
    const pen = (type, point) => session.send("Input.dispatchMouseEvent", { type, ...spot(point), pointerType: "pen", button: "left", buttons: 1, clickCount: 1 });
    const palm = (type, ...points) => session.send("Input.dispatchTouchEvent", { type, touchPoints: points.map(spot) });
    await palm("touchStart", [0.9, 0]);
    await pen("mousePressed", [0.1, 1]);
    await palm("touchEnd");
    await palm("touchStart", [0.9, 0]);
    await pen("mouseMoved", [0.4, 1.1]);
    await pen("mouseReleased", [0.4, 1.1]);
    await palm("touchMove", [0.7, 0]);
    await palm("touchEnd");
    (await relaxed(page)).forEach((q, i) => near(q, i < 2 ? 1 : 0.5, 0.05));
  });
}

pageTest("a finger that rests on the corridor's edge drags it", PHONE, async (page) => {
  const plot = page.locator("#deviation");
  const [[x, top], [, bottom]] = [await at(plot, 0.5, 0), await at(plot, 0.5, 1)];
  let y = top + 1;
  for (; y < bottom && (await plot.getAttribute("data-on-edge")) === null; y += 4) await page.mouse.move(x, y);
  await touchAt(page, [[x, y + 6], [x, y + 16], [x, y + 26]], { restMs: 600 });
  assert.equal((await problem(page)).objective.kind, "switches");
});

pageTest("each lesson has a Reset", PHONE, async (page) => {
  for (const lesson of LESSONS) {
    await show(page, lesson);
    assert.equal(await button(page, "Reset").count(), 1);
  }
  const before = await current(page);
  await touch(page, surface(page), [[0.2, 0.9], [0.5, 0.9], [0.8, 0.9]]);
  assert.notDeepEqual(await current(page), before);
  await button(page, "Reset").first().tap();
  assert.deepEqual(await current(page), before);
});
