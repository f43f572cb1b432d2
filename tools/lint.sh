#!/usr/bin/env bash
# Runs the linters and type checkers. With --fix, only reformats, and writes docs/api.md.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cd "$root"
tools/setup.sh lint
export PATH=$root/build/setup/venv/bin:$root/build/setup/node/node_modules/.bin:$PATH

files() { git ls-files -z --cached --others --exclude-standard -- "$@"; }
format_web() { files '*.js' '*.mjs' '*.ts' '*.css' | xargs -0 prettier --print-width 100 --log-level warn "$@"; }

if [[ ${1:-} == --fix ]]; then
  files '*.cpp' '*.hpp' '*.c' '*.h' | xargs -0 clang-format-22 -i
  ruff format --quiet
  format_web --write
  python tools/api.py
  exit
fi

files '*.cpp' '*.hpp' '*.c' '*.h' | xargs -0 clang-format-22 --dry-run --Werror
files '*.sh' .ci/run | xargs -0 shellcheck
ruff format --check --quiet
ruff check --quiet
mypy
format_web --check
files '*.js' '*.mjs' | xargs -0 eslint --config tools/web/eslint.config.mjs --max-warnings 0
tsc --project tools/web
python tools/api.py --check

tools/build.sh -DCENTMON_BUILD_TESTS=ON -DCENTMON_BUILD_PYTHON=ON \
  -DPython_EXECUTABLE="$root/build/setup/venv/bin/python"
python tools/tidy.py build
echo "The linters found nothing."
