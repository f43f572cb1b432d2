#!/usr/bin/env bash
# Installs what is missing, on Debian 12. Usage: tools/setup.sh [build] [test] [lint]
# The other scripts call it; with nothing missing it takes a fraction of a second.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cache=$root/build/setup

build_packages=(
  g++ cmake ninja-build ccache pkg-config
  cppzmq-dev libboost-dev libcli11-dev libeigen3-dev libfmt-dev libhwy-dev libprotobuf-dev
  libspdlog-dev libssl-dev libtomlplusplus-dev libzmq3-dev nlohmann-json3-dev protobuf-compiler
  zlib1g-dev
)
test_packages=(catch2 librapidcheck-dev python3-dev python3-venv)
lint_packages=(clang-format-22 clang-tidy-22 git shellcheck)

install_packages() {
  local missing=() package
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian; make sure that the like of these is installed: $*" >&2
    return
  fi
  local installed
  installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
  for package in "$@"; do
    grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing ${missing[*]}" >&2
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  ((EUID == 0)) || as_root=(sudo "${as_root[@]}")
  "${as_root[@]}" apt-get update -qq >&2
  "${as_root[@]}" apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

install_python_packages() {
  local requirements=$root/tools/requirements.txt
  cmp -s "$requirements" "$cache/venv/requirements.txt" && return
  echo "Installing the Python packages of tools/requirements.txt" >&2
  python3 -m venv "$cache/venv"
  "$cache/venv/bin/pip" install --quiet --disable-pip-version-check -r "$requirements" >&2
  cp "$requirements" "$cache/venv/requirements.txt"
}

mkdir -p "$cache"
for part in "${@:-build}"; do
  case $part in
    build) install_packages "${build_packages[@]}" ;;
    test)
      install_packages "${test_packages[@]}"
      install_python_packages
      ;;
    lint)
      install_packages "${lint_packages[@]}" "${test_packages[@]}"
      install_python_packages
      ;;
    *)
      echo "tools/setup.sh: '$part' is not one of build, test, lint" >&2
      exit 2
      ;;
  esac
done
