# shellcheck shell=bash
# Finds or installs each tool that `dev` needs. npm's versions are pinned in package-lock.json.

TRUNK_VERSION=0.21.14
WASM_BINDGEN_VERSION=0.2.129 # Must equal the crate's version in Cargo.toml.
DEBIAN_RUST=(rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web lld-22 gcc libc6-dev)

CACHE="${SWITCHBACK_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/switchback}"
WASM_ENV=(RUST_BACKTRACE=0)

announce() { echo "dev: installing $*" >&2; }
has() { command -v "$1" >/dev/null; }

fail() {
  echo "dev: $*" >&2
  exit 1
}

# Runs a command with the settings that a WebAssembly build needs.
for_wasm() { env "${WASM_ENV[@]}" "$@"; }

need_debian_packages() {
  local package missing=() as_root=()
  for package in "$@"; do
    [[ "$(dpkg-query -W -f='${Status}' "$package" 2>/dev/null)" == *"ok installed" ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  announce "Debian packages: ${missing[*]}"
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

has_wasm_target() {
  has rustc && [[ -d "$(rustc --print target-libdir --target wasm32-unknown-unknown 2>/dev/null)" ]]
}

# Debian's compiler has no `std` for WebAssembly, but has its source, from which Cargo builds one.
use_debian_rust() {
  has apt-get || fail "needs Rust with the wasm32-unknown-unknown target. Install rustup from https://rustup.rs"
  need_debian_packages "${DEBIAN_RUST[@]}"
  # Links to these tools alone, so that the rest of /usr/bin does not shadow the user's PATH.
  mkdir -p "$CACHE/debian-rust"
  ln -sf /usr/bin/{cargo,rustc,rustdoc,rustfmt,cargo-fmt,cargo-clippy,clippy-driver} "$CACHE/debian-rust"
  ln -sf /usr/bin/lld-22 "$CACHE/debian-rust/rust-lld"
  PATH="$CACHE/debian-rust:$PATH"
  WASM_ENV+=(RUSTC_BOOTSTRAP=1 "CARGO_UNSTABLE_BUILD_STD=std,panic_abort")
}

need_wasm_toolchain() {
  [[ -z "${toolchain_is_chosen:-}" ]] || return 0
  toolchain_is_chosen=1
  if [[ "${SWITCHBACK_TOOLCHAIN:-}" != debian ]]; then
    has_wasm_target && return
    # A fallback that has been set up once is kept, so rustup is not asked on every run.
    if has rustup && [[ ! -x "$CACHE/debian-rust/cargo" ]]; then
      announce "the wasm32-unknown-unknown target, with rustup"
      rustup target add wasm32-unknown-unknown && has_wasm_target && return
      echo "dev: rustup could not add the target; trying Debian's packages" >&2
    fi
  fi
  use_debian_rust
}

# need_crate PROGRAM CRATE VERSION. Unoptimised, since these tools take longer to build than to run.
need_crate() {
  local root="$CACHE/$1-$3"
  [[ "$("$1" --version 2>/dev/null)" != "$1 $3" ]] || return 0
  if [[ ! -x "$root/bin/$1" ]]; then
    announce "$1 $3 into $root (a few minutes, once)"
    (cd / && cargo install --locked --debug --root "$root" --bin "$1" "$2@$3")
  fi
  PATH="$root/bin:$PATH"
}

need_trunk() {
  need_crate wasm-bindgen wasm-bindgen-cli "$WASM_BINDGEN_VERSION"
  need_crate trunk trunk "$TRUNK_VERSION"
}

need_node_tools() {
  if ! has node || ! has npm; then
    has apt-get || fail "needs Node.js 20.19 or later, with npm"
    need_debian_packages nodejs npm
  fi
  local root
  root="$CACHE/node-$(cksum <package-lock.json | cut -d ' ' -f 1)"
  if [[ ! -e "$root/complete" ]]; then
    announce "the npm packages of package.json into $root"
    mkdir -p "$root"
    cp package.json package-lock.json "$root"
    npm ci --prefix "$root" --no-audit --no-fund --ignore-scripts
    touch "$root/complete"
  fi
  # Node looks for packages beside the scripts. A folder from the user's own `npm ci` stays.
  [[ -d node_modules && ! -L node_modules ]] || ln -sfn "$root/node_modules" node_modules
  PATH="$root/node_modules/.bin:$PATH"
}

# need_browser VARIABLE PACKAGE NAME...: exports the path of the first of the names that is there.
need_browser() {
  local name
  for name in "${!1:-}" "${@:3}"; do
    if [[ -n "$name" ]] && has "$name"; then
      export "$1=$(command -v "$name")"
      return
    fi
  done
  has apt-get || fail "needs $2. Install it, or set $1 to its path"
  need_debian_packages "$2" fonts-dejavu-core
  export "$1=/usr/bin/$2"
}

need_chromium() {
  need_browser CHROMIUM chromium chromium chromium-browser google-chrome \
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"
}

need_firefox() {
  need_browser FIREFOX firefox-esr firefox firefox-esr /Applications/Firefox.app/Contents/MacOS/firefox
}
