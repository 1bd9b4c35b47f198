#!/usr/bin/env bash
# Every test: unit tests plain and under ASan and UBSan, then the built programs from outside.
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

install_build_packages
install_packages chromium curl gzip libdeflate-tools python3-jsonschema python3-pytest python3-requests
# For the tests of huff.
install_packages acl brotli groff-base strace zstd
unpack_servers logrotate
# For the tests of the packages and of deploy/.
install_packages docker-compose dpkg-dev file git openssl pkgconf python3-yaml systemd wrk
unpack_servers haproxy prometheus rclone syslog-ng-core syslog-ng-mod-http
install_node_packages
cd "$root"

build release
ctest --preset release --parallel "$(nproc)"

build sanitize unit_tests
ctest --preset sanitize --parallel "$(nproc)"

build tsan thread_tests archive_tests
ctest --test-dir build/tsan --output-on-failure --parallel "$(nproc)" \
  --tests-regex '^(thread_tests|archive_tests.(Readers|Storing))'
