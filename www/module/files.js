// The module that reads and writes binary files. `./dev build` puts it in place of this import.
import { WASM_BASE64, loader } from "./files-module.js";

/** @type {Promise<WebAssembly.Module> | undefined} */
let compiled;

/**
 * Each request gets a new instance, so that a file which crashes its reader harms nothing else, and so
 * that its memory is given back.
 * @param {unknown} request
 */
export async function serveFiles(request) {
  compiled ??= (() => {
    const text = atob(WASM_BASE64);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    return WebAssembly.compile(bytes);
  })();
  const instance = loader();
  await instance({ module_or_path: await compiled });
  return instance.serve(request);
}
