#!/bin/sh
# Usage: check-8080.sh LISTING
# Fails if the listed source includes 8080.inc and has an instruction that an 8080 lacks.
set -eu
listing=$1
grep -q 'ONLY_8080_CODE' "$listing" || exit 0

z80_opcode='(08|10|18|20|28|30|38|CB|D9|DD|ED|FD)[0-9A-F ]*'
label='([A-Za-z0-9_.$]+:)?'
mnemonic='(ad[cd]|and|bit|cp(d|dr|i|ir)?|dec|djnz|exx?|im|in(c|d|dr|i|ir)?|j[pr]|ld(d|dr|i|ir)?|neg|or'
mnemonic="$mnemonic|ot[di]r|out[di]?|pop|push|res|ret[in]|r[lr][cd]?|sbc|set|s[lr][al]|sub|xor)"
gap='[[:space:]>]*'

if grep -iE "^ *[0-9]+ [0-9a-f]{4} $z80_opcode$gap$label$gap$mnemonic([[:space:]]|\$)" "$listing" >&2; then
    echo "$listing: these instructions need a Z80" >&2
    exit 1
fi
