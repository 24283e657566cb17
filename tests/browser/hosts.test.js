// Strict hosts and sandboxes, crashes, and what phones do to a canvas.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import {
  button, choose, current, exported, frame, labelled, load, loadLarge, near, pageTest, picture, says, site, stroke, surface, text,
} from "./harness.js";
import { POLICY, ROOT, read, ready } from "./site.js";

async function sandboxed(page, address) {
  await page.goto(`${site.url}course?src=${encodeURIComponent(address)}`);
  const inner = page.frames()[1];
  await ready(inner);
  return inner;
}

pageTest("the policy that these tests run under is the manual's", async (page) => {
  assert.ok(read("docs/teaching.md").includes(POLICY));
  assert.equal((await page.reload()).headers()["content-security-policy"], POLICY);
});

pageTest("in a sandbox, dialogs work, and the page says what it cannot do there", { blank: true }, async (page) => {
  const inner = await sandboxed(page, "./#example=fishing&model=fishing");
  await inner.locator("summary", { hasText: "Model" }).click();
  await button(inner, "Equations").click();
  await labelled(inner, "Cost").fill("w");
  await page.keyboard.press("Enter");
  await inner.waitForFunction(() => switchback.current().problem.model.cost === "w");
  await button(inner, "Export").click();
  assert.ok(await inner.getByText("does not allow downloads").isVisible());
  await page.keyboard.press("Escape");
  await button(inner, "Recent").click();
  await says(inner, "#recent-absence", "no storage here");
  await page.keyboard.press("Escape");
  await loadLarge(inner);
  await says(inner, "#message-text", "would not store it");
});

pageTest("a sandbox, which has no workers, still reads text and binary files", { blank: true }, async (page) => {
  const inner = await sandboxed(page, "./");
  for (const [name, cells] of [["hourly-day.csv", 24], ["table.ods", 8]]) {
    const bytes = [...readFileSync(new URL(`tests/cases/tables/${name}`, ROOT))];
    assert.equal(await inner.evaluate(async (bytes) => (await switchback.readTable(new Uint8Array(bytes))).problem.time.length - 1, bytes), cells);
  }
});

pageTest("a sandbox takes the module itself from a host that allows that", { blank: true }, async (page) => {
  const requests = [];
  await page.route("**/*.wasm*", async (route) => {
    const response = await route.fetch();
    requests.push(route.request().url().split(".").pop());
    await route.fulfill({ response, headers: { ...response.headers(), "access-control-allow-origin": "*" } });
  });
  await sandboxed(page, "./");
  assert.deepEqual(requests, ["wasm"]);
});

pageTest("a module that does not load is told of", { blank: true, allowErrors: true }, async (page) => {
  await page.route("**/*.wasm", (route) => route.abort());
  await page.goto(site.url);
  await says(page, "#loading", "could not load its WebAssembly solver");
});

pageTest("the explorer needs nothing of the module's second part", { blank: true }, async (page) => {
  const kinds = [];
  // It never comes, and a call into it would ask again.
  await page.route("**/late-*.js", (route) => void kinds.push(route.request().resourceType()));
  await page.goto(site.url, { waitUntil: "commit" });
  await ready(page);
  await stroke(page, surface(page), [[0.5, 0.8], [0.9, 0.8]]);
  for (const example of ["Three modes", "A heat pump’s week", "Three loads, one fuse"]) {
    await choose(page, "Example", example);
    await says(page, "#status", "proved optimal");
  }
  assert.deepEqual(kinds, ["script"]);
});

pageTest("a call that comes before the second part fetches it at once", { blank: true }, async (page) => {
  await page.route("**/late-*.js", (route) => (route.request().resourceType() === "script" ? undefined : route.continue()));
  await page.goto(site.url, { waitUntil: "commit" });
  await ready(page);
  const model = { states: [{ name: "x", initial: 0, rate: "w" }], controls: ["w"], cost: "-x", horizon: 2 };
  near(await page.evaluate(async (model) => (await switchback.relax(model, 4)).objective, model), -2, 1e-9);
});

/** The next frame ends as one does that hits a fault in the module. */
const crash = (page) =>
  page.evaluate(() => {
    const get = () => {
      throw new WebAssembly.RuntimeError("unreachable");
    };
    Object.defineProperty(document.getElementById("status"), "textContent", { get });
    dispatchEvent(new Event("resize"));
  });

pageTest("after a crash the page comes back with the work, and after another it waits to be told", { allowErrors: true }, async (page) => {
  await stroke(page, surface(page), [[0.5, 0.8], [0.9, 0.8]]);
  const before = await current(page);
  await Promise.all([page.waitForEvent("load"), crash(page)]);
  await ready(page);
  assert.match(await text(page, "#message-text"), /crashed and has restarted/);
  assert.deepEqual(await current(page), before);

  for (const choice of ["Try again", "Start afresh"]) {
    await page.evaluate(() => (performance.now = () => 3_600_000));
    await button(page, "Export").click();
    await crash(page);
    await says(page, "#loading", "has crashed");
    assert.ok(!(await page.locator("#message").isVisible()));
    await Promise.all([page.waitForEvent("load"), button(page, choice).click()]);
    await ready(page);
    assert.equal(JSON.stringify(await current(page)) === JSON.stringify(before), choice === "Try again");
  }
});

pageTest("plots are painted again after the browser has dropped their pictures", async (page) => {
  await choose(page, "Example", "Three modes");
  await says(page, "#status", "proved optimal");
  await page.waitForFunction(() => document.getElementById("chart-text").textContent);
  const pictures = async () => Promise.all((await page.locator("canvas:visible").all()).map(picture));
  await frame(page);
  const before = await pictures();
  for (const [name, selector] of [["contextrestored", "canvas"], ["visibilitychange"], ["pageshow", "body"]]) {
    await page.evaluate(([name, selector]) => {
      document.querySelectorAll("canvas").forEach((canvas) => canvas.getContext("2d").reset());
      const target = selector ? document.querySelector(selector) : document;
      target.dispatchEvent(new Event(name, { bubbles: name === "pageshow" }));
    }, [name, selector]);
    await frame(page);
    assert.ok(String(await pictures()) === String(before), name);
  }
});

pageTest("a PNG stays within the canvas that iOS allows, and keeps its resolution where it can", async (page) => {
  const size = async (controls) => {
    await load(page, { controls: Array(controls).fill({ relaxed: [0.2, 0.9, 0.4] }) });
    const png = await exported(page, "Figure as PNG");
    return [png.readUInt32BE(16), png.readUInt32BE(20)];
  };
  const [full] = await size(1);
  for (const controls of [12, 32]) {
    const [width, height] = await size(controls);
    assert.ok(width * height <= 4096 ** 2 && height <= 8192 && width > full / 3, `${width} × ${height}`);
  }
});
