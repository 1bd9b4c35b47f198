#!/usr/bin/env bash
# Format checks, linters and type checkers. Arguments limit clang-tidy to those files.
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

install_build_packages
install_bench_packages
# clang-tidy 22 skips the system's headers, which take Debian's default version most of its time.
install_packages clang-format clang-tidy-22 flake8 git mypy shellcheck
install_node_packages
# For the sources of the bindings and of other CPUs.
install_packages emscripten libstdc++-12-dev-arm64-cross pybind11-dev python3-dev
cd "$root"

files() {
  git ls-files --cached --others --exclude-standard -- "$@"
}

files '*.c' '*.h' '*.cpp' '*.hpp' | xargs -r clang-format --dry-run --Werror
files run .ci/run '*.sh' '*.bash' cmake/debian | xargs -r shellcheck --external-sources
files '*.py' '*.pyi' | xargs -r "$HUFF_PYTHON" -m flake8
files '*.py' '*.pyi' ':!tests/' | xargs -r "$HUFF_PYTHON" -m mypy --strict
"$HUFF_PYTHON" scripts/lint_includes.py
npx --no-install biome ci --error-on-warnings
npx --no-install tsc
node scripts/lint-openapi.js api/openapi.json

# The lint preset builds for this machine, so sources for other targets get their flags here.
tidy() {
  local flags=(-std=c++20 -Icore -Icore/include)
  case $1 in
    *core/kernels/arm/*)
      clang-tidy-22 --quiet "$1" -- "${flags[@]}" --target=aarch64-linux-gnu \
        -isystem/usr/aarch64-linux-gnu/include/c++/12{,/aarch64-linux-gnu}
      ;;
    *core/kernels/wasm/* | *bindings/js/*)
      clang-tidy-22 --quiet "$1" -- "${flags[@]}" --target=wasm32-emscripten -msimd128 \
        --sysroot=/usr/share/emscripten/cache/sysroot -include kernels/wasm/missing_from_std.hpp
      ;;
    *) clang-tidy-22 --quiet "$1" -p build/lint ;;
  esac
}
export -f tidy

configure lint
# With huge pages for its syntax trees, clang-tidy takes a third less time.
export GLIBC_TUNABLES=glibc.malloc.hugetlb=1
if (($# > 0)); then printf '%s\n' "$@"; else files '*.cpp' | xargs ls -S; fi |
  xargs -r -n 1 -P "$(nproc)" bash -c 'tidy "$@"' tidy 2> >(grep -v ' generated\.$' >&2)
echo "lint: clean"
