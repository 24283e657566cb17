// The release build, served under a sub-path, and a browser to open it in.

import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname } from "node:path";
import { chromium, firefox } from "playwright-core";
import { ROOT } from "../node/support.js";

export { ROOT, read, referenceFile } from "../node/support.js";

export const IS_FIREFOX = process.env.TEST_IN === "firefox";
const PREFIX = "/course/tools/";
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".wasm": "application/wasm" };

/** Serves `dist/` on a free port of this machine, with the given extra headers. */
export async function serve(headers = {}) {
  const server = createServer((request, response) => {
    const path = new URL(request.url, "http://localhost").pathname;
    const file = new URL(`dist/${path.slice(PREFIX.length) || "index.html"}`, ROOT);
    if (!path.startsWith(PREFIX) || !existsSync(file)) return response.writeHead(404).end();
    response.writeHead(200, { "content-type": TYPES[extname(file.pathname)] ?? "text/plain", ...headers });
    response.end(readFileSync(file));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const close = () => {
    server.closeAllConnections();
    server.close();
  };
  return { url: `http://127.0.0.1:${server.address().port}${PREFIX}`, close };
}

/**
 * Chromium, or the installed Firefox over WebDriver BiDi if TEST_IN says so. Playwright is held at
 * 1.64, since 1.66 sends a command that Firefox ESR does not know.
 */
export function launch(downloadsPath) {
  if (IS_FIREFOX) return firefox.launch({ channel: "moz-firefox", executablePath: process.env.FIREFOX, downloadsPath });
  const args = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
    "--disable-component-update", "--disable-sync"];
  return chromium.launch({ executablePath: process.env.CHROMIUM, args });
}

export const ready = (page) => page.waitForFunction(() => window.switchback);

/** Lets `wasmMemory` in the page be the module's memory. Runs before the page's own scripts. */
export function exposeMemory() {
  const instantiate = WebAssembly.instantiateStreaming;
  WebAssembly.instantiateStreaming = async (...inputs) => {
    const result = await instantiate(...inputs);
    window.wasmMemory = result.instance.exports.memory;
    return result;
  };
}
