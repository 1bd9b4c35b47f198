#!/usr/bin/env bash
# Rewrites tests/sizes/sizes.tsv, which pins the size of each public file at each level, and
# holds 1,000 generated inputs against tests/sizes/known_cliffs.txt.
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

install_build_packages
install_packages python3
build release huff_cli cliff_tests
HUFF_TEST_DATA=${HUFF_TEST_DATA:-$root/../shared} "$HUFF_PYTHON" -B "$root/tests/sizes/size_table.py"
HUFF_ALL_SEEDS=1 "$root/build/cliff_tests" --gtest_brief=1
