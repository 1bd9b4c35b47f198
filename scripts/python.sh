#!/usr/bin/env bash
# ./run python [test]: builds the Python package's wheel into build/dist/.
# With `test`, it then tests that.
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

allow_only_argument test "$@"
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

if [[ ${1-} == test ]]; then
  install_packages git mypy python3-fsspec python3-pandas python3-pytest python3-requests \
    python3-venv python3-zarr
  build release huff_cli huffd
  run_pytest tests/ports/python
fi
