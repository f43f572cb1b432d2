#!/usr/bin/env bash
# Runs all benchmarks: `centmon bench`, and then those whose baselines need Python.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
source tools/ccache.sh
tools/setup.sh test bench
tools/build.sh -DCENTMON_BUILD_PYTHON=ON -DPython_EXECUTABLE="$PWD/build/setup/venv/bin/python"
cmake --build build --target _native >&2
build/bin/centmon bench
PYTHONPATH=build/python build/setup/peers/bin/python tools/bench/peers.py
PATH=$PWD/build/setup/peers/bin:$PATH build/setup/venv/bin/python tools/bench/bridge.py
[[ -z ${CENTMON_VALIDATION_DATA:-} ]] || PYTHONPATH=tests build/setup/venv/bin/python -m validation.costs
