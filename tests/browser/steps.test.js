// The search tree, sum-up rounding stepped, and a schedule painted against the optimum.

import assert from "node:assert/strict";
import {
  PHONE, button, current, enter, frame, labelled, measure, near, pageTest, picture, placer, reload, says, stroke,
  surface, text, touch,
} from "./harness.js";

/** Algorithm 1 in whole hundredths, written from the paper: each step's node, refusals and queue. */
function trace(hundredths, limit) {
  const [queue, steps] = [[{ name: "", sum: 0, bound: 0, switches: 0 }], []];
  for (;;) {
    const node = queue.shift();
    const ruledOut = [];
    for (const on of node.name.length < hundredths.length ? [0, 1] : []) {
      const switches = node.switches + (node.name !== "" && node.name.at(-1) !== String(on));
      const sum = node.sum + hundredths[node.name.length] - 100 * on;
      if (switches > limit) ruledOut.push(on ? "on" : "off");
      else queue.push({ name: node.name + on, sum, bound: Math.max(node.bound, Math.abs(sum)), switches });
    }
    queue.sort((a, b) => a.bound - b.bound || b.name.length - a.name.length);
    steps.push({ node, ruledOut, queue: [...queue] });
    if (node.name.length === hundredths.length) return steps;
  }
}

const queueShown = (page) =>
  page.locator("#queue tr").evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));

for (const [hundredths, limit] of [[[30, 80, 55, 35, 70, 25, 60, 45], 2], [[50, 50, 10, 20, 70, 50, 90], 1]]) {
  const hash = `#view=tree&q=${hundredths.map((q) => q / 100)}&maxSwitches=${limit}`;
  pageTest(`the tree steps as an independent trace does, at ${hash}`, { hash }, async (page) => {
    const steps = trace(hundredths, limit);
    for (const { node, ruledOut, queue } of steps) {
      await button(page, "Step forward").click();
      const sentence = await text(page, "#narration");
      assert.ok(sentence.startsWith(`Take ${node.name || "the empty schedule"},`), sentence);
      assert.deepEqual([...sentence.matchAll(/(on|off) is ruled out/g)].map((match) => match[1]), ruledOut);
      const shown = (await queueShown(page)).map(([name, bound, switches]) => [name, Math.round(100 * bound), Number(switches)]);
      assert.deepEqual(shown, queue.slice(0, 6).map(({ name, bound, switches }) => [name, bound, switches]));
    }
    assert.match(await text(page, "#narration"), /so it is optimal/);
    assert.equal(await text(page, "#step-count"), `${steps.length} of ${steps.length}`);
    near((await current(page)).solution.eta, steps.at(-1).node.bound / 100, 1e-9);
  });
}

pageTest("the player goes back, plays, scrubs and skips, and its step is in the address", { hash: "#view=tree" }, async (page) => {
  const step = async () => parseInt(await text(page, "#step-count"));
  await page.keyboard.press("ArrowRight");
  await frame(page);
  const first = await picture(page.locator("#tree"));
  await page.keyboard.press("ArrowRight");
  await button(page, "Step back").click();
  assert.deepEqual([await step(), await picture(page.locator("#tree"))], [1, first]);
  await button(page, "Play").click();
  await says(page, "#step-count", /^3 of/);
  await button(page, "Pause").click();
  await labelled(page, "Step").click();
  assert.equal(await step(), 12);
  await reload(page);
  assert.equal(await step(), 12);

  await button(page, "Skip to the end").click();
  await stroke(page, surface(page), [[0, 1], [1, 1]]);
  assert.match(await text(page, "#narration"), /^Take 11111111, .* optimal/);
  await button(page, "First step").click();
  assert.equal(await step(), 0);
});

pageTest("pointing at a node marks it in the tree, the curves and the queue", { hash: "#view=tree&q=0.3,0.8&maxSwitches=1&step=1" }, async (page) => {
  const plots = [page.locator("#tree"), page.locator("#curves")];
  const before = await Promise.all(plots.map(picture));
  // The axis reaches a little past 1.1, so node 1, at −0.7, lies low.
  await page.mouse.move(...(await placer(plots[1]))([0.5, 0.2]));
  assert.equal(await text(page, "#pointed-node"), "1: bound 0.700, 0 switches");
  assert.equal(await text(page, "#queue [data-hovered] td"), "1");
  for (const [i, plot] of plots.entries()) assert.notEqual(await picture(plot), before[i]);
  await page.locator("#queue tr").first().hover();
  assert.match(await text(page, "#pointed-node"), /^0: /);
});

pageTest("sum-up rounding is stepped", { hash: "#view=sum-up&q=0.35,0.15,0.9" }, async (page) => {
  const before = await picture(page.locator("#sum"));
  await button(page, "Step forward").click();
  assert.match(await text(page, "#narration"), /^Cell 1 adds 0.35 to 0/);
  assert.notEqual(await picture(page.locator("#sum")), before);
});

pageTest("a painted schedule is scored live, and the best stays hidden until it is revealed", { hash: "#view=beat&q=0.2,0.9,0.4,0.1&maxSwitches=1" }, async (page) => {
  const band = labelled(page, "Your schedule");
  assert.equal(await page.locator("canvas.best").isVisible(), false);
  await stroke(page, band, [[0.3, 0.5], [0.6, 0.5]], { hold: true });
  const { eta } = measure((await current(page)).problem, 0, [0, 1, 1, 0]);
  assert.equal(await text(page, "#game"), `Your η = ${eta.toFixed(3)} 2 switches breaks the rule: switch limit 1`);
  await page.mouse.up();

  await band.focus();
  for (const key of ["Home", "Space", "ArrowRight", "0", "Shift+ArrowRight"]) await page.keyboard.press(key);
  await reload(page);
  await button(page, "Reveal the best").click();
  assert.match(await text(page, "#own-verdict"), /optimum is η = 0.800. You have matched it/);
  assert.ok(await page.locator("canvas.best").isVisible());
  await button(page, "Clear").click();
  await enter(page, "Most switches", 2);
  assert.match(await text(page, "#own-verdict"), /η = 0.500. Yours is 1.1 above it/);
});

pageTest("a finger paints a schedule without scrolling", { ...PHONE, hash: "#view=beat" }, async (page) => {
  await touch(page, labelled(page, "Your schedule"), [[0.1, 0.9], [0.2, 0.1], [0.4, -1]]);
  assert.deepEqual([await text(page, "#own-switches"), await page.evaluate(() => scrollY)], ["2 switches", 0]);
});
