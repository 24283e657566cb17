# shellcheck shell=bash
# Finds or installs each tool that `dev` needs. npm's versions are pinned in package-lock.json.
# A tool is taken from PATH, or else prebuilt if the machine offers that, and compiled only otherwise.

TRUNK_VERSION=0.21.14
WASM_BINDGEN_VERSION=0.2.129 # Must equal the crate's version in Cargo.toml.
NODE_VERSION=22.23.3 # For machines whose own is too old.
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

# from_conda FOLDER PACKAGE: installs from conda-forge, if the machine has a client for it.
from_conda() {
  local client
  for client in micromamba mamba "${CONDA_EXE:-conda}"; do
    has "$client" || continue
    announce "$2 from conda-forge into $1"
    "$client" create --yes --quiet --prefix "$1" --override-channels --channel conda-forge "$2" >&2 && return
    echo "dev: $client could not install $2" >&2
    rm -rf "$1"
    return 1
  done
  return 1
}

# from_source FOLDER PROGRAM CRATE TIME. Unoptimised, since these tools take longer to build than to run.
from_source() {
  announce "$3 into $1, from its source ($4, once)"
  (cd / && CARGO_PROFILE_DEV_DEBUG=false cargo install --quiet --locked --debug --root "$1" --bin "$2" "$3")
}

# adopt FOLDER PROGRAM...: puts these alone on PATH, since a conda folder has many others.
adopt() {
  local program
  mkdir -p "$1/chosen"
  for program in "${@:2}"; do ln -sf "$1/bin/$program" "$1/chosen"; done
  PATH="$1/chosen:$PATH"
}

is_on_path() { [[ "$("$1" --version 2>/dev/null)" == "$1 $2" ]]; }

need_trunk() {
  local root="$CACHE/trunk-$TRUNK_VERSION"
  is_on_path trunk "$TRUNK_VERSION" && return
  [[ -x "$root/bin/trunk" ]] || from_conda "$root" "trunk=$TRUNK_VERSION" ||
    from_source "$root" trunk "trunk@$TRUNK_VERSION" "about three minutes on two cores"
  adopt "$root" trunk
}

# No registry has this one prebuilt. It is compiled in the background, so call `wait` on
# `bindgen_job` before it is used.
start_wasm_bindgen() {
  local root="$CACHE/wasm-bindgen-$WASM_BINDGEN_VERSION"
  is_on_path wasm-bindgen "$WASM_BINDGEN_VERSION" && return
  if [[ ! -x "$root/bin/wasm-bindgen" ]]; then
    from_source "$root" wasm-bindgen "wasm-bindgen-cli@$WASM_BINDGEN_VERSION" "a minute or two" &
    bindgen_job=$!
  fi
  PATH="$root/bin:$PATH"
}

# The versions that ESLint and Playwright both take.
has_recent_node() {
  has node && node -e '
    const [major, minor] = process.versions.node.split(".").map(Number);
    process.exit(major >= 24 || (major === 22 && minor >= 13) || (major === 20 && minor >= 19) ? 0 : 1);'
}

need_npm() {
  has node && has npm && return
  has apt-get || fail "needs Node.js with npm, or micromamba or conda to install them"
  need_debian_packages nodejs npm
}

# Debian 12 has Node.js 18. Without conda-forge, a newer one comes from npm's `node` package.
need_node() {
  local root="$CACHE/nodejs-$NODE_VERSION" package
  has_recent_node && has npm && return
  if [[ -x "$root/bin/npm" ]] || { [[ ! -x "$root/bin/node" ]] && from_conda "$root" "nodejs=${NODE_VERSION%%.*}"; }; then
    adopt "$root" node npm
    return
  fi
  need_npm
  has_recent_node && return
  # Debian's npm runs under Debian's Node.js alone.
  NPM=("$(command -v node)" "$(command -v npm)")
  if [[ ! -x "$root/bin/node" ]]; then
    package="node-$(node -p '`${process.platform}-${process.arch}`.replace("darwin-arm64", "bin-darwin-arm64")')"
    announce "Node.js $NODE_VERSION from npm into $root, since $(node --version) is too old"
    npm install --prefix "$root" --no-audit --no-fund --ignore-scripts "$package@$NODE_VERSION" >&2
    mkdir -p "$root/bin"
    ln -sf "$root/node_modules/$package/bin/node" "$root/bin"
  fi
  adopt "$root" node
}

need_node_tools() {
  local root NPM=(npm)
  need_node
  root="$CACHE/node-$(cksum <package-lock.json | cut -d ' ' -f 1)"
  if [[ ! -e "$root/complete" ]]; then
    announce "the npm packages of package.json into $root"
    mkdir -p "$root"
    cp package.json package-lock.json "$root"
    "${NPM[@]}" ci --prefix "$root" --no-audit --no-fund --ignore-scripts --loglevel error
    touch "$root/complete"
  fi
  # Node looks for packages beside the scripts. A folder from the user's own `npm ci` stays.
  [[ -d node_modules && ! -L node_modules ]] || ln -sfn "$root/node_modules" node_modules
  PATH="$root/node_modules/.bin:$PATH"
}

# A minimal rustup installation has neither of these.
need_rust_linters() {
  cargo fmt --version &>/dev/null && cargo clippy --version &>/dev/null && return
  has rustup || fail "needs rustfmt and clippy"
  announce "rustfmt and clippy, with rustup"
  rustup component add rustfmt clippy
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

# WebKitGTK has no headless mode, so it needs a display of its own. Neither exists on macOS, where
# WEBKIT_DRIVER is left unset.
need_webkit() {
  local driver="${WEBKIT_DRIVER:-WebKitWebDriver}"
  if ! { has "$driver" && has xvfb-run && has xauth; } && has apt-get; then
    need_debian_packages webkit2gtk-driver xvfb xauth fonts-dejavu-core
  fi
  unset WEBKIT_DRIVER
  if has "$driver" && has xvfb-run; then
    WEBKIT_DRIVER="$(command -v "$driver")"
    export WEBKIT_DRIVER
  fi
}
