# shellcheck shell=bash
# The part of setup.sh that finds or fetches HiGHS and SCIP, and points Cargo at them.
#
#   HiGHS  the system's, or conda-forge's, or else Cargo compiles it
#   SCIP   the system's, or conda-forge's, or that in its makers' wheel, or else none

# The oldest HiGHS that the backend is tested on, and the SCIP that russcip is written for.
HIGHS_LEAST=1.15
SCIP_MAJOR=10
CONDA_HIGHS=highs=1.15.1
CONDA_SCIP=scip=10.0.3
# Holds SCIP 10.0.2, the version that scip-sys's prebuilt bindings describe.
SCIP_WHEEL=pyscipopt==6.3.0
CONDA=$SOLVERS/conda
WHEEL=$SOLVERS/wheel
CONFIG=.cargo/config.toml
MARK="# Written by scripts/setup.sh."
HOST=$(rustc --print host-tuple)

# The folders of the shared libraries and of highs.pc, and the one with SCIP's include/ and lib/.
# Each stays empty until it is found.
highs_lib='' highs_pc='' scip_lib='' scip_prefix=''

# Leaves an unchanged file alone, so that Cargo does not rebuild.
write_if_changed() {
  local text
  text=$(cat)
  mkdir -p "$(dirname "$1")"
  [ -f "$1" ] && [ "$(cat "$1")" = "$text" ] || printf '%s\n' "$text" >"$1"
}

# Prints the shared library $2 in the folder $1, or fails.
library() {
  local file
  for file in "$1/lib$2.so" "$1/lib$2.dylib"; do
    if [ -f "$file" ]; then echo "$file" && return; fi
  done
  return 1
}

system_highs() {
  pkg-config --exists highs 2>/dev/null || return 0
  local folder
  folder=$(pkg-config --variable=libdir highs)
  if pkg-config --atleast-version="$HIGHS_LEAST" highs && library "$folder" highs >/dev/null; then
    highs_lib=$folder highs_pc=$(pkg-config --variable=pcfiledir highs)
  else
    say "passing over the system's HiGHS: it is not a shared library of $HIGHS_LEAST or later"
  fi
}

# Looks where scip-sys does, which then derives the bindings from that SCIP's own headers.
system_scip() {
  local prefix folder file folders
  for prefix in "${SCIPOPTDIR:-}" "${CONDA_PREFIX:-}" /usr /usr/local /opt/local /opt/homebrew; do
    [ -n "$prefix" ] && [ -f "$prefix/include/scip/scip.h" ] || continue
    folders=("$prefix/lib")
    if [ "$prefix" = /usr ]; then folders+=(/usr/lib64 /usr/lib/*-linux-*); fi
    for folder in "${folders[@]}"; do
      # Persistent models call SCIP's LP interface, which not every build exports.
      if file=$(library "$folder" scip) && grep -qa SCIPlpiSolveDual "$file" &&
        grep -qsE "define +SCIP_VERSION_MAJOR +$SCIP_MAJOR\$" "$prefix/include/scip/config.h"; then
        scip_prefix=$(cd "$prefix" && pwd) scip_lib=$(cd "$folder" && pwd)
        return
      fi
    done
    say "passing over the SCIP in $prefix: it is not a shared library of $SCIP_MAJOR with its LP interface"
  done
}

# Makes $CONDA hold these packages, or fails. The stamp has the path, which an environment keeps.
conda_install() {
  local stamp="$CONDA $*" program
  if [ "$(cat "$CONDA/stamp" 2>/dev/null)" = "$stamp" ]; then return; fi
  for program in micromamba mamba conda; do
    have "$program" || continue
    say "installing from conda-forge into .solvers/${CONDA#"$SOLVERS"/}, with $program: $*"
    rm -rf "$CONDA"
    if "$program" create --yes --quiet --prefix "$CONDA" --override-channels --channel conda-forge "$@" >&2; then
      echo "$stamp" >"$CONDA/stamp"
      return
    fi
    say "$program failed"
  done
  rm -rf "$CONDA"
  return 1
}

conda_solvers() {
  local packages=()
  [ -n "$highs_lib" ] || packages+=("$CONDA_HIGHS")
  [ -n "$scip_lib" ] || packages+=("$CONDA_SCIP")
  [ ${#packages[@]} -gt 0 ] && conda_install "${packages[@]}" || return 0
  if [ -z "$scip_lib" ]; then scip_prefix=$CONDA scip_lib=$CONDA/lib; fi
  if [ -z "$highs_lib" ]; then conda_highs "$SOLVERS/pkgconfig"; fi
}

# Takes the HiGHS in $CONDA, and describes it in the folder $1. The environment's own folder would
# offer its other libraries to every crate.
conda_highs() {
  highs_lib=$CONDA/lib highs_pc=$1
  write_if_changed "$highs_pc/highs.pc" <<PC
Name: highs
Description: HiGHS
Version: ${CONDA_HIGHS#*=}
Libs: -L"$CONDA/lib" -lhighs
Cflags: -I"$CONDA/include/highs"
PC
}

# The wheel has no headers, so the bindings are those that scip-sys ships.
wheel_scip() {
  scip_lib=$WHEEL/lib
  if [ "$(cat "$WHEEL/stamp" 2>/dev/null)" = "$SCIP_WHEEL" ]; then return; fi
  python3 -m pip --version >/dev/null 2>&1 || install_packages python3-pip
  say "downloading $SCIP_WHEEL into .solvers/wheel"
  rm -rf "$WHEEL"
  # The libraries inside do not depend on Python's version.
  python3 -m pip download --quiet --no-deps --only-binary :all: --python-version 3.11 --dest "$WHEEL/all" "$SCIP_WHEEL"
  python3 -m zipfile -e "$WHEEL"/all/*.whl "$WHEEL/all"
  mv "$WHEEL/all/pyscipopt.libs" "$scip_lib"
  rm -rf "$WHEEL/all"
  (cd "$scip_lib" && ln -s libscip-*.so.10.0 libscip.so)
  local manifest
  manifest=$(cargo metadata --quiet --format-version 1 --features aib-cli/scip --filter-platform "$HOST" |
    grep -o '"manifest_path":"[^"]*/scip-sys[^"/]*/Cargo.toml"' | cut -d'"' -f4)
  cp "$(dirname "$manifest")/src/bindings/linux.rs" "$WHEEL/bindings.rs"
  echo "$SCIP_WHEEL" >"$WHEEL/stamp"
}

# The flags that let programs find the libraries, as the items of a TOML array.
link_flags() {
  local folder own='' others=''
  for folder in "$highs_lib" "$scip_lib"; do
    case $folder in '' | /usr/lib | /usr/lib64 | /usr/lib/*-linux-*) continue ;; esac
    local rpath="\"-C\", \"link-arg=-Wl,-rpath,$folder\", "
    if [ "$highs_lib" = "$scip_lib" ]; then
      own=$rpath
    elif [ -z "$own" ] && [ -f "$folder/libstdc++.so.6" ]; then
      # A process loads one libstdc++, for the first library that asks. If that were the other
      # solver, this one would get the system's, which is too old. So the program itself asks.
      own="$rpath\"-C\", \"link-arg=-Wl,--push-state,--no-as-needed,$folder/libstdc++.so.6,--pop-state\", "
    else
      others+=$rpath
    fi
  done
  local flags=$own$others
  echo "${flags%, }"
}

# Cargo's configuration, with the link flags $1.
cargo_config() {
  local flags=$1
  echo "$MARK"
  echo "[env]"
  if [ -n "$highs_pc" ]; then echo "PKG_CONFIG_PATH = { value = \"$highs_pc\", force = true }"; fi
  if [ -n "$scip_prefix" ]; then echo "SCIPOPTDIR = { value = \"$scip_prefix\", force = true }"; fi
  if [ -n "$flags" ]; then
    printf '\n[target.%s]\nrustflags = [%s]\nrustdocflags = [%s]\n' "$HOST" "$flags" "$flags"
  fi
  if [ "$scip_lib" = "$WHEEL/lib" ]; then
    cat <<TOML

[target.$HOST.scip]
rustc-link-lib = ["scip"]
rustc-link-search = ["$scip_lib"]
rustc-env = { OUT_DIR = "$WHEEL" }
TOML
  fi
}

# Writes the features that the solvers allow to the file $1.
write_features() {
  local features=aib-cli/highs-system
  if [ -z "$highs_lib" ]; then
    features=aib-cli/highs
    have cmake || install_packages cmake
    say "no HiGHS is installed, so a first build compiles it, for some minutes (see docs/install.md)"
  fi
  if [ -n "$scip_lib" ]; then
    features+=,aib-cli/scip
  else
    say "building without SCIP (see docs/install.md)"
  fi
  echo "$features" | write_if_changed "$1"
}

set_up_solvers() {
  if [ -f "$CONFIG" ] && ! grep -qF "$MARK" "$CONFIG"; then
    fail "$CONFIG is your own; move it to a parent folder, where Cargo still reads it"
  fi
  system_highs
  system_scip
  conda_solvers
  if [ -z "$scip_lib" ] && [ "$HOST" = x86_64-unknown-linux-gnu ]; then wheel_scip; fi
  write_features "$SOLVERS/features"
  cargo_config "$(link_flags)" | write_if_changed "$CONFIG"
  # Checkouts of the first release kept their libraries here.
  rm -rf "${SOLVERS:?}/lib" "$SOLVERS/include" "$SOLVERS/bindings.rs"
}

# The solvers that the Python wheel carries. A Python process may have loaded the system's libstdc++
# already, so they must run on that. conda-forge's SCIP does not, and brings 130 MB of libraries.
# The folder `portable` gets Cargo's configuration, the features, and the folders of the libraries.
set_up_portable_solvers() {
  local portable=$SOLVERS/portable
  local CONDA=$portable/conda
  if [ "$HOST" = x86_64-unknown-linux-gnu ]; then
    wheel_scip
    if conda_install --no-deps "$CONDA_HIGHS"; then
      case $(LD_LIBRARY_PATH='' ldd "$CONDA/lib/libhighs.so" 2>&1) in
        *'not found'*) say "passing over conda-forge's HiGHS: this system's libstdc++ is too old for it" ;;
        *) conda_highs "$portable/pkgconfig" ;;
      esac
    fi
  fi
  write_features "$portable/features"
  cargo_config '' | write_if_changed "$portable/config.toml"
  printf '%s\n' "$highs_lib" "$scip_lib" | write_if_changed "$portable/folders"
}
