#!/usr/bin/env bash
# Runs libFuzzer on the parsers. Usage: tools/fuzz.sh [SECONDS] [NAME]...
# Each file in tests/fuzz is a NAME, and all run by default.
# Findings are saved in build/fuzz. Only the parsers are compiled again, with clang and sanitizers.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
seconds=${1:-600}
most_bytes=8192
shift || true
(($# > 0)) || set -- table config calibration events formula message request words
tools/setup.sh test fuzz
tools/build.sh
PYTHONPATH=tests build/setup/venv/bin/python tests/fuzz/seeds.py build/fuzz/corpus $most_bytes

for name in "$@"; do
  case $name in
    table) sources=(offline/src/table/*.cpp core/src/{text,fit/histogram}.cpp
      offline/src/sample/{histogram_table,read_data,recorded_data,rows,value_lattice}.cpp) ;;
    config) sources=(online/src/config/*.cpp online/src/{wire/record_decoder,transport/endpoint}.cpp) ;;
    calibration) sources=(core/src/store/*.cpp offline/src/describe/calibration_*.cpp) ;;
    message) sources=(online/src/wire/{result_reader,snapshot_{csv,json,reader,text}}.cpp) ;;
    events) sources=(online/src/wire/{event_codec,result_encoder}.cpp core/src/classify/{classifier,table_lookup}.cpp
      online/src/monitor/{accumulator,histogram_filler,outcomes,source_book}.cpp) ;;
    formula) sources=(core/src/correct/*.cpp) ;;
    request) sources=(online/src/http/{catalogue,histogram_formats,protocol,status_formats}.cpp) ;;
    words) sources=(online/src/transport/{endpoint,keys}.cpp offline/src/simulate/nucleus.cpp
      tools/cli/{arguments,flags,replay/{event_feed,replayer}}.cpp) ;;
    *) echo "tools/fuzz.sh: there is no fuzzer '$name'" >&2 && exit 2 ;;
  esac
  # toml++ gives clang assumptions that do not hold. Debian's library, built by GCC, has none.
  clang++-22 '-D__builtin_assume(x)=(void)0' -std=c++20 -O1 -g -DNDEBUG -w -fsanitize=fuzzer,address,undefined \
    -fno-sanitize-recover=all \
    -I{core,offline,online}/{include,src} -Icore/internal -Itools -isystem build/generated "tests/fuzz/$name.cpp" "${sources[@]}" \
    build/{online/libcentmon_online,offline/libcentmon_offline,core/libcentmon_core,libcentmon_proto}.a \
    -lcrypto -lfmt -lhwy -lprotobuf -lz -lzmq -o "build/fuzz/$name"
  "build/fuzz/$name" -max_total_time="$seconds" -max_len=$most_bytes -timeout=60 -verbosity=0 -print_funcs=0 -print_final_stats=1 \
    -artifact_prefix="build/fuzz/$name-" "build/fuzz/corpus/$name"
done
