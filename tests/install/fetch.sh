#!/usr/bin/env bash
# Projects that take Vernier with FetchContent, from a git URL.
# shellcheck source=tests/install/common.sh
source "$(dirname "$0")/common.sh"
need git

commit_sources repository

# The SDK alone, with every package hidden.
"$build/bin/vernier" new planner light >/dev/null
fetch="include(FetchContent)\nFetchContent_Declare(vernier GIT_REPOSITORY file://$work/repository GIT_TAG HEAD)"
sed -i "s|^find_package.*|$fetch\nFetchContent_MakeAvailable(vernier)|; /^enable_testing/,\$d" light/CMakeLists.txt
cmake -S light -B light/build -G Ninja -DVERNIER_SDK_ONLY=ON -DCMAKE_FIND_ROOT_PATH=/nowhere \
  -DCMAKE_FIND_ROOT_PATH_MODE_{PACKAGE,INCLUDE,LIBRARY}=ONLY >/dev/null
cmake --build light/build
expect "solved by light" "$build/bin/vernier" plan light/config.toml

# With FetchContent's own folders and precompiled headers, one small plugin shows that the build works.
cmake -S "$source/examples/embed" -B plain -G Ninja -DCMAKE_BUILD_TYPE=Release \
  -DVERNIER_GIT="file://$work/repository" -DVERNIER_WITH_{ARMS,RASTER,OMPL}=OFF >/dev/null
cmake --build plain --target disc_plugin

# The framework without the heavy plugins. Its own target is all that the project builds.
share_main_build
export vernier_build=$work/fetched/build
# These options, passed after the URL, have FetchContent lay out its folders as the main build does.
layout="SOURCE_DIR;$work/fetched;BINARY_DIR;$vernier_build;PATCH_COMMAND;mkdir;-p;build"
cmake -S "$source/examples/embed" -B embed "${cached[@]}" -DVERNIER_WITH_{ARMS,RASTER,OMPL}=OFF \
  -DVERNIER_GIT="file://$work/repository;$layout" \
  -DCMAKE_DISABLE_FIND_PACKAGE_{fcl,urdfdom,ompl,TIFF}=ON >/dev/null
cmake --build embed --parallel 2 --target embed
expect "after: solved" embed/embed repository/configs/office.toml
