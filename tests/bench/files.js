// Loading the page, and opening a long table in it.

import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { ROOT } from "../browser/site.js";
import { dragFrame, longTasks } from "./frames.js";
import { quantile, row } from "./report.js";

async function firstLoad(open) {
  const [times, dist] = [[], new URL("dist/", ROOT)];
  const page = readFileSync(new URL("index.html", dist), "utf8");
  const loaded = readdirSync(dist).filter((name) => name === "index.html" || page.includes(`/${name}"`));
  const bytes = loaded.reduce((sum, name) => sum + gzipSync(readFileSync(new URL(name, dist))).length, 0);
  row("size, gzipped", bytes / 1000, { unit: "kB", target: 750 });
  for (let run = 0; run < 5; run++) {
    const page = await open();
    times.push(await page.evaluate(() => window.readyAt));
    await page.close();
  }
  row("ready to draw on, with an empty cache", quantile(times, 0.5), { target: 500 });
}

async function longTable(open) {
  const [page, folder] = [await open(), mkdtempSync(join(tmpdir(), "switchback-"))];
  const line = (i) => `${(i / 100).toFixed(2)},${(0.5 + 0.3 * Math.sin(i / 30_000) + 0.15 * Math.sin(i / 7)).toFixed(6)}\n`;
  writeFileSync(join(folder, "long.csv"), `t,q\n${Array.from({ length: 1_000_001 }, (_, i) => line(i)).join("")}`);
  await longTasks(page, "tasks while it opens", async () => {
    const start = performance.now();
    await page.setInputFiles("#file", join(folder, "long.csv"));
    await page.waitForFunction(() => !document.getElementById("preview-accept").disabled);
    await page.keyboard.press("Enter");
    await page.waitForFunction(() => document.getElementById("cells").value === "1000000");
    row("1,000,000 rows, from choosing the file to the plots", performance.now() - start, { target: 2000 });
    await page.waitForSelector("#result[data-status=optimal]");
  });
  rmSync(folder, { recursive: true });
  await page.locator("[aria-label='Most switches']").fill("20");
  await page.keyboard.press("Enter");
  row("drag frame, 1,000,000 cells", await dragFrame(page));
  await page.click("[data-action=zoomIn]");
  row("pan frame, 1,000,000 cells", await dragFrame(page, "#deviation-axis"), { target: 16 });
}

export const sections = { "first load": firstLoad, "long table": longTable };
