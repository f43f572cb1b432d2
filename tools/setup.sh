#!/usr/bin/env bash
# Installs what is missing, on Debian 12 or 13. Usage: tools/setup.sh [build|test|lint|package|portable|roots|bench|profile|fuzz|jsroot]...
# The other scripts call it; with nothing missing it takes a fraction of a second.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cache=$root/build/setup

build_packages=(
  g++ cmake ninja-build ccache pkg-config
  cppzmq-dev libboost-dev libcli11-dev libeigen3-dev libfmt-dev libhwy-dev libprotobuf-dev
  libspdlog-dev libssl-dev libtomlplusplus-dev libzmq3-dev nlohmann-json3-dev protobuf-compiler
  prometheus-cpp-dev zlib1g-dev
)
test_packages=(
  catch2 chromium-headless-shell fonts-dejavu-core git iproute2 libfaketime librapidcheck-dev
  poppler-utils python3-dev python3-venv texlive-latex-base time
)
package_packages=(dpkg-dev file python3-dev python3-venv)
portable_packages=(binutils libsodium-dev)
fuzz_packages=(clang-22 libclang-rt-22-dev llvm-22)
lint_packages=(clang-format-22 clang-tidy-22 doxygen git shellcheck)

jsroot_version=7.11.2
jsroot_sha256=1f238fe69332b2bd788b6f5e8cc1b2038b5759b0c3534306ad25762494661d70

as_root=(env DEBIAN_FRONTEND=noninteractive)
((EUID == 0)) || as_root=(sudo "${as_root[@]}")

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
  "${as_root[@]}" apt-get update -qq >&2
  "${as_root[@]}" apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

install_venv() { [[ -x $cache/$1/bin/pip ]] || python3 -m venv "$cache/$1"; }

# Takes the name of a virtual environment, and the file of its requirements.
install_python_packages() {
  local venv=$cache/$1 requirements=$root/$2
  cmp -s "$requirements" "$venv/requirements.txt" && return
  echo "Installing the Python packages of $2" >&2
  install_venv "$1"
  "$venv/bin/pip" install --quiet --disable-pip-version-check -r "$requirements" >&2
  cp "$requirements" "$venv/requirements.txt"
}

# Node from another source brings its own npm, which Debian's would conflict with.
install_npm() { command -v npm >/dev/null || install_packages npm; }

# `npm pack` fetches the one package, without the dependencies that it needs only under Node.
install_jsroot() {
  local folder=$cache/jsroot
  local archive=$folder/jsroot-$jsroot_version.tgz
  [[ -f $folder/jsroot.min.js && -f $folder/$jsroot_sha256 ]] && return
  install_npm
  echo "Fetching JSROOT $jsroot_version" >&2
  rm -rf "$folder"
  mkdir "$folder"
  if ! (cd "$folder" && npm pack --loglevel=error --prefer-offline "jsroot@$jsroot_version" >/dev/null); then
    echo "tools/setup.sh: npm could not fetch JSROOT. Plain CMake builds without the plots." >&2
    exit 1
  fi
  if ! sha256sum --check --status <<<"$jsroot_sha256  $archive"; then
    echo "tools/setup.sh: $archive does not have the SHA-256 $jsroot_sha256" >&2
    exit 1
  fi
  tar -xzmf "$archive" -C "$folder" --transform 's,.*/,,' package/LICENSE package/build/jsroot.min.js
  rm "$archive"
  touch "$folder/$jsroot_sha256"
}

# Unpacked rather than installed, because Debian 12 has it in the package that starts a server.
install_promtool() {
  command -v promtool >/dev/null || [[ -x $cache/promtool ]] && return
  command -v apt-get >/dev/null || return 0
  echo "Fetching promtool" >&2
  "${as_root[@]}" apt-get update -qq >&2
  local package=promtool
  [[ $(apt-cache policy promtool) == *Candidate:\ [0-9]* ]] || package=prometheus
  (cd "$cache" && apt-get download -qq -o APT::Sandbox::User=root $package >&2)
  dpkg-deb --fsys-tarfile "$cache/$package"_*.deb |
    tar -x -C "$cache" --transform 's,.*/,,' ./usr/bin/promtool
  rm "$cache/$package"_*.deb
}

install_node_packages() {
  local lock=$root/tools/web/package-lock.json
  cmp -s "$lock" "$cache/node/installed.json" && return
  install_npm
  echo "Installing the Node packages of tools/web/package.json" >&2
  mkdir -p "$cache/node"
  cp "$root/tools/web/package.json" "$lock" "$cache/node"
  (cd "$cache/node" && npm ci --loglevel=error --ignore-scripts --no-audit --no-fund >&2)
  cp "$lock" "$cache/node/installed.json"
}

mkdir -p "$cache"
for part in "${@:-build}"; do
  case $part in
    build)
      install_packages "${build_packages[@]}"
      install_jsroot
      ;;
    test)
      install_packages "${test_packages[@]}" "${package_packages[@]}"
      install_python_packages venv tools/requirements.txt
      install_promtool
      ;;
    lint)
      install_packages "${lint_packages[@]}" "${test_packages[@]}"
      install_python_packages venv tools/requirements.txt
      install_node_packages
      ;;
    package)
      install_packages "${package_packages[@]}"
      install_venv venv
      ;;
    portable) install_packages "${portable_packages[@]}" ;;
    roots) install_packages debian-archive-keyring mmdebstrap ;;
    jsroot)
      command -v npm >/dev/null || { echo "tools/setup.sh: the plots need npm" >&2 && exit 1; }
      install_jsroot
      ;;
    bench) install_python_packages peers tools/bench/requirements.txt ;;
    profile) install_packages linux-perf ;;
    fuzz) install_packages "${fuzz_packages[@]}" ;;
    *)
      echo "tools/setup.sh: '$part' is not one of build, test, lint, package, portable, roots, bench, profile, fuzz, jsroot" >&2
      exit 2
      ;;
  esac
done
