// Writes dist/switchback.js, with its types, from wasm-bindgen's output in the folder that is given.

import { copyFileSync, readFileSync, writeFileSync } from "node:fs";

const IMPORT = /^import .* from "\.\/solver\.js";$/m;

const folder = process.argv[2];
const loader = readFileSync(`${folder}/solver.js`, "utf8");
const wasm = readFileSync(`${folder}/solver_bg.wasm`, "base64");
const source = readFileSync("www/module/switchback.js", "utf8");

writeFileSync("dist/switchback.js", source.replace(IMPORT, () => `${loader}\nconst WASM_BASE64 = "${wasm}";`));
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
