#!/usr/bin/env bash
# ./run python [test|bench]: builds the Python package's wheel into build/dist/.
# With an argument, it then tests or measures that.
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

allow_only_argument 'test|bench' "$@"
install_build_packages
install_packages pybind11-dev python3-dev python3-pip python3-pybind11 python3-setuptools \
  python3-wheel
cd "$root"

configure release
# setuptools would pack what an earlier build left in its folders.
rm -rf build/lib.* build/dist/huff-*.whl
HUFF_REUSE_BUILD=$root/build "$HUFF_PYTHON" -m pip wheel --quiet --no-build-isolation --no-deps \
  --no-index --wheel-dir build/dist .
ls build/dist/huff-*.whl

if [[ ${1-} == bench ]]; then
  build release huff_c
  rm -rf build/wheel
  "$HUFF_PYTHON" -m zipfile --extract build/dist/huff-*.whl build/wheel
  PYTHONPATH=build/wheel with_text_set "$HUFF_PYTHON" -B bench/python_package.py
elif [[ ${1-} == test ]]; then
  install_packages git mypy python3-fsspec python3-pandas python3-pytest python3-requests \
    python3-venv python3-zarr
  build release huff_cli huffd
  run_pytest tests/ports/python
fi
