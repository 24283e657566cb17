// The search tree's lines, zoom, labels and export, and picking its nodes.

import assert from "node:assert/strict";
import { PHONE, button, exported, frame, pageTest, picture, placer, says, stroke, text } from "./harness.js";
import { show } from "./teaching.js";

pageTest("the line that is running is lit", { hash: "#view=tree&q=0.3,0.2&maxSwitches=0" }, async (page) => {
  const lit = [];
  for (let presses = 0; presses < 9; presses++) {
    lit.push((await text(page, "#algorithm [aria-current=step]")).split(/[ ,]/)[0]);
    await button(page, "Next line").click();
  }
  assert.deepEqual(lit, ["Queue", "Take", "queue", "queue", "Take", "queue", "drop", "Take", "If"]);
});

pageTest("the tree zooms by buttons, wheel and keys, and is dragged", { hash: "#view=tree&example=constant&cells=40&maxSwitches=5&step=last" }, async (page) => {
  const [tree, seen] = [page.locator("#tree"), new Set()];
  const wheel = async () => {
    await page.keyboard.down("Control");
    await page.mouse.wheel(0, -40);
    await page.keyboard.up("Control");
  };
  const moves = [() => {}, () => button(page, "Zoom in").click(), () => stroke(page, tree, [[0.3, 0.3], [0.6, 0.4]]), wheel, () => tree.press("+"), () => tree.press("ArrowDown")];
  for (const move of moves) {
    await move();
    await frame(page);
    seen.add(await picture(tree));
  }
  assert.equal(seen.size, moves.length);
  await button(page, "Show the whole tree").click();
  await frame(page);
  assert.equal(await picture(tree), [...seen][0]);
  assert.equal(await page.evaluate(() => document.activeElement.ariaLabel), "Show the whole tree");
});

pageTest("the exported figure has the tree, with labels that never collide", async (page) => {
  const states = ["&step=12", "&step=last", "&example=wave&cells=10&maxSwitches=3&step=last", "&example=constant&cells=40&maxSwitches=5&step=last&rows=0.3,0.008&zoom=0.3,0.5"];
  for (const state of states) {
    await show(page, "tree", state);
    const svg = String(await exported(page, "Figure as SVG"));
    assert.match(svg, /Search tree, step/);
    const { bounds, collisions } = await page.evaluate((svg) => {
      const figure = document.body.appendChild(new DOMParser().parseFromString(svg, "image/svg+xml").documentElement);
      const labels = [...figure.querySelectorAll("text")].map((label) => [label.textContent.trim(), label.getBoundingClientRect()]);
      figure.remove();
      const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 0.5 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;
      return {
        bounds: labels.filter(([text]) => /^\d\.\d\d+$/.test(text)).length,
        collisions: labels.flatMap((one, i) => labels.slice(0, i).filter((other) => meet(one[1], other[1])).map((other) => [one[0], other[0]])),
      };
    }, svg);
    assert.ok(bounds >= 4, state);
    assert.deepEqual(collisions, [], state);
  }
});

pageTest("a finger picks nodes on the plot and in the queue, and is told how it compares", { ...PHONE, hash: "#view=tree&q=0.3,0.2&maxSwitches=0" }, async (page) => {
  await button(page, "Pick nodes yourself").tap();
  await frame(page);
  await page.touchscreen.tap(...(await placer(page.locator("#tree")))([0, 0.5]));
  await says(page, "#narration", "You have taken 1 node; best-first takes 3.");
  for (const name of ["1", "0", "00"]) await button(page, name).tap();
  await says(page, "#narration", "Proved: 00 is optimal, with η = 0.500. You took 4 nodes, and best-first takes 3.");
});
