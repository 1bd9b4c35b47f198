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

# Many of the tests mostly wait, so the sanitizers' builds take the time that they leave.
(
  renice -n 19 "$BASHPID"
  build sanitize unit_tests
  build tsan thread_tests archive_tests
) >build/sanitizers.log 2>&1 &
status=0
ctest --preset release --parallel "$(nproc)" || status=$?
wait $! || { cat build/sanitizers.log && exit 1; }
((status == 0)) || exit "$status"

ctest --preset sanitize --parallel "$(nproc)"
ctest --test-dir build/tsan --output-on-failure --parallel "$(nproc)" \
  --tests-regex '^(thread_tests|archive_tests.(Readers|Storing))'
