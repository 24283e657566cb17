// Adds the scripts of the modules that read and write files to the site that Trunk is about to publish.

import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { filesModule, inlined } from "./inline.js";

const site = process.env.TRUNK_STAGING_DIR;
let page = readFileSync(`${site}/index.html`, "utf8");
for (const module of ["tables", "files"]) {
  const script = `"use strict";\n{\n${inlined("www/module/worker.js", { "files.js": filesModule(module) })}}\n`;
  const name = `${module}-${createHash("sha256").update(script).digest("hex").slice(0, 16)}.js`;
  writeFileSync(`${site}/${name}`, script);
  page = page.replace(`<script id="${module}-module"`, `$& data-src="${name}"`);
}
writeFileSync(`${site}/index.html`, page);
