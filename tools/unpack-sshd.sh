#!/usr/bin/env bash
# Usage: unpack-sshd.sh FOLDER
# Puts an sshd for the tests into FOLDER: the host's own, or else Debian's, with its helpers and the libraries that the
# host lacks. That package is only unpacked, because installing it would open this host to ssh.
set -euo pipefail
mkdir -p "$1"

if dpkg-query -W -f '${db:Status-Status}' openssh-server 2>/dev/null | grep -qx installed ||
  ! command -v apt-get >/dev/null; then
  ln -sf /usr/sbin/sshd "$1/sshd"
  exit 0
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
# Package lists of its own need no root, and are never out of date.
mkdir -p "$work/lists/partial" "$work/archives/partial"
apt=(apt-get -qq -o "Dir::State::Lists=$work/lists" -o "Dir::Cache=$work" -o Debug::NoLocking=true
  -o "APT::Sandbox::User=$(id -un)")
"${apt[@]}" update
"${apt[@]}" install --download-only --no-install-recommends openssh-server
for package in "$work"/archives/*.deb; do
  dpkg-deb -x "$package" "$work/files"
done
find "$work/files" \( -path '*/openssh/sshd-*' -o -name 'lib*.so.*' \) -exec cp -L {} "$1" \;
install "$work/files/usr/sbin/sshd" "$1"
