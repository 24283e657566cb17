// What `tools/files.js` writes in place of the import in `files.js`.

export const WASM_BASE64: string;

/** A new copy of wasm-bindgen's loader for `src/bin/files.rs`. */
export function loader(): {
  (options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  serve(request: unknown): unknown;
};
