// Loads the page's WebAssembly module and runs it. Then it fetches what the first screen does without:
// the teaching, and the module's second part, which `tools/split.js` has cut off.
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

  /** @param {string} id */
  const holder = (id) => /** @type {HTMLScriptElement} */ (document.getElementById(id));

  /**
   * Runs the script at `src`, or without one the `text` that the single file has in its place.
   * @param {string | undefined} src
   */
  const runScript = async (src, text = "") => {
    /** @type {HTMLScriptElement & { teaching?: Teaching, late?: string }} */
    const script = document.createElement("script");
    await new Promise((onload) => {
      document.head.append(Object.assign(script, src ? { src, onload, onerror: onload } : { text }));
      if (!src) onload(undefined);
    });
    script.remove();
    return script;
  };

  /** @type {WebAssembly.Module | undefined} */
  let lateModule;

  const fetchLate = async () => {
    const { dataset, text } = holder("late-module");
    const base64 = lateModule ? undefined : (await runScript(dataset.src, text)).late;
    if (base64) lateModule ??= await WebAssembly.compile(decoded(base64));
  };

  /** For a call into the second part that comes before the part does. WebAssembly cannot wait in any other way. */
  const fetchLateNow = () => {
    const [{ dataset, text }, request] = [holder("late-module"), new XMLHttpRequest()];
    try {
      if (dataset.src) {
        request.open("GET", dataset.src, false);
        request.send();
      }
      return new WebAssembly.Module(decoded((request.responseText || text).split('"')[1]));
    } catch (error) {
      // The call is left half done, so this is a crash.
      throw new WebAssembly.RuntimeError(`The rest of the solver did not load: ${error}`);
    }
  };

  window.switchbackLate = (firstPart) => {
    /** @type {WebAssembly.Exports | undefined} */
    let own;
    const exports = () => (own ??= new WebAssembly.Instance((lateModule ??= fetchLateNow()), { page: firstPart() }).exports);
    const get = (/** @type {object} */ _, /** @type {string} */ name) =>
      (/** @type {unknown[]} */ ...inputs) => /** @type {Function} */ (exports()[name])(...inputs);
    return new Proxy({}, { get });
  };

  /** @type {Promise<void> | undefined} */
  let teaching;

  const fetchTeaching = async () => {
    const { dataset, text } = holder("teaching");
    document.documentElement.toggleAttribute("data-unfetched", false);
    const script = await runScript(dataset.src, text);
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
    // A sandbox could not fetch that part at a moment's notice.
    const needsAll = /model=|view=(?!explore)/.test(location.hash) || (origin === "null" && holder("late-module").dataset.src);
    addEventListener("online", fetchLate);
    Promise.all([findModule(), isTaught && needTeaching(), needsAll && fetchLate()])
      .then(([module]) => wasm_bindgen({ module_or_path: module }))
      .then(() => setTimeout(() => Promise.all([fetchLate(), needTeaching()])))
      // For `failure.js`, from which a sandbox would hide the cause.
      .catch((error) => dispatchEvent(new ErrorEvent("error", { error })));
  }
}
