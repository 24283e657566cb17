#!/usr/bin/env bash
# modules.sh FEATURE PROGRAM... Builds modules other than the page's own, and writes each with its
# loader to where `tools/inline.js` reads them.
set -euo pipefail
target="${CARGO_TARGET_DIR:-target}"
folder="$target/module"

for program in "${@:2}"; do
  cargo build --locked --release --target wasm32-unknown-unknown --features "$1" --bin "switchback-$program"
  wasm-bindgen --target no-modules --no-typescript --out-dir "$folder" --out-name "$program" \
    "$target/wasm32-unknown-unknown/release/switchback-$program.wasm"
  # Like functions side by side compress better.
  wasm-opt -O1 --reorder-functions-by-name --enable-simd --enable-bulk-memory --enable-nontrapping-float-to-int \
    "$folder/${program}_bg.wasm" -o "$folder/${program}_bg.wasm"
done
