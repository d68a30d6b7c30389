#!/usr/bin/env bash
# Runs a Python that has NumPy 2, which Debian 12 lacks. Its environment is made on first use.
#
#   with_numpy_2.sh FOLDER PYTHON_VERSION ARGUMENTS...
set -euo pipefail
folder=$1

# Several tests may start at once, and an attempt that was cut short may have left a part behind.
exec 9>"$folder.lock"
flock 9
if [[ ! -f $folder/complete ]]; then
  command -v micromamba >/dev/null || { echo "skipped: micromamba is not installed"; exit 0; }
  rm -rf "$folder"
  micromamba create --yes --quiet --prefix "$folder" --override-channels --channel conda-forge \
    "python=$2" numpy=2 pytest
  touch "$folder/complete"
fi
exec 9>&-

# The program `vernier` must use this NumPy too, when it runs a plugin in Python.
export VERNIER_PYTHON=$folder/bin/python PYTHONNOUSERSITE=1
exec "$VERNIER_PYTHON" "${@:3}"
