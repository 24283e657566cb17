// Says so when the WebAssembly module cannot be loaded, in place of a page that stays blank.

/** @param {unknown} cause */
function reportFailure(cause) {
  if (document.documentElement.hasAttribute("data-ready")) return;
  const notice = document.getElementById("loading");
  if (!notice) {
    addEventListener("DOMContentLoaded", () => reportFailure(cause), { once: true });
    return;
  }
  notice.setAttribute("role", "alert");
  notice.textContent =
    "Switchback could not load its WebAssembly solver. Reload the page, or try a current browser " +
    `with WebAssembly turned on. (${cause})`;
}

// In the capturing phase, since the failure of a script to load does not bubble.
addEventListener("error", (event) => reportFailure(event.message ?? "A file did not load"), true);
addEventListener("unhandledrejection", (event) => reportFailure(event.reason));
