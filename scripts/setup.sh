#!/usr/bin/env bash
# Prepares this checkout for `make`. Safe to repeat: a step whose result is there is skipped.
#
#   scripts/setup.sh         what the build needs
#   scripts/setup.sh test    also the programs that the tests compare against, or stand in for, and pytest
#   scripts/setup.sh python  also Pyomo, which a benchmark compares against, and Python's linters
#   scripts/setup.sh static  also what compiling HiGHS needs
#   scripts/setup.sh wheel   what the Python wheel needs, whose solvers stay apart from the others
#
# What it fetches goes to .solvers/, and .cargo/config.toml points Cargo at the solvers.
# .solvers/features lists the Cargo features that the result supports.
set -euo pipefail
cd "$(dirname "$0")/.."

PYTHON_PACKAGES=(pyomo==6.11.0 ruff==0.17.8 mypy==2.5.0)
# Under tests/stand-ins. They stay apart from Pyomo, which imports every solver that it finds.
STAND_IN_PACKAGES=(gurobipy==14.0.0 cplex==22.2.0.1)
# What the Python package is tested with. All of them run on Python 3.10 to 3.13.
TEST_PACKAGES=(
  pytest==8.4.2 numpy==2.2.6 pandas==2.3.3 scipy==1.15.3 networkx==3.4.2 distributed==2025.10.0
  joblib==1.5.2 nbclient==0.10.2 ipykernel==6.30.1
)
# Empty where nobody is there to be asked for a password.
SUDO=${SUDO-sudo}
SOLVERS=$PWD/.solvers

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
  if [ "$(id -u)" != 0 ]; then root=("$SUDO"); fi
  if ! have apt-get || { [ ${#root[@]} -gt 0 ] && ! have "$SUDO"; }; then
    say "please install your system's equivalent of these Debian packages: $*"
    return 1
  fi
  say "installing with apt-get: $*"
  "${root[@]}" apt-get update -qq
  "${root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "$@" >/dev/null
}

# Makes the folder $1 of .solvers hold these Python packages.
install_python() {
  local folder=$SOLVERS/$1
  shift
  if [ -f "$folder/$*" ]; then return; fi
  python3 -m pip --version >/dev/null 2>&1 || install_packages python3-pip
  say "installing into .solvers/${folder##*/}: $*"
  rm -rf "$folder"
  PIP_ROOT_USER_ACTION=ignore python3 -m pip install --quiet --target "$folder" "$@"
  # The interpreter that they were built for.
  ln -s "$(python3 -c 'import sys; print(sys.executable)')" "$folder/python3"
  touch "$folder/$*"
}

have cargo || fail "Rust is missing: install it from https://rustup.rs"

missing=()
have c++ || missing+=(g++)
have pkg-config || missing+=(pkg-config)
have_libclang || missing+=(libclang-dev)
install_packages ${missing[@]+"${missing[@]}"}

if [ "${1:-}" = test ]; then
  missing=()
  have glpsol || missing+=(glpk-utils)
  have cbc || missing+=(coinor-cbc)
  have pdflatex || missing+=(texlive-latex-base)
  install_packages ${missing[@]+"${missing[@]}"}
  install_python stand-ins "${STAND_IN_PACKAGES[@]}"
  install_python pytest "${TEST_PACKAGES[@]}"
fi

if [ "${1:-}" = wheel ]; then python3 -m pip --version >/dev/null 2>&1 || install_packages python3-pip; fi

if [ "${1:-}" = static ]; then have cmake || install_packages cmake; fi

if [ "${1:-}" = python ]; then
  install_python python "${PYTHON_PACKAGES[@]}"
  # stubtest imports every module, those for Gurobi and CPLEX too.
  install_python stand-ins "${STAND_IN_PACKAGES[@]}"
fi

# shellcheck source=scripts/solvers.sh
source scripts/solvers.sh
if [ "${1:-}" = wheel ]; then set_up_portable_solvers; else set_up_solvers; fi
