#!/usr/bin/env bash
# Projects that take Vernier with FetchContent, from a git URL.
# shellcheck source=tests/install/common.sh
source "$(dirname "$0")/common.sh"
need git

mkdir repository
(cd "$source" && cp -r CHANGELOG.md CMakeLists.txt README.md cmake configs docs examples framework plugins sdk \
  "$work/repository")
git -C repository init -q
git -C repository add .
git -C repository -c user.name=test -c user.email=test@example.invalid commit -qm Vernier

# The SDK alone, with every package hidden.
"$build/bin/vernier" new planner light >/dev/null
fetch="include(FetchContent)\nFetchContent_Declare(vernier GIT_REPOSITORY file://$work/repository GIT_TAG HEAD)"
sed -i "s|^find_package.*|$fetch\nFetchContent_MakeAvailable(vernier)|; /^enable_testing/,\$d" light/CMakeLists.txt
cmake -S light -B light/build -G Ninja -DVERNIER_SDK_ONLY=ON -DCMAKE_FIND_ROOT_PATH=/nowhere \
  -DCMAKE_FIND_ROOT_PATH_MODE_{PACKAGE,INCLUDE,LIBRARY}=ONLY >/dev/null
cmake --build light/build
expect "solved by light" "$build/bin/vernier" plan light/config.toml

# The framework without the heavy plugins. Its own target is all that the project builds.
cmake -S "$source/examples/embed" -B embed -G Ninja -DVERNIER_GIT="file://$work/repository" \
  -DCMAKE_BUILD_TYPE=None -DVERNIER_WITH_{ARMS,RASTER,OMPL}=OFF \
  -DCMAKE_DISABLE_FIND_PACKAGE_{fcl,urdfdom,ompl,TIFF}=ON >/dev/null
cmake --build embed --parallel 2 --target embed
expect "after: solved" embed/embed repository/configs/office.toml
