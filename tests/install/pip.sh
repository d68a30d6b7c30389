#!/usr/bin/env bash
# pip installs from a checkout, from a wheel and from a git URL.
# shellcheck source=tests/install/common.sh
source "$(dirname "$0")/common.sh"
need git
[[ $(setting VERNIER_WITH_PYTHON) == ON ]] || { echo "skipped: the build is without Python"; exit 0; }
unset PYTHONPATH

commit_sources checkout
share_main_build
CMAKE_ARGS=${cached[*]@Q}
export CMAKE_ARGS

"$(setting Python_EXECUTABLE)" -m venv --system-site-packages --without-pip environment
pip() { environment/bin/python -m pip --quiet --no-cache-dir --disable-pip-version-check "$@"; }
offline=(--no-index --no-build-isolation --no-deps)

# try_install WHAT: the module, the plugins and the command all work, and then all go.
try_install() {
  pip install "${offline[@]}" "$1"
  rm -rf mine
  environment/bin/vernier new planner mine --python >/dev/null
  # Only this environment has the module that the plugin now needs.
  local packages=(environment/lib/python3*/site-packages)
  touch "${packages[0]}/only_here.py"
  echo "import only_here" >>mine/mine.py
  expect "solved by mine" environment/bin/vernier plan mine/config.toml
  expect "solved by lazy_grid" environment/bin/python -c \
    "import vernier; print(vernier.Pipeline('$source/configs/pick_and_place.toml').plan_all())"
  [[ -f ${packages[0]}/vernier/_core.pyi && -f ${packages[0]}/vernier/py.typed ]]
  pip uninstall --yes vernier
  [[ ! -e environment/bin/vernier ]]
}

try_install ./checkout
pip wheel "${offline[@]}" --wheel-dir wheels ./checkout
rm -rf checkout/build-pip
try_install wheels/vernier-*.whl
try_install "git+file://$work/checkout"
