# scripts/setup.sh finds or fetches the solvers, and lists the features that they allow.
FEATURES = --features "$$(cat .solvers/features)"

.PHONY: run build test test-data lint setup setup-test

run: build
	target/release/aib block aib-examples/data/karate.txt --block 3 --seeds 3

build: setup
	cargo build --release --package aib-cli $(FEATURES)

test: setup-test
	cargo test --workspace $(FEATURES)

# The tests on public graphs and instances, which the folder in AIB_DATA holds.
test-data: setup-test
	cargo test --workspace $(FEATURES) --test suite -- --ignored

lint: setup
	cargo fmt --all --check
	cargo check --workspace $(FEATURES)
	cargo clippy --workspace --all-targets $(FEATURES) -- -D warnings

setup:
	@scripts/setup.sh

setup-test:
	@scripts/setup.sh test
