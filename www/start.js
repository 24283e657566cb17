// Loads the page's WebAssembly module and runs it, and fetches the teaching, which the first screen
// does without.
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

  /** @type {Promise<void> | undefined} */
  let teaching;

  const fetchTeaching = async () => {
    const holder = /** @type {HTMLScriptElement} */ (document.getElementById("teaching"));
    /** @type {HTMLScriptElement & { teaching?: Teaching }} */
    const script = document.createElement("script");
    const { src } = holder.dataset;
    document.documentElement.toggleAttribute("data-unfetched", false);
    await new Promise((onload) => {
      // The single file has the script itself.
      document.head.append(Object.assign(script, src ? { src, onload, onerror: onload } : { text: holder.text }));
      if (!src) onload(undefined);
    });
    script.remove();
    if (!script.teaching) {
      // The next page that needs it tries again.
      teaching = undefined;
      return void document.documentElement.toggleAttribute("data-unfetched", true);
    }
    // A font that is made from bytes needs no leave from a host's policy, and none across origins.
    document.fonts.add(new FontFace("Switchback Math", decoded(script.teaching.font).buffer));
    for (const page of document.querySelectorAll("[data-absent]")) {
      page.innerHTML = script.teaching.texts[page.getAttribute("data-page") ?? ""];
      page.removeAttribute("data-absent");
    }
    dispatchEvent(new Event("teaching-loaded"));
  };

  const needTeaching = () => (teaching ??= fetchTeaching());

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
    addEventListener("teaching-wanted", needTeaching);
    const isTaught = /view=(lesson|puzzle|slide)/.test(location.hash);
    Promise.all([findModule(), isTaught && needTeaching()])
      .then(([module]) => wasm_bindgen({ module_or_path: module }))
      .then(() => setTimeout(needTeaching))
      // For `failure.js`, from which a sandbox would hide the cause.
      .catch((error) => dispatchEvent(new ErrorEvent("error", { error })));
  }
}
