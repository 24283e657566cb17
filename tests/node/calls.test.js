// The script calls, through dist/switchback.js. The page has the very same functions.

import assert from "node:assert/strict";
import { test } from "node:test";
import init, * as switchback from "../../dist/switchback.js";
import { hardProblem } from "../browser/problems.js";
import { blocks, enumerated, measure, near, read } from "./support.js";

await init();
const { solve, tradeoff, readTable } = switchback;
const MODEL = JSON.parse(read("tests/cases/models.json"))[0].model;

test("solve gives every enumerated answer", async () => {
  for (const { name, problem, expected } of enumerated()) {
    const solution = await solve(problem);
    assert.equal(solution.status, expected.status, name);
    if (expected.status !== "optimal") continue;
    near(solution.objective, expected.objective, 1e-6);
    solution.controls.forEach(({ binary, eta }, k) => near(measure(problem, k, binary).eta, eta, 1e-4));
  }
});

test("solve takes typed arrays and each method", async () => {
  const problem = { controls: [{ relaxed: new Float64Array(6).fill(0.5), maxSwitches: 2 }] };
  const [exact, sur, bestFirst] = await Promise.all(["exact", "sur", "bestFirst"].map((method) => solve(problem, { method })));
  assert.deepEqual([exact.status, exact.eta, bestFirst.status, bestFirst.eta], ["optimal", 1, "optimal", 1]);
  assert.deepEqual([sur.status, sur.violations, [...sur.controls[0].binary]], ["violated", ["maxSwitches"], [1, 0, 1, 0, 1, 0]]);
});

test("tradeoff runs from no switch up to the count of sum-up rounding", async () => {
  const points = await tradeoff({ controls: [{ relaxed: [1, 0, 1] }] });
  assert.deepEqual(points.map((p) => [p.maxSwitches, p.eta, p.status]), [[0, 1, "optimal"], [1, 1, "optimal"], [2, 0, "optimal"]]);
});

test("long calls take turns with each other and with timers, and end unproved at their budgets", async () => {
  const order = [];
  const noted = (name, promise) => promise.finally(() => order.push(name));
  const [long] = await Promise.all([
    noted("long", solve(hardProblem(), { budgetMs: 3000 })),
    noted("short", solve(hardProblem(), { budgetMs: 200 })),
    noted("timer", new Promise((resolve) => setTimeout(resolve, 50))),
  ]);
  assert.deepEqual([order.at(-1), long.status], ["long", "feasible"]);
  assert.ok(long.lowerBound > 0 && long.lowerBound < long.objective);
});

test("a bad problem throws an error that names the place", () => {
  const loop = { controls: [] };
  loop.controls.push(loop);
  const bad = [
    { controls: [{ relaxed: [0.5, NaN] }] },
    { controls: [{ relaxed: new Float64Array([0.5, 1.5]) }] },
    { controls: [{ relaxed: [] }] },
    { controls: [{ relaxed: [0.5] }, { relaxed: [0.5, 0.5] }] },
    { time: [0, 1, 1], controls: [{ relaxed: [0.5, 0.5] }] },
    { controls: [{ relaxed: [0.5], maxSwitches: -1 }] },
    { controls: [{ relaxed: [0.5], maxSwitches: 1.5 }] },
    { controls: [{ relaxed: [0.5], maxSwitch: 1 }] },
    { controls: [{ relaxed: [0.5, "0.5"] }] },
    { controls: [{ relaxed: new Float64Array(1_000_001) }] },
    { controls: Array(33).fill({ relaxed: [0.5] }) },
    { version: 4, controls: [] },
    loop,
    undefined,
  ];
  const expected = [
    /^controls\[0\].relaxed\[1\] is NaN/, /^controls\[0\].relaxed\[1\] is 1.5/, /^controls\[0\].relaxed is empty/,
    /^controls\[1\].relaxed has length 2/, /^time\[2\] is 1/, /^controls\[0\].maxSwitches is -1/,
    /^controls\[0\].maxSwitches is 1.5/, /^controls\[0\].maxSwitch is an unknown field; did you mean maxSwitches/,
    /^controls\[0\].relaxed\[1\] is "0.5"/, /limit of 1,000,000 cells/, /limit of 32 controls/, /^version is 4, which is newer/,
    /nested too deeply/, /^The problem is empty/,
  ];
  expected.forEach((message, i) => [solve, tradeoff].forEach((call) => assert.throws(() => call(bad[i]), { name: "Error", message })));
});

test("so do bad options", () => {
  for (const [options, message] of [
    [{ budgetMS: 1 }, "options.budgetMS is an unknown field; did you mean budgetMs?"],
    [{ budgetMs: NaN }, "options.budgetMs is NaN, but must be a number, 0 or more"],
    [{ method: "fast" }, 'options.method is "fast", but must be "exact" or "sur" or "bestFirst"'],
    [5, "options is 5, but must be an object"],
  ]) {
    assert.throws(() => solve({ controls: [{ relaxed: [0.5] }] }, options), { message });
  }
});

test("and so does a bad model", async () => {
  const [model, { problem }] = [MODEL, await switchback.relax(MODEL, 2)];
  const calls = [
    () => switchback.relax({ ...model, cost: "x +" }, 10),
    () => switchback.relax({ ...model, horizont: 1 }, 10),
    () => switchback.relax(model, 0),
    () => solve({ ...problem, time: [0, 1, 2] }),
    () => switchback.simulate(problem, [[0.5, 2]]),
    () => switchback.simulate(problem, [[0.5]]),
    () => switchback.refine({ controls: problem.controls }),
    () => switchback.countFacets(7, 0.5),
    () => switchback.countFacets(4, 0.125),
  ];
  const expected = [/^model.cost ends/, /did you mean horizon/, /^cells is 0/, /^model.horizon is 12/, /^values\[0\]\[1\] is 2/,
    /^values\[0\] has 1 cells/, /^model is missing/, /^cells is 7/, /^q is 0.125/];
  expected.forEach((message, i) => assert.throws(calls[i], { message }));
});

test("a model with constraints goes through relax, solve, simulate and refine", async () => {
  const { model, cells, objective } = JSON.parse(read("tests/cases/relaxed.json")).find(({ name }) => name === "geared-car");
  const { problem, ...relaxed } = await switchback.relax(model, cells);
  near(relaxed.objective, objective, 1e-5);
  assert.ok(relaxed.converged && relaxed.violation < 1e-6 && relaxed.integrationError < 1e-6);
  assert.deepEqual([problem.time.at(-1), problem.continuous.map((values) => values.length)], [problem.model.horizon, [cells, cells]]);

  problem.controls.forEach((control) => (control.maxSwitches = 1));
  const binaries = ({ controls }) => controls.map((control) => control.binary);
  const rounded = await switchback.simulate(problem, binaries(await switchback.solve(problem)));
  assert.ok(rounded.violation > 1 && rounded.breaches[0].amount === rounded.violation);
  const refined = await switchback.refine(problem, { budgetMs: 1e6 });
  const { time, continuous } = refined;
  const again = await switchback.simulate({ ...problem, time, continuous, model: { ...model, horizon: time.at(-1) } }, binaries(refined));
  assert.deepEqual([again.objective, again.violation, refined.roundedViolation], [refined.objective, refined.violation, rounded.violation]);
  assert.ok(refined.violation <= 1e-6);
});

test("relax rejects what is infeasible, warns of a coarse integrator, and keeps to a budget", async () => {
  const model = { states: [{ name: "x", initial: 0, rate: "27(w - x)" }], controls: ["w"], cost: "-x", horizon: 1, integrator: { steps: 10 } };
  assert.match((await switchback.relax(model, 2)).warnings[0], /^The integration error of Φ is about/);
  await assert.rejects(switchback.relax({ ...model, constraints: ["x >= 2"] }, 2), /model\.constraints\[0\] is met by no control/);
  const calcium = JSON.parse(read("tests/cases/relaxed.json")).find(({ name }) => name === "calcium");
  const stopped = await switchback.relax(calcium.model, 10_000, { budgetMs: 300 }).catch((error) => error);
  assert.ok(stopped.converged === false || /was stopped/.test(stopped.message));
});

test("each problem and each table of the manual opens", async () => {
  const files = [...blocks("json"), ...blocks("csv")];
  assert.ok(files.length >= 3);
  for (const file of files) assert.equal((await solve((await readTable(file)).problem)).status, "optimal", file);
});

test("a list that is too long is refused before it is read", () => {
  const unread = (length) => Object.defineProperty(Array(length), 5, { get: () => assert.fail("read") });
  const relaxed = [0.5];
  for (const [problem, message] of [
    [{ controls: [{ relaxed, fixed: unread(100_001) }] }, "controls[0].fixed has 100,001 windows, past the limit of 100,000 windows"],
    [{ forbiddenTransitions: unread(10_001) }, "forbiddenTransitions has 10,001 transitions, past the limit of 10,000 transitions"],
    [{ controls: unread(5000) }, "controls has 5,000 controls, past the limit of 32 controls"],
    [{ controls: [{ relaxed: unread(500_000).fill("0.5", 0, 5) }] }, 'controls[0].relaxed[0] is "0.5", but must be a number'],
    [{ controls: [{ relaxed, name: "x".repeat(1e8) }] }, "controls[0].name has 100,000,000 characters, past the limit of 100,000 characters"],
    [{ ...Array(2000).fill(0) }, "The problem has 2,000 fields, past the limit of 1,000 fields"],
  ]) {
    assert.throws(() => solve(problem), { message });
  }
});

test("a signal rejects each call that has a budget with its reason, before it starts or while it runs", async () => {
  const { problem } = await switchback.relax(MODEL, 400);
  const calls = [
    (signal) => solve(hardProblem(), { signal, budgetMs: 1e6 }),
    (signal) => tradeoff(hardProblem(), { signal, budgetMs: 1e6 }),
    (signal) => switchback.relax(MODEL, 10_000, { signal }),
    (signal) => switchback.refine(problem, { signal, budgetMs: 1e6 }),
  ];
  for (const call of calls) {
    const [reason, controller] = [new Error("enough"), new AbortController()];
    const running = call(controller.signal);
    controller.abort(reason);
    await assert.rejects(running, (error) => error === reason);
    await assert.rejects(async () => call(controller.signal), (error) => error === reason);
  }
  await assert.rejects(calls[0](AbortSignal.timeout(50)), { name: "TimeoutError" });
  assert.throws(() => calls[0]({}), /options.signal must be an AbortSignal/);
});

test("readTable takes choices, gives those that it used, and offers others with a question or a refusal", async () => {
  const counter = read("tests/cases/tables/counter-from-zero.csv");
  const reading = await readTable(counter);
  const again = await readTable(counter, JSON.parse(JSON.stringify(reading.choices)));
  assert.deepEqual([reading.questions.length, again.questions, again.problem], [1, [], reading.problem]);
  const other = await readTable(counter, reading.alternatives[0].choices);
  assert.deepEqual([reading, other].map(({ problem }) => problem.controls[0].rating.value), [3, 19]);

  const gap = read("tests/cases/tables/gap.csv");
  const refusal = await readTable(gap).catch((error) => error);
  assert.match(refusal.message, /missing value/);
  assert.equal((await readTable(gap, refusal.alternatives[0].choices)).choices.gaps, "hold");
  await assert.rejects(async () => readTable(gap, { colums: [] }), /colums/);
  await assert.rejects(async () => readTable(gap, { columns: [{ name: "none", role: "time" }] }), /choices.columns\[0\].name/);
});

test("a problem from readTable or relax takes every field", async () => {
  for (const { problem } of [await readTable("0.2\n0.9\n0.4\n"), await switchback.relax(MODEL, 4)]) {
    Object.assign(problem.controls[0], { maxDown: 100, previous: { on: true, for: 1, deviation: 0.1 } });
    assert.deepEqual([problem.version, (await solve(problem)).status], [3, "optimal"]);
  }
});
