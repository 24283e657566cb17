// The lessons, the puzzles and the slides as their markup lists them, and what a reader does there.

import assert from "node:assert/strict";
import { frame } from "./harness.js";
import { read } from "./site.js";

const names = (path, pattern) => [...read(path).matchAll(pattern)].map((match) => match[1]);
export const LESSONS = names("www/lessons/index.html", /<li><a href="#view=(.+?)"/g);
export const LEVELS = names("www/pages/puzzles.html", /data-page="(puzzle-.+?)"/g);
export const SLIDES = names("www/pages/slides.html", /data-page="(.+?)"/g);

export const PROJECTOR = { viewport: { width: 1280, height: 720 } };
/** The page in view. */
export const SHOWN = "main > :is([data-page], div):not([hidden])";

export const link = (page, name) => page.getByRole("link", { name }).first().click();
export const opened = (page, view) => page.locator(`[data-page="${view}"]:not([hidden], [data-absent])`).waitFor().then(() => frame(page));
export const guess = (page) => page.locator(`${SHOWN} .guess button`).first().click();

/** Goes to a page by its address, and skips any guess. */
export async function show(page, view, rest = "") {
  await page.evaluate((hash) => void (location.hash = hash), `view=${view}${rest}`);
  await opened(page, view);
  if (await page.locator("#skip").isVisible()) await page.locator("#skip button").click();
  await frame(page);
}

export async function tabTo(page, part, key = "Tab") {
  for (let presses = 0; !(await part.evaluate((element) => element === document.activeElement)); presses++) {
    assert.ok(presses < 80, `${part} cannot be reached`);
    await page.keyboard.press(key);
  }
}

/**
 * What reaches past the side of the window, or with `isWhole` past its bottom or that of a column. A plot
 * that is narrower than another is cut off too, since they share their time axis.
 */
export const overflowing = (page, isWhole) =>
  page.evaluate(([selector, isWhole, width]) => {
    const parts = [...document.querySelectorAll(`${selector} :is(math, canvas, button, h2, p, .findings)`)].filter((part) => part.checkVisibility());
    const isOut = (part) => part.getBoundingClientRect().right > width + 1 && !part.closest(".scroller");
    const columns = [document.documentElement, ...document.querySelectorAll(`${selector} :is(.plots, .words)`)];
    const scrolls = (part) => part.scrollWidth > part.clientWidth + 1 || (isWhole && part.scrollHeight > part.clientHeight + 1);
    const plots = parts.filter((part) => part.matches(".frame canvas"));
    const isCut = (plot) => plots.some((other) => other.clientWidth > plot.clientWidth + 12);
    return [...parts.filter(isOut), ...plots.filter(isCut), ...columns.filter(scrolls)].map((part) => part.outerHTML.slice(0, 80));
  }, [SHOWN, isWhole, page.viewportSize().width]);

export const liveValuesKnown = (page) =>
  page.waitForFunction((selector) => [...document.querySelectorAll(`${selector} [data-value]`)].every((v) => /\w/.test(v.textContent)), SHOWN);
