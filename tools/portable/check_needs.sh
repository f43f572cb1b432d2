#!/usr/bin/env bash
# Fails if a shared library needs more than AlmaLinux 9 has. Usage: tools/portable/check_needs.sh FILE...
set -euo pipefail
for file in "$@"; do
  needs=$(objdump -p "$file")
  beyond=$(awk '
    $1 == "NEEDED" && $2 !~ /^(libcentmon_|ld-linux|lib(c|m|gcc_s|stdc\+\+)\.so)/ { print $2 }
    { split($NF, v, /[_.]/) }
    v[1] == "GLIBC" && v[3] > 34 || v[1] == "GLIBCXX" && v[4] > 29 || v[1] == "CXXABI" && v[4] > 13 { print $NF }
  ' <<<"$needs")
  if [[ -n $beyond ]]; then
    echo "$file needs ${beyond//$'\n'/ }, which AlmaLinux 9 lacks. Build it on Debian 12." >&2
    exit 1
  fi
done
