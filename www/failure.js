// What the page does when its WebAssembly module cannot: when it fails to load, or crashes.

"use strict";

{
  const MARK = "recovered";
  const root = document.documentElement;
  /** The same crash may come again at any time, so only the first leads to a reload unasked. */
  const wasRecovered = history.state === MARK;
  let hasCrashed = false;

  /** Starts again from the address of the last state that was drawn, which holds the user's work. */
  const restart = () => {
    history.replaceState(MARK, "", root.dataset.drawn === undefined ? undefined : `#${root.dataset.drawn}`);
    location.reload();
  };

  const startAfresh = () => {
    try {
      // The journal may hold what has led to the crash.
      sessionStorage.removeItem("switchback-journal");
    } finally {
      location.assign(location.pathname + location.search);
    }
  };

  /** @param {string} text */
  const showNotice = (text) => {
    const [notice, choices] = ["loading", "restart"].map((id) => document.getElementById(id));
    if (!notice || !choices) {
      addEventListener("DOMContentLoaded", () => showNotice(text), { once: true });
      return;
    }
    root.removeAttribute("data-ready");
    document.querySelectorAll("dialog").forEach((dialog) => dialog.close());
    notice.setAttribute("role", "alert");
    notice.textContent = text;
    choices.hidden = !hasCrashed;
    choices.firstElementChild?.addEventListener("click", restart);
    choices.lastElementChild?.addEventListener("click", startAfresh);
  };

  const recover = () => {
    if (hasCrashed) return;
    hasCrashed = true;
    // The notice comes first, so that it stands if the browser refuses the mark.
    showNotice("Switchback has crashed. The address still holds your work, as it was last drawn.");
    if (root.dataset.drawn !== undefined && !wasRecovered) restart();
  };

  /** @param {unknown} cause */
  const reportFailure = (cause) => {
    if (cause instanceof WebAssembly.RuntimeError) {
      recover();
    } else if (!hasCrashed && !root.hasAttribute("data-ready")) {
      showNotice(
        "Switchback could not load its WebAssembly solver. Reload the page, or try a current browser " +
          `with WebAssembly turned on. (${cause})`,
      );
    }
  };

  /** @param {ErrorEvent} event */
  const onError = (event) => {
    // `start.js` has another way to the module if the preload fails.
    if (event.target instanceof HTMLLinkElement && event.target.rel === "preload") return;
    // A sandbox hides what its scripts have thrown, and the module's are the only ones.
    if (origin === "null" && event.message?.startsWith("Script error")) recover();
    else reportFailure(event.error ?? "A file did not load");
  };

  if (typeof WebAssembly === "undefined") {
    showNotice("Switchback needs WebAssembly, which this browser lacks or has turned off.");
  } else {
    // In the capturing phase, since the failure of a script to load does not bubble.
    addEventListener("error", onError, true);
    addEventListener("unhandledrejection", (event) => reportFailure(event.reason));
    addEventListener("crash", recover);
    // A module that has crashed must not save the state that it crashed in.
    for (const name of ["beforeunload", "pagehide", "visibilitychange"]) {
      addEventListener(name, (event) => hasCrashed && event.stopImmediatePropagation(), true);
    }
  }
}
