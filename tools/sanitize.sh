#!/usr/bin/env bash
# Runs the C++ tests and the program's tests under sanitizers. Usage: tools/sanitize.sh address|thread
# `address` includes the undefined-behaviour sanitizer. Further arguments go to pytest.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
case ${1:-} in
  address) flags="-fsanitize=address,undefined -fno-sanitize-recover=all" ;;
  thread) flags="-fsanitize=thread" ;;
  *) echo "Usage: tools/sanitize.sh address|thread" >&2 && exit 2 ;;
esac
build=$PWD/build-$1
export CENTMON_SANITIZE=$1 CENTMON_PROGRAM=$build/bin/centmon
export TSAN_OPTIONS="halt_on_error=1 suppressions=$PWD/tests/support/tsan.suppressions"
shift
source tools/ccache.sh
tools/setup.sh build test
cmake -S . -B "$build" -G Ninja --log-level=WARNING -DCMAKE_CXX_COMPILER_LAUNCHER=ccache \
  -DCMAKE_BUILD_TYPE=Sanitize -DCMAKE_CXX_FLAGS="$flags -O1 -g1 -DNDEBUG -w" -DCENTMON_BUILD_TESTS=ON
cmake --build "$build" --parallel "$(nproc)" --target centmon_program core_tests offline_tests online_tests
ctest --test-dir "$build" --output-on-failure --parallel "$(nproc)"
# What these build and import has no sanitizers.
build/setup/venv/bin/pytest --ignore=tests/tools --ignore=tests/compatibility "$@"
