#!/usr/bin/env bash
# Usage: check-32-bit.sh FILE...
# Reads C files as a compiler for 32-bit ARM would, where size_t, long and time_t cannot hold cycles or stored sizes.
# The Makefile passes the compiler's flags in C_FLAGS.
set -uo pipefail

eval "flags=($C_FLAGS)"
flags+=(--target=arm-linux-gnueabihf -isystem /usr/arm-linux-gnueabihf/include
  -idirafter "/usr/include/$(gcc -print-multiarch)" -fsyntax-only -fno-caret-diagnostics)
output=$(clang "${flags[@]}" -Wall -Werror -Wshorten-64-to-32 -Wno-error=shorten-64-to-32 "$@" 2>&1) || {
  grep error: <<<"$output"
  exit 1
}
# What goes into an int is cut short on every host alike, so the other tests see it.
if grep -E "to '(const )?(s?size_t|time_t|(unsigned )?long)'.*shorten-64-to-32" <<<"$output"; then
  echo "Keep these in 64 bits, or write the cast where the value is known to fit."
  exit 1
fi
