// Every list that a user can make long: what ten times as much costs, and how soon too much is refused.

import { amount, row } from "./report.js";

/** Runs in the page. Each maker prepares an input of size n, and returns the work to be timed. */
function install() {
  const times = (n, item) => Array.from({ length: n }, (_, i) => item(i));
  const wave = (n) => new Float64Array(n).map((_, i) => Math.round(500 + 400 * Math.sin(i / 50)) / 1000);
  const windowed = (n, rules) => ({
    controls: [{ relaxed: wave(20_000), maxSwitches: 8, fixed: times(n, (i) => ({ from: i % 5000, to: 10_000 + (i % 4000), on: true })), ...rules }],
  });
  const call = (name, input, options) => () => switchback[name](input, options);
  const file = (text) => call("readTable", new TextEncoder().encode(text));
  const shown = (problem, isShown = () => true) => async () => {
    await switchback.load(problem);
    while (!isShown()) await new Promise(requestAnimationFrame);
  };
  const modes = Array(4).fill({ relaxed: Array(400).fill(0.25), maxSwitches: 2 });
  window.makers = {
    "windows, solve": (n) => call("solve", windowed(n)),
    "windows, toLp": (n) => call("toLp", windowed(n)),
    "windows, on the page": (n) => shown(windowed(n)),
    "windows, a conflict among them": (n) => shown(windowed(n, { maxUp: 100 }), () => document.getElementById("conflict").children.length === 2),
    "windows, in a saved file": (n) => file(JSON.stringify(windowed(n), (_, value) => (ArrayBuffer.isView(value) ? [...value] : value))),
    "forbidden transitions, toLp": (n) => call("toLp", { coupling: "sos1", controls: modes, forbiddenTransitions: times(n, (i) => [i % 3, 3]) }),
    "characters of a name, on the page": (n) => shown({ controls: Array(4).fill({ name: "é".repeat(n), relaxed: [0.5] }) }),
    "values, toLp": (n) => call("toLp", { controls: [{ relaxed: wave(n), maxSwitches: 8, minUp: 5 }] }),
    "values, in a saved file": (n) => file(JSON.stringify({ controls: Array(4).fill({ relaxed: [...wave(n / 4)] }) })),
    "limits of a trade-off": (n) => call("tradeoff", { controls: [{ relaxed: wave(200) }] }, { upTo: n }),
    "rows of a table": (n) => file(`t,q\n${times(n, (i) => `${i},0.5`).join("\n")}`),
    "values on a named line, quoted": (n) => file(`pump\n${times(n, (i) => `"0,${i % 997}"`).join(";")}`),
    "empty lines": (n) => file(`0.5${"\n".repeat(n - 2)}0.25`),
    "bytes of a file of brackets": (n) => file("[".repeat(n)),
    "bytes of one cell": (n) => file(`t,q\n0,0.5\n1,${"1".repeat(n - 12)}`),
  };
}

/** Each with its limit. Those that are no table are refused at any size. */
const LISTS = {
  "windows, solve": 100_000,
  "windows, toLp": 100_000,
  "windows, on the page": 100_000,
  "windows, a conflict among them": 100_000,
  "windows, in a saved file": 100_000,
  "forbidden transitions, toLp": 10_000,
  "characters of a name, on the page": 100_000,
  "values, toLp": 250_000,
  "values, in a saved file": 4_000_000,
  "limits of a trade-off": 1_000_000,
  "rows of a table": 1_000_000,
  "values on a named line, quoted": 1_000_000,
  "empty lines": 3_000_000,
  "bytes of a file of brackets": 64 * 2 ** 20,
  "bytes of one cell": 64 * 2 ** 20,
};

/** On a new page: the time, the growth of the modules' memory, and the message of a refusal. */
async function measure(open, name, size) {
  const page = await open();
  await page.evaluate(install);
  await page.waitForTimeout(500);
  const figures = await page.evaluate(async ([name, size]) => {
    const work = window.makers[name](size);
    // The memory of a file's reader can only be seen if that runs on the page's thread.
    const [instantiate, readers] = [WebAssembly.instantiate, []];
    window.Worker = undefined;
    WebAssembly.instantiate = async (...inputs) => {
      const instance = await instantiate(...inputs);
      readers.push(instance.exports.memory);
      return instance;
    };
    const total = () => readers.reduce((sum, { buffer }) => sum + buffer.byteLength, window.wasmMemory.buffer.byteLength);
    const [bytes, start] = [total(), performance.now()];
    const refusal = await (async () => void (await work()))().catch((error) => error.message);
    return { ms: performance.now() - start, mb: (total() - bytes) / 1e6, refusal };
  }, [name, size]);
  await page.context().close();
  return figures;
}

async function growth(open) {
  for (const [name, limit] of Object.entries(LISTS)) {
    const [tenth, whole] = [await measure(open, name, Math.round(limit / 10)), await measure(open, name, limit)];
    if (whole.refusal && !name.startsWith("bytes")) throw new Error(`${name}: ${whole.refusal}`);
    row(`${name}: time`, whole.ms / tenth.ms, { unit: "times", target: 20, note: `${amount(tenth.ms)}, ${amount(whole.ms)}` });
    // Memory grows in pages, and a little of it is free from the start.
    row("  memory", whole.mb / Math.max(tenth.mb, 2), { unit: "times", target: 20, note: `${amount(tenth.mb, "MB")}, ${amount(whole.mb, "MB")}` });
  }
}

async function refusals(open) {
  for (const [name, limit] of Object.entries(LISTS)) {
    const times = [];
    for (const factor of [1.1, 3]) {
      const { ms, refusal } = await measure(open, name, 4 * Math.round((factor * limit) / 4));
      if (!/limit|must be/.test(refusal)) throw new Error(`${name}, ${factor} times the limit: ${refusal ?? "not refused"}`);
      times.push(ms);
    }
    row(name, Math.max(...times), { target: 1000 });
  }
}

export const sections = { "long lists, from a tenth of the limit to all of it": growth, "long lists, refused": refusals };
