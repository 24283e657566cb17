// Models: the states, Relax, Refine, Theorem 1, the equations, and the paper's table.

import assert from "node:assert/strict";
import {
  button, choose, current, enter, exported, frame, labelled, near, pageTest, picture, relaxed, reload, says, stroke,
  surface, text, unfold,
} from "./harness.js";
import { read } from "./site.js";

const REFERENCES = JSON.parse(read("tests/cases/models.json"));
const FISHING = { hash: "#example=fishing&model=fishing" };
const number = async (page, selector) => Number(await text(page, selector));

/** Φ of the page's problem under its relaxed control, and under its schedule. */
const simulated = (page) =>
  page.evaluate(async () => {
    const { problem, solution } = switchback.current();
    const values = [problem.controls.map((c) => c.relaxed), solution.controls.map((c) => c.binary)];
    return Promise.all(values.map(async (values) => (await switchback.simulate(problem, values)).objective));
  });

pageTest("each model in the menu relaxes to its reference optimum", async (page) => {
  await enter(page, "Number of cells", 100);
  await unfold(page, "Model and true cost");
  for (const { id, model, objective } of REFERENCES) {
    await page.locator("#model").selectOption(id);
    await button(page, "Relax").click();
    await says(page, "#model-status", "is a local optimum");
    assert.deepEqual((await current(page)).problem.model, model);
    near((await simulated(page))[0], objective, 2e-5);
    near(await number(page, "#phi-relaxed"), objective, 2e-5);
  }
});

pageTest("the states and Φ follow a stroke, and Relax undoes as one step", FISHING, async (page) => {
  const before = await picture(page.locator("#states"));
  await stroke(page, surface(page), [[0.5, 0.8], [0.9, 0.8]], { hold: true });
  const [phi, rounded] = await simulated(page);
  assert.ok(phi > 1.5);
  near(await number(page, "#phi-relaxed"), phi, 1e-5);
  near(await number(page, "#phi-best"), rounded, 1e-5);
  assert.notEqual(await picture(page.locator("#states")), before);
  await page.mouse.up();

  const drawn = await relaxed(page);
  await button(page, "Relax").click();
  await says(page, "#model-status", /Relaxing… iteration/);
  await says(page, "#model-status", "is a local optimum");
  assert.ok((await relaxed(page))[150] < 0.05);
  await button(page, "Undo").click();
  assert.deepEqual(await relaxed(page), drawn);
});

pageTest("relaxing can be stopped, and gives way to a stroke", { hash: "#example=fishing&cells=5000&model=fishing" }, async (page) => {
  await button(page, "Relax").click();
  await says(page, "#model-status", /iteration/);
  await button(page, "Stop").click();
  await button(page, "Relax").click();
  await stroke(page, surface(page), [[0.8, 1], [0.9, 1]]);
  assert.doesNotMatch(await text(page, "#model-status"), /Relaxing…|is a local optimum/);
  near((await relaxed(page))[4250], 1, 0.02);
});

pageTest("the chart of Φ is not monotone, and each point is the Φ that its limit gives", { hash: "#example=fishing&cells=40&model=fishing" }, async (page) => {
  await button(page, "Chart of Φ").click();
  await says(page, "#chart-text", "20: Φ");
  const chart = [...(await text(page, "#chart-text")).matchAll(/Φ = ([\d.]+)/g)].map((match) => Number(match[1]));
  assert.ok(chart[6] > chart[5] + 0.01);
  await enter(page, "Most switches", 6);
  near((await simulated(page))[1], chart[6], 1e-4);
});

pageTest("the phase plot and Theorem 1 show on request, in the page and after a reload", FISHING, async (page) => {
  await unfold(page, "Model and true cost");
  assert.equal(await page.locator("#phase").isVisible(), false);
  await button(page, "Phase plot").click();
  await button(page, "Theorem 1").click();
  await reload(page);
  await says(page, "#constants", /Estimates.* M ≈ [\d.]+, C ≈ [\d.]+, L ≈ [\d.]+/);
  const before = await picture(page.locator("#phase"));
  await labelled(page, "Switch limit").press("ArrowLeft");
  await frame(page);
  assert.notEqual(await picture(page.locator("#phase")), before);
});

pageTest("Refine proves a small grid, counts nodes both ways, and its schedule can be saved", { hash: "#example=fishing&cells=20&maxSwitches=4&model=fishing" }, async (page) => {
  await button(page, "Refine").click();
  await says(page, "#model-status", /proved least: [\d,]+ nodes with the rounded Φ as cutoff, [\d,]+ without/);
  const refined = await page.evaluate(() => switchback.refine(switchback.current().problem));
  assert.equal(refined.status, "optimal");
  assert.ok(refined.objective < refined.roundedObjective - 0.01 && refined.nodes < refined.nodesWithoutCutoff);
  near(await number(page, "#phi-rival"), refined.objective, 1e-5);
  const rows = String(await exported(page, "Refined schedule as CSV")).trim().split("\n").slice(1, -1);
  assert.deepEqual(rows.map((row) => Number(row.split(",")[2])), [...refined.controls[0].binary]);
});

pageTest("Refine, stopped and turned off, leaves the other work going", FISHING, async (page) => {
  await button(page, "Refine").click();
  await button(page, "Stop").click();
  await says(page, "#model-status", "Stopped");
  await button(page, "Refine").click();
  await unfold(page, "Model and true cost");
  await button(page, "Theorem 1").click();
  await button(page, "Chart of Φ").click();
  await says(page, "#chart-text", "20: Φ");
  await says(page, "#constants", "Estimates");
});

pageTest("equations are edited with faults marked in place, and a failing model says when", FISHING, async (page) => {
  await button(page, "Equations").click();
  await labelled(page, "Rate of state 2").fill("-y + x*zz");
  assert.deepEqual([await text(page, "#equation-fault mark"), await button(page, "Apply").isDisabled()], ["zz", true]);
  assert.match(await text(page, "#equation-fault p"), /^Rate of state 2 has the unknown name "zz"/);

  await page.keyboard.press("Escape");
  await button(page, "Equations").click();
  assert.equal(await labelled(page, "Rate of state 2").inputValue(), "-y + x*zz");
  await button(page, "Remove state 2").click();
  await labelled(page, "Rate of state 1").fill("x^2 + w");
  await labelled(page, "Cost").fill("x");
  await labelled(page, "Horizon of the model").fill("4");
  await page.keyboard.press("Enter");
  await says(page, "#model-status", /The model blows up at t = 1\.\d+, under the relaxed control/);
  await reload(page);
  const { model, time } = (await current(page)).problem;
  assert.deepEqual([model.states, time.at(-1)], [[{ name: "x", initial: 0.5, rate: "x^2 + w" }], 4]);
});

async function fromGallery(page, title) {
  await unfold(page, "Model and true cost");
  await button(page, "Gallery").click();
  await button(page, title).click();
  await says(page, "#model-status", "is a local optimum");
}

pageTest("the gallery shows each model with its picture, its optimum and its source", async (page) => {
  await unfold(page, "Model and true cost");
  await button(page, "Gallery").click();
  await says(page, "#exhibits li:last-child", /Relaxed Φ = 8\.77/);
  const pictures = await Promise.all((await page.locator("#exhibits canvas").all()).map(picture));
  assert.ok(pictures.length >= 10 && new Set(pictures).size === pictures.length);
  assert.match(await text(page, "#exhibits li:nth-child(3)"), /Relaxed Φ = −0\.01283\d+\. Published: −0\.01283\.\s*Source: COPS/);
  await button(page, "Goddard’s rocket").click();
  await says(page, "#model-status", "is a local optimum");
  near((await current(page)).problem.time.at(-1), 0.19883, 1e-5);
});

pageTest("the curve and the states follow a parameter's slider during the drag", async (page) => {
  await fromGallery(page, "Heated house");
  const [before, states, slider] = [await relaxed(page), await picture(page.locator("#states")), labelled(page, "Parameter kWall")];
  await slider.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await slider.boundingBox();
  await page.mouse.move(x + 0.45 * width, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + 0.3 * width, y + height / 2, { steps: 10 });
  await page.waitForFunction(() => Number(document.getElementById("phi-relaxed").textContent) < 5);
  assert.notEqual(await picture(page.locator("#states")), states);
  await page.mouse.up();
  await says(page, "#model-status", "is a local optimum");
  const { model } = (await current(page)).problem;
  near((await simulated(page))[0], await page.evaluate(async (model) => (await switchback.relax(model, 96)).objective, model), 1e-6);
  await button(page, "Undo").click();
  assert.deepEqual([await relaxed(page), await labelled(page, "Value of kWall").inputValue()], [before, "0.22"]);
  await enter(page, "Value of power", 0.5);
  await says(page, "#message-text", /is met by no control that Relax found\. The closest breaks/);
});

pageTest("what rounding breaks is told, Refine repairs it, and the chart of Φ has its values", async (page) => {
  await fromGallery(page, "Least time to rest");
  await says(page, "#model-status", /The least-η schedule breaks [xv] = 0 by 0\.0\d+ at the end/);
  await button(page, "Refine").click();
  await says(page, "#model-status", /The refined schedule meets every constraint\..*The refined horizon is 3\.57/s);
  await button(page, "Chart of Φ").click();
  await says(page, "#chart-text", /20: Φ = [\d.]+ \(infeasible\), refined 3\.\d+$/);
});

pageTest("a model is written as on paper, typeset, and given a bound, a parameter and a column", FISHING, async (page) => {
  await button(page, "Equations").click();
  await button(page, "Remove state 2").click();
  await labelled(page, "Rate of state 1").fill("dx/dt = 2w −\u00a0αx²");
  await button(page, "Make α a parameter").click();
  assert.equal(await text(page, ".state .typeset"), "dxdt=2w−αx2");
  assert.equal(await page.locator(".state .typeset msup").count(), 1);
  await labelled(page, "Upper bound of state 1").fill("1.2");
  await labelled(page, "Cost").fill("<img src=x>");
  assert.equal(await page.locator("#equations img").count(), 0);

  const chooser = page.waitForEvent("filechooser");
  await labelled(page, "Add an input").selectOption({ label: "Open a table…" });
  await (await chooser).setFiles({ name: "prices.csv", mimeType: "text/csv", buffer: Buffer.from("t,price\n0,-3\n6,40\n12,\n") });
  await button(page, "Use as a model’s inputs").click();
  await labelled(page, "Series of input 1").selectOption({ label: "Column price" });
  await labelled(page, "Cost").fill("price·w");
  await button(page, "Apply").click();
  await button(page, "Relax").click();
  await says(page, "#model-status", "is a local optimum");
  await reload(page);
  const { problem } = await current(page);
  assert.deepEqual([problem.version, problem.model.inputs], [3, [{ name: "price", time: [0, 6, 12], values: [-3, 40] }]]);
  near(problem.controls[0].relaxed[60], 0.72, 1e-6);
  assert.equal(problem.controls[0].relaxed[150], 0);
});

pageTest("the model keeps step with the controls and the horizon", FISHING, async (page) => {
  await button(page, "Add control").click();
  await button(page, "Remove w").click();
  await says(page, "#message-text", "equations use this control");
  await unfold(page, "Horizon and method");
  await enter(page, "Horizon", 6);
  await unfold(page, "More rules");
  await choose(page, "Coupling", "One on at a time (SOS1)");
  const { controls, horizon, coupling } = (await current(page)).problem.model;
  assert.deepEqual([controls, horizon, coupling], [["w", "w2"], 6, "sos1"]);
});

pageTest("the Paper view recomputes Table 2, and a cell opens in the explorer", { hash: "#view=paper" }, async (page) => {
  const { published, reproduction } = JSON.parse(read("tests/cases/paper.json"));
  await button(page, "Stop").click();
  assert.match(await text(page, "#paper-state"), /^\d+ of 49/);
  await button(page, "Resume").click();
  await page.getByText("All recomputed").waitFor({ timeout: 280_000 });
  const figures = (id, { sigma_max, n_t }) =>
    page.locator(`#${id} tr`).nth(sigma_max - 3).locator("button").nth([10, 20, 25, 50, 80, 100, 200].indexOf(n_t));
  const both = async (cell) => (await cell.locator("span:nth-child(odd)").allTextContents()).map(Number);
  for (const [i, known] of reproduction.limited.entries()) {
    const [eta, printed] = await both(figures("table-eta", known));
    near(eta, known.eta_over_dt, 2e-3);
    near(printed, published.limited[i].eta_milp_over_dt, 1e-4);
    const [phi, bonmin] = await both(figures("table-refined", known));
    assert.equal(bonmin, Math.min(published.limited[i].phi_minlp ?? Infinity, published.limited[i].phi_cutoff));
    assert.ok(phi <= Math.min(bonmin, known.best_known_phi) + 1e-3, JSON.stringify(known));
  }

  await figures("table-eta", { sigma_max: 6, n_t: 80 }).click();
  await says(page, "#headline-aside", "0.793 Δt");
  assert.deepEqual((await current(page)).problem.model.integrator, { method: "explicitEuler", steps: 10_000 });
});
