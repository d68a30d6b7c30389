#!/usr/bin/env bash
# build.sh FOLDER: builds release 1.1.0 from git history, with the flags of `./dev build`, and
# runner.cpp against it as FOLDER/runner.
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
folder=$1
[[ $here/runner.cpp -nt $folder/runner ]] || exit 0

mkdir -p "$folder"
git -C "$here/../../../.." archive 781438b | tar -x -C "$folder"
cd "$folder"
cmake --preset release --log-level=WARNING -DVERNIER_TESTS=OFF -DVERNIER_WITH_RASTER=OFF \
  -DVERNIER_WITH_OMPL=OFF -DVERNIER_WITH_PYTHON=OFF
ninja -C build -j "$(nproc)" lib/libvernier.so {urdf,scene,fcl,lazy_grid,shortcut,retime}_plugin
c++ -std=c++20 -O2 -Isdk/include -Iframework/include "$here/runner.cpp" -o runner \
  -Lbuild/lib -Wl,-rpath,"$PWD/build/lib" -lvernier
