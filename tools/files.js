// Adds the script of the module of binary files to the site that Trunk is about to publish.

import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { filesModule, inlined } from "./inline.js";

const site = process.env.TRUNK_STAGING_DIR;
const script = `"use strict";\n{\n${inlined("www/module/worker.js", { "files.js": filesModule() })}}\n`;
const name = `files-${createHash("sha256").update(script).digest("hex").slice(0, 16)}.js`;
writeFileSync(`${site}/${name}`, script);
writeFileSync(`${site}/index.html`, readFileSync(`${site}/index.html`, "utf8").replace('<script id="files"', `$& data-src="${name}"`));
