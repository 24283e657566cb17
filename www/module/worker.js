// Ends the page's script of the module of binary files, which runs as a worker or on the page itself.
import { serveFiles } from "./files.js";

/** @param {unknown} request */
const serve = (request) => serveFiles(request).catch((error) => new Error(String(error)));

if (typeof document === "undefined") self.onmessage = async (event) => self.postMessage(await serve(event.data));
else window.serveSwitchbackFiles = serve;
