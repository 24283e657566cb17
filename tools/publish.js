// Adds a file to the site.

import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";

/**
 * Writes `contents` under a name that changes with them, and returns that.
 * @param {string} folder
 * @param {string} stem
 * @param {string | Uint8Array} contents
 */
export function publish(folder, stem, contents, ending = ".js") {
  const name = `${stem}-${createHash("sha256").update(contents).digest("hex").slice(0, 16)}${ending}`;
  writeFileSync(`${folder}/${name}`, contents);
  return name;
}
