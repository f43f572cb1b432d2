#!/usr/bin/env bash
# Installs what is missing, builds, and runs the tests. Arguments go to pytest.
# Tests on samples that are not in the repository are skipped unless CENTMON_VALIDATION_DATA names
# their folder.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck source=tools/ccache.sh
source "$root/tools/ccache.sh"
"$root/tools/setup.sh" test
"$root/tools/build.sh" -DCENTMON_BUILD_TESTS=ON -DCENTMON_BUILD_PYTHON=ON \
  -DPython_EXECUTABLE="$root/build/setup/venv/bin/python"
cmake --build "$root/build" --parallel "$(nproc)" --target unit_tests >&2

ctest --test-dir "$root/build" --output-on-failure --parallel "$(nproc)"
if [[ -n ${CENTMON_VALIDATION_DATA:-} ]]; then
  CENTMON_VALIDATION_DATA=$(realpath "$CENTMON_VALIDATION_DATA")
fi
cd "$root"
build/setup/venv/bin/pytest "$@"
