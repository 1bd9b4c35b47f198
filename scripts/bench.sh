#!/usr/bin/env bash
# The codec benchmark, on the files given or else on the corpus in $HUFF_TEST_DATA.
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

install_build_packages
install_packages libbenchmark-dev libzstd-dev
configure release -DHUFF_BUILD_BENCH=ON
build release huff_bench >&2

files=()
for argument in "$@"; do
  [[ ! -f $argument ]] || exec "$root/build/huff_bench" "$@"
done
for file in "${HUFF_TEST_DATA:-$root/../shared}"/corpus/*; do
  [[ ! -f $file || $file == *.md ]] || files+=("$file")
done
if ((${#files[@]} == 0)); then
  echo "No corpus found: name the files to measure, as in ./run bench FILE..." >&2
  exit 2
fi
exec "$root/build/huff_bench" "$@" "${files[@]}"
