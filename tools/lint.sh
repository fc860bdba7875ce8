#!/usr/bin/env bash
# Usage: lint.sh [--format] [FILE...]
# Runs each language's linters on the files, or on the whole project. --format rewrites their layout.
# The Makefile passes the compiler's flags in C_FLAGS.
set -uo pipefail
PATH=$PWD/node_modules/.bin:$PATH

mode=check
if [[ ${1-} == --format ]]; then
  mode=format
  shift
fi
if (($#)); then
  files=$(printf '%s\n' "$@")
else
  files=$(git ls-files --cached --others --exclude-standard)
fi

status=0
# Usage: on PATTERN [XARGS_OPTION...] COMMAND...
on() {
  local pattern=$1
  shift
  { grep -E "$pattern" <<<"$files" || true; } | xargs -r "$@" || status=1
}

# shellcheck disable=SC2317 # xargs calls it, through bash.
tidy() {
  local output
  # The analyser's shallow mode keeps the whole project within a few minutes.
  output=$(eval "clang-tidy --quiet $1 -- $C_FLAGS -Xclang -analyzer-config -Xclang mode=shallow" 2>&1) && return
  echo "$output"
  return 1
}
export -f tidy

if [[ $mode == format ]]; then
  on '\.[ch]$' clang-format -i
  on '\.(ts|js|css|html)$' prettier --log-level warn --write
  exit $status
fi

on '\.[ch]$' clang-format --dry-run --Werror
# shellcheck disable=SC2016 # The inner shell expands its own argument.
on '\.c$' -n 1 -P "$(nproc)" bash -c 'tidy "$0"'
on '^(core|protocol|server)/.*\.c$' -n 40 -P "$(nproc)" tools/hosts/check-32-bit.sh
on '\.(ts|js|css|html)$' prettier --log-level warn --check
on '\.(ts|js)$' eslint --max-warnings 0
on '\.sh$|^\.ci/run$|^packaging/debian/p' shellcheck
on '\.yaml$' yamllint --strict -d '{extends: default, rules: {document-start: disable, line-length: {max: 110}}}'
on '\.1$' mandoc -T lint -W warning
if grep -q '\.[ch]$' <<<"$files"; then
  tools/check-layers.sh || status=1
fi
if grep -q '\.ts$' <<<"$files"; then
  tsc || status=1
fi
((status)) || echo "lint: clean"
exit $status
