// The first screen: drawing, the sliders and the plots.

import assert from "node:assert/strict";
import {
  PHONE, button, choose, current, enter, frame, labelled, load, measure, near, pageTest, picture, placer,
  relaxed, says, site, stroke, surface, text, touch, unfold,
} from "./harness.js";

pageTest("it opens solved on the paper's fishing control, with all of it in view", async (page) => {
  const { problem, solution } = await current(page);
  assert.deepEqual([problem.time.length, problem.time[200], solution.status], [201, 12, "optimal"]);
  near(solution.eta / 0.06, 1.98747094, 1e-6);
  assert.match(await text(page, "#result"), /η = 0.119 = 1.99 Δt 4 switches proved optimal/);
  for (const part of [surface(page), page.locator("#deviation"), page.locator("#chart"), labelled(page, "Grid cells")]) {
    const { y, height } = await part.boundingBox();
    assert.ok(y + height <= 768);
  }
});

pageTest("every example is proved and says what it shows", async (page) => {
  const titles = await page.locator("#example option:enabled").allTextContents();
  assert.ok(titles.length >= 9);
  for (const title of titles) {
    await choose(page, "Example", title);
    await says(page, "#status", "proved optimal");
    assert.notEqual(await text(page, "#example-note"), "");
  }
});

pageTest("the answer and the plots follow a stroke while the button is still down", async (page) => {
  const plots = [page.locator("#deviation"), page.locator("#chart")];
  const before = await Promise.all(plots.map(picture));
  await stroke(page, surface(page), [[0.5, 0.8], [0.9, 0.8]], { hold: true });
  const { problem, solution } = await current(page);
  problem.controls[0].relaxed.slice(101, 179).forEach((q) => near(q, 0.8, 0.01));
  near(measure(problem, 0, solution.controls[0].binary).eta, solution.eta, 1e-9);
  assert.ok(solution.eta > 0.2);
  for (const [i, plot] of plots.entries()) assert.notEqual(await picture(plot), before[i]);
});

pageTest("a stroke that leaves the plot clamps and goes on", async (page) => {
  await stroke(page, surface(page), [[0.5, 0.5], [0.55, 1.2], [0.7, 1.2], [0.75, -0.5], [1.01, -0.5]]);
  const values = await relaxed(page);
  assert.deepEqual([values[125], values[180], values[199]], [1, 0, 0]);
});

pageTest("undo and redo go by stroke", async (page) => {
  const states = [await relaxed(page)];
  for (const level of [0.3, 0.7]) {
    await stroke(page, surface(page), [[0.1, level], [0.3, level], [0.5, level]]);
    states.push(await relaxed(page));
  }
  await page.keyboard.press("Control+z");
  assert.deepEqual(await relaxed(page), states[1]);
  await button(page, "Undo").click();
  assert.deepEqual(await relaxed(page), states[0]);
  await page.keyboard.press("Control+Shift+z");
  await button(page, "Redo").click();
  assert.deepEqual(await relaxed(page), states[2]);
});

pageTest("the line tool joins its ends, and smoothing softens a jump", async (page) => {
  await button(page, "Line").click();
  await stroke(page, surface(page), [[0, 0], [0.3, 0.9], [0.5, 1]]);
  const line = await relaxed(page);
  near(line[50], 0.505, 0.01);
  await button(page, "Smooth").click();
  await stroke(page, surface(page), [[0.48, 0.5], [0.5, 0.5], [0.52, 0.5]]);
  const jump = (values) => Math.max(...values.slice(95, 105).map((q, i) => Math.abs(values[96 + i] - q)));
  assert.ok(jump(await relaxed(page)) < jump(line) / 2);
});

pageTest("the keyboard draws too", async (page) => {
  await load(page, { controls: [{ relaxed: [0.5, 0.5, 0.5, 0.5] }] });
  await surface(page).focus();
  for (const key of ["ArrowUp", "ArrowRight", "1", "Shift+ArrowRight", "End", "ArrowDown"]) await page.keyboard.press(key);
  assert.deepEqual(await relaxed(page), [0.55, 1, 1, 0.45]);
  assert.match(await text(page, "#spoken"), /^Cell 4: .*q = 0.450/);
});

pageTest("a finger draws without scrolling the page, which fits a phone", PHONE, async (page) => {
  await touch(page, surface(page), [[0.5, 0.1], [0.6, 0.5], [0.7, 0.9], [0.9, 0.9]]);
  near((await relaxed(page))[160], 0.9, 0.02);
  assert.deepEqual(await page.evaluate(() => [scrollY, document.documentElement.scrollWidth]), [0, 360]);
  const [pixels, width] = await surface(page).evaluate((canvas) => [canvas.width, canvas.clientWidth]);
  assert.equal(pixels, 3 * width);
});

pageTest("the masthead fits from a small phone to an old projector", async (page) => {
  const fit = async (width, mostHeight) => {
    await page.setViewportSize({ width, height: 720 });
    const [over, height] = await page.locator(".masthead").evaluate((bar) => [bar.scrollWidth - bar.clientWidth, bar.offsetHeight]);
    assert.ok(over === 0 && height <= mostHeight, `at ${width} px: ${over} over, ${height} high`);
  };
  for (const width of [320, 360, 800, 1024]) await fit(width, 70);
  await button(page, "Projector mode").click();
  await frame(page);
  for (const width of [800, 1023, 1024, 1280, 1440]) await fit(width, 60);
});

pageTest("the switch limit follows its slider, its field, its box and the chart", async (page) => {
  const limit = async () => (await current(page)).problem.controls[0].maxSwitches;
  await labelled(page, "Switch limit").press("ArrowLeft");
  assert.equal(await limit(), 3);
  near((await current(page)).solution.eta / 0.06, 3.496790336, 1e-6);
  await enter(page, "Most switches", 0);
  assert.equal((await current(page)).solution.controls[0].switches, 0);
  await labelled(page, "No limit").check();
  assert.equal(await limit(), undefined);
  assert.ok((await current(page)).solution.eta <= 0.03);
  const { width } = await page.locator("#chart").boundingBox();
  await page.locator("#chart").click({ position: { x: 40 + ((width - 44) * 8.5) / 21, y: 50 } });
  assert.equal(await limit(), 8);
});

pageTest("going from 200 cells to 10 and back loses nothing", async (page) => {
  const before = await relaxed(page);
  await enter(page, "Number of cells", 10);
  near((await relaxed(page))[3], before.slice(60, 80).reduce((a, b) => a + b) / 20, 1e-12);
  await labelled(page, "Grid cells").press("End");
  assert.equal((await relaxed(page)).length, 10_000);
  await labelled(page, "Grid cells").click();
  near((await relaxed(page)).length, 140, 10);
  await enter(page, "Number of cells", 200);
  assert.deepEqual(await relaxed(page), before);
});

pageTest("the horizon, the cell widths and the method can be changed", async (page) => {
  await unfold(page, "Horizon and method");
  await enter(page, "Horizon", 24);
  near((await current(page)).solution.eta, 0.12 * 1.98747094, 1e-6);
  await enter(page, "Number of cells", 40);
  await choose(page, "Cell widths", "Uneven: growing");
  const { problem: { time }, solution } = await current(page);
  assert.ok(time[40] - time[39] > 2 * time[1]);
  await choose(page, "Method", "The paper’s Algorithm 1");
  await says(page, "#effort", /[\d,]+ nodes/);
  await says(page, "#status", "proved optimal");
  near((await current(page)).solution.eta, solution.eta, 1e-9);
});

pageTest("controls are added, renamed and removed, and a name stays text", async (page) => {
  const name = "<img src=x onerror=alert(1)>";
  await button(page, "Add control").click();
  await enter(page, "Name of control 2", name);
  await labelled(page, `Switch limit ${name}`).press("ArrowRight");
  await stroke(page, surface(page, name), [[0, 1], [1, 1]]);
  assert.equal(await page.locator("main img").count(), 0);
  await button(page, "Remove control 1").click();
  const { controls } = (await current(page)).problem;
  assert.deepEqual(controls.map((c) => [c.name, c.maxSwitches]), [[name, 5]]);
  near(controls[0].relaxed[100], 1, 0.02);
});

pageTest("hovering reads out the cell under the pointer", async (page) => {
  await load(page, { controls: [{ relaxed: [0.2, 0.9, 0.4], maxSwitches: 1 }] });
  await page.mouse.move(...(await placer(page.locator("#deviation")))([0.5, 0.5]));
  assert.match(await text(page, "#readout"), /t = 1.0 to 2.0 · q = 0.900 · on, deviation 0.100 · sum-up on/);
});

pageTest("a bad entry gets a message and changes nothing", async (page) => {
  const before = await current(page);
  for (const [field, value, message] of [
    ["Most switches", -1, "Most switches is -1, but must be a whole number, 0 or more."],
    ["Number of cells", 1, "Number of cells is 1, but must be a whole number from 2 to 10,000."],
  ]) {
    await enter(page, field, value);
    assert.equal(await text(page, "#message-text"), message);
  }
  assert.deepEqual(await current(page), before);
  assert.equal(await labelled(page, "Number of cells").inputValue(), "200");
});

pageTest("the plots follow the colour scheme", async (page) => {
  const light = await picture(surface(page));
  await page.emulateMedia({ colorScheme: "dark" });
  await frame(page);
  assert.notEqual(await picture(surface(page)), light);
  await button(page, "Light or dark").click();
  await frame(page);
  assert.equal(await picture(surface(page)), light);
});

pageTest("a module that fails to load leaves a message", { blank: true, allowErrors: true }, async (page) => {
  await page.route("**/*.wasm", (route) => route.abort());
  await page.goto(site.url);
  await says(page, "#loading", "could not load its WebAssembly");
  assert.equal(await page.locator("main").isVisible(), false);
});

pageTest("a change of grid in the middle of a stroke ends the stroke", async (page) => {
  await stroke(page, surface(page), [[0.5, 0.8], [0.6, 0.8]], { hold: true });
  await labelled(page, "Grid cells").press("Home");
  const coarse = await relaxed(page);
  await page.mouse.move(...(await placer(surface(page)))([0.95, 0.8]));
  assert.deepEqual([coarse.length, await relaxed(page)], [2, coarse]);
});

pageTest("a plateau after a jump is drawn level, however many cells share a pixel", async (page) => {
  for (const cells of [200, 1000, 2000, 7777]) {
    await load(page, { controls: [{ relaxed: Array.from({ length: cells }, (_, i) => (i > 0.3 * cells && i < 0.7 * cells ? 0.8 : 0.1)) }] });
    await frame(page);
    const heights = await surface(page).evaluate((canvas) =>
      [0.33, 0.5, 0.67].map((share) => {
        const { data } = canvas.getContext("2d").getImageData(46 + share * (canvas.width - 60), 0, 1, canvas.height);
        const row = Array.from({ length: canvas.height }, (_, y) => data[4 * y] > 150 && data[4 * y + 2] < 60 && data[4 * y + 3] > 200).indexOf(true);
        return 1 - (row - 8) / (canvas.height - 16);
      }),
    );
    heights.forEach((height) => near(height, 0.8, 0.015));
  }
});
