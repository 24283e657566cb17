// What `tools/module.js` writes in place of the import in `switchback.js`.

export type Calls = Record<
  Exclude<keyof typeof import("./types.js"), "default">,
  (first: unknown, second: unknown, third: unknown) => unknown
>;

export const WASM_BASE64: string;

/** wasm-bindgen's loader for `src/bin/module.rs`, which is given its way to read files. */
export function loader(switchbackFiles: (module: string, request: unknown, report: (share: number) => void) => Promise<unknown>): {
  (options: { module_or_path: BufferSource }): Promise<unknown>;
  calls(): Calls;
};
