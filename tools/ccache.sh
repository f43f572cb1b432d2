# shellcheck shell=bash
# Sourced by the scripts that compile. Relative paths let all checkouts share the compiler's cache.
# So that the tests' own builds find it too, it ignores the locale, which Python sets where there is
# none.
CCACHE_BASEDIR=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
export CCACHE_BASEDIR CCACHE_SLOPPINESS=locale
