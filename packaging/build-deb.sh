#!/usr/bin/env bash
# Usage: build-deb.sh VERSION FOLDER
# Packs the built executable as FOLDER/lab80_VERSION_ARCHITECTURE.deb. It needs no root.
set -euo pipefail
version=$1 folder=$2
cd "$(dirname "$0")/.."
umask 022

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/debian/lab80
MAKEFLAGS='' make -s install-built DESTDIR="$root" PREFIX=/usr SYSCONFDIR=/etc >/dev/null
strip --remove-section=.comment "$root/usr/bin/lab80"
gzip -9 --no-name "$root/usr/share/man/man1/lab80.1"

install -D -m 755 -t "$root/DEBIAN" packaging/debian/{postinst,prerm,postrm}
echo /etc/lab80/lab80.json >"$root/DEBIAN/conffiles"

cp packaging/debian/control "$work/debian"
cat >"$work/debian/changelog" <<END
lab80 ($version) stable; urgency=medium

  * Release $version.

 -- $(sed -n 's/^Maintainer: //p' packaging/debian/control)  $(date -uR -d "@${SOURCE_DATE_EPOCH:-$(date +%s)}")
END
gzip -9 --no-name <"$work/debian/changelog" >"$root/usr/share/doc/lab80/changelog.gz"
(cd "$root" && find usr -type f -exec md5sum {} + | sort -k 2 >DEBIAN/md5sums)
(cd "$work" && dpkg-shlibdeps debian/lab80/usr/bin/lab80 && dpkg-gencontrol -Pdebian/lab80)

package=$folder/lab80_${version}_$(dpkg --print-architecture).deb
dpkg-deb --root-owner-group --build "$root" "$package" >/dev/null
echo "built $package"
