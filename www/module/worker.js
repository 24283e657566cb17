// The script of a module that reads or writes files. It runs as a worker, or on the page itself.
import { serveFiles } from "./files.js";

if (typeof document === "undefined") {
  // A number is the share that is done, and null says that the module has crashed.
  self.onmessage = async (event) => {
    self.postMessage(0);
    self.postMessage(await serveFiles(event.data, (share) => self.postMessage(share)).catch(() => null));
  };
} else {
  Object.assign(document.currentScript ?? {}, { serveFiles });
}
