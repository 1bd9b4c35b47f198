#!/usr/bin/env bash
# The HTTP load scenarios, on loopback. --help lists them.
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

install_build_packages
install_packages python3 time wrk zstd
unpack_servers haproxy nginx prometheus syslog-ng-core syslog-ng-mod-http
build release huffd huff_cli >&2

PYTHONPATH=$root exec "$HUFF_PYTHON" -B -m loadtest "$@"
