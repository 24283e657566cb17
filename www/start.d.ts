/** From the script that wasm-bindgen writes. */
declare function wasm_bindgen(options: { module_or_path: Response | Uint8Array }): Promise<unknown>;

interface Window {
  /** The module in base64, until it has been read. */
  switchbackModule?: string;
  /** What the page's module calls to have a binary file read or written. */
  switchbackFiles(request: unknown): Promise<unknown>;
  /** From the script of that module, if it has been run on the page. */
  serveSwitchbackFiles?(request: unknown): Promise<unknown>;
}
