#!/usr/bin/env bash
# Usage: embed.sh TABLE PREFIX FILE...
# Prints C source for a table of the files (core/base/embedded.h), named without PREFIX.
set -euo pipefail
table=$1 prefix=$2
shift 2

echo '#include "core/base/embedded.h"'
index=0 rows=
for file in "$@"; do
  symbol=${table}_$((index++))
  printf '__asm__(".pushsection .rodata\\n.balign 16\\n%s: .incbin \\"%s\\"\\n.byte 0\\n.popsection");\n' \
    "$symbol" "$file"
  echo "extern const uint8_t ${symbol}[] __attribute__((visibility(\"hidden\")));"
  rows+="{\"${file#"$prefix"}\", $symbol, $(stat -c %s "$file")},"$'\n'
done
echo "const struct embedded_file ${table}[] = {$rows{0}};"
