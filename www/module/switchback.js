// Switchback's solver without the page, for Node, workers and other pages. MIT licence.
// `./dev build` puts the compiled solver in place of these imports, so that one file is all it takes.
import { WASM_BASE64, loader } from "./solver.js";
import { serveFiles } from "./files.js";

/** @type {import("./solver.js").Calls | undefined} */
let calls;
/** @type {Promise<void> | undefined} */
let loading;

async function load() {
  const text = atob(WASM_BASE64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const wasm_bindgen = loader((_, request, report) => serveFiles(request, report));
  await wasm_bindgen({ module_or_path: bytes });
  calls = wasm_bindgen.calls();
}

/** Makes the calls ready. Calling it again does no harm. */
export default function init() {
  return (loading ??= load());
}

/**
 * @param {keyof import("./solver.js").Calls} name
 * @returns {(first: unknown, second?: unknown, third?: unknown) => unknown}
 */
function call(name) {
  return (first, second, third) => {
    if (!calls) throw new Error(`Switchback is not ready: await init() before calling ${name}`);
    return calls[name](first, second, third);
  };
}

export const solve = call("solve");
export const tradeoff = call("tradeoff");
export const readTable = call("readTable");
export const toLp = call("toLp");
export const relax = call("relax");
export const simulate = call("simulate");
export const refine = call("refine");
export const countFacets = call("countFacets");
