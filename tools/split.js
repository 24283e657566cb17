// Cuts the page's module in two, so that the first screen does without the code that it never runs.
//
// The functions that LATE names go to a second module, with all that only they call. The first imports
// them from `www/start.js`, and exports its memory and whatever else the second needs.

import binaryen from "binaryen";

/** Patterns of Rust paths. A wrong one costs time, and is caught by `tests/browser/hosts.test.js`. */
const LATE = new RegExp(
  [
    "model::(accuracy|condition|curve|expression|integrate|limits|optimise|refine|relax|score|simulate|state_error|stepping|texts)",
    "model::dynamics::Dynamics::new",
    "app::(draft::(fields|reading|typeset)|columns|jobs::showcase|update::modelling)",
    "formats::(lp|results::(calendar|lines|schedule|runs::(runs|switching_times)))",
    "rounding::textbook::(best_first|facets|hull|trace)",
    "web::plots::(effort|exhibit|figure|hull|limits|phase|picture|preview|running_sum|state_rows|theorem|tree)",
  ]
    .map((path) => `^<?switchback::${path}`)
    .join("|"),
);

/** In characters of its text. The compiler merges equal functions under any of their names, and short ones often are. */
const SHORTEST = 3000;

const { MutableGlobals, NontrappingFPToInt, SIMD128, BulkMemory, BulkMemoryOpt, SignExt, ReferenceTypes, Multivalue } = binaryen.Features;
const FEATURES = MutableGlobals | NontrappingFPToInt | SIMD128 | BulkMemory | BulkMemoryOpt | SignExt | ReferenceTypes | Multivalue;

/**
 * @template T
 * @param {number} count
 * @param {(index: number) => T} item
 */
const listed = (count, item) => Array.from({ length: count }, (_, i) => item(i));

/** @param {binaryen.Module} module */
const functions = (module) => listed(module.getNumFunctions(), (i) => binaryen.getFunctionInfo(module.getFunctionByIndex(i)));

/**
 * Replaces functions by imports from `origin`, under names that are the same in any copy of the module.
 * Returns a function that drops what is unused, and gives those of the imports that are left.
 * @param {binaryen.Module} module
 * @param {string} origin
 * @param {(name: string) => boolean} isImported
 */
function imported(module, origin, isImported) {
  for (const [i, { name, params, results }] of functions(module).entries()) {
    if (!isImported(name)) continue;
    module.removeFunction(name);
    module.addFunctionImport(name, origin, `f${i.toString(36)}`, params, results);
  }
  return () => {
    module.runPasses(["remove-unused-module-elements"]);
    return functions(module).filter((own) => own.module === origin);
  };
}

/**
 * @param {Uint8Array} whole With the names of its functions, which the parts do not have.
 * @returns {Uint8Array[]} The first part and the second.
 */
export function split(whole) {
  const [trial, first, second] = listed(3, () => binaryen.readBinary(whole));
  [trial, first, second].forEach((module) => module.setFeatures(FEATURES));
  const named = functions(first).filter(({ name, body }) => LATE.test(name) && binaryen.emitText(body).length > SHORTEST);
  const late = new Set(named.map(({ name }) => name));
  const tables = listed(first.getNumTables(), (i) => binaryen.getTableInfo(first.getTableByIndex(i)).name);
  // With its tables exported, a module keeps every function in them whole.
  [trial, first].forEach((module) => tables.forEach((name) => module.addTableExport(name, `table ${name}`)));
  const calls = imported(trial, "late", (name) => late.has(name))();
  const kept = new Set(functions(trial).flatMap((own) => (own.module === "late" ? [] : own.name)));
  const isFirst = new Set([...kept, ...functions(first).flatMap((own) => (own.module ? own.name : []))]);

  listed(second.getNumExports(), (i) => binaryen.getExportInfo(second.getExportByIndex(i))).forEach(({ name }) => second.removeExport(name));
  listed(second.getNumElementSegments(), (i) => binaryen.getElementSegmentInfo(second.getElementSegmentByIndex(i))).forEach(({ name }) => second.removeElementSegment(name));
  calls.forEach(({ name, base }) => second.addFunctionExport(name, base));
  const prune = imported(second, "page", (name) => isFirst.has(name));
  second.setMemory(1, -1, null, [], false, false, "0");
  second.addMemoryImport("0", "page", "memory");
  tables.forEach((name) => second.addTableImport(name, "page", `table ${name}`));
  for (const { name, type, mutable } of listed(first.getNumGlobals(), (i) => binaryen.getGlobalInfo(first.getGlobalByIndex(i)))) {
    if (!mutable) continue;
    first.addGlobalExport(name, `global ${name}`);
    second.removeGlobal(name);
    second.addGlobalImport(name, "page", `global ${name}`, type, true);
  }
  prune().forEach(({ name, base }) => first.addFunctionExport(name, base));
  const needed = imported(first, "late", (name) => late.has(name))();
  if (needed.length !== calls.length) throw new Error("The two parts of the page's module do not fit each other");

  const parts = [first, second].map((module) => module.emitBinary());
  // This throws if one is not valid.
  parts.forEach((part) => new WebAssembly.Module(part));
  return parts;
}
