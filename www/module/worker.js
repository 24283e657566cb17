// The script of a module that reads or writes files. It runs as a worker, or on the page itself.
import { serveFiles } from "./files.js";

/**
 * The memory of the long lists in a reply, which is handed over so that the page need not copy it.
 * @param {unknown} value
 * @returns {ArrayBuffer[]}
 */
function buffers(value) {
  if (ArrayBuffer.isView(value)) return [/** @type {ArrayBuffer} */ (value.buffer)];
  return value instanceof Object ? Object.values(value).flatMap(buffers) : [];
}

if (typeof document === "undefined") {
  // A number is the share that is done, and null says that the module has crashed.
  self.onmessage = async (event) => {
    self.postMessage(0);
    const reply = await serveFiles(event.data, (share) => self.postMessage(share)).catch(() => null);
    self.postMessage(reply, { transfer: buffers(reply) });
  };
} else {
  Object.assign(document.currentScript ?? {}, { serveFiles });
}
