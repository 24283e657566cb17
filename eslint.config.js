import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist/", "target/"] },
  js.configs.recommended,
  { files: ["www/**"], languageOptions: { globals: globals.browser } },
  { files: ["tools/**"], languageOptions: { globals: globals.node } },
  {
    // Tests run in Node and send functions to the page.
    files: ["tests/**"],
    languageOptions: { globals: { ...globals.node, ...globals.browser, switchback: "readonly" } },
  },
];
