# shellcheck shell=bash
# Sets `source` and `build` from the arguments, and moves to an empty folder outside both.
set -euo pipefail
export source=$1 build=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset VERNIER_PLUGIN_PATH LD_LIBRARY_PATH

need() {
  command -v "$1" >/dev/null || { echo "skipped: $1 is not installed"; exit 0; }
}

# setting NAME: prints the value of a CMake variable of the build.
setting() { sed -n "s/^$1:[A-Z]*=//p" "$build/CMakeCache.txt"; }

# expect TEXT COMMAND...: the command succeeds, and prints the text.
expect() {
  local output
  output=$("${@:2}")
  grep -qF -- "$1" <<<"$output" || { echo "expected '$1' from ${*:2}, but got: $output"; exit 1; }
}
