// What `tools/inline.js` writes in place of the import in `files.js`.

export const WASM_BASE64: string;

/** A new copy of wasm-bindgen's loader for `src/bin/files.rs` or `src/bin/tables.rs`. */
export function loader(): {
  (options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  serve(request: unknown, report: (share: number) => void): unknown;
};
