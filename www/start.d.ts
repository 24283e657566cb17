/** From the script that wasm-bindgen writes. */
declare function wasm_bindgen(options: { module_or_path: Response | Uint8Array }): Promise<unknown>;

interface Window {
  /** The module in base64, until it has been read. */
  switchbackModule?: string;
  /** What the page's module calls to have a file read or written. */
  switchbackFiles(module: string, request: unknown[], report: (share: number) => void): Promise<unknown>;
}
