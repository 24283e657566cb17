// Puts the first part of the page's module in place of the whole, in the site that Trunk is about to
// publish, and adds the second as a script. The loader is told to import that from `www/start.js`.

import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { publish } from "./publish.js";
import { split } from "./split.js";

const site = process.env.TRUNK_STAGING_DIR;
const page = readFileSync(`${site}/index.html`, "utf8");
const [, glue, whole] = page.match(/<script id="glue" defer src=".*?([^/]+?)" data-module=".*?([^/]+?)"/);
const [first, second] = split(readFileSync(`${site}/${whole}`));

const loader = readFileSync(`${site}/${glue}`, "utf8");
const patched = loader.replace(/_bg\.js": import0,/, "$& late: switchbackLate(() => wasm),");
if (patched === loader) throw new Error("wasm-bindgen's loader has changed the way in which it lists its imports");
writeFileSync(`${site}/${glue}`, patched);

rmSync(`${site}/${whole}`);
const module = publish(site, "switchback-page", first, "_bg.wasm");
const late = publish(site, "late", `document.currentScript.late = "${Buffer.from(second).toString("base64")}";\n`);
writeFileSync(`${site}/index.html`, page.replaceAll(whole, module).replace('<script id="late-module"', `$& data-src="${late}"`));
