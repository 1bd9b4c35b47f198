#!/usr/bin/env bash
# The codec benchmark, on the files given or else on the sets in $HUFF_TEST_DATA. Try --help.
# `./run bench untuned` fetches and measures the files of the README's table.
# `./run bench grep [FILE...]` measures the search beside ripgrep and ugrep.
# `./run bench interfaces FILE...` times each feature through HTTP, huff, C, Python and JavaScript.
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

install_build_packages
export HUFF_TEST_DATA=${HUFF_TEST_DATA:-$root/../shared}
if [[ ${1:-} == grep ]]; then
  install_packages python3 ripgrep ugrep zstd
  build release huff_cli >&2
  exec python3 -B "$root/bench/search.py" "${@:2}"
fi
if [[ ${1:-} == interfaces ]]; then
  if (($# == 1)); then
    echo "usage: ./run bench interfaces FILE..." >&2
    exit 2
  fi
  install_packages zstd
  ("$root/run" build && "$root/run" python && "$root/run" js) >&2
  rm -rf "$root/build/wheel"
  "$HUFF_PYTHON" -m zipfile --extract "$root"/build/dist/huff-*.whl "$root/build/wheel"
  PYTHONPATH=$root:$root/bench:$root/build/wheel exec "$HUFF_PYTHON" -B -m interfaces "${@:2}"
fi

install_bench_packages
configure release -DHUFF_BUILD_BENCH=ON
build release huff_bench >&2

[[ ${1:-} != untuned ]] || exec "$root/bench/untuned.sh" "${@:2}"
exec "$root/build/huff_bench" "$@"
