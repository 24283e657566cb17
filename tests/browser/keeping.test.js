// Work in the browser's storage: reloads, bookmarks, the quota, other tabs, and the list of recent work.

import assert from "node:assert/strict";
import {
  PHONE, button, choose, current, enter, frame, importFile, labelled, loadLarge, pageTest, relaxed, reload, says, site,
  stroke, surface, visit,
} from "./harness.js";

const limit = (page) => page.evaluate(() => switchback.current().problem.controls[0].maxSwitches);
const first = (page) => page.evaluate(() => switchback.current().problem.controls[0].relaxed[0]);
const moved = (page, from) => page.waitForURL((url) => url.href !== from);

/** Opens the list, and waits until it has these names. */
async function lists(page, names) {
  if (!(await page.locator("#recent").isVisible())) await button(page, "Recent").click();
  await page.waitForFunction((names) => String([...document.querySelectorAll("#entries input")].map((input) => input.value)) === String(names), names);
}

/** Keeps the page's writes waiting, as a slow disk would, until the returned function is called. */
async function holdStorage(page) {
  const other = await visit(page, site.url);
  await other.evaluate(async () => {
    const request = indexedDB.open("switchback-library");
    await new Promise((resolve) => (request.onsuccess = resolve));
    const store = request.result.transaction("items", "readwrite").objectStore("items");
    await new Promise((resolve) => {
      const again = () => (resolve(), window.isReleased || (store.count().onsuccess = again));
      store.count().onsuccess = again;
    });
  });
  await page.bringToFront();
  return () => other.evaluate(() => (window.isReleased = true));
}

pageTest("the address waits for the storage, and a reload meanwhile loses nothing", async (page) => {
  await loadLarge(page, 0, 1_000_000);
  const [stored, release] = [page.url(), await holdStorage(page)];
  await enter(page, "Most switches", 7);
  await stroke(page, surface(page), [[0.5, 0.9], [0.5, 1.1], [0.55, 1.1]]);
  assert.equal(page.url(), stored);
  await page.reload();
  await release();
  await moved(page, stored);
  const kept = () => switchback.current().problem.controls.map(({ relaxed, maxSwitches }) => [relaxed.length, relaxed[525_000], maxSwitches]);
  assert.deepEqual(await (await visit(page, page.url())).evaluate(kept), [[1_000_000, 1, 7]]);
  await lists(page, ["Untitled"]);
});

pageTest("leaving asks first if too much is not stored yet", async (page) => {
  await loadLarge(page, 0, 1_000_000);
  const [stored, release] = [page.url(), await holdStorage(page)];
  await stroke(page, surface(page), [[0.1, 0.3], [0.9, 0.8]]);
  const asked = page.waitForEvent("dialog");
  await page.close({ runBeforeUnload: true });
  await (await asked).dismiss();
  await release();
  await moved(page, stored);
});

pageTest("a bookmark shows its own work, however much has been opened since", async (page) => {
  await loadLarge(page, 1);
  const bookmark = page.url();
  for (let seed = 2; seed < 26; seed++) await loadLarge(page, seed);
  assert.equal(await first(await visit(page, bookmark)), Math.sin(1));
  await page.goto(bookmark);
  await page.waitForFunction(() => switchback.current().problem.controls[0].relaxed[0] === Math.sin(1));
});

pageTest("a full quota is reported, the address keeps to what is stored, and deleting makes room", { blank: true }, async (page) => {
  const session = await page.context().newCDPSession(page);
  await session.send("Storage.overrideQuotaForOrigin", { origin: new URL(site.url).origin, quotaSize: 3e6 });
  await page.goto(site.url);
  await page.waitForFunction(() => window.switchback);
  await loadLarge(page, 1, 200_000);
  const stored = page.url();
  await loadLarge(page, 2, 200_000);
  await says(page, "#message-text", "storage is full, so it is not saved");
  assert.equal(page.url(), stored);
  await lists(page, ["Untitled"]);
  await button(page, "Delete Untitled").click();
  await button(page, "Delete").click();
  await moved(page, stored);
  assert.equal(await first(await visit(page, page.url())), Math.sin(2));
});

pageTest("lasting storage is asked for when large work is first stored", async (page) => {
  await page.evaluate(() => {
    navigator.storage.persist = async () => (navigator.storage.persisted = async () => true);
  });
  await button(page, "Recent").click();
  await says(page, "#recent-safety", /used\. Switchback deletes nothing by itself, but the browser may/);
  await page.keyboard.press("Escape");
  await loadLarge(page);
  await button(page, "Recent").click();
  await says(page, "#recent-safety", "has promised to keep");
  assert.ok(await button(page, "Ask the browser to keep it").isHidden());
});

pageTest("recent work, small and large, is reopened, renamed and deleted", async (page) => {
  await button(page, "Recent").click();
  await says(page, "#recent-absence", "Nothing yet");
  await page.keyboard.press("Escape");
  await stroke(page, surface(page), [[0.5, 0.8], [0.9, 0.8]]);
  const drawn = await current(page);
  await importFile(page, "t,pump\n0,0.2\n1,0.9\n2,\n");
  await loadLarge(page);
  await lists(page, ["Untitled", "data.csv", "Fishing"]);
  const name = "<b>Boiler</b> & co";
  await enter(page, "Name of Fishing", name);
  await button(page, `Open ${name}`).click();
  await page.waitForFunction(() => switchback.current().problem.controls[0].relaxed.length < 1000);
  assert.deepEqual(await current(page), drawn);

  await reload(page);
  await lists(page, ["Untitled", "data.csv", name]);
  await button(page, "Delete data.csv").click();
  await page.keyboard.press("Enter");
  assert.equal(await page.evaluate(() => document.activeElement.ariaLabel), "Delete data.csv");
  await button(page, "Delete all that I have not named").click();
  await says(page, "#clearing", "Delete 2 entries for good?");
  await button(page, "Delete").click();
  await lists(page, [name]);
  assert.ok(await labelled(page, `Name of ${name}`).isVisible());
});

pageTest("Escape takes back a half-typed name, and a name that is left stands without costing a click", async (page) => {
  await stroke(page, surface(page), [[0.5, 0.8], [0.9, 0.8]]);
  await loadLarge(page);
  await lists(page, ["Untitled", "Fishing"]);
  await labelled(page, "Name of Fishing").fill("Fish");
  await page.keyboard.press("Escape");
  await lists(page, ["Untitled", "Fishing"]);
  await labelled(page, "Name of Fishing").fill("Cod");
  await button(page, "Close").click({ delay: 300 });
  await page.locator("#recent").waitFor({ state: "hidden" });
  await lists(page, ["Untitled", "Cod"]);
});

/** Draws on three examples, lists them, and returns the curves by name. */
async function drawThree(page) {
  const curves = {};
  for (const example of ["Wave", "Ramp", "Constant"]) {
    await choose(page, "Example", example);
    await surface(page).scrollIntoViewIfNeeded();
    await stroke(page, surface(page), [[0.1, 0.8], [0.2, 0.8]]);
    curves[example] = await relaxed(page);
  }
  await lists(page, ["Constant", "Ramp", "Wave"]);
  return curves;
}

pageTest("a double click on Open does not draw on the plot behind it", async (page) => {
  const curves = await drawThree(page);
  const { x, y } = await button(page, "Open Wave").boundingBox();
  await page.mouse.dblclick(x + 5, y + 5, { delay: 60 });
  await page.waitForFunction((cells) => switchback.current().problem.controls[0].relaxed.length === cells, curves.Wave.length);
  assert.ok(await page.evaluate(([x, y]) => document.elementFromPoint(x, y).matches(".surface"), [x + 5, y + 5]));
  assert.deepEqual(await relaxed(page), curves.Wave);
});

pageTest("a double tap does not answer the question that it has raised", PHONE, async (page) => {
  await drawThree(page);
  const { x, y, height } = await button(page, "Delete all that I have not named").boundingBox();
  const spot = [x + 30, y + height - 5];
  // The events bear these times, however busy the machine is.
  const [session, start] = [await page.context().newCDPSession(page), Date.now() / 1000];
  for (const [i, type] of ["touchStart", "touchEnd", "touchStart", "touchEnd"].entries()) {
    await session.send("Input.dispatchTouchEvent", { type, touchPoints: i % 2 ? [] : [{ x: spot[0], y: spot[1] }], timestamp: start + 0.06 * i });
    await frame(page);
  }
  assert.equal(await page.evaluate((spot) => document.elementFromPoint(...spot).textContent, spot), "Delete");
  await says(page, "#clearing[data-doomed]", "Delete 3 entries for good?");
  await page.touchscreen.tap(...spot);
  await lists(page, []);
});

pageTest("two tabs neither overwrite nor delete what the other has open", async (page) => {
  await loadLarge(page);
  const [start, other] = [page.url(), await visit(page, page.url())];
  for (const [tab, most] of [[page, 5], [other, 6]]) {
    await enter(tab, "Most switches", most);
    await moved(tab, start);
  }
  await lists(other, ["Untitled (copy)", "Untitled"]);
  await button(other, "Delete Untitled").click();
  await button(other, "Delete").click();
  // The first tab stores it again, and so it is the latest.
  await lists(other, ["Untitled", "Untitled (copy)"]);
  assert.deepEqual([await limit(await visit(page, page.url())), await limit(await visit(page, other.url()))], [5, 6]);
});

pageTest("work that version 1 has stored opens whole, and moves into the library", async (page) => {
  const inStore = (isFilling) =>
    page.evaluate(async (isFilling) => {
      const result = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
      const database = await result(Object.assign(indexedDB.open("switchback", 1), { onupgradeneeded: (event) => event.target.result.createObjectStore("v1") }));
      const store = database.transaction("v1", "readwrite").objectStore("v1");
      const explore = {
        problem: { version: 1, controls: [{ name: "pump", minUp: 2, relaxed: new Float64Array(30_000).map((_, i) => Math.abs(Math.sin(i))) }] },
        time: { from: 0, to: 60_000, cells: 30_000 },
        spacing: "even",
        source: { time: new Float64Array([0, 1, 60_000]), relaxed: [new Float64Array([0.25, 0.5])] },
      };
      if (isFilling) store.put({ explore }, "1700000000000-1");
      return result(store.getAll());
    }, isFilling);
  const records = await inStore(true);
  const bookmark = `${site.url}#local=1700000000000-1`;
  await page.goto(bookmark);
  await says(page, "#rule-count", "1 in use");
  assert.deepEqual(await relaxed(page), [...records[0].explore.problem.controls[0].relaxed]);
  await enter(page, "Number of cells", 2);
  await moved(page, bookmark);
  await choose(page, "Example", "Ramp");
  await lists(page, ["Large work"]);
  assert.deepEqual(await inStore(false), []);
  assert.deepEqual(await relaxed(await visit(page, bookmark)), [...records[0].explore.problem.controls[0].relaxed]);
});
