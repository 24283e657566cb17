// Opening, dropping and pasting.

import assert from "node:assert/strict";
import {
  button, choose, current, frame, importFile, labelled, near, openFile, pageTest, picture, placer, relaxed, says,
  stroke, surface, text,
} from "./harness.js";

const TABLE = "Zeit;Pumpe;Druck\r\n0;0,2;7\r\n0,5;0,9;8\r\n1;0,4;6\r\n2;0,1;9\r\n";

pageTest("a table is previewed as readTable reads it, solved on its own grid, and can be drawn over", async (page) => {
  await openFile(page, TABLE);
  await says(page, "#preview-summary", "1 control on 3 uneven cells, from 0 to 2");
  assert.match(await text(page, "#preview-notes"), /last row only closes the grid.*Ignored: column "Druck"/);
  await page.keyboard.press("Enter");
  const { problem, solution } = await current(page);
  assert.deepEqual(problem, { version: 3, time: [0, 0.5, 1, 2], controls: [{ name: "Pumpe", relaxed: [0.2, 0.9, 0.4] }] });
  assert.equal(solution.status, "optimal");
  const reading = await page.evaluate((table) => switchback.readTable(new TextEncoder().encode(table)), TABLE);
  assert.deepEqual(reading.problem, problem);
  await frame(page);
  await stroke(page, surface(page), [[0.8, 1]]);
  near((await relaxed(page))[2], 1, 0.01);
});

pageTest("the preview lets the roles, the last row and the coupling be changed", async (page) => {
  await openFile(page, "t,a,c\n0,20,0.8\n1,90,0.1\n2,40,0.6\n3,50,0.5\n");
  await labelled(page, "Use of a").selectOption({ label: "Control in %" });
  await says(page, "#preview-summary", "2 modes on 3 even cells");
  await labelled(page, "Treat the last row as one more cell").check();
  await page.locator("#tableCoupling").selectOption("independent");
  await says(page, "#preview-summary", "2 controls on 4 even cells, from 0 to 4");
  await button(page, "Use this data").click();
  assert.deepEqual(await relaxed(page), [0.2, 0.9, 0.4, 0.5]);
});

pageTest("a doubtful reading is asked about, and the answer is taken", async (page) => {
  await openFile(page, "0,1\n1,0\n0,1\n");
  await says(page, "#preview-questions", "decimal comma?");
  await page.locator("#preview summary").click();
  await choose(page, "Cells are separated by", "Spaces, or not at all");
  await says(page, "#preview-summary", "1 control on 3");
  await button(page, "Use this data").click();
  assert.deepEqual(await relaxed(page), [0.1, 1, 0.1]);
});

pageTest("a failed import says why and leaves the page as it was", async (page) => {
  const before = await current(page);
  for (const [contents, message] of [
    ["t,q\n0,0.2\n1,<b>1.5</b>\n2,0\n", 'Line 3, column 2 is "<b>1.5</b>", but must be a number from 0 to 1.'],
    ["PK\x03\x04", "damaged or cut short"],
    ['{"controls": [{"relaxed": [0.5], "maxSwitch": 1}]}', "did you mean maxSwitches?"],
  ]) {
    await openFile(page, contents);
    await says(page, "#preview-error", message);
    assert.ok(await button(page, "Use this data").isDisabled());
    await page.keyboard.press("Escape");
  }
  assert.deepEqual(await current(page), before);
});

pageTest("a table can be pasted or dropped, and undone", { permissions: ["clipboard-read", "clipboard-write"] }, async (page) => {
  await page.evaluate(() => navigator.clipboard.writeText("[0.2 0.9 0.4]"));
  await page.keyboard.press("Control+v");
  await button(page, "Use this data").click();
  assert.deepEqual(await relaxed(page), [0.2, 0.9, 0.4]);

  await button(page, "paste").click();
  await labelled(page, "Table").fill("0.3\n0.6");
  await button(page, "Preview").click();
  await button(page, "Use this data").click();
  assert.deepEqual(await relaxed(page), [0.3, 0.6]);

  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(['{"controls": [{"relaxed": [0.7], "maxSwitches": 0}]}'], "saved.json"));
    return transfer;
  });
  await surface(page).dispatchEvent("drop", { dataTransfer });
  await says(page, "#headline", "η = 0.300");
  await button(page, "Undo").click();
  assert.deepEqual(await relaxed(page), [0.3, 0.6]);
});

pageTest("a long table opens, and can be zoomed and panned", async (page) => {
  await importFile(page, Array.from({ length: 200_001 }, (_, i) => `${i},${(i % 1000) / 1000}`).join("\n"));
  await says(page, "#status", "proved optimal");
  const timeAtMiddle = async () => {
    await page.mouse.move(...(await placer(page.locator("#deviation")))([0.5, 0.99]));
    return Number((await text(page, "#readout")).match(/t = ([\d.]+)/)[1]);
  };
  const whole = await picture(surface(page));
  near(await timeAtMiddle(), 100_000, 500);
  await button(page, "Zoom in").click();
  await stroke(page, page.locator("#deviation"), [[0.7, 0.99], [0.5, 0.99]]);
  near(await timeAtMiddle(), 120_000, 500);
  await page.keyboard.down("Control");
  await page.mouse.wheel(0, -100);
  await page.keyboard.up("Control");
  await page.waitForURL(/zoom=[\d.]+,0\.3/);
  await button(page, "Show the whole horizon").click();
  await frame(page);
  assert.equal(await picture(surface(page)), whole);
});
