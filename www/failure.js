// What the page does when its WebAssembly module cannot: when it fails to load, or crashes.

/** A second crash this soon after a recovery would only lead to a third. */
const RECOVERY_MS = 10_000;
const root = document.documentElement;
const wasRecovered = history.state === "recovered";
let hasCrashed = false;

/** @param {string} text */
function showNotice(text) {
  const notice = document.getElementById("loading");
  if (!notice) {
    addEventListener("DOMContentLoaded", () => showNotice(text), { once: true });
    return;
  }
  root.removeAttribute("data-ready");
  notice.setAttribute("role", "alert");
  notice.textContent = text;
}

/** Starts again from the address of the last state that was drawn, which holds the user's work. */
function recover() {
  if (hasCrashed) return;
  hasCrashed = true;
  if (root.dataset.drawn === undefined || (wasRecovered && performance.now() < RECOVERY_MS)) {
    showNotice("Switchback has crashed on this input. The address still holds it; remove the part from # on to start afresh.");
    return;
  }
  history.replaceState("recovered", "", `#${root.dataset.drawn}`);
  location.reload();
}

/** @param {unknown} cause */
function reportFailure(cause) {
  if (cause instanceof WebAssembly.RuntimeError) {
    recover();
  } else if (!hasCrashed && !root.hasAttribute("data-ready")) {
    showNotice(
      "Switchback could not load its WebAssembly solver. Reload the page, or try a current browser " +
        `with WebAssembly turned on. (${cause})`,
    );
  }
}

if (typeof WebAssembly === "undefined") {
  showNotice("Switchback needs WebAssembly, which this browser lacks or has turned off.");
} else {
  // In the capturing phase, since the failure of a script to load does not bubble.
  addEventListener("error", (event) => reportFailure(event.error ?? "A file did not load"), true);
  addEventListener("unhandledrejection", (event) => reportFailure(event.reason));
  addEventListener("crash", recover);
}
