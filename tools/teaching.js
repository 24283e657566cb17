// Moves the texts of the lessons, the puzzles and the slides out of the page that Trunk is about to
// publish, into a script with the font for their formulas. The first screen needs neither.

import { readFileSync, writeFileSync } from "node:fs";
import { fontFor, typeset } from "./maths.js";
import { publish } from "./publish.js";

const TEACHING = /<!-- Teaching -->(.*)<!-- End of teaching -->/s;
/** A page ends with the first tag of its kind that is not indented. */
const PAGE = /<(\w+) ([^>]*?data-page="(.+?)".*?)>(.*?)\n<\/\1>/gs;
/** What the module must know of a page from the start. */
const OUTLINE = /data-(?:slot|question)=".*?"/g;

const site = process.env.TRUNK_STAGING_DIR;
const whole = typeset(readFileSync(`${site}/index.html`, "utf8"));
/** @type {Record<string, string>} */
const texts = {};
const page = whole.replace(TEACHING, (_, /** @type {string} */ pages) =>
  pages.replace(PAGE, (_, tag, attributes, name, /** @type {string} */ text) => {
    texts[name] = text;
    const outline = (text.match(OUTLINE) ?? []).map((attribute) => `<i ${attribute} hidden></i>`);
    return `<${tag} ${attributes} data-absent>${outline.join("")}</${tag}>`;
  }),
);

const { font, licence } = await fontFor(whole);
const script = `/* The font in this file is a subset of STIX Two Math.\n\n${licence}*/
document.currentScript.teaching = ${JSON.stringify({ texts, font: font.toString("base64") })};\n`;
const name = publish(site, "teaching", script);
writeFileSync(`${site}/index.html`, page.replace('<script id="teaching"', `$& data-src="${name}"`));
