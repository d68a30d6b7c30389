#!/usr/bin/env bash
# What was written against release 1.0.0 works on this host: its plugins as they were compiled then,
# its plugin and program sources, and its configs. All of them come from git history.
# shellcheck source=tests/install/common.sh
source "$(dirname "$0")/common.sh"
need git
release=b3baf28
if ! git -C "$source" cat-file -e "$release^{commit}" 2>/dev/null; then
  echo "skipped: the history of this checkout does not reach commit $release"
  exit 0
fi
git -C "$source" archive "$release" sdk examples configs | tar -x
export PATH="$build/bin:$PATH"
cxx=(c++ -std=c++20 -Wall -Wextra -Werror)
command -v ccache >/dev/null && cxx=(ccache "${cxx[@]}") && export CCACHE_BASEDIR=$work

# build_plugin SOURCE LIBRARY: against the release's SDK. The source must suit today's SDK too.
build_plugin() {
  mkdir -p "$(dirname "$2")"
  "${cxx[@]}" -O1 -fPIC -fvisibility=hidden -Isdk/include -c "$1" -o "$2.o"
  c++ -shared -Wl,--version-script=sdk/cmake/exports.map "$2.o" -o "$2"
  "${cxx[@]}" -I"$source/sdk/include" -c "$1" -o "$2.o"
}

for kind in map robot checker searcher planner stage sensor; do
  cp -r "sdk/templates/$kind" "$kind"
  cp sdk/templates/common/room.map "$kind"
  sed -i "s/@NAME@/old_$kind/g" "$kind"/*
  build_plugin "$kind/plugin.cpp" "$kind/build/old.so"
  vernier verify "$kind/build/old.so" --config "$kind/config.toml"
  expect solved vernier "$([[ $kind == sensor ]] && echo drive || echo plan)" "$kind/config.toml"
done

build_plugin examples/theta_star/plugin.cpp plugins/theta_star.so
cc -O1 -shared -fPIC -Isdk/include examples/c_searcher/label_correcting.c -o plugins/label_correcting.so
vernier verify plugins/theta_star.so
vernier verify plugins/label_correcting.so
expect "solved by race" vernier plan configs/office.toml --set plugin_path=plugins \
  --set 'planner={plugin="race", planners=["theta_star"], time_limit=100}'

# Programs use a C++ API, so the promise to them is that they compile unchanged.
for program in embed real_robot; do
  "${cxx[@]}" -I"$source/sdk/include" -I"$source/framework/include" \
    -c "examples/$program/main.cpp" -o "$program.o"
  c++ "$program.o" -L"$build/lib" -Wl,-rpath,"$build/lib" -lvernier -o "$program"
done
expect "after: solved" ./embed configs/office.toml
expect arrived ./real_robot examples/real_robot/robot.toml

# Exit code 0 means that every query was solved. Optional plugins may not have been built.
has_plugin() { [[ -f $build/lib/vernier/plugins/$1.so ]]; }
vernier plan configs/office.toml
vernier drive configs/explore.toml
if has_plugin fcl; then vernier plan configs/press_brake.toml; fi
if has_plugin raster; then
  vernier plan configs/terrain.toml
  vernier drive configs/traverse.toml
fi
if has_plugin ompl; then vernier check configs/compare.toml; fi
