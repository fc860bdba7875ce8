#!/usr/bin/env bash
# Prints the licences of the npm packages whose code is in the page, and so in the executable.
set -euo pipefail

npm ls --omit=dev --all --parseable | tail -n +2 | sort -u | while read -r folder; do
  name=${folder##*/node_modules/}
  [[ $name == *esbuild* ]] && continue # It only bundles.
  printf '\n\nThe page contains code of %s:\n\n' "$name"
  file=$(find "$folder" -maxdepth 1 -iname 'licen[cs]e*' -print -quit)
  if [[ $file ]]; then
    tr -d '\r' <"$file"
  else
    node -p 'const { license, author } = require(process.argv[1]); [license, author?.name ?? author].join(" licence, by ")' \
      "$folder/package.json"
  fi
done
