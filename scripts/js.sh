#!/usr/bin/env bash
# ./run js [test]: builds the npm package into build/dist/.
# With `test`, it then tests that.
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

allow_only_argument test "$@"
install_packages cmake ninja-build
install_node_packages
install_packages emscripten
cd "$root"

build wasm huff_wasm
npx --no-install tsc --project bindings/js
mkdir -p build/dist
rm -f build/dist/huffd-*.tgz
(cd build/wasm/package && npm pack --silent --pack-destination ../../dist >/dev/null)
ls build/dist/huffd-*.tgz

if [[ ${1-} == test ]]; then
  install_build_packages
  install_packages chromium python3-pytest python3-requests
  build release huff_cli huffd
  run_pytest tests/ports/js
fi
