// Measures the release build in Chromium. An argument picks the sections whose names contain it.

import { cpus } from "node:os";
import { announceReady, exposeMemory, launch, ready, serve } from "../browser/site.js";
import * as files from "./files.js";
import * as frames from "./frames.js";
import * as hard from "./hard.js";
import * as lists from "./lists.js";
import * as models from "./models.js";
import * as plants from "./plants.js";
import * as rounding from "./rounding.js";
import { summary } from "./report.js";

// An isolated page has a clock with steps of 5 µs.
const site = await serve({ "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" });
const browser = await launch();
console.log(`Chromium ${browser.version()}, ${cpus().length} × ${cpus()[0].model}`);

async function open(hash = "") {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  await page.addInitScript(announceReady);
  await page.addInitScript(exposeMemory);
  await page.addInitScript(frames.timeCallbacks);
  await page.goto(site.url + hash);
  await ready(page);
  return page;
}

try {
  for (const [name, section] of Object.entries({ ...rounding.sections, ...hard.sections, ...plants.sections, ...frames.sections, ...files.sections, ...lists.sections, ...models.sections })) {
    if (!name.includes(process.argv[2] ?? "")) continue;
    console.log(`\n${name}`);
    await section(open);
    await Promise.all(browser.contexts().map((context) => context.close()));
  }
  summary();
} finally {
  await browser.close();
  site.close();
}
