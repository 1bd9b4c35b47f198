#!/usr/bin/env bash
# ./run fuzz [SECONDS [TARGET...]]: fuzzes each target under ASan and UBSan, by default for 300 s.
# Corpora, logs and failing inputs are kept in build/fuzz/.
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

seconds=${1:-300}
if [[ ! $seconds =~ ^[1-9][0-9]*$ ]]; then
  echo "usage: ./run fuzz [SECONDS [TARGET...]]" >&2
  exit 2
fi

install_build_packages
install_packages clang libclang-rt-dev llvm
build fuzz huff_fuzz
cd "$root/build/fuzz"

fuzz() {
  local seconds=$1 target=$2
  mkdir -p "corpus/$target"
  if HUFF_FUZZ_TARGET=$target HUFF_FUZZ_CORPUS=corpus/$target ./huff_fuzz "corpus/$target" \
    -max_total_time="$seconds" -max_len=6000 -timeout=30 -artifact_prefix="$target-" \
    >"$target.log" 2>&1; then
    echo "$target: $(grep -w DONE "$target.log")"
  else
    tail -n 40 "$target.log"
    echo "$target: FAILED, see build/fuzz/$target.log"
    return 1
  fi
}
export -f fuzz

if (($# > 1)); then printf '%s\n' "${@:2}"; else ./huff_fuzz; fi |
  xargs -n 1 -P "$(nproc)" bash -c 'fuzz "$@"' fuzz "$seconds"
