// WebKitGTK, which Playwright cannot drive, behind as much of Playwright's interface as the journeys
// use. It speaks plain WebDriver.

import { spawn } from "node:child_process";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

const ELEMENT = "element-6066-11e4-a52e-4f735466cecf";
const PATIENCE_MS = 30_000;
const KEYS = {
  Tab: "\uE004", Enter: "\uE007", Shift: "\uE008", ControlOrMeta: "\uE009", Space: " ", PageDown: "\uE00F",
  ArrowRight: "\uE014",
};

/** Calls `attempt` until it gives something. */
async function until(what, attempt) {
  for (const end = Date.now() + PATIENCE_MS; Date.now() < end; await sleep(25)) {
    const value = await attempt();
    if (value) return value;
  }
  throw new Error(`WebKit has waited in vain for ${what}`);
}

/** Runs in the page: the first element that a locator stands for. */
function find({ selector, name, isExact, text, isVisible }) {
  const roles = { button: "button", link: "a[href]", combobox: "select" };
  const ownText = (label) => [...label.childNodes].filter((node) => node.nodeName !== "SELECT").map((node) => node.textContent).join("");
  const nameOf = (element) => element.ariaLabel ?? (element.labels?.[0] ? ownText(element.labels[0]) : element.textContent);
  const has = (whole, part) => (isExact ? whole.trim() === part : whole.includes(part));
  return [...document.querySelectorAll(roles[selector] ?? selector)].find(
    (element) =>
      (name === undefined || has(nameOf(element), name)) &&
      (text === undefined || element.textContent.replace(/\s+/g, " ").includes(text)) &&
      (!isVisible || element.checkVisibility()),
  );
}

/**
 * Runs in the page: notes errors and input, of which plain WebDriver tells nothing. The window's name
 * holds the notes, since on a site it outlasts the reload that follows a crash.
 */
function keepNotes() {
  const note = (...words) => (window.name = `${window.name}\n${Math.round(performance.now())} ms: ${words.join(" ")}`.slice(-3000));
  console.error = note;
  addEventListener("error", (event) => note(event.message, event.error?.stack), true);
  addEventListener("unhandledrejection", (event) => note(event.reason, event.reason?.stack));
  for (const name of ["click", "change", "toggle"]) {
    addEventListener(name, ({ target }) => note(name, target.nodeName, target.id, target.value ?? target.open), true);
  }
}

/** Runs in the page: how it stands, for the report of a failure. */
function describe() {
  const shown = [...document.querySelectorAll("#loading, #message-text, #status, #rule-count")].filter((element) => element.checkVisibility());
  const arrival = performance.getEntriesByType("navigation")[0]?.type;
  const texts = shown.map((element) => `#${element.id}: ${element.textContent}`);
  return [`Last navigation: ${arrival}. Address: ${location.hash.slice(0, 200)}`, ...texts, window.name].join("\n");
}

class Locator {
  constructor(page, query) {
    Object.assign(this, { page, query });
  }

  toString = () => JSON.stringify(this.query);
  first = () => this;
  filter = ({ hasText, visible }) => new Locator(this.page, { ...this.query, text: hasText, isVisible: visible });
  waitFor = () => until(this, () => this.page.evaluate(find, this.query));
  evaluate = async (task, input) => this.page.evaluate(task, await this.waitFor(), input);
  textContent = () => this.evaluate((element) => element.textContent);
  inputValue = () => this.evaluate((element) => element.value);
  focus = () => this.evaluate((element) => element.focus());
  boundingBox = () => this.evaluate((element) => element.getBoundingClientRect().toJSON());
  scrollIntoViewIfNeeded = () => this.evaluate((element) => element.scrollIntoView({ block: "nearest" }));
  press = (key) => this.focus().then(() => this.page.keyboard.press(key));
  setInputFiles = async (text) => this.page.send(`element/${(await this.waitFor())[ELEMENT]}/value`, { text });

  async click() {
    await until(`${this} to be enabled`, () => this.evaluate((element) => !element.disabled));
    // The driver does not always scroll the box that an element lies in.
    await this.scrollIntoViewIfNeeded();
    await this.page.send(`element/${(await this.waitFor())[ELEMENT]}/click`, {});
  }

  /** By its value, or by `{ label }`. */
  async selectOption(wanted) {
    const option = await this.evaluate((select, wanted) => [...select.options].find((option) => option.value === wanted || option.label === wanted.label), wanted);
    await this.page.send(`element/${option[ELEMENT]}/click`, {});
  }
}

class Page {
  constructor(send) {
    this.send = send;
    const act = (type, actions) => send("actions", { actions: [{ type, id: type, actions }] });
    const stroke = (keys) => [...keys.map((value) => ({ type: "keyDown", value })), ...keys.reverse().map((value) => ({ type: "keyUp", value }))];
    this.keyboard = {
      press: (chord) => act("key", stroke(chord.split("+").map((key) => KEYS[key] ?? key))),
      type: (text) => act("key", [...text].flatMap((key) => stroke([key]))),
    };
    this.mouse = {
      move: (x, y) => act("pointer", [{ type: "pointerMove", x: Math.round(x), y: Math.round(y) }]),
      down: () => act("pointer", [{ type: "pointerDown", button: 0 }]),
      up: () => act("pointer", [{ type: "pointerUp", button: 0 }]),
    };
  }

  goto = (url) => this.send("url", { url }).then(() => this.evaluate(keepNotes));
  reload = () => this.send("refresh", {}).then(() => this.evaluate(keepNotes));
  evaluate = (task, ...args) => this.send("execute/sync", { script: `return (${task})(...arguments)`, args });
  waitForFunction = (test, input) => until(test, () => this.evaluate(`(input) => Boolean((${test})(input))`, input));
  locator = (selector, { hasText } = {}) => new Locator(this, { selector, text: hasText });
  getByRole = (selector, { name, exact }) => new Locator(this, { selector, name, isExact: exact, isVisible: true });
  getByLabel = (name, { exact }) => new Locator(this, { selector: "input, select, [aria-label]", name, isExact: exact });

  /** Makes all later calls go to the page in the first frame. */
  enterFrame = () => this.send("frame", { id: 0 });
}

function freePort() {
  return new Promise((resolve) => {
    const server = createServer().listen(0, "127.0.0.1", () => {
      const { port } = server.address();
      server.close(() => resolve(port));
    });
  });
}

export async function launchWebKit() {
  const port = await freePort();
  const env = {
    ...process.env,
    // Its own sandbox cannot start in a container, and it opens nothing but the build.
    WEBKIT_DISABLE_SANDBOX_THIS_IS_DANGEROUS: "1",
    WEBKIT_DISABLE_COMPOSITING_MODE: "1",
    // Compiling in the background corrupts running WebAssembly now and then: see "Tests" in docs/architecture.md.
    JSC_useConcurrentJIT: "0",
  };
  // Xvfb would reset whenever a browser leaves, and turn away the next if that came too soon.
  const command = ["--auto-servernum", "--server-args=-screen 0 1600x1200x24 -noreset", process.env.WEBKIT_DRIVER, `--port=${port}`];
  const driver = spawn("xvfb-run", command, { env, detached: true, stdio: "ignore" });
  const call = async (path, body, method = "POST") => {
    const response = await fetch(`http://127.0.0.1:${port}/${path}`, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit refused ${path.split("/").pop()}: ${value.error}. ${value.message}`);
    return value;
  };
  await until("its driver", () => call("status", undefined, "GET").catch(() => null));

  async function newContext({ viewport }) {
    const { sessionId } = await call("session", { capabilities: {} });
    const page = new Page((path, body) => call(`session/${sessionId}/${path}`, body));
    await page.send("window/rect", viewport);
    const [across, down] = await page.evaluate(() => [outerWidth - innerWidth, outerHeight - innerHeight]);
    await page.send("window/rect", { width: viewport.width + across, height: viewport.height + down });
    return { newPage: () => page, describe: () => page.evaluate(describe), close: () => call(`session/${sessionId}`, undefined, "DELETE") };
  }
  return { newContext, close: () => process.kill(-driver.pid) };
}
