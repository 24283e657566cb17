// The address bar, sharing, embedding, and the single file.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import {
  button, choose, current, enter, labelled, load, openFile, pageTest, relaxed, reload, says, site, stroke,
  surface, unfold, visit,
} from "./harness.js";
import { ROOT, read, ready } from "./site.js";

pageTest("reloading loses nothing, not even the detail under a coarse grid", async (page) => {
  await choose(page, "Example", "Heat pump");
  await stroke(page, surface(page), [[0.1, 0.9], [0.3, 0.2]]);
  const fine = await relaxed(page);
  await enter(page, "Number of cells", 12);
  await button(page, "Zoom in").click();
  await button(page, "Projector mode").click();
  const before = await current(page);
  await reload(page);
  assert.deepEqual(await current(page), before);
  assert.equal(await button(page, "Projector mode").getAttribute("aria-pressed"), "true");
  assert.ok(await button(page, "Zoom out").isEnabled());
  await enter(page, "Number of cells", 144);
  assert.deepEqual(await relaxed(page), fine);
});

pageTest("a script can write a link, and a changed address is followed", { hash: "#q=0.2,0.9,0.4&maxSwitches=1" }, async (page) => {
  assert.deepEqual((await current(page)).problem.controls, [{ relaxed: [0.2, 0.9, 0.4], maxSwitches: 1 }]);
  await page.goto(`${site.url}#example=fishing&maxSwitches=3`);
  await says(page, "#headline-aside", "3.50 Δt");
});

pageTest("a damaged link gets a message, and the work stays", async (page) => {
  await stroke(page, surface(page), [[0.1, 0.9], [0.3, 0.2]]);
  const [before, link] = [await current(page), page.url()];
  for (const [url, message] of [
    [link.slice(0, -20), "The link is damaged or cut short"],
    [`${site.url}#q=0.5,2`, "In the link, controls[0].relaxed[1] is 2"],
    [`${site.url}#local=1-2`, "kept in another browser"],
    [`${site.url}#embed=plot`, 'embed is "plot", but must be'],
  ]) {
    await page.goto(url);
    await says(page, "#message-text", message);
    assert.deepEqual(await current(page), before);
  }
  await says(await visit(page, link.slice(0, -20)), "#message-text", "damaged");
});

pageTest("work too large for a link is kept in the browser, and Share offers the file", async (page) => {
  await load(page, { controls: [{ relaxed: Array.from({ length: 30_000 }, (_, i) => Math.abs(Math.sin(i))), maxSwitches: 9 }] });
  const before = await current(page);
  assert.match(page.url(), /#local=/);
  await button(page, "Share").click();
  assert.ok(await page.getByText("too large for a link").isVisible());
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Save the file").click()]);
  assert.equal(download.suggestedFilename(), "switchback-problem.json");
  await reload(page);
  assert.deepEqual(await current(page), before);
});

pageTest("Share gives a link, and a frame with the chosen panels", { permissions: ["clipboard-read", "clipboard-write"] }, async (page) => {
  await enter(page, "Most switches", 7);
  await button(page, "Share").click();
  await labelled(page, "Open in projector mode").check();
  await button(page, "Copy").click();
  await button(page, "Copied").waitFor();
  const shared = await visit(page, await page.evaluate(() => navigator.clipboard.readText()));
  assert.deepEqual(await current(shared), await current(page));
  assert.equal(await shared.evaluate(() => getComputedStyle(document.body).fontSize), "19.6px");

  await unfold(page, "Embed in lecture notes");
  await labelled(page, "Deviation").uncheck();
  await labelled(page, "Trade-off").check();
  const code = await labelled(page, "Code to embed").inputValue();
  await page.route("**/notes", (route) => route.fulfill({ contentType: "text/html", body: code }));
  await page.goto(`${site.url}notes`);
  const embedded = page.frameLocator("iframe");
  await labelled(embedded, "Switch limit").press("ArrowRight");
  await says(embedded, "#detail", "8 switches");
  const parts = [".surface", "#chart", "#deviation", "#cells", ".masthead"];
  assert.deepEqual(await Promise.all(parts.map((part) => embedded.locator(part).isVisible())), [true, true, false, false, false]);
  assert.match(await embedded.locator("#way-out").getAttribute("href"), /#projector=1&v1=/);
});

pageTest("the single file runs from disk with no network", { blank: true, offline: true }, async (page) => {
  const requests = [];
  page.on("request", (request) => request.url().startsWith("data:") || requests.push(request.url()));
  await page.goto(new URL("dist/switchback.html", ROOT).href);
  await ready(page);
  await stroke(page, surface(page), [[0.5, 0.8], [0.9, 0.8]]);
  const before = await current(page);
  assert.equal(requests.length, 1);
  await reload(page);
  assert.deepEqual(await current(page), before);
});

pageTest("links and saved files of version 1 open whole", async (page) => {
  const names = readdirSync(new URL("tests/formats/v1/", ROOT)).filter((name) => name.endsWith(".json"));
  assert.ok(names.length >= 2);
  for (const name of names) {
    const saved = read(`tests/formats/v1/${name}`);
    const opened = await visit(page, site.url + read(`tests/formats/v1/${name.replace(".json", ".link")}`).trim());
    assert.deepEqual((await current(opened)).problem, { ...JSON.parse(saved), version: 3 }, name);
    await opened.close();
    await openFile(page, saved, name);
    await page.waitForFunction((name) => switchback.current().problem.controls[0].name === name, JSON.parse(saved).controls[0].name);
    assert.deepEqual((await current(page)).problem, { ...JSON.parse(saved), version: 3 }, name);
  }
});

pageTest("a link and the address hold a pin and the readings behind the cells only by choice, and a reload keeps both", async (page) => {
  await load(page, { controls: [{ relaxed: Array.from({ length: 672 }, (_, i) => Math.round(1000 * Math.abs(Math.sin(i * i))) / 1000) }] });
  const readings = await current(page);
  await button(page, "Pin").click();
  await enter(page, "Number of cells", 7);
  await page.waitForURL((url) => url.href.length < 600);
  await reload(page);
  await button(page, "Share").click();
  const restored = async (url) => {
    const other = await visit(page, url);
    await enter(other, "Number of cells", 672);
    return String((await current(other)).problem.controls[0].relaxed) === String(readings.problem.controls[0].relaxed);
  };
  const link = () => labelled(page, "Link").inputValue();
  assert.deepEqual([await restored(await link()), await restored(page.url()), (await link()).includes("pin=")], [false, false, false]);
  await page.getByLabel("Include the original readings").filter({ visible: true }).check();
  await page.getByLabel("Include the pinned result").filter({ visible: true }).check();
  await page.waitForFunction(() => document.querySelector("#share-link").value.includes("pin="));
  assert.ok(await restored(await link()));
});
