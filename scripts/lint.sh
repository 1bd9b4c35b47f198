#!/usr/bin/env bash
# Format checks, linters and type checkers. Arguments limit clang-tidy to those files.
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

install_build_packages
install_bench_packages
install_packages clang-format clang-tidy flake8 git mypy shellcheck
install_node_packages
cd "$root"

files() {
  git ls-files --cached --others --exclude-standard -- "$@"
}

files '*.cpp' '*.hpp' | xargs -r clang-format --dry-run --Werror
files run .ci/run '*.sh' '*.bash' cmake/debian | xargs -r shellcheck --external-sources
files '*.py' | xargs -r "$HUFF_PYTHON" -m flake8
files '*.py' ':!tests/' | xargs -r "$HUFF_PYTHON" -m mypy --strict
npx --no-install biome ci --error-on-warnings
npx --no-install tsc
node scripts/lint-openapi.js api/openapi.json

configure lint
# With huge pages for its syntax trees, clang-tidy takes a third less time.
export GLIBC_TUNABLES=glibc.malloc.hugetlb=1
if (($# > 0)); then printf '%s\n' "$@"; else files '*.cpp' | xargs ls -S; fi |
  xargs -r -n 1 -P "$(nproc)" clang-tidy -p build/lint --quiet 2> >(grep -v ' generated\.$' >&2)
echo "lint: clean"
