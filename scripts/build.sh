#!/usr/bin/env bash
# A Release build of build/huffd, build/huff and build/libhuff.a.
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

install_build_packages
build release huff huffd huff_cli
