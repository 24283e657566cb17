/** From the script that wasm-bindgen writes. */
declare function wasm_bindgen(options: { module_or_path: Response | Uint8Array }): Promise<unknown>;

/** What `tools/teaching.js` writes: the markup of each page by its name, and a font in base64. */
interface Teaching {
  texts: Record<string, string>;
  font: string;
}

interface Window {
  /** The module in base64, until it has been read. */
  switchbackModule?: string;
  /** The functions that the module's first part imports from its second, given the exports of the first. */
  switchbackLate(firstPart: () => WebAssembly.Exports): object;
  /** What the page's module calls to have a file read or written. */
  switchbackFiles(module: string, request: unknown[], report: (share: number) => void): Promise<unknown>;
}
