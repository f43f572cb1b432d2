#!/usr/bin/env bash
# Builds packages into build/packages. Usage: tools/package.sh [deb] [wheel] [portable]
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
(($# > 0)) || set -- deb wheel
# shellcheck source=tools/ccache.sh
source "$root/tools/ccache.sh"
"$root/tools/setup.sh" build package
packages=$root/build/packages
# Outside the checkout, so that each new one does not build them again.
bundle=${XDG_CACHE_HOME:-$HOME/.cache}/centmon/bundle
pip=("$root/build/setup/venv/bin/pip" --quiet --disable-pip-version-check)

build_dependencies() {
  "$root/tools/setup.sh" portable
  "$root/tools/portable/dependencies.sh" "$bundle"
}

for kind in "$@"; do
  case $kind in
    deb)
      "$root/tools/build.sh"
      cpack --config "$root/build/CPackConfig.cmake" -B "$packages" >&2
      rm -rf "$packages/_CPack_Packages"
      ;;
    wheel)
      build_dependencies
      rm -f "$packages"/centmon-*.whl
      CMAKE_CXX_COMPILER_LAUNCHER=ccache "${pip[@]}" wheel --no-deps --wheel-dir "$packages" \
        --config-settings "cmake.define.CENTMON_BUNDLE=$bundle" "$root" >&2
      "$root/tools/portable/check_needs.sh" "$root"/build-wheel/tools/python/_native*.so
      "${pip[@]}" install wheel >&2
      "$root/build/setup/venv/bin/wheel" tags --remove --platform-tag manylinux_2_34_x86_64 \
        "$packages"/centmon-*.whl >/dev/null
      ;;
    portable)
      build_dependencies
      # Beside build/, so that both find their objects in one compiler cache.
      build=$root/build-portable
      cmake -S "$root" -B "$build" -G Ninja --log-level=WARNING -DCMAKE_CXX_COMPILER_LAUNCHER=ccache \
        -DCENTMON_BUNDLE="$bundle" -DCENTMON_WERROR="${CENTMON_WERROR:-OFF}" >&2
      cmake --build "$build" --parallel "$(nproc)" >&2
      name=centmon-$(sed -n 's/^CMAKE_PROJECT_VERSION:STATIC=//p' "$build/CMakeCache.txt")-linux-x86_64
      rm -rf "${build:?}/$name"
      cmake --install "$build" --prefix "$build/$name" --strip >/dev/null
      "$root/tools/portable/check_needs.sh" "$build/$name"/lib*/*.so
      mkdir -p "$packages"
      tar -czf "$packages/$name.tar.gz" --owner=0 --group=0 -C "$build" "$name"
      ;;
    *)
      echo "tools/package.sh: '$kind' is not deb, wheel or portable" >&2
      exit 2
      ;;
  esac
done
ls "$packages"/centmon*
