#!/usr/bin/env bash
# Usage: health-check.sh PORT
# Succeeds if the server on that port of this host answers. It needs nothing but bash.
set -euo pipefail
exec 3<>"/dev/tcp/127.0.0.1/$1"
printf 'GET /healthz HTTP/1.0\r\n\r\n' >&3
read -r -t 5 _ status _ <&3
[[ $status == 200 ]]
