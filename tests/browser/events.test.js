// Events that come at awkward moments, and markup that does not fit.

import assert from "node:assert/strict";
import { addRule, button, current, enter, frame, labelled, load, pageTest, says, site, unfold } from "./harness.js";
import { read } from "./site.js";

const limit = async (page) => (await current(page)).problem.controls[0].maxSwitches;

pageTest("undo and redo keep their keys under Caps Lock", async (page) => {
  const session = await page.context().newCDPSession(page);
  const withCtrl = (key) => session.send("Input.dispatchKeyEvent", { type: "rawKeyDown", key, code: `Key${key}`, modifiers: 2 });
  await enter(page, "Most switches", 7);
  await withCtrl("Z");
  assert.equal(await limit(page), 4);
  await withCtrl("Y");
  assert.equal(await limit(page), 7);
});

pageTest("an event that a frame sets off is handled after that frame", async (page) => {
  await page.locator("[data-page=lessons] h2").waitFor({ state: "attached" });
  // Turning to another page moves the focus to its heading, in the middle of the frame.
  await page.evaluate(() => {
    document.querySelector("[data-page=lessons] h2").addEventListener("focus", () => {
      document.getElementById("projector").click();
      window.seen = switchback.current().solution.status;
    });
  });
  await page.getByRole("link", { name: "Lessons" }).click();
  await frame(page);
  assert.deepEqual([await button(page, "Projector mode").getAttribute("aria-pressed"), await page.evaluate(() => window.seen)], ["true", "optimal"]);
});

pageTest("text that is half typed when other work arrives is not applied to that work", async (page) => {
  await unfold(page, "More rules");
  await addRule(page, "minUp");
  for (const arrive of [() => page.goto(`${site.url}#view=beat&q=0.2,0.9&minUp=1`), () => load(page, { controls: [{ relaxed: [0.2, 0.9], minUp: 1 }] })]) {
    await labelled(page, "Minimum up time").pressSequentially("3");
    await arrive();
    await frame(page);
    await button(page, "Light or dark").click();
    assert.deepEqual([(await current(page)).problem.controls, await labelled(page, "Minimum up time").inputValue()], [[{ relaxed: [0.2, 0.9], minUp: 1 }], "1"]);
  }
});

pageTest("nor is it applied to the present work when a file is dropped", async (page) => {
  await labelled(page, "Number of cells").pressSequentially("3");
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["0.2\n0.9"], "data.csv"));
    return transfer;
  });
  await page.dispatchEvent("body", "drop", { dataTransfer });
  await button(page, "Cancel").click();
  await frame(page);
  assert.deepEqual([(await current(page)).problem.time.length, await labelled(page, "Number of cells").inputValue()], [201, "200"]);
});

pageTest("markup that lacks an element, even in a template, is named as the page starts", { blank: true, allowErrors: true }, async (page) => {
  await page.route(site.url, (route) => route.fulfill({ contentType: "text/html", body: read("dist/index.html").replace('class="owner"></span></span>\n    <label class="check">', "></span></span><label>") }));
  await page.goto(site.url);
  await says(page, "#loading", "the markup has no .owner");
});
