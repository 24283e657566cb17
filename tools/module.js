// Writes dist/switchback.js, with its types.

import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { declared, filesModule, inlined } from "./inline.js";

writeFileSync("dist/switchback.js", inlined("www/module/switchback.js", { "solver.js": declared("module"), "files.js": filesModule("files") }));
copyFileSync("www/module/types.d.ts", "dist/switchback.d.ts");

// With this, Node takes the file for an ES module wherever dist/ is copied, and npm can install it.
const manifest = {
  name: "switchback",
  version: readFileSync("Cargo.toml", "utf8").match(/^version = "(.+)"/m)?.[1],
  license: "MIT",
  type: "module",
  exports: "./switchback.js",
  types: "./switchback.d.ts",
  files: ["switchback.js", "switchback.d.ts"],
};
writeFileSync("dist/package.json", `${JSON.stringify(manifest, null, 2)}\n`);
