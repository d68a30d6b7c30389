#!/usr/bin/env bash
# What was written against a release works on this host: its plugins as they were compiled then, its
# sources, its configs, the examples on its pages and its stored files. All of them come from git
# history, and each step takes whatever that release has.
#
#   release.sh SOURCE BUILD COMMIT
# shellcheck source=tests/install/common.sh
source "$(dirname "$0")/common.sh"
shopt -s nullglob
need git
release=$3
if ! git -C "$source" cat-file -e "$release^{commit}" 2>/dev/null; then
  echo "skipped: the history of this checkout does not reach commit $release"
  exit 0
fi
git -C "$source" archive "$release" README.md configs docs examples sdk tests | tar -x
export PATH="$build/bin:$PATH" PYTHONPATH=$build/python PYTHONDONTWRITEBYTECODE=1

# Every path that a compiler sees is relative, so ccache serves any checkout, and both releases
# wherever their sources are the same.
ln -s "$source" today
cache=$(command -v ccache || true)
cxx=(${cache:+"$cache"} "${CXX:-c++}" -std=c++20 -Wall -Wextra -Werror)

has_plugin() { [[ -f $build/lib/vernier/plugins/$1.so ]]; }
has_python() { [[ $(setting VERNIER_WITH_PYTHON) == ON ]]; }

# build_plugin SOURCE LIBRARY: against the release's SDK. The source must suit today's SDK too.
build_plugin() {
  local compiler=("${cxx[@]}")
  [[ $1 != *.c ]] || compiler=(${cache:+"$cache"} "${CC:-cc}" -Wall -Wextra -Werror)
  mkdir -p "$(dirname "$2")"
  "${compiler[@]}" -O1 -fPIC -fvisibility=hidden -Isdk/include -c "$1" -o "$2.o"
  "${CXX:-c++}" -shared -Wl,--version-script=sdk/cmake/exports.map "$2.o" -o "$2"
  "${compiler[@]}" -Itoday/sdk/include -fsyntax-only "$1"
}

# copy_template KIND FOLDER: as `vernier new` did.
copy_template() {
  cp -r "sdk/templates/$1" "$2"
  cp sdk/templates/common/room.map "$2"
  [[ ! -f sdk/templates/python/$1.py ]] || cp "sdk/templates/python/$1.py" "$2/plugin.py"
  sed -i "s/@NAME@/old_$1/g" "$2"/*
}

try_templates() {
  local file kind
  for file in sdk/templates/*/plugin.cpp; do
    kind=$(basename "$(dirname "$file")")
    [[ $kind != ik ]] || has_plugin fcl || continue
    copy_template "$kind" "$kind"
    build_plugin "$kind/plugin.cpp" "$kind/build/old.so"
    vernier verify "$kind/build/old.so" --config "$kind/config.toml"
    expect solved vernier "$([[ $kind == sensor ]] && echo drive || echo plan)" "$kind/config.toml"
  done
}

try_python_templates() {
  local file kind
  for file in sdk/templates/python/*.py; do
    kind=$(basename "$file" .py)
    copy_template "$kind" "python_$kind"
    sed -i 's/\["build"\]/["plugin.py"]/' "python_$kind/config.toml"
    vernier verify "python_$kind/plugin.py" --config "python_$kind/config.toml"
    expect solved vernier plan "python_$kind/config.toml"
  done
}

# Programs use a C++ API, so the promise to them is that they compile unchanged.
build_program() {
  "${cxx[@]}" -Itoday/sdk/include -Itoday/framework/include -c "examples/$1/main.cpp" -o "$1.o"
  local flags
  read -ra flags <<<"${LDFLAGS:-}"
  "${CXX:-c++}" "$1.o" "${flags[@]}" -L"$build/lib" -Wl,-rpath,"$build/lib" -lvernier -o "$1"
}

try_example() {
  local file folder=examples/$1
  case $1 in
    theta_star)
      build_plugin "$folder/plugin.cpp" plugins/theta_star.so
      vernier verify plugins/theta_star.so
      expect "solved by race" vernier plan configs/office.toml --set plugin_path=plugins \
        --set 'planner={plugin="race", planners=["theta_star"], time_limit=100}'
      ;;
    c_searcher)
      build_plugin "$folder/label_correcting.c" plugins/label_correcting.so
      vernier verify plugins/label_correcting.so
      ;;
    own_interface)
      for file in direct likeliest; do build_plugin "$folder/$file.cpp" "$folder/build/$file.so"; done
      expect "solved by likeliest" vernier plan "$folder/config.toml"
      ;;
    embed)
      build_program embed
      expect "after: solved" ./embed configs/office.toml
      ;;
    real_robot)
      build_program real_robot
      expect arrived ./real_robot "$folder/robot.toml"
      ;;
    costmap)
      build_program costmap
      expect "through the north door" ./costmap
      ;;
    *) echo "this script does not know how to run $folder"; exit 1 ;;
  esac
}

# Exit code 0 means that every query was solved. Optional plugins may not have been built.
try_config() {
  case $(basename "$1" .toml) in
    compare) ! has_plugin ompl || vernier check "$1" ;;
    explore) vernier drive "$1" ;;
    traverse) ! has_plugin raster || vernier drive "$1" ;;
    terrain) ! has_plugin raster || vernier plan "$1" ;;
    press_brake | pick_and_place | palletise | weld) ! has_plugin fcl || vernier plan "$1" ;;
    *) vernier plan "$1" ;;
  esac
}

try_templates
for folder in examples/*/; do try_example "$(basename "$folder")"; done
for config in configs/*.toml; do try_config "$config"; done

# The pages and the stored files are about arms and Python too.
if has_python && has_plugin fcl; then
  try_python_templates
  "$(setting Python_EXECUTABLE)" today/tests/install/release_pages.py
  "$(setting Python_EXECUTABLE)" today/tests/install/release_files.py "$release"
else
  echo "skipped: the release's pages and stored files need a build with Python and arms"
fi
