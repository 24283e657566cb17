// Loads the page's WebAssembly module and runs it.
//
// A sandboxed frame has no origin, so it may fetch the module only from a host that allows every
// origin to. But it may run a classic script from any host. So the page has no other kind, and the
// build writes the module a second time, as the text in such a script.

/// <reference path="start.d.ts" />
/* global wasm_bindgen */

"use strict";

{
  /** @param {string} base64 */
  const decoded = (base64) => {
    const text = atob(base64);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    return bytes;
  };

  /** @param {string} src */
  const runScript = (src) =>
    new Promise((onload) => document.head.append(Object.assign(document.createElement("script"), { src, onload })));

  /** @returns {Promise<Response | Uint8Array>} */
  const findModule = async () => {
    const address = document.getElementById("glue")?.dataset.module;
    // The single file has no address, and has run that script already.
    if (address) {
      try {
        return await fetch(address);
      } catch (error) {
        if (origin !== "null") throw error;
        await runScript(`${address}.js`);
      }
    }
    const bytes = decoded(window.switchbackModule ?? "");
    delete window.switchbackModule;
    return bytes;
  };

  if (typeof WebAssembly !== "undefined") {
    findModule()
      .then((module) => wasm_bindgen({ module_or_path: module }))
      // For `failure.js`, from which a sandbox would hide the cause.
      .catch((error) => dispatchEvent(new ErrorEvent("error", { error })));
  }
}
