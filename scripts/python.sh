#!/usr/bin/env bash
# Runs Python with the package in this checkout, the debug build of its extension, and the tools
# that scripts/setup.sh has installed. `make extension` builds what it needs.
#
#   scripts/python.sh -m pytest -k options
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
debug=${CARGO_TARGET_DIR:-$root/target}/debug
solvers=$root/.solvers

library=$debug/lib_aib.so
if [ ! -f "$library" ]; then
  echo "python.sh: $library is missing; run \`make extension\`" >&2
  exit 1
fi
link=$root/aib-python/python/aib/_aib.abi3.so
[ "$link" -ef "$library" ] || ln -sf "$(realpath "$library")" "$link"

# Unlike the wheel's solvers, the checkout's may need a newer libstdc++ than the system's, which
# NumPy would load first.
newer=$(ldd "$library" | awk '$1 == "libstdc++.so.6" && $3 !~ "^/(usr/)?lib" { print $3 }')
if [ -f "$newer" ]; then export LD_PRELOAD=$newer${LD_PRELOAD:+:$LD_PRELOAD}; fi

export AIB_BINARY=$debug/aib
export MYPYPATH=$root/aib-python/python
export PYTHONPATH=$root/aib-python/python:$solvers/pytest:$solvers/stand-ins:$solvers/python
exec python3 "$@"
