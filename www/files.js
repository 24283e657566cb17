// The page's way to the module of binary files, which is loaded when the first one is opened or saved.
//
// It runs in a worker where it can, so that a large workbook does not hold up the page. A sandboxed frame
// may not start one from an address, and runs it on the page's own thread.

/// <reference path="start.d.ts" />

"use strict";

{
  /** No file within the limits takes nearly so long. */
  const LONGEST_MS = 120_000;
  const NOT_LOADED = "The reader of workbooks and arrays\ncould not be loaded. Check the connection and try again, or use CSV";

  /** In the single file, this holds the script itself. Elsewhere it has the script's address. */
  const holder = () => /** @type {HTMLScriptElement} */ (document.getElementById("files"));

  /**
   * Gives nothing if the worker does not start.
   * @param {unknown} request
   */
  const inWorker = (request) =>
    new Promise((resolve) => {
      const own = holder().dataset.src ? undefined : URL.createObjectURL(new Blob([holder().text], { type: "text/javascript" }));
      const worker = new Worker(own ?? holder().dataset.src ?? "");
      /** @param {unknown} reply */
      const end = (reply) => {
        clearTimeout(timer);
        worker.terminate();
        if (own) URL.revokeObjectURL(own);
        resolve(reply);
      };
      const timer = setTimeout(() => end("The file\ntook over two minutes, and was given up"), LONGEST_MS);
      worker.onmessage = (event) => end(event.data);
      worker.onerror = (event) => {
        event.preventDefault();
        end(undefined);
      };
      worker.postMessage(request);
    }).catch(() => undefined);

  /** @param {unknown} request */
  const onPage = async (request) => {
    if (!window.serveSwitchbackFiles) {
      const script = document.createElement("script");
      const src = holder().dataset.src;
      await new Promise((onload) => {
        document.head.append(Object.assign(script, src ? { src, onload, onerror: onload } : { text: holder().text }));
        if (!src) onload(undefined);
      });
      script.remove();
    }
    return window.serveSwitchbackFiles?.(request) ?? NOT_LOADED;
  };

  window.switchbackFiles = async (request) => (await inWorker(request)) ?? onPage(request);
}
