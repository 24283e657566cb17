// The steps before and after rounding.

import { read } from "../browser/site.js";
import { dragFrame, frameRow, longTasks } from "./frames.js";
import { paper } from "./instances.js";
import { amount, quantile, row } from "./report.js";

const references = JSON.parse(read("tests/cases/models.json"));
const fishing = references[0].model;

const timed = (page, call, ...inputs) =>
  page.evaluate(async ([call, inputs]) => {
    const start = performance.now();
    const result = await switchback[call](...inputs);
    return { ...result, ms: performance.now() - start };
  }, [call, inputs]);

async function relaxing(open) {
  const page = await open();
  row("fishing, 200 cells, the first call on a new page", (await timed(page, "relax", fishing, 200)).ms, { target: 250 });
  for (const { id, model, objective } of references) {
    const found = await timed(page, "relax", model, 100);
    row(`${id}, 100 cells: Φ off by`, 1e6 * Math.abs(found.objective - objective), { unit: "e-6", target: 20, note: amount(found.ms) });
  }
}

async function constrained(open) {
  const [page, times] = [await open(), []];
  await longTasks(page, "tasks while they are relaxed", async () => {
    for (const { name, model, cells, objective } of JSON.parse(read("tests/cases/relaxed.json"))) {
      const found = await timed(page, "relax", model, cells);
      const note = `${((found.objective - objective) / Math.abs(objective)).toExponential(0)} off, violation ${found.violation.toExponential(0)}`;
      row(`${name}, ${cells} cells`, found.ms, { target: name === "calcium" ? undefined : 5000, note });
      times.push(found.ms);
    }
  });
  row("the median of the first 20", quantile(times.slice(0, 20), 0.5), { target: 500 });
}

/** Each of those 20, rounded and refined under eight switches for each control. */
async function repair(open) {
  const page = await open();
  await longTasks(page, "tasks while they are refined", async () => {
    for (const { name, model, cells } of JSON.parse(read("tests/cases/relaxed.json")).slice(0, 20)) {
      const { problem } = await timed(page, "relax", model, cells);
      problem.controls.forEach((control) => (control.maxSwitches = 8));
      const { ms, roundedViolation, violation } = await timed(page, "refine", problem);
      row(name, ms, { note: `violation ${roundedViolation?.toExponential(1)} → ${violation.toExponential(1)}` });
    }
  });
}

/** From a step of a parameter's slider until the relaxed control has followed. */
async function parameters(open) {
  for (const [title, name] of [["Heated house", "kWall"], ["Goddard’s rocket", "drag"], ["F-8 aircraft", "xi"]]) {
    const [page, times] = [await open(), []];
    await page.click("summary:has-text('Model and true cost')");
    await page.click("[data-action=gallery]");
    await page.getByRole("button", { name: title }).click();
    const solved = page.locator("#model-status", { hasText: "local optimum" });
    await solved.waitFor();
    for (let step = 0; step < 20; step++) {
      times.push(await page.evaluate(async (name) => {
        const [slider, start] = [document.querySelector(`[aria-label='Parameter ${name}']`), performance.now()];
        slider.stepUp();
        slider.dispatchEvent(new Event("input"));
        do await new Promise(requestAnimationFrame);
        while (document.getElementById("model-status").textContent.includes("Relaxing"));
        return performance.now() - start;
      }, name));
    }
    row(`${title}: a step of ${name}, median`, quantile(times, 0.5));
  }
}

async function table2(open) {
  const page = await open();
  const model = { ...fishing, integrator: { method: "explicitEuler", steps: 10_000 } };
  const worst = { phi: 0, eta: 0, excess: -Infinity, ms: 0 };
  let [proved, better] = [0, 0];
  await longTasks(page, "tasks while it is recomputed", async () => {
    for (const { n_t: cells, phi_rel } of paper.published.base) {
      const { problem, objective } = await timed(page, "relax", model, cells);
      worst.phi = Math.max(worst.phi, Math.abs(objective - phi_rel));
      const line = [];
      for (const [i, known] of paper.reproduction.limited.entries()) {
        if (known.n_t !== cells) continue;
        problem.controls[0].maxSwitches = known.sigma_max;
        const [rounded, refined] = [await timed(page, "solve", problem), await timed(page, "refine", problem)];
        const bonmin = Math.min(paper.published.limited[i].phi_minlp ?? Infinity, paper.published.limited[i].phi_cutoff ?? Infinity);
        worst.eta = Math.max(worst.eta, Math.abs((rounded.eta * cells) / 12 - known.eta_over_dt));
        worst.excess = Math.max(worst.excess, refined.objective - Math.min(bonmin, known.best_known_phi));
        worst.ms = Math.max(worst.ms, refined.ms);
        proved += refined.status === "optimal";
        better += refined.objective < bonmin - 1e-3;
        line.push(`${refined.objective.toFixed(5)}${refined.status === "optimal" ? "✓" : " "} ${(refined.ms / 1000).toFixed(1)} s`);
      }
      console.log(`  ${String(cells).padStart(3)} cells, σ 3 to 8:  ${line.join("   ")}`);
    }
  });
  row("Φ relaxed, off the paper's by at most", 1e6 * worst.phi, { unit: "e-6", target: 30 });
  row("η/Δt, off the reproduction's by at most", 1e3 * worst.eta, { unit: "e-3", target: 2 });
  row("refined Φ, above Bonmin's or the best known by at most", 1e3 * worst.excess, { unit: "e-3", target: 1 });
  row("the longest refinement", worst.ms, { target: 5000, note: `${proved} proved; ${better} below Bonmin's by over 1e-3` });
}

async function states(open) {
  frameRow("drag frame, 200 cells, with the states", await dragFrame(await open("#example=fishing&model=fishing")), { target: 8 });
  frameRow("the same with the phase plot and the chart of Φ", await dragFrame(await open("#example=fishing&model=fishing&show=phi,phase")), { target: 8 });
}

export const sections = { relaxing, constrained, repair, parameters, "table 2": table2, states };
