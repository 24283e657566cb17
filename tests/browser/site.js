// The release build, served under a sub-path, and a browser to open it in.

import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname } from "node:path";
import { chromium, firefox } from "playwright-core";
import { ROOT } from "../node/support.js";
import { launchWebKit } from "./webkit.js";

export { ROOT, read, referenceFile } from "../node/support.js";

export const IS_FIREFOX = process.env.TEST_IN === "firefox";
export const IS_WEBKIT = process.env.TEST_IN === "webkit";
const PREFIX = "/course/tools/";
const TYPES = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".wasm": "application/wasm" };
/** The content security policy that the manual gives. */
export const POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; img-src 'self' data: blob:";

/** The policy with the host named beside 'self', which in a sandbox means nothing to WebKit. */
const named = (headers, request) => ({
  "content-security-policy": headers["content-security-policy"].replaceAll("'self'", `'self' http://${request.headers.host}`),
});

/**
 * Serves `dist/` on a free port of this machine, with the given extra headers. `course?src=…` is a
 * page that embeds it in a sandbox, as a course platform would, and `?named` has the policy above.
 */
export async function serve(headers = {}) {
  const server = createServer((request, response) => {
    const { pathname: path, searchParams } = new URL(request.url, "http://localhost");
    if (path === `${PREFIX}course`) {
      const frame = `<iframe sandbox="allow-scripts" src="${searchParams.get("src")}" width="1200" height="700"></iframe>`;
      return response.writeHead(200, { "content-type": "text/html" }).end(frame);
    }
    const file = new URL(`dist/${path.slice(PREFIX.length) || "index.html"}`, ROOT);
    if (!path.startsWith(PREFIX) || !existsSync(file)) return response.writeHead(404).end();
    response.writeHead(200, { "content-type": TYPES[extname(file.pathname)] ?? "text/plain", ...headers, ...(searchParams.has("named") && named(headers, request)) });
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
 * Chromium, or if TEST_IN says so, WebKit or the installed Firefox over WebDriver BiDi. Playwright is
 * held at 1.64, since 1.66 sends a command that Firefox ESR does not know.
 */
export function launch(downloadsPath) {
  if (IS_WEBKIT) return launchWebKit();
  if (IS_FIREFOX) return firefox.launch({ channel: "moz-firefox", executablePath: process.env.FIREFOX, downloadsPath });
  const args = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
    "--disable-component-update", "--disable-sync"];
  return chromium.launch({ executablePath: process.env.CHROMIUM, args });
}

export const ready = (page) => page.waitForFunction(() => window.switchback);

/** Sends the window a `ready` event at the moment that it gets `switchback`. Runs before the page's own scripts. */
export function announceReady() {
  const set = (value) => {
    Object.defineProperty(window, "switchback", { value });
    dispatchEvent(new Event("ready"));
  };
  Object.defineProperty(window, "switchback", { configurable: true, set });
}

/** Lets `wasmMemory` in the page be the module's memory. Runs before the page's own scripts. */
export function exposeMemory() {
  const instantiate = WebAssembly.instantiateStreaming;
  WebAssembly.instantiateStreaming = async (...inputs) => {
    const result = await instantiate(...inputs);
    window.wasmMemory = result.instance.exports.memory;
    return result;
  };
}
