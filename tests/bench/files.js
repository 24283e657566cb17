// Loading the page, and opening a long table in it.

import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { ROOT, ready } from "../browser/site.js";
import { dragFrame, frameRow, longTasks } from "./frames.js";
import { quantile, row } from "./report.js";

async function firstLoad(open) {
  const [times, dist] = [[], new URL("dist/", ROOT)];
  const page = readFileSync(new URL("index.html", dist), "utf8");
  const loaded = readdirSync(dist).filter((name) => name === "index.html" || page.includes(`/${name}"`));
  const bytes = loaded.reduce((sum, name) => sum + gzipSync(readFileSync(new URL(name, dist))).length, 0);
  row("size, gzipped", bytes / 1000, { unit: "kB", target: 750 });
  const teaching = readdirSync(dist).find((name) => name.startsWith("teaching-"));
  row("the teaching and its font, fetched after that", gzipSync(readFileSync(new URL(teaching, dist))).length / 1000, { unit: "kB" });
  const late = readdirSync(dist).find((name) => name.startsWith("late-"));
  row("the module's second part, likewise", gzipSync(readFileSync(new URL(late, dist))).length / 1000, { unit: "kB" });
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
  frameRow("drag frame, 1,000,000 cells", await dragFrame(page));
  await page.click("[data-action=zoomIn]");
  frameRow("pan frame, 1,000,000 cells", await dragFrame(page, "#deviation-axis"), { target: 16 });
}

/** The time from choosing a file until the page has its cells, or has refused it. */
async function opened(page, folder, contents, cells) {
  writeFileSync(join(folder, "data"), contents);
  const start = performance.now();
  await page.setInputFiles("#file", join(folder, "data"));
  await page.waitForFunction(() => document.querySelector("#preview[open] #preview-accept:enabled, #preview[open] #preview-error:not(:empty)"));
  await page.keyboard.press(cells ? "Enter" : "Escape");
  if (cells) await page.waitForFunction((cells) => document.getElementById("cells").value === String(cells), cells);
  return performance.now() - start;
}

async function realFiles(open) {
  const folder = mkdtempSync(join(tmpdir(), "switchback-"));
  const line = (i, minutes) => `${new Date(Date.UTC(2026, 0, 1, 0, minutes * i)).toISOString().slice(0, 19)}+01:00,${(1.5 + Math.sin(i / 90)).toFixed(3)}\n`;
  const table = (rows, minutes) => `timestamp,heat pump (kW)\n${Array.from({ length: rows }, (_, i) => line(i, minutes)).join("")}`;
  const timed = async (name, contents, cells, target) => {
    const page = await open();
    row(name, await opened(page, folder, contents, cells), { target });
    return page;
  };
  await (await timed("a day of quarter hours, as the first file", table(96, 15), 96)).close();
  await (await timed("1,000,000 rows of timestamps and kW", table(1_000_000, 1), 1_000_000, 2000)).close();
  await (await timed("the same with gzip", gzipSync(table(1_000_000, 1)), 1_000_000)).close();
  await (await timed("refusing 4 GB packed with gzip", Buffer.concat(Array(4000).fill(gzipSync(Buffer.alloc(1 << 20)))), 0, 1000)).close();

  const page = await timed("a year of quarter hours", table(35_040, 15), 35_040);
  frameRow("drag frame on it", await dragFrame(page), { target: 16 });
  await page.click("[data-action=export]");
  let workbook;
  await longTasks(page, "tasks while it is saved as XLSX", async () => {
    const start = performance.now();
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("[aria-label='Schedule as XLSX']")]);
    row("saving it as XLSX", performance.now() - start);
    workbook = readFileSync(await download.path());
  });
  await page.close();
  await timed("opening that workbook", workbook, 35_040);
  rmSync(folder, { recursive: true });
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

export const sections = { storing, "first load": firstLoad, "long table": longTable, "real files": realFiles };
