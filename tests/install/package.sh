#!/usr/bin/env bash
# The .deb declares its libraries, and its contents do the main job.
# shellcheck source=tests/install/common.sh
source "$(dirname "$0")/common.sh"
need dpkg-shlibdeps

cpack --config "$build/CPackConfig.cmake" -B "$work" >/dev/null
for library in libtomlplusplus libyaml-cpp libcairo libpng; do
  expect "$library" dpkg-deb --field vernier_*.deb Depends
done
dpkg-deb --extract vernier_*.deb root
expect "solved by cfa_star" root/usr/bin/vernier plan root/usr/share/vernier/configs/office.toml -o office.png
test -s office.png
