// Adds to Trunk's output in dist/ the module as a script, which `www/start.js` falls back on, and
// switchback.html: the page with everything inside, since one opened from disk may fetch nothing.

import { readFileSync, writeFileSync } from "node:fs";

/**
 * @param {string} address
 * @param {BufferEncoding} encoding
 */
const read = (address, encoding = "utf8") => readFileSync(`dist/${address}`, encoding);

const page = read("index.html");
const wasm = page.match(/ data-module="(.+?)"/)[1];
const moduleScript = `window.switchbackModule = "${read(wasm, "base64")}";\n`;
writeFileSync(`dist/${wasm}.js`, moduleScript);

// A script that is inside the page cannot be deferred, so those that were go to its end.
const deferred = [`<script>${moduleScript}</script>`];
const single = page
  .replace(/<link rel="preload".*?>/g, "")
  .replace(/<link rel="stylesheet" href="(.+?)".*?>/g, (_, address) => `<style>${read(address)}</style>`)
  .replace(/<script [^>]*?src="(.+?)".*?<\/script>/g, (tag, address) => {
    const script = `<script>${read(address)}</script>`;
    if (!tag.includes(" defer")) return script;
    deferred.push(script);
    return "";
  })
  .replace("</body>", () => `${deferred.join("\n")}\n</body>`);
writeFileSync("dist/switchback.html", single);
