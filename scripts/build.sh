#!/usr/bin/env bash
# A Release build of build/huffd, build/huff, build/libhuff.a and build/libhuff.so.
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

install_build_packages
build release huff huffd huff_cli huff_c
