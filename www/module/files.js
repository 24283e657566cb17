// Runs a module that reads or writes files. `./dev build` puts one in place of this import.
import { WASM_BASE64, loader } from "./files-module.js";

/** @type {Promise<WebAssembly.Module> | undefined} */
let compiled;

/**
 * Each request gets a new instance, so that a file which crashes its reader harms nothing else, and so
 * that its memory is given back.
 * @param {unknown} request
 * @param {(share: number) => void} report
 */
export async function serveFiles(request, report) {
  compiled ??= (() => {
    const text = atob(WASM_BASE64);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    return WebAssembly.compile(bytes);
  })();
  const instance = loader();
  await instance({ module_or_path: await compiled });
  return instance.serve(request, report);
}
