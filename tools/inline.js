// Puts a WebAssembly module and its loader into the script that imports them.

import { readFileSync } from "node:fs";

/** Where `modules.sh` has wasm-bindgen write its output. */
const FOLDER = `${process.env.CARGO_TARGET_DIR ?? "target"}/module`;

/**
 * The script at `path`, with what `imports` has for the name of each file that it imports.
 * @param {string} path
 * @param {Record<string, string>} imports
 */
export const inlined = (path, imports) =>
  readFileSync(path, "utf8").replace(/^import .* from "\.\/(.+)";$/gm, (_, /** @type {string} */ name) => imports[name]);

/**
 * Declares `WASM_BASE64` and `loader` for the module of this name.
 * @param {string} name
 */
export const declared = (name) => `const WASM_BASE64 = "${readFileSync(`${FOLDER}/${name}_bg.wasm`, "base64")}";
function loader(switchbackFiles) {
${readFileSync(`${FOLDER}/${name}.js`, "utf8")}
return wasm_bindgen;
}`;

/**
 * Declares `serveFiles` for the module of this name, and nothing else.
 * @param {string} name
 */
export function filesModule(name) {
  const body = inlined("www/module/files.js", { "files-module.js": declared(name) }).replace("export async", "return async");
  return `const serveFiles = (() => {\n${body}})();`;
}
