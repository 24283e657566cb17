// Tests that each get a fresh page, and the things a user does on it.

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { IS_FIREFOX, IS_WEBKIT, POLICY, launch, ready, serve } from "./site.js";

export { measure, near } from "../node/support.js";

export const PHONE = { viewport: { width: 360, height: 740 }, deviceScaleFactor: 3, hasTouch: true, isMobile: true };

export let site;
let browser;
const downloads = mkdtempSync(join(tmpdir(), "switchback-"));
before(async () => ([site, browser] = await Promise.all([serve({ "content-security-policy": POLICY }), launch(downloads)])));
after(async () => {
  await browser.close();
  site.close();
  rmSync(downloads, { recursive: true, force: true });
});

/** Returns a list that gets every uncaught error, breach of the policy, and request that leaves the site. */
function watch(context, allowErrors) {
  const faults = [];
  // Plain WebDriver tells of none of them.
  if (IS_WEBKIT) return faults;
  context.setDefaultTimeout(30_000);
  context.on("weberror", (event) => {
    const error = String(event.error());
    const isAllowed = allowErrors instanceof RegExp ? allowErrors.test(error) : allowErrors;
    if (!isAllowed) faults.push(error);
  });
  context.on("console", (message) => /Content.Security.Policy/.test(message.text()) && faults.push(message.text()));
  context.on("request", (request) => {
    const url = request.url();
    if (url.startsWith("http") && !url.startsWith(site.url)) faults.push(`requested ${url}`);
  });
  return faults;
}

/**
 * A test on a ready page, unless `blank` is set, under the manual's content security policy. It fails
 * on any fault that `watch` sees, but for the errors that `allowErrors` lets pass: all, or those that
 * match a pattern. Other options go to Playwright's context.
 */
export function pageTest(name, ...rest) {
  const run = rest.pop();
  const { hash = "", blank, skip, allowErrors, ...options } = rest[0] ?? {};
  test(name, { skip, timeout: 300_000 + 300 * Number(process.env.ACTIONS ?? 0) }, async () => {
    const context = await browser.newContext({ viewport: { width: 1366, height: 768 }, ...options });
    const faults = watch(context, allowErrors);
    try {
      const page = await context.newPage();
      if (!blank) await page.goto(site.url + hash).then(() => ready(page));
      await run(page);
      assert.deepEqual(faults, []);
    } catch (error) {
      // A crash of the page mostly shows as a wait in vain, which does not name it.
      const seen = IS_WEBKIT ? await context.describe().catch(String) : faults.join("\n");
      throw seen ? new Error(`${error.message}\n${seen}`, { cause: error }) : error;
    } finally {
      await context.close();
    }
  });
}

export const frame = (page) =>
  page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));

/** `switchback.current()`, with plain arrays. */
export const current = (page) =>
  page.evaluate(() => JSON.parse(JSON.stringify(switchback.current(), (_, v) => (ArrayBuffer.isView(v) ? [...v] : v))));

export const relaxed = async (page, k = 0) => (await current(page)).problem.controls[k].relaxed;
export const load = (page, problem) => page.evaluate((problem) => switchback.load(problem), problem);

export async function text(page, selector) {
  await frame(page);
  return (await page.locator(selector).first().textContent()).replace(/\s+/g, " ").trim();
}

/** Waits until the text of `selector` matches. */
export const says = (page, selector, pattern) => page.locator(selector).filter({ hasText: pattern }).first().waitFor({ state: "attached" });

export const labelled = (page, name) => page.getByLabel(name, { exact: true }).filter({ visible: true });
export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const surface = (page, name) => labelled(page, name ? `Relaxed control ${name}` : "Relaxed control");
export const choose = (page, field, label) => page.getByRole("combobox", { name: field }).selectOption({ label });
export const unfold = (page, name) => page.locator("summary", { hasText: name }).click();

export async function enter(page, name, value) {
  await labelled(page, name).focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.type(String(value));
  await page.keyboard.press("Enter");
}

/** Adds the rule with this value in the menu, and types `values` into the fields with their names. */
export async function addRule(page, name, values = {}) {
  await labelled(page, "Add a rule").selectOption(name);
  await frame(page);
  for (const [field, value] of Object.entries(values)) await enter(page, field, value);
}

/** Where a share of the time axis and a value in [0, 1] lie on a plot, in the viewport. */
export async function placer(plot) {
  await plot.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await plot.boundingBox();
  return ([share, value]) => [x + 46 + share * (width - 60), y + height - 8 - value * (height - 16)];
}

/** Drags the mouse along `path`, one event to a point. With `hold`, the button stays down. */
export async function stroke(page, plot, path, { hold } = {}) {
  const [first, ...rest] = path.map(await placer(plot));
  await page.mouse.move(...first);
  await page.mouse.down();
  for (const point of rest) await page.mouse.move(...point);
  if (!hold) await page.mouse.up();
  await frame(page);
}

/** The same with a finger. It ends with `end`, and rests for `restMs` before it moves. */
export async function touch(page, plot, path, options) {
  await touchAt(page, path.map(await placer(plot)), options);
}

/** The same along points of the viewport. */
export async function touchAt(page, points, { end = "touchEnd", restMs = 0 } = {}) {
  const session = await page.context().newCDPSession(page);
  for (const [i, [x, y]] of points.entries()) {
    await session.send("Input.dispatchTouchEvent", { type: i ? "touchMove" : "touchStart", touchPoints: [{ x, y }] });
    if (i === 0) await page.waitForTimeout(restMs);
  }
  await session.send("Input.dispatchTouchEvent", { type: end, touchPoints: [] });
  await frame(page);
}

/** Chooses a file by the Open button. */
export async function openFile(page, contents, name = "data.csv") {
  if (IS_WEBKIT) {
    writeFileSync(join(downloads, name), contents);
    return page.locator("#file").setInputFiles(join(downloads, name));
  }
  const chooser = page.waitForEvent("filechooser");
  await button(page, "Open").click();
  await (await chooser).setFiles({ name, mimeType: "text/plain", buffer: Buffer.from(contents) });
}

export async function importFile(page, contents) {
  await openFile(page, contents);
  await button(page, "Use this data").click();
}

/** The file that `save` hands to the browser. WebKit would ask where to put it, which no driver can answer. */
async function intercepted(page, save) {
  await page.evaluate(() => {
    window.saved = null;
    const address = URL.createObjectURL;
    URL.createObjectURL = (blob) => (blob.type === "text/javascript" ? address(blob) : ((window.saved = blob), "#"));
    HTMLAnchorElement.prototype.click = () => {};
  });
  await save();
  await page.waitForFunction(() => window.saved);
  return Buffer.from(await page.evaluate(async () => [...new Uint8Array(await window.saved.arrayBuffer())]));
}

/** The contents of the file that an export button saves. */
export async function exported(page, name) {
  await button(page, "Export").click();
  if (IS_WEBKIT) return intercepted(page, () => button(page, name).click());
  if (!IS_FIREFOX) {
    const [download] = await Promise.all([page.waitForEvent("download"), button(page, name).click()]);
    return readFileSync(await download.path());
  }
  // Firefox saves the file, but does not tell Playwright.
  const earlier = readdirSync(downloads);
  await button(page, name).click();
  for (let tries = 0; tries < 300; tries++) {
    await page.waitForTimeout(100);
    const added = readdirSync(downloads).filter((file) => !earlier.includes(file));
    if (added.length === 1 && !added[0].endsWith(".part") && statSync(join(downloads, added[0])).size > 0) return readFileSync(join(downloads, added[0]));
  }
  assert.fail(`${name} saved no file`);
}

export async function reload(page) {
  await page.reload();
  await ready(page);
}

export const picture = (plot) => plot.evaluate((canvas) => canvas.toDataURL());

/** Another tab of the same browser. */
export async function visit(page, url) {
  const other = await page.context().newPage();
  await other.goto(url);
  await ready(other);
  return other;
}

/** Loads work that is too large for a link. Each `seed` gives other values. */
export const loadLarge = (page, seed = 0, cells = 12_000) =>
  page.evaluate(
    ([seed, cells]) => switchback.load({ controls: [{ maxSwitches: 3, relaxed: new Float64Array(cells).map((_, i) => Math.abs(Math.sin(i + seed))) }] }),
    [seed, cells],
  );
