// Sets the formulas of the markup as MathML, and cuts a font down to the characters that they use.

import { readFileSync } from "node:fs";
import subsetFont from "subset-font";
import temml from "temml";

const FONT = "node_modules/@fontsource/stix-two-math";
/** Live numbers and users' equations need these. */
const TYPED = "0123456789.,−∞…+=<>≤≥⋅×()|{√∫abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZαβγδεζηθικλμνξπρστφχψωΓΔΘΛΞΠΣΦΨΩ";
/** The relaxed and the rounded control, in the colours that the plots give them. */
const MACROS = { "\\q": "\\class{q}{q}", "\\p": "\\class{p}{p}", "\\smax": "\\sigma_\\text{max}" };

/**
 * @param {string} tex
 * @param {string} style
 */
function mathml(tex, style) {
  const source = tex.replaceAll("&lt;", "<").replaceAll("&gt;", ">");
  const options = { macros: { ...MACROS }, trust: true, throwOnError: true, wrap: "none" };
  // `theme.css` does the same for accents.
  const set = temml.renderToString(`${style} ${source}`, options).replaceAll(' style="math-depth:0;"', "");
  if (set.includes(" style=")) throw new Error(`A strict host would refuse the inline style that this needs: ${tex}`);
  return set;
}

/**
 * `html` with its TeX set: \( … \) in a line, with any punctuation that follows, and \[ … \] on its own.
 * @param {string} html
 */
export const typeset = (html) =>
  html
    .replace(/\\\[(.+?)\\\]/gs, (_, tex) => mathml(tex, "\\displaystyle"))
    .replace(/\\\((.+?)\\\)([,.:;?)]*)/gs, (_, tex, mark) => (mark ? `<span class="whole">${mathml(tex, "")}${mark}</span>` : mathml(tex, "")));

/**
 * STIX Two Math as WOFF2, for the formulas in `html`, and its licence.
 * @param {string} html
 */
export async function fontFor(html) {
  const used = (html.match(/<math.*?<\/math>/gs) ?? []).join("").replace(/<.*?>/gs, "") + TYPED;
  // Browsers set a letter that stands alone from the italic alphabets, whose h lies apart.
  const italics = [[0x1d434, 52], [0x1d6e2, 58], [0x210e, 1]]
    .flatMap(([first, count]) => Array.from({ length: count }, (_, i) => String.fromCodePoint(first + i)))
    .filter((letter) => used.includes(letter.normalize("NFKC")));
  const whole = readFileSync(`${FONT}/files/stix-two-math-latin-400-normal.woff2`);
  return {
    font: await subsetFont(whole, used + italics.join(""), { targetFormat: "woff2", noHinting: true }),
    licence: readFileSync(`${FONT}/LICENSE`, "utf8"),
  };
}
