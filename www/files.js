// The page's way to the modules that read and write files, which its first load does without.
//
// Long work goes to a worker. Short work runs on the page's thread, in turns, and so does all work where
// there is no worker to be had, as in a sandboxed frame.

/// <reference path="start.d.ts" />

"use strict";

{
  /** @typedef {(share: number) => void} Report */
  /** @typedef {(request: unknown[], report: Report) => Promise<unknown>} Serve */

  /** No file within the limits takes nearly so long. */
  const LONGEST_MS = 120_000;
  /** Text of fewer bytes is read before a worker would have started. */
  const SHORT = 500_000;
  /** The reader of text is fetched this long after the start, so that it is there if the network goes. */
  const IDLE_MS = 6000;
  const NOT_LOADED = "The reader for this file\ncould not be loaded. Check the connection and try again, or reload the page";

  /**
   * It has the address of the module's script. In the single file it has the script itself, and `files`
   * stands in for `tables`.
   * @param {string} module
   */
  const holder = (module) => /** @type {HTMLScriptElement} */ (document.getElementById(`${module}-module`) ?? document.getElementById("files-module"));

  /** @type {Map<HTMLScriptElement, Promise<Serve | undefined>>} */
  const loaded = new Map();

  /** @param {HTMLScriptElement} source */
  const load = async (source) => {
    /** @type {HTMLScriptElement & { serveFiles?: Serve }} */
    const script = document.createElement("script");
    await new Promise((onload) => {
      const { src } = source.dataset;
      document.head.append(Object.assign(script, src ? { src, onload, onerror: onload } : { text: source.text }));
      if (!src) onload(undefined);
    });
    script.remove();
    if (!script.serveFiles) loaded.delete(source);
    return script.serveFiles;
  };

  /** @param {HTMLScriptElement} source */
  const onPage = (source) => {
    if (!loaded.has(source)) loaded.set(source, load(source));
    return loaded.get(source);
  };

  /**
   * Gives nothing if the worker does not start.
   * @param {HTMLScriptElement} source
   * @param {unknown[]} request
   * @param {Report} report
   */
  const inWorker = async (source, request, report) => {
    const address = source.dataset.src ?? URL.createObjectURL(new Blob([source.text], { type: "text/javascript" }));
    /** @type {Worker | undefined} */
    let worker;
    let [timer, hasStarted] = [0, false];
    try {
      worker = new Worker(address);
      const own = worker;
      return await new Promise((resolve, reject) => {
        timer = setTimeout(resolve, LONGEST_MS, "The file\ntook over two minutes, and was given up");
        own.onmessage = ({ data }) => {
          hasStarted = true;
          if (typeof data === "number") report(data);
          else (data === null ? reject : resolve)(data);
        };
        own.onerror = (event) => {
          event.preventDefault();
          reject(event);
        };
        // The request has just been copied once, and this copies it again.
        setTimeout(() => own.postMessage(request));
      });
    } catch (error) {
      if (hasStarted) throw error;
      return undefined;
    } finally {
      clearTimeout(timer);
      worker?.terminate();
      URL.revokeObjectURL(address);
    }
  };

  window.switchbackFiles = async (module, request, report) => {
    const source = holder(module);
    const isShort = module === "tables" && /** @type {Uint8Array} */ (request[0]).length < SHORT;
    const reply = isShort || origin === "null" && source.dataset.src ? undefined : await inWorker(source, request, report);
    return reply ?? (await onPage(source))?.(request, report) ?? NOT_LOADED;
  };

  setTimeout(() => window === top && holder("tables").dataset.src && onPage(holder("tables")), IDLE_MS);
}
