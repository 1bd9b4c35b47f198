#!/usr/bin/env bash
# ./run arm [huffd]: cross-builds a static build/arm64/huff. Under emulation, it runs the library's
# tests and compares bytes with this machine's huff. `huffd` builds and tests the server too.
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

allow_only_argument huffd "$@"

sysroot=$root/build/arm64/packages
downloads=$sysroot/downloads

# The machine needs no second architecture for this.
arm_apt() {
  apt_in "$downloads" -o APT::Architecture=arm64 -o APT::Architectures=arm64 "$@"
}

# Debian has no static ISA-L, so it is built from Debian's source.
build_static_isal() {
  arm_apt source libisal
  make -s -C "$downloads"/libisal-*/ -f Makefile.unx -j "$(nproc)" lib units="crc igzip" \
    have_threads=n arch=aarch64 host_cpu=aarch64 CC=aarch64-linux-gnu-gcc \
    AR=aarch64-linux-gnu-ar >/dev/null
  cp "$downloads"/libisal-*/bin/isa-l.a "$sysroot/usr/lib/aarch64-linux-gnu/libisal.a"
}

unpack_arm_packages() {
  [[ $(cat "$sysroot/unpacked" 2>/dev/null) != "$*" ]] || return 0
  echo "Unpacking arm64 packages into $sysroot" >&2
  rm -rf "$sysroot"
  prepare_apt_in "$downloads"
  arm_apt update
  arm_apt download "$@"
  local file
  for file in "$downloads"/*.deb; do
    dpkg-deb --extract "$file" "$sysroot"
  done
  build_static_isal
  rm -rf "$downloads"
  echo "$*" >"$sysroot/unpacked"
}

install_build_packages
install_packages dpkg-dev g++-aarch64-linux-gnu make python3-pytest python3-requests qemu-user
mapfile -t libraries < <(grep -e '-dev$' "$root/scripts/build-packages.txt")
# The rest are what those depend on. Without its shared library, zlib is linked statically.
unpack_arm_packages "${libraries[@]}" libgtest-dev libgmock-dev libfmt-dev libfmt9 libspdlog1.10 \
  libboost-url1.81.0 libprometheus-cpp-{core,pull,push}1.0 civetweb libcivetweb{-dev,1} \
  libcurl4{-openssl-dev,}
cd "$root"

build release huff_cli
build arm huff_cli library_tests "$@"
# qemu 7.2 itself aborts when the child of a threaded process starts a thread, and a program
# under it cannot execute itself again.
ctest --preset arm --parallel "$(nproc)" --exclude-regex 'InTheChildOfAFork|WhileTheProgramEnds'
run_pytest tests/ports/arm/test_huff.py ${1:+tests/ports/arm/test_huffd.py}
