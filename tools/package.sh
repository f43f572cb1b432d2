#!/usr/bin/env bash
# Builds the Debian package, the wheel, or both, into build/packages. Usage: tools/package.sh [deb] [wheel]
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
(($# > 0)) || set -- deb wheel
# shellcheck source=tools/ccache.sh
source "$root/tools/ccache.sh"
"$root/tools/setup.sh" build package
for kind in "$@"; do
  case $kind in
    deb)
      "$root/tools/build.sh"
      cpack --config "$root/build/CPackConfig.cmake" -B "$root/build/packages" >&2
      rm -rf "$root/build/packages/_CPack_Packages"
      ;;
    wheel)
      CMAKE_CXX_COMPILER_LAUNCHER=ccache \
        "$root/build/setup/venv/bin/pip" wheel --quiet --disable-pip-version-check --no-deps \
        --wheel-dir "$root/build/packages" "$root" >&2
      ;;
    *)
      echo "tools/package.sh: '$kind' is neither deb nor wheel" >&2
      exit 2
      ;;
  esac
done
ls "$root"/build/packages/centmon*
