// Loading the page, and opening a long table in it.

import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { ROOT, ready } from "../browser/site.js";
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

/** From a change to large work until the address names it. */
async function storing(open) {
  const page = await open();
  const figures = await page.evaluate(async () => {
    const relaxed = new Float64Array(1_000_000).map((_, i) => Math.abs(Math.sin(i)));
    const until = async (change) => {
      const [address, start] = [location.hash, performance.now()];
      change();
      while (location.hash === address) await new Promise((resolve) => setTimeout(resolve, 2));
      return performance.now() - start;
    };
    const field = () => Object.assign(document.querySelector("[aria-label='Most switches']"), { value: 5 });
    return [await until(() => switchback.load({ controls: [{ relaxed, maxSwitches: 4 }] })), await until(() => field().dispatchEvent(new Event("change")))];
  });
  row("1,000,000 new values, until the address names them", figures[0]);
  row("a new limit on them", figures[1]);
  await page.reload();
  await ready(page);
  row("ready after a reload", await page.evaluate(() => window.readyAt));
  for (const entries of [100, 1000]) {
    const listing = await page.evaluate(async (entries) => {
      for (window.count ??= 0; window.count < entries; window.count++) await switchback.load({ controls: [{ relaxed: [window.count / 1000] }] });
      await new Promise((resolve) => setTimeout(resolve, 1000));
      const start = performance.now();
      document.querySelector("[data-action=recent]").click();
      while (!document.querySelector("#entries li")) await new Promise((resolve) => setTimeout(resolve, 1));
      return performance.now() - start;
    }, entries);
    row(`listing ${entries.toLocaleString("en")} entries under Recent`, listing);
    await page.keyboard.press("Escape");
  }
}

export const sections = { storing, "first load": firstLoad, "long table": longTable };
