#!/usr/bin/env bash
# Builds the libraries that the portable archive bundles, from Debian's source packages, as static
# archives that can go into a shared library. Usage: tools/portable/dependencies.sh FOLDER
#
# They have the versions of the installed headers, so centmon's own objects need no second compiling.
set -euo pipefail
folder=$(realpath -m "$1")
mkdir -p "$folder"/{apt/partial,lib,notices}
cd "$folder"

# This machine's package sources, but of source packages, and kept apart from its own lists.
apt=(apt-get -qq -o APT::Sandbox::User=root -o Dir::State::lists="$folder/apt" -o Dir::Cache="$folder/apt"
  -o Dir::Etc::sourcelist="$folder/sources/main.list" -o Dir::Etc::sourceparts="$folder/sources")
list_sources() {
  local file
  mkdir -p sources
  for file in /etc/apt/sources.list /etc/apt/sources.list.d/*.{list,sources}; do
    [[ -f $file ]] || continue
    sed -E '/^deb-src/d; s/^deb /deb-src /; s/^Types:.*/Types: deb-src/' "$file" >"sources/${file##*/}"
  done
  "${apt[@]}" update >&2
  listed=yes
}

# Takes the installed package, the target and its archive's name, and CMake's options.
bundle() {
  local package=$1 target=$2 archive=$3 source version
  shift 3
  read -r source version < <(dpkg-query -W -f '${source:Package} ${source:Version}\n' "$package")
  cp -L "/usr/share/doc/$package/copyright" "notices/$source"
  [[ -f lib/$archive && -f $source-$version.done ]] && return
  echo "Building $source $version" >&2
  [[ -n ${listed:-} ]] || list_sources
  rm -rf "$source"
  mkdir "$source"
  (cd "$source" && "${apt[@]}" source --only-source "$source=$version" >/dev/null && mv ./*/ source)
  cmake -S "$source/source" -B "$source/build" -G Ninja -Wno-dev --no-warn-unused-cli --log-level=ERROR \
    -DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_FLAGS_RELEASE="-O2 -DNDEBUG -w" \
    -DCMAKE_POSITION_INDEPENDENT_CODE=ON -DBUILD_SHARED_LIBS=OFF -DBUILD_TESTING=OFF \
    -DCMAKE_CXX_COMPILER_LAUNCHER=ccache "$@" >/dev/null
  cmake --build "$source/build" --parallel "$(nproc)" --target "$target" >"$source/log" ||
    { tail -n 30 "$source/log" >&2 && exit 1; }
  cp "$(find "$source/build" -name "$archive")" lib
  touch "$source-$version.done"
}

bundle libfmt-dev fmt libfmt.a -DFMT_DOC=OFF -DFMT_TEST=OFF
bundle libhwy-dev hwy libhwy.a -DHWY_ENABLE_EXAMPLES=OFF -DHWY_ENABLE_TESTS=OFF
bundle libspdlog-dev spdlog libspdlog.a -DSPDLOG_FMT_EXTERNAL=ON -DSPDLOG_BUILD_EXAMPLE=OFF
bundle prometheus-cpp-dev core libprometheus-cpp-core.a -DENABLE_PULL=OFF -DENABLE_PUSH=OFF -DENABLE_TESTING=OFF
bundle libzmq3-dev libzmq-static libzmq.a -DBUILD_SHARED=OFF -DBUILD_TESTS=OFF -DENABLE_CURVE=ON \
  -DWITH_LIBSODIUM=ON -DENABLE_DRAFTS=OFF -DENABLE_WS=OFF -DWITH_DOCS=OFF -DWITH_LIBBSD=OFF \
  -DWITH_PERF_TOOL=OFF -DWITH_TLS=OFF -DENABLE_PRECOMPILED=OFF
bundle libprotobuf-dev libprotobuf libprotobuf.a -Dprotobuf_BUILD_TESTS=OFF -Dprotobuf_WITH_ZLIB=OFF \
  -Dprotobuf_BUILD_PROTOC_BINARIES=OFF -Dprotobuf_INSTALL=OFF

# Its headers hold all of it.
ccache c++ -std=c++17 -O2 -fPIC -DTOML_HEADER_ONLY=0 -DTOML_IMPLEMENTATION -x c++ -c /usr/include/toml++/toml.h -w -o toml.o
ar rcs lib/libtomlplusplus.a toml.o

# These go in as Debian has built them, or are only headers.
for package in cppzmq-dev libboost1.74-dev libc6 libcli11-dev libeigen3-dev libsodium-dev libssl-dev \
  libstdc++6 libtomlplusplus-dev nlohmann-json3-dev zlib1g-dev; do
  cp -L "/usr/share/doc/$package/copyright" "notices/$package"
done
