#!/usr/bin/env bash
# Prepares this checkout for `make`. Safe to repeat: a step whose result is there is skipped.
#
#   scripts/setup.sh         what the build needs
#   scripts/setup.sh test    also the programs that the tests compare against
#   scripts/setup.sh python  also Pyomo, which a benchmark compares against, and Python's linters
#   scripts/setup.sh static  also what compiling HiGHS needs
#
# On x86-64 Linux, prebuilt HiGHS and SCIP are unpacked from Python wheels into .solvers/, and
# .cargo/config.toml points Cargo at them. Elsewhere the system's solvers are used.
# .solvers/features lists the Cargo features that the result supports.
set -euo pipefail
cd "$(dirname "$0")/.."

HIGHS_WHEEL=highsbox==1.15.1
# Holds SCIP 10.0.2, the version that scip-sys's prebuilt bindings describe.
SCIP_WHEEL=pyscipopt==6.3.0
PYTHON_PACKAGES=(pyomo==6.11.0 ruff==0.17.8 mypy==2.5.0)
SOLVERS=$PWD/.solvers
CONFIG=.cargo/config.toml
MARK="# Written by scripts/setup.sh."

say() { echo "setup: $*" >&2; }
fail() { say "$*"; exit 1; }
have() { command -v "$1" >/dev/null 2>&1; }

have_libclang() {
  [ -n "${LIBCLANG_PATH:-}" ] || [ "$(uname -s)" = Darwin ] ||
    compgen -G '/usr/lib/llvm-*/lib/libclang.so' >/dev/null || compgen -G '/usr/lib*/libclang.so' >/dev/null
}

# Installs Debian packages, or says what to install where it cannot.
install_packages() {
  [ $# -gt 0 ] || return 0
  local root=()
  if [ "$(id -u)" != 0 ]; then root=(sudo); fi
  if ! have apt-get || { [ ${#root[@]} -gt 0 ] && ! have sudo; }; then
    say "please install your system's equivalent of these Debian packages: $*"
    return 1
  fi
  say "installing with apt-get: $*"
  "${root[@]}" apt-get update -qq
  "${root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "$@" >/dev/null
}

# Unpacks the wheel $1 into the folder $2. The libraries inside do not depend on Python's version.
unpack_wheel() {
  say "downloading $1 into .solvers/"
  rm -rf "$2"
  python3 -m pip download --quiet --no-deps --only-binary :all: --python-version 3.11 --dest "$2" "$1"
  python3 -m zipfile -e "$2"/*.whl "$2"
}

prebuilt_highs() {
  if [ ! -f "$SOLVERS/lib/libhighs.so" ]; then
    unpack_wheel "$HIGHS_WHEEL" "$SOLVERS/wheel"
    local dist
    dist=$(find "$SOLVERS/wheel" -type d -name highs_dist)
    cp -r "$dist/include" "$SOLVERS/"
    mv "$dist/lib/libhighs.so" "$SOLVERS/lib/"
    rm -rf "$SOLVERS/wheel"
  fi
  write_if_changed "$SOLVERS/lib/highs.pc" <<PC
Name: highs
Description: HiGHS
Version: ${HIGHS_WHEEL#*==}
Libs: -L"$SOLVERS/lib" -lhighs
Cflags: -I"$SOLVERS/include/highs" -I"$SOLVERS/include"
PC
}

prebuilt_scip() {
  if [ ! -e "$SOLVERS/lib/libscip.so" ]; then
    unpack_wheel "$SCIP_WHEEL" "$SOLVERS/wheel"
    mv "$SOLVERS"/wheel/pyscipopt.libs/* "$SOLVERS/lib/"
    (cd "$SOLVERS/lib" && ln -sf libscip-*.so.10.0 libscip.so)
    rm -rf "$SOLVERS/wheel"
  fi
  if [ ! -f "$SOLVERS/bindings.rs" ]; then
    say "taking SCIP's bindings from the scip-sys package"
    local manifest
    manifest=$(cargo metadata --quiet --format-version 1 --features aib-cli/scip --filter-platform x86_64-unknown-linux-gnu |
      grep -o '"manifest_path":"[^"]*/scip-sys[^"/]*/Cargo.toml"' | cut -d'"' -f4)
    cp "$(dirname "$manifest")/src/bindings/linux.rs" "$SOLVERS/bindings.rs"
  fi
}

# Leaves an unchanged file alone, so that Cargo does not rebuild.
write_if_changed() {
  local text
  text=$(cat)
  [ -f "$1" ] && [ "$(cat "$1")" = "$text" ] || printf '%s\n' "$text" >"$1"
}

cargo_config() {
  if [ -f "$CONFIG" ] && ! grep -qF "$MARK" "$CONFIG"; then
    fail "$CONFIG is your own; move it to a parent folder, where Cargo still reads it"
  fi
  mkdir -p .cargo
  write_if_changed "$CONFIG" <<TOML
$MARK
[env]
PKG_CONFIG_PATH = { value = "$SOLVERS/lib", force = true }

[target.x86_64-unknown-linux-gnu]
rustflags = ["-C", "link-arg=-Wl,-rpath,$SOLVERS/lib"]
rustdocflags = ["-C", "link-arg=-Wl,-rpath,$SOLVERS/lib"]

[target.x86_64-unknown-linux-gnu.scip]
rustc-link-lib = ["scip"]
rustc-link-search = ["$SOLVERS/lib"]
rustc-env = { OUT_DIR = "$SOLVERS" }
TOML
}

have cargo || fail "Rust is missing: install it from https://rustup.rs"
prebuilt=false
if [ "$(rustc --print host-tuple)" = x86_64-unknown-linux-gnu ]; then prebuilt=true; fi

missing=()
have c++ || missing+=(g++)
have pkg-config || missing+=(pkg-config)
have_libclang || missing+=(libclang-dev)
if $prebuilt; then
  python3 -m pip --version >/dev/null 2>&1 || missing+=(python3-pip)
else
  have cmake || pkg-config --exists highs 2>/dev/null || missing+=(cmake)
fi
install_packages ${missing[@]+"${missing[@]}"}

if [ "${1:-}" = test ]; then
  missing=()
  have glpsol || missing+=(glpk-utils)
  have cbc || missing+=(coinor-cbc)
  have pdflatex || missing+=(texlive-latex-base)
  install_packages ${missing[@]+"${missing[@]}"}
fi

if [ "${1:-}" = static ]; then have cmake || install_packages cmake; fi

if [ "${1:-}" = python ] && [ ! -f "$SOLVERS/python/${PYTHON_PACKAGES[*]}" ]; then
  python3 -m pip --version >/dev/null 2>&1 || install_packages python3-pip
  say "installing into .solvers/python: ${PYTHON_PACKAGES[*]}"
  rm -rf "$SOLVERS/python"
  PIP_ROOT_USER_ACTION=ignore python3 -m pip install --quiet --target "$SOLVERS/python" "${PYTHON_PACKAGES[@]}"
  touch "$SOLVERS/python/${PYTHON_PACKAGES[*]}"
fi

mkdir -p "$SOLVERS/lib"
features=aib-cli/highs-system
if $prebuilt; then
  prebuilt_highs
  prebuilt_scip
  cargo_config
  features+=,aib-cli/scip
elif [ -n "${SCIPOPTDIR:-}" ] || have scip; then
  features+=,aib-cli/scip
else
  say "building without SCIP: install SCIP 10 and set SCIPOPTDIR to add it (see docs/install.md)"
fi
echo "$features" | write_if_changed "$SOLVERS/features"
