#!/usr/bin/env bash
# Checks aib in the ways that users get it. `make check-install STEPS="..."` runs it. The arguments
# choose among the steps, and the default is all:
#
#   features  aib-model builds with no C compiler, and each backend builds alone
#   tutorial  the tutorial's first steps, by path
#   library   the steps of docs/install.md for a library: by git, and with this checkout's solvers
#   git       `cargo install` from git, which compiles HiGHS
#   packages  packaging, then installing and depending on the packages, which compiles HiGHS
#   wheel     `make wheel` in a clone, and the wheel once the clone is gone; PYTHONS lists interpreters
#   pip       `pip install` from git
#
# The last five take what is committed.
set -euo pipefail
cd "$(dirname "$0")/.."

STEPS=(features tutorial library git packages wheel pip)
export AIB=$PWD
export AIB_URL=file://$AIB
# Outside the checkout, its Cargo configuration and its prebuilt solvers do not apply.
away=$(mktemp -d)
trap 'rm -rf "$away"' EXIT
# One folder for all builds, so that HiGHS is compiled once.
builds=$AIB/target/check-install

say() { echo "check-install: $*" >&2; }

leave_checkout() {
  cd "$away"
  export CARGO_TARGET_DIR=$builds
}

# Prints the first block of code in the language $3 below the heading $2 of the page $1.
snippet() {
  awk -v heading="$2" -v fence='```'"$3" '
    $0 == heading { below = 1 }
    inside && /^```/ { exit }
    inside { print; found = 1 }
    below && $0 == fence { inside = 1 }
    END { if (!found) { print "no code below " heading > "/dev/stderr"; exit 1 } }' "$AIB/$1"
}

# Runs the commands below the heading $2 of the page $1, in this shell.
follow() {
  local commands
  commands=$(snippet "$1" "$2" sh)
  eval "$commands"
}

runs_the_main_job() {
  "$1" block "$AIB/aib-examples/data/karate.txt" --block 3 --seeds 3 --json |
    grep -F '"status":"optimal","method":"exact","value":17.0'
  if command -v ldd >/dev/null && ldd "$1" | grep -i highs; then
    say "HiGHS is not linked in"
    return 1
  fi
}

check_features() {
  CC=false CXX=false cargo check --quiet --package aib-model
  for feature in "" good_lp programs $(tr , '\n' <.solvers/features | cut -d/ -f2); do
    cargo check --quiet --package aib-backends --no-default-features --features "$feature"
  done
}

check_tutorial() {
  leave_checkout
  follow docs/tutorial.md "## Set up"
  snippet docs/tutorial.md "## State the game and solve it" rust >src/main.rs
  cargo run --quiet
}

check_library() {
  leave_checkout
  cargo new --quiet --vcs none library
  cd library
  follow docs/install.md "## As a library"
  snippet docs/tutorial.md "## State the game and solve it" rust >src/main.rs
  cargo run --quiet
  if ! grep -q scip "$AIB/.solvers/features"; then
    say "this checkout has no SCIP, so the steps with its solvers are left out"
    return
  fi
  follow docs/install.md "### With HiGHS and SCIP"
  for solver in Highs Scip; do
    snippet README.md "# aib" rust | sed "s/Highs/$solver/g" >src/main.rs
    cargo run --quiet
  done
}

check_git() {
  leave_checkout
  cargo install --quiet --locked --git "$AIB_URL" --rev "$(git -C "$AIB" rev-parse HEAD)" --root git aib-cli
  runs_the_main_job git/bin/aib
}

check_packages() {
  rm -f "$builds"/package/aib-*.crate
  # The builds below verify the packages, and share one HiGHS.
  cargo package --quiet --workspace --no-verify --target-dir "$builds"
  local package folder patches=()
  for package in "$builds"/package/aib-*.crate; do
    tar -xzf "$package" -C "$away"
    folder=$(basename "$package" .crate)
    patches+=(--config "patch.crates-io.${folder%-*}.path='$away/$folder'")
  done
  leave_checkout
  cargo install --quiet "${patches[@]}" --path aib-cli-* --root packages
  runs_the_main_job packages/bin/aib

  cargo new --quiet --vcs none example
  printf '%s = "0.1"\n' aib-model aib-backends aib-examples >>example/Cargo.toml
  snippet README.md "# aib" rust >example/src/main.rs
  cargo run --quiet --release "${patches[@]}" --manifest-path example/Cargo.toml
}

# Runs a command as somebody with no Rust, no compiler and no checkout, in the environment $1.
as_python_user() {
  local environment=$1
  shift
  env -u LD_LIBRARY_PATH -u PYTHONPATH PATH="$environment/bin" "$@"
}

# The environment $1 solves the README's game on both solvers and runs the command.
uses_the_package() {
  cp "$AIB/aib-python/tests/installed.py" "$AIB/aib-examples/data/karate.txt" "$away"
  as_python_user "$1" python installed.py
  as_python_user "$1" aib block karate.txt --block 3 --seeds 3 --json |
    grep -F '"status":"optimal","method":"exact","value":17.0'
}

check_wheel() {
  leave_checkout
  git clone --quiet "$AIB" clone
  # The wheel must not take the solvers that a developer's checkout has.
  clone/scripts/setup.sh
  make -C clone wheel
  mkdir -p "$builds/dist"
  rm -f "$builds"/dist/*
  mv clone/dist/*.whl "$builds/dist"
  rm -rf clone
  local python environment start
  for python in ${PYTHONS:-python3}; do
    environment=$(mktemp -d "$away/wheel.XXXX")
    "$python" -m venv "$environment"
    start=$SECONDS
    as_python_user "$environment" pip install --quiet --no-index "$builds"/dist/*.whl
    uses_the_package "$environment"
    say "$("$python" --version) installed the wheel and solved in $((SECONDS - start)) s"
    [ $((SECONDS - start)) -le 30 ]
    # On Python 3.10, highspy needs typing_extensions and does not say so.
    "$environment/bin/pip" install --quiet --only-binary :all: \
      numpy pandas scipy highspy typing_extensions pyscipopt
    as_python_user "$environment" python installed.py others aib others aib
    as_python_user "$environment" python installed.py aib others aib
  done
}

check_pip() {
  leave_checkout
  python3 -m venv pip
  pip/bin/pip install --quiet "git+$AIB_URL@$(git -C "$AIB" rev-parse HEAD)"
  uses_the_package "$away/pip"
}

[ $# -gt 0 ] || set -- "${STEPS[@]}"
for step in "$@"; do
  declare -F "check_$step" >/dev/null || { say "there is no step '$step'; choose from: ${STEPS[*]}" && exit 2; }
done
for step in "$@"; do
  say "$step"
  ("check_$step")
done
say "passed: $*"
