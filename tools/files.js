// Adds the scripts of the modules that read and write files to the site that Trunk is about to publish.

import { readFileSync, writeFileSync } from "node:fs";
import { filesModule, inlined } from "./inline.js";
import { publish } from "./publish.js";

const site = process.env.TRUNK_STAGING_DIR;
let page = readFileSync(`${site}/index.html`, "utf8");
for (const module of ["tables", "files"]) {
  const script = `"use strict";\n{\n${inlined("www/module/worker.js", { "files.js": filesModule(module) })}}\n`;
  const name = publish(site, module, script);
  page = page.replace(`<script id="${module}-module"`, `$& data-src="${name}"`);
}
writeFileSync(`${site}/index.html`, page);
