#!/usr/bin/env bash
# Installs what is missing and builds the optimised build/bin/centmon. Arguments go to CMake.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
"$root/tools/setup.sh" build

# shellcheck source=tools/ccache.sh
source "$root/tools/ccache.sh"
options=(-DCMAKE_CXX_COMPILER_LAUNCHER=ccache -DCMAKE_EXPORT_COMPILE_COMMANDS=ON
  -DCENTMON_WERROR="${CENTMON_WERROR:-OFF}")
[[ -f $root/build/CMakeCache.txt ]] || options+=(-G Ninja)
cmake -S "$root" -B "$root/build" --log-level=WARNING "${options[@]}" "$@" >&2
cmake --build "$root/build" --parallel "$(nproc)" >&2
