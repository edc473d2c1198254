# scripts/setup.sh finds or fetches the solvers, and lists the features that they allow.
FEATURES = --features "$$(cat .solvers/features)"
PYTHON = PYTHONPATH=$(CURDIR)/.solvers/python
# Python, with the package as it is in this checkout.
WITH_AIB = scripts/python.sh

.PHONY: run build wheel extension test test-python test-data lint bench check-install

run: build
	target/release/aib block aib-examples/data/karate.txt --block 3 --seeds 3

build:
	@scripts/setup.sh
	cargo build --release --package aib-cli $(FEATURES)

# Leaves the Python package in dist/, with its solvers inside.
wheel:
	@scripts/setup.sh wheel
	rm -f dist/aib-*.whl
	python3 -m pip wheel --verbose --no-deps --wheel-dir dist .

# Naming a test gives the libraries the features that all tests have, so that they compile once.
extension:
	@scripts/setup.sh
	cargo build --workspace $(FEATURES) --lib --test cli

test: test-python
	cargo test --workspace $(FEATURES)

test-python: extension
	@scripts/setup.sh test
	$(WITH_AIB) -m pytest

# The tests on public graphs and instances, which the folder in AIB_DATA holds.
test-data:
	@scripts/setup.sh test
	cargo test --workspace $(FEATURES) --test suite --test cli -- --ignored

lint: extension
	@scripts/setup.sh python
	cargo fmt --all --check
	cargo check --workspace $(FEATURES)
	cargo clippy --workspace --all-targets $(FEATURES) -- -D warnings
	RUSTDOCFLAGS='-D warnings' cargo doc --workspace --no-deps $(FEATURES)
	$(PYTHON) python3 -m ruff check .
	$(PYTHON) python3 -m ruff format --check aib-python
	$(PYTHON) python3 -m mypy --strict --ignore-missing-imports tests/benches/figures tests/stand-ins \
		aib-python/python/aib aib-python/backend
	$(WITH_AIB) -m mypy.stubtest --mypy-config-file pyproject.toml aib

# The figures of docs/benchmarks.md, on the data in AIB_DATA. ONLY="large reach" picks sections.
bench: build wheel
	@scripts/setup.sh python
	rm -rf target/site && python3 -m zipfile -e dist/aib-*.whl target/site
	$(PYTHON):$(CURDIR)/target/site cargo bench --workspace $(FEATURES) --bench figures -- $(ONLY)

# Gets aib in each way that a user can. STEPS="tutorial library" picks those that compile no HiGHS.
check-install:
	@scripts/setup.sh static
	scripts/check-install.sh $(STEPS)
