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

# Leaves a test that mixes the build with the system's compilers or packages.
need_system_build() {
  [[ ! -d $(setting CMAKE_PREFIX_PATH)/conda-meta ]] || { echo "skipped: the build is conda's"; exit 0; }
}

# expect TEXT COMMAND...: the command succeeds, and prints the text.
expect() {
  local output
  output=$("${@:2}")
  grep -qF -- "$1" <<<"$output" || { echo "expected '$1' from ${*:2}, but got: $output"; exit 1; }
}

# commit_sources FOLDER: makes a git repository of all that the product is built from.
commit_sources() {
  mkdir "$1"
  (cd "$source" && cp -r CHANGELOG.md CMakeLists.txt MANIFEST.in README.md pyproject.toml setup.py \
    cmake common configs docs examples framework plugins python sdk "$work/$1")
  git -C "$1" init -q
  git -C "$1" add .
  git -C "$1" -c user.name=test -c user.email=test@example.invalid commit -qm Vernier
}

# Sets `cached` to CMake options under which ccache serves a copy of the sources with the objects of
# the main build. ccache matches commands by their paths from the folder that they run in, so the
# launcher runs Vernier's in its own build folder, which must lie directly inside the copy. Export
# that folder as `vernier_build` if another project's build holds Vernier's.
share_main_build() {
  cached=(-G Ninja -DCMAKE_BUILD_TYPE=Release "-DVERNIER_WERROR=$(setting VERNIER_WERROR)"
    "-DCMAKE_CXX_FLAGS_RELEASE=$(setting CMAKE_CXX_FLAGS_RELEASE)")
  grep -q '^CMAKE_CXX_COMPILER_LAUNCHER:.*ccache' "$build/CMakeCache.txt" || return 0
  cat >launcher <<'SCRIPT'
#!/usr/bin/env bash
[[ -z ${vernier_build:-} || $* != *"$vernier_build"* ]] || cd "$vernier_build" || exit
CCACHE_NOHASHDIR=1 CCACHE_BASEDIR=$(dirname "$PWD") exec ccache "$@"
SCRIPT
  chmod +x launcher
  cached+=("-DCMAKE_CXX_COMPILER_LAUNCHER=$work/launcher" -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON)
}
