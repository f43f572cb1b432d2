#!/usr/bin/env bash
# Installs what is missing, builds, and runs `centmon demo` with the arguments.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
"$root/tools/build.sh"
exec "$root/build/bin/centmon" demo "$@"
