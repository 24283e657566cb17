// Finishes Trunk's output in dist/. It joins files to save requests, adds the module as a script, which
// `www/start.js` falls back on, and writes switchback.html: the page with everything inside, since one
// opened from disk may fetch nothing.

import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { extname } from "node:path";
import { transformSync } from "esbuild";
import { publish } from "./publish.js";

const STYLES = /<link rel="stylesheet" href="(.+?)".*?>/g;
const ON_DEMAND = /<script (id="(?:files-module|late-module|teaching)") data-src="(.+?)"(.*?)>/g;
const SCRIPTS = /<script (?:[^>]*? )?src="(.+?)".*?<\/script>/g;
const DEFERRED_SCRIPTS = /<script (?=[^>]*defer)(?:[^>]*? )?src="(.+?)".*?<\/script>/g;

/**
 * @param {string} address
 * @param {BufferEncoding} encoding
 */
const read = (address, encoding = "utf8") => readFileSync(`dist/${address}`, encoding);

/**
 * Makes one minified file of those that `tags` name, and leaves the first tag to name that.
 * @param {string} page
 * @param {RegExp} tags
 */
function join(page, tags) {
  const addresses = [...page.matchAll(tags)].map((match) => match[1]);
  const source = addresses.map((address) => read(address)).join("\n");
  const text = transformSync(source, { loader: extname(addresses[0]).slice(1), minify: true, charset: "utf8" }).code;
  const joined = `./${publish("dist", "page", text, extname(addresses[0]))}`;
  addresses.forEach((address) => rmSync(`dist/${address}`));
  return page.replace(tags, (tag, address) => (address === addresses[0] ? tag.replace(address, joined) : ""));
}

const page = [STYLES, DEFERRED_SCRIPTS].reduce(join, read("index.html"));
writeFileSync("dist/index.html", page);

const wasm = page.match(/ data-module="(.+?)"/)[1];
const moduleScript = `window.switchbackModule = "${read(wasm, "base64")}";\n`;
writeFileSync(`dist/${wasm}.js`, moduleScript);

// A script that is inside the page cannot be deferred, so those that were go to its end.
const deferred = [`<script>${moduleScript}</script>`];
const single = page
  .replace(/<link rel="preload".*?>/g, "")
  .replace(STYLES, (_, address) => `<style>${read(address)}</style>`)
  .replace(SCRIPTS, (tag, address) => {
    const script = `<script>${read(address)}</script>`;
    if (!tag.includes(" defer")) return script;
    deferred.push(script);
    return "";
  })
  .replace(/<script id="tables-module".*?<\/script>/, "")
  .replace(ON_DEMAND, (_, id, address, rest) => `<script ${id}${rest}>${read(address)}`)
  .replace("</body>", () => `${deferred.join("\n")}\n</body>`);
writeFileSync("dist/switchback.html", single);
