// The examples in the manual.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { pageTest, site, text } from "./harness.js";
import { ROOT, read, ready } from "./site.js";

const MANUAL = ["README.md", ...readdirSync(new URL("docs/", ROOT)).filter((name) => name.endsWith(".md")).map((name) => `docs/${name}`)].map(read).join("\n");
const blocks = (language) => [...MANUAL.matchAll(new RegExp("```" + language + "\n([^]*?)```", "g"))].map((match) => match[1]);

pageTest("each script gives what its comments say", async (page) => {
  assert.ok(blocks("js").length >= 3);
  for (const script of blocks("js")) {
    const checked = script.replace(/^(.+); \/\/ → (.+)$/gm, "results.push([$1, $2]);");
    const results = await page.evaluate(`(async () => { const results = []; ${checked}; return results; })()`);
    assert.ok(results.length > 0);
    results.forEach(([found, expected]) => assert.deepEqual(found, expected));
  }
});

pageTest("each problem and each table opens", async (page) => {
  const files = [...blocks("json"), ...blocks("csv")];
  assert.ok(files.length >= 3);
  for (const file of files) {
    const solution = await page.evaluate(async (file) => switchback.solve((await switchback.readTable(new TextEncoder().encode(file))).problem), file);
    assert.equal(solution.status, "optimal", file);
  }
});

pageTest("each link opens", { blank: true }, async (page) => {
  const fragments = [...MANUAL.matchAll(/#(?:q|example|view|embed)=[^\s`"]+/g)].map((match) => match[0].replaceAll("&amp;", "&"));
  assert.ok(fragments.length >= 4);
  for (const fragment of fragments) {
    await page.goto(site.url + fragment);
    await ready(page);
    assert.equal(await text(page, "#message-text"), "", fragment);
  }
});
