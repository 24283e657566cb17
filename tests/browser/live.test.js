// Problems that are too hard or too large for one frame.

import assert from "node:assert/strict";
import { current, frame, load, loadLarge, measure, pageTest, placer, reload, says, surface } from "./harness.js";
import { hardProblem } from "./problems.js";
import { announceReady } from "./site.js";

const etaOf = (problem, controls) => Math.max(...controls.map(({ binary }, k) => measure(problem, k, binary).eta));

pageTest("a stroke on a hard problem never falls back behind the schedule before it", async (page) => {
  await load(page, hardProblem());
  const place = await placer(surface(page, "mode 1"));
  await page.mouse.move(...place([0.5, 0.15]));
  await page.mouse.down();
  // The search goes on between two moves, so the schedule before one is taken as its event arrives.
  await page.evaluate(() => addEventListener("pointermove", () => (window.before = switchback.current()), true));
  for (let step = 1; step <= 6; step++) {
    await page.mouse.move(...place([0.5 + 0.004 * step, 0.15]));
    await frame(page);
    const [{ problem, solution }, before] = [await current(page), await page.evaluate(() => window.before)];
    assert.notDeepEqual(problem.controls[0].relaxed, [...before.problem.controls[0].relaxed]);
    assert.ok(solution.eta <= etaOf(problem, before.solution.controls) + 1e-6, `step ${step}`);
  }
  await page.mouse.up();
});

pageTest("the gap that the page shows closes while the proof runs", async (page) => {
  const gaps = await page.evaluate(async (problem) => {
    await switchback.load(problem);
    const shown = () => Number(document.getElementById("gap-text").textContent.match(/gap ([\d.]+)/)[1]);
    const gaps = [shown()];
    while (gaps.length < 3) {
      await new Promise(requestAnimationFrame);
      if (shown() !== gaps.at(-1)) gaps.push(shown());
    }
    return gaps;
  }, hardProblem());
  assert.ok(gaps[0] > gaps[1] && gaps[1] > gaps[2], String(gaps));
});

pageTest("a large problem has a schedule once it is loaded, and its dense curve fills just its band", async (page) => {
  const cells = await page.evaluate(async () => {
    const relaxed = new Float64Array(400_000).map((_, i) => (i < 200_000 ? 0.5 + 0.25 * Math.sin(i) : 0.9));
    await switchback.load({ controls: [{ relaxed, minUp: 500 }] });
    return switchback.current().solution.controls[0].binary.length;
  });
  assert.equal(cells, 400_000);
  await says(page, "#status", "proved optimal");
  const plot = surface(page);
  const points = [[0.25, 0.3], [0.25, 0.7], [0.75, 0.9], [0.25, 0.2], [0.25, 0.8], [0.75, 0.7]].map(await placer(plot));
  const areInked = await plot.evaluate((element, points) => {
    const canvas = element.closest("canvas") ?? element.querySelector("canvas");
    const { left, top } = canvas.getBoundingClientRect();
    return points.map(([x, y]) => canvas.getContext("2d").getImageData(x - left, y - top, 1, 1).data[3] > 200);
  }, points);
  assert.deepEqual(areInked, [true, true, true, false, false, false]);
});

pageTest("large work that the page opens with has a schedule as soon as a script can ask for it", async (page) => {
  await loadLarge(page, 0, 300_000);
  await page.addInitScript(announceReady);
  await page.addInitScript(() =>
    addEventListener("ready", () => queueMicrotask(() => (window.first = switchback.current().solution.controls[0]?.binary.length))),
  );
  await reload(page);
  assert.equal(await page.evaluate(() => window.first), 300_000);
});
