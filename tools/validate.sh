#!/usr/bin/env bash
# Rebuilds docs/validation.md. CENTMON_VALIDATION_DATA must name the validation samples' folder.
set -euo pipefail
: "${CENTMON_VALIDATION_DATA:?must name the folder of the validation samples}"
CENTMON_VALIDATION_DATA=$(realpath "$CENTMON_VALIDATION_DATA")
cd "$(dirname "${BASH_SOURCE[0]}")/.."
tools/setup.sh test
tools/build.sh
PYTHONPATH=tests build/setup/venv/bin/python -m validation.page >build/validation.md
mv build/validation.md docs/validation.md
