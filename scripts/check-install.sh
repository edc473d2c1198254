#!/usr/bin/env bash
# Checks what is committed in the ways that users get it: packaged, installed from git and from
# the packages, and as a dependency. Run it through `make check-install`.
set -euo pipefail
cd "$(dirname "$0")/.."

root=$PWD
# Outside the checkout, its Cargo configuration and its prebuilt solvers do not apply.
away=$(mktemp -d)
trap 'rm -rf "$away"' EXIT
# One folder for all builds, so that HiGHS is compiled once.
builds=$root/target/check-install

step() { echo "check-install: $*" >&2; }

runs_the_main_job() {
  "$1" block "$root/aib-examples/data/karate.txt" --block 3 --seeds 3 --json |
    grep -F '"status":"optimal","method":"exact","value":17.0'
  if command -v ldd >/dev/null && ldd "$1" | grep -i highs; then
    step "HiGHS is not linked in"
    return 1
  fi
}

step "aib-model builds with no C or C++ compiler, and each backend builds alone"
CC=false CXX=false cargo check --quiet --package aib-model
for feature in "" good_lp programs $(tr , '\n' <.solvers/features | cut -d/ -f2); do
  cargo check --quiet --package aib-backends --no-default-features --features "$feature"
done

step "packaging"
cargo package --quiet --workspace --target-dir "$builds" --features aib-backends/highs-system
patches=()
for package in "$builds"/package/aib-*.crate; do
  tar -xzf "$package" -C "$away"
  folder=$(basename "$package" .crate)
  patches+=(--config "patch.crates-io.${folder%-*}.path='$away/$folder'")
done

cd "$away"
export CARGO_TARGET_DIR=$builds

step "installing from git"
cargo install --quiet --locked --git "file://$root" --rev "$(git -C "$root" rev-parse HEAD)" --root git aib-cli
runs_the_main_job git/bin/aib

step "installing from the packages"
cargo install --quiet "${patches[@]}" --path aib-cli-* --root packages
runs_the_main_job packages/bin/aib

step "running the README's example in a new crate"
cargo new --quiet --vcs none example
printf 'aib-model = "0.1"\naib-backends = "0.1"\n' >>example/Cargo.toml
awk '/^```rust/ { inside = 1; next } /^```/ && inside { exit } inside' "$root/README.md" >example/src/main.rs
cargo run --quiet --release "${patches[@]}" --manifest-path example/Cargo.toml

step "all passed"
