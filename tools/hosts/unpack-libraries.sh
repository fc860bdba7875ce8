#!/usr/bin/env bash
# Usage: unpack-libraries.sh ARCHITECTURE FOLDER
# Unpacks the libraries of packages.txt for another architecture into FOLDER, for a cross compiler and for qemu.
# Nothing is installed, so this needs no root and leaves the host's packages as they are.
set -euo pipefail
architecture=$1 sysroot=$(realpath -m "$2")

mapfile -t libraries < <(grep -E '^(build|test) ' "$(dirname "$0")/../packages.txt" | grep -oE '\S+-(dev|evlib-uv)\b' |
  grep -vx dpkg-dev)

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$work/lists/partial" "$work/archives/partial"
apt=(apt-get -qq -o "APT::Architecture=$architecture" -o "APT::Architectures=$architecture"
  -o "Dir::State::Lists=$work/lists" -o Dir::State::status=/dev/null -o "Dir::Cache=$work"
  -o Debug::NoLocking=true -o "APT::Sandbox::User=$(id -un)")
echo "Fetching the libraries for $architecture"
"${apt[@]}" update
"${apt[@]}" install --download-only --no-install-recommends "${libraries[@]}"

rm -rf "$sysroot"
mkdir -p "$sysroot/usr/lib"
ln -s usr/lib "$sysroot/lib"
for package in "$work"/archives/*.deb; do
  dpkg-deb --fsys-tarfile "$package" | tar -x --keep-directory-symlink -C "$sysroot"
done
# qemu looks here first for every file that a program opens, so only libraries and their headers may stay.
find "$sysroot" "$sysroot/usr" -mindepth 1 -maxdepth 1 ! -name usr ! -name lib ! -name include -exec rm -rf {} +
# An absolute link would lead to the host's own libraries.
find "$sysroot" -type l -lname '/*' -printf '%l %p\n' | while read -r target link; do
  ln -sfnr "$sysroot$target" "$link"
done
