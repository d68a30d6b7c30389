#!/usr/bin/env bash
# A plugin author's day: an installation that was moved, and another compiler and C++ library.
# shellcheck source=tests/install/common.sh
source "$(dirname "$0")/common.sh"
need clang++-19
need_system_build

cmake --install "$build" --prefix "$work/first" >/dev/null
mv first "moved here"
prefix="$work/moved here"
export PATH="$prefix/bin:$PATH"
if grep -rlF -e "$work/first" -e "$source" "$prefix" --include='*.cmake' --include='*.pc'; then exit 1; fi
expect "$prefix/" vernier plugins astar

# Builds the project in a folder, strips its library, and runs its own tests.
build_with_clang() {
  CC=clang-19 CXX=clang++-19 CXXFLAGS='-stdlib=libc++ -Wall -Wextra -Werror' \
    cmake -S "$1" -B "$1/build" -G Ninja -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
  cmake --build "$1/build"
  strip -s "$1"/build/*.so
  test "$(nm -D --defined-only "$1"/build/*.so | cut -d' ' -f3)" = vernier_entry
  ctest --test-dir "$1/build" --output-on-failure --no-tests=error
  test -f "$1/config.toml" || return 0
  vernier schema "$1/config.toml" | /usr/bin/python3 -c 'import json, jsonschema, sys, tomllib
jsonschema.validate(tomllib.load(open(sys.argv[1], "rb")), json.load(sys.stdin))' "$1/config.toml"
}

for kind in map robot checker searcher planner stage sensor ik motion query job; do
  vernier new "$kind" "my_$kind" >/dev/null
  build_with_clang "my_$kind"
  expect libc++.so readelf -d "my_$kind/build/my_$kind.so"
done
vernier new planner my_tree --sampling >/dev/null
build_with_clang my_tree
test "$(wc -l <my_tree/plugin.cpp)" -lt 80
# Its page makes it anytime, and benchmarks it.
python3 - "$source/docs/sampling-planners.md" <<'END'
import pathlib, re, sys
blocks = dict(re.findall(r"^```(\w+)\n(.*?)^```", open(sys.argv[1]).read(), re.M | re.S))
plugin = pathlib.Path("my_tree/plugin.cpp")
plugin.write_text(re.sub(r"^  std::optional<Path> plan.*?^  }\n", lambda _: blocks["cpp"],
                         plugin.read_text(), flags=re.M | re.S))
pathlib.Path("my_tree/bench.toml").write_text(blocks["toml"])
END
cmake --build my_tree/build
vernier bench my_tree/bench.toml --set bench.seeds=1 --results runs.jsonl -o plot.svg
test "$(grep -c '"reports"' runs.jsonl)" = 2
test "$(wc -l <my_planner/plugin.cpp)" -lt 60
test "$(wc -l <my_planner/CMakeLists.txt)" -lt 10
if vernier new planner my_planner 2>/dev/null; then exit 1; fi

# An exception thrown inside the other C++ library arrives as a message.
echo x >bad.digits
expect "row 1: rows must be" bash -c '! vernier plan my_map/config.toml --set map.file=bad.digits 2>&1'

cp -r "$prefix/share/vernier/examples" .
build_with_clang examples/theta_star
build_with_clang examples/c_searcher
build_with_clang examples/hop
build_with_clang examples/fixed_wing
grep -q '"moves": *true' examples/fixed_wing/build/fixed_wing.html
cmake -S examples/own_interface -B own -G Ninja -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
cmake --build own
ctest --test-dir own --output-on-failure --no-tests=error
office="$prefix/share/vernier/configs/office.toml"
export VERNIER_PLUGIN_PATH=examples/theta_star/build:my_searcher/build
expect "solved by theta_star" vernier plan "$office" --set planner.plugin=theta_star --set planner.time_limit=100
expect "solved by cfa_star" vernier plan "$office" --set planner.coarse=my_searcher --set planner.fine=my_searcher
expect "solved by lazy_grid" vernier plan my_checker/config.toml

cmake -S examples/real_robot -B robot -G Ninja -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
cmake --build robot

# The same prefix through pkg-config, whose flags are quoted for the shell.
pkgconfig=$(dirname "$(find "$prefix" -name vernier.pc)")
eval "c++ -std=c++20 examples/embed/main.cpp -o embed $(PKG_CONFIG_PATH=$pkgconfig pkg-config --cflags --libs vernier)"
expect "after: solved" env LD_LIBRARY_PATH="$pkgconfig/.." ./embed "$office"

# A program that found libvernier by a relative path may leave that folder, and still has all of it.
cat >wander.cpp <<'CPP'
#include <unistd.h>
#include <vernier/host/pipeline.hpp>
int main(int, char** words) {
  if (chdir("examples") != 0) return 1;
  vernier::host::Pipeline pipeline(vernier::host::Config::load(words[1]));
  pipeline.save("wander.svg", pipeline.queries()[0], pipeline.plan(pipeline.queries()[0]));
}
CPP
eval "c++ -std=c++20 wander.cpp -o wander $(PKG_CONFIG_PATH=$pkgconfig pkg-config --cflags --libs vernier)"
LD_LIBRARY_PATH=$(realpath --relative-to=. "$pkgconfig/..") ./wander "$office"
test -s examples/wander.svg
