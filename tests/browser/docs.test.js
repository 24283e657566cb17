// The examples in the manual.

import assert from "node:assert/strict";
import { MANUAL, blocks, checked } from "../node/support.js";
import { pageTest, site, text } from "./harness.js";
import { ready } from "./site.js";

pageTest("each script gives what its comments say", async (page) => {
  assert.ok(blocks("js").length >= 3);
  for (const script of blocks("js")) {
    const results = await page.evaluate(`(async () => { const results = []; ${checked(script)}; return results; })()`);
    assert.ok(results.length > 0);
    results.forEach(([found, expected]) => assert.deepEqual(found, expected));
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
