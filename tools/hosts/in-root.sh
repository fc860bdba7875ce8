#!/usr/bin/env bash
# Usage: in-root.sh SUITE ROOT COMMAND...
# Runs COMMAND in a copy of this checkout, on a fresh Debian of that suite in the folder ROOT. The first run makes ROOT.
set -euo pipefail
suite=$1 root=$(realpath -m "$2")
shift 2
cd "$(dirname "$0")/../.."

passed_on=(CI TERM http_proxy https_proxy no_proxy)
if ((EUID != 0)); then
  exec sudo --preserve-env="$(IFS=,; echo "${passed_on[*]},LAB80_CORPUS")" tools/hosts/in-root.sh "$suite" "$root" "$@"
fi

# Mounts and processes get namespaces of their own. They end with the command, and no `rm` outside can reach through them.
if (($$ != 1)); then
  exec unshare --mount --propagation private --pid --fork --kill-child tools/hosts/in-root.sh "$suite" "$root" "$@"
fi

readonly CHECKOUT=/root/lab80
made=$root/etc/lab80-test-root
if [[ ! -e $made ]]; then
  if [[ -n $(ls -A "$root" 2>/dev/null) ]]; then
    echo "lab80: $root is neither empty nor a finished test root. Remove it, or name another folder." >&2
    exit 1
  fi
  echo "Making Debian $suite in $root"
  mkdir -p "$root"
  # docs/install.md asks for git and make. Everything else is for our own targets to install.
  debootstrap --variant=minbase --include=git,make "$suite" "$root" >/dev/null
  # The root shares this host's network, so its packages must start no servers.
  printf '#!/bin/sh\nexit 101\n' | install /dev/stdin "$root/usr/sbin/policy-rc.d"
  echo "$suite" >"$made"
fi
if [[ $(<"$made") != "$suite" ]]; then
  echo "lab80: $root holds Debian $(<"$made"), not $suite." >&2
  exit 1
fi

# It reaches the network as this host does.
cp --dereference /etc/hosts /etc/resolv.conf "$root/etc/"
[[ ! -d /usr/local/share/ca-certificates ]] || cp -rL /usr/local/share/ca-certificates "$root/usr/local/share/"
# A changed file gets a new date, so that the make inside rebuilds just what it must.
rsync -rlp --checksum --delete --exclude={/build,/node_modules,/data,/local.mk} ./ "$root$CHECKOUT/"

mount --bind "$root" "$root"
mount -t proc proc "$root/proc"
mount --rbind /dev "$root/dev"
mount --rbind /sys "$root/sys"

environment=(HOME=/root LANG=C.UTF-8 PATH=/usr/local/bin:/usr/bin:/usr/sbin)
for name in "${passed_on[@]}"; do
  [[ ! -v $name ]] || environment+=("$name=${!name}")
done
if [[ -n ${LAB80_CORPUS:-} ]]; then
  mount --mkdir --bind --read-only "$LAB80_CORPUS" "$root/corpus"
  environment+=(LAB80_CORPUS=/corpus)
fi
# This shell stays the namespace's first process, which has to collect orphans.
env -i "${environment[@]}" "$(command -v chroot)" "$root" env --chdir="$CHECKOUT" "$@"
exit
