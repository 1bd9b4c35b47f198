#!/usr/bin/env bash
# Rewrites tests/sizes/sizes.tsv, which pins the size of each public file at each level.
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

install_build_packages
install_packages python3
build release huff_cli
HUFF_TEST_DATA=${HUFF_TEST_DATA:-$root/../shared} "$HUFF_PYTHON" -B "$root/tests/sizes/size_table.py"
