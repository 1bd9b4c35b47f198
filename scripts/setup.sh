# shellcheck shell=bash
# Sourced by every command: installs missing packages and builds CMake presets.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# Debian's Python modules belong to Debian's interpreter, whichever python3 is first on PATH.
export HUFF_PYTHON=/usr/bin/python3

# allow_only_argument 'WORD|WORD' [ARGUMENT...]: for a command that takes at most one of those.
allow_only_argument() {
  if (($# > 2)) || [[ $# == 2 && ! $2 =~ ^($1)$ ]]; then
    echo "usage: ./run $(basename "$0" .sh) [$1]" >&2
    exit 2
  fi
}

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# One unreachable source must not stop an install that the others can serve.
update_package_lists() {
  as_root apt-get update -qq >&2 || true
}

install_packages() {
  local package missing=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing ${missing[*]}" >&2
  update_package_lists
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# Debian starts and enables a server when its package is installed. So a server that the machine
# lacks is only unpacked, into build/servers, and just the libraries it needs are installed.
unpack_servers() {
  local package libraries folder=$root/build/servers
  for package in "$@"; do
    ! PATH=$PATH:/usr/sbin:$folder/usr/bin:$folder/usr/sbin command -v "$package" >/dev/null ||
      continue
    # A package need not be named after a program.
    [[ ! -e $folder/usr/share/doc/$package ]] || continue
    echo "Unpacking $package into $folder" >&2
    update_package_lists
    mkdir -p "$folder"
    rm -f "$folder"/*.deb
    (cd "$folder" && apt-get download -qq -o APT::Sandbox::User=root "$package" >&2)
    mapfile -t libraries < <(dpkg-deb --field "$folder"/*.deb Depends |
      grep -oP '(^|, )\K(z?lib(?!js-)[^ ,]+)')
    install_packages "${libraries[@]}"
    dpkg-deb --extract "$folder"/*.deb "$folder"
    rm "$folder"/*.deb
  done
}

# apt_in FOLDER ARGUMENT...: apt-get with a state and sources of its own, which downloads into FOLDER.
apt_in() {
  (cd "$1" && apt-get -qq -o "Dir::State=$1" -o Dir::State::status=/dev/null -o "Dir::Cache=$1" \
    -o "Dir::Etc::SourceList=$1/sources.list" -o Dir::Etc::SourceParts=/dev/null \
    -o APT::Sandbox::User=root "${@:2}" >&2)
}

# prepare_apt_in FOLDER: gives it the machine's Debian sources, for source packages too.
prepare_apt_in() {
  local type
  mkdir -p "$1"/{lists,archives}/partial
  update_package_lists
  for type in deb deb-src; do
    apt-get indextargets --format "$type \$(REPO_URI) \$(RELEASE) \$(COMPONENT)" \
      'Origin: Debian' 'Identifier: Packages'
  done | sort -u >"$1/sources.list"
}

install_build_packages() {
  local packages
  mapfile -t packages <"$root/scripts/build-packages.txt"
  install_packages "${packages[@]}" libgtest-dev
}

# The peers of the codec benchmark.
install_bench_packages() {
  install_packages libblosc-dev libbzip3-dev libdeflate-dev libflac-dev liblz4-dev liblzma-dev \
    libzstd-dev
}

# Node.js from another source is as good as Debian's, and may conflict with it.
install_npm() {
  command -v npm >/dev/null || install_packages nodejs npm ca-certificates
}

install_node_packages() {
  install_npm
  [[ $root/node_modules/.package-lock.json -nt $root/package-lock.json ]] ||
    (cd "$root" && npm ci --no-audit --no-fund >&2)
}

# configure PRESET [CMAKE ARGUMENT...]
configure() {
  (cd "$root" && cmake --preset "$@" --log-level=WARNING >/dev/null)
}

# build PRESET [TARGET...]
build() {
  configure "$1"
  (cd "$root" && cmake --build --preset "$1" --parallel "$(nproc)" ${2:+--target "${@:2}"})
}

# run_pytest PATH...: tests that CTest does not run, because they need more than `./run test` has.
run_pytest() {
  (cd "$root" && "$HUFF_PYTHON" -B -m pytest -q "$@")
}
