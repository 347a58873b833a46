#!/bin/sh
# Installs Edgewise from the folder that this script is in, or removes it again.
# Usage: install.sh [--remove] [PREFIX]
# PREFIX is /usr/local for root and ~/.local for others. DESTDIR is put before it.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
remove=no
if [ "${1:-}" = --remove ]; then remove=yes && shift; fi
if [ "$(id -u)" -eq 0 ]; then usual=/usr/local; else usual=$HOME/.local; fi
prefix=${1:-$usual}
case $prefix in /*) ;; "~/"*) prefix=$HOME/${prefix#"~/"} ;; *) prefix=$PWD/$prefix ;; esac
root=${DESTDIR:-}$prefix

(cd "$here" && find bin share -type f) | while read -r file; do
	if [ $remove = yes ]; then
		rm -f "$root/$file"
	elif [ "${file%%/*}" = bin ]; then
		install -D -m 755 "$here/$file" "$root/$file"
	else
		install -D -m 644 "$here/$file" "$root/$file"
	fi
done
if [ $remove = no ]; then
	# The menu entry names the program in full, as PREFIX/bin may not be on the PATH.
	bin=$(printf '%s/bin' "$prefix" | sed 's/["`$]/\\\\&/g; s/%/%%/g; s/[\\&|]/\\&/g')
	sed -i "s|@BIN@|$bin|" "$root/share/applications/edgewise.desktop"
fi
if [ -z "${DESTDIR:-}" ]; then
	if command -v update-mime-database >/dev/null; then update-mime-database "$root/share/mime" 2>/dev/null; fi
	if command -v update-desktop-database >/dev/null; then update-desktop-database -q "$root/share/applications"; fi
	if [ $remove = yes ]; then echo "Removed Edgewise from $prefix"; else echo "Installed edgewise and edgewise-cli in $prefix/bin"; fi
fi
