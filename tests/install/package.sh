#!/usr/bin/env bash
# The .deb declares its libraries, and its contents do the main job.
# shellcheck source=tests/install/common.sh
source "$(dirname "$0")/common.sh"
need dpkg-shlibdeps
need_system_build

cpack --config "$build/CPackConfig.cmake" -B "$work" >/dev/null
for library in libtomlplusplus libyaml-cpp libcairo libpng; do
  expect "$library" dpkg-deb --field vernier_*.deb Depends
done
dpkg-deb --extract vernier_*.deb root
expect "solved by cfa_star" root/usr/bin/vernier plan root/usr/share/vernier/configs/office.toml -o office.png
test -s office.png

if grep -qx 'VERNIER_WITH_PYTHON:BOOL=ON' "$build/CMakeCache.txt"; then
  root/usr/bin/vernier new planner mine --python >/dev/null
  expect "solved by mine" root/usr/bin/vernier plan mine/config.toml
  expect "solved by mine" env PYTHONPATH=root/usr/lib/python3/dist-packages /usr/bin/python3 -c \
    "import vernier; print(vernier.Pipeline('mine/config.toml').plan_all())"
fi
