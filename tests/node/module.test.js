// dist/switchback.js as its users get it: in a folder of their own, in a worker, and with its types.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { Worker } from "node:worker_threads";
import init, * as switchback from "../../dist/switchback.js";
import { ROOT, blocks, checked, read } from "./support.js";

const project = mkdtempSync(join(tmpdir(), "switchback-"));
after(() => rmSync(project, { recursive: true }));
mkdirSync(join(project, "dist"));
for (const name of ["switchback.js", "switchback.d.ts", "package.json"]) copyFileSync(new URL(`dist/${name}`, ROOT), join(project, "dist", name));

function write(name, source) {
  writeFileSync(join(project, name), source);
  return join(project, name);
}

test("a call before init says what is missing, and init may be called twice", async () => {
  assert.throws(() => switchback.solve({}), /await init\(\) before calling solve/);
  await Promise.all([init(), init()]);
  assert.equal(await switchback.countFacets(6, 0.1), 30);
});

test("each program of the manual gives what its comments say, and then lets Node exit", () => {
  assert.ok(blocks("javascript").length >= 2);
  for (const script of blocks("javascript")) {
    const program = write("example.mjs", `const results = [];\n${checked(script)}\nconsole.log(JSON.stringify(results));`);
    const results = JSON.parse(execFileSync(process.execPath, [program], { timeout: 120_000 }));
    assert.ok(results.length > 0);
    results.forEach(([found, expected]) => assert.deepEqual(found, expected));
  }
});

test("it reads each sample table, binary ones included, or refuses it with an Error", async () => {
  for (const { file, expect, ambiguous } of JSON.parse(read("tests/cases/tables/index.json"))) {
    const reading = switchback.readTable(readFileSync(new URL(`tests/cases/tables/${file}`, ROOT)));
    if (expect) assert.deepEqual((await reading).problem.controls.map((control) => control.relaxed.length), expect.controls.map((values) => values.length), file);
    else if (ambiguous) assert.ok((await reading.catch((error) => error)).questions.length > 0, file);
    else await assert.rejects(reading, Error);
  }
});

test("it runs in a worker thread", async () => {
  const source = `import { parentPort } from "node:worker_threads";
    import init, { solve } from "./dist/switchback.js";
    await init();
    parentPort.postMessage(await solve({ controls: [{ relaxed: [0.2, 0.9, 0.4], maxSwitches: 1 }] }));`;
  const [solution] = await once(new Worker(write("worker.mjs", source)), "message");
  assert.deepEqual([solution.status, [...solution.controls[0].binary]], ["optimal", [0, 1, 1]]);
});

test("the types fit what each call really gives, field for field, and refuse what it refuses", async () => {
  await init();
  const ruled = JSON.parse(read("tests/formats/v1/every-rule.json"));
  const { model } = JSON.parse(read("tests/formats/v1/model.json"));
  const relaxed = await switchback.relax(model, 2);
  const housed = JSON.parse(read("tests/formats/v2/model-inputs.json"));
  const free = await switchback.relax(JSON.parse(read("tests/formats/v2/model-free.json")).model, 2);
  const replies = [
    ["solve", await switchback.solve(ruled)],
    ["solve", await switchback.solve({ controls: [{ relaxed: [0, 1], maxSwitches: 0 }] }, { method: "sur" })],
    ["solve", await switchback.solve({ controls: [{ relaxed: [1], maxUp: 0, fixed: [{ from: 0, to: 1, on: true }] }] })],
    ["tradeoff", await switchback.tradeoff(ruled, { upTo: 1 })],
    ["readTable", await switchback.readTable(JSON.stringify(ruled))],
    ["readTable", await switchback.readTable(read("tests/formats/v2/real-time.json"))],
    ["readTable", await switchback.readTable(read("tests/cases/tables/counter-from-zero.csv"), { zone: "Europe/Berlin" })],
    ["readTable", await switchback.readTable(read("tests/cases/tables/fluvius.csv"))],
    ["toLp", switchback.toLp(ruled)],
    ["relax", relaxed],
    ["simulate", await switchback.simulate(relaxed.problem, relaxed.problem.controls.map((control) => control.relaxed))],
    ["refine", await switchback.refine(relaxed.problem)],
    ["relax", free],
    ["refine", await switchback.refine(free.problem)],
    ["refine", await switchback.refine({ ...free.problem, controls: [{ relaxed: [1, 1], maxUp: 0, fixed: [{ from: 0, to: 1, on: true }] }] })],
    ["simulate", await switchback.simulate(housed, [[0, 0, 0, 0]])],
    ["readTable", await switchback.readTable(JSON.stringify(housed))],
    ["countFacets", await switchback.countFacets(2, 0.5)],
  ];
  assert.deepEqual(new Set([...replies.map(([call]) => call), "default"]), new Set(Object.keys(switchback)));
  // As literals, the replies may neither lack a field nor have one too many.
  const literal = (reply) => JSON.stringify(reply, (_, value) => (value instanceof Uint8Array ? "BYTES" : value)).replaceAll('"BYTES"', "new Uint8Array()");
  const source = `import init, * as calls from "./dist/switchback.js";
    ${replies.map(([call, reply], i) => `const reply${i}: Awaited<ReturnType<typeof calls.${call}>> = ${literal(reply)};`).join("\n")}
    await init();
    const solution = await calls.solve({ time: new Float64Array(2), controls: [{ relaxed: [0.5], minUp: null }] });
    if (solution.status === "optimal") solution.eta.toFixed();
    // @ts-expect-error
    solution.eta.toFixed();
    // @ts-expect-error
    calls.solve({ controls: [{ relaxed: [0.5], maxSwitch: 1 }] });
    // @ts-expect-error
    calls.solve({ controls: [], objective: { kind: "switches" } });`;
  const tsc = fileURLToPath(new URL("node_modules/.bin/tsc", ROOT));
  execFileSync(tsc, ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2022", write("typed.mts", source)], { cwd: project, stdio: "inherit" });
});
