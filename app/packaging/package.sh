#!/usr/bin/env bash
# Lays Edgewise out for installing, and packs it, in the folder dist.
# Usage: package.sh stage | linux | windows
# The first two need the programs in bin.
set -euo pipefail
cd "$(dirname "$0")/../.."
version=$(sed -n 's/^Version = "\(.*\)"/\1/p' FyneApp.toml)
here=app/packaging

# notices prints the licence files of Go and of every module in the programs.
notices() {
	echo "Edgewise includes the following software and fonts, under these terms."
	{
		echo "Go $(go env GOROOT) 1"
		go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}}@{{.Version}} {{.Dir}} 5{{end}}{{end}}' ./app/cmd/... | sort -u
	} | while read -r name rest; do
		find "${rest% *}/" -maxdepth "${rest##* }" -type f \( -iname 'licen[sc]e*' -o -iname 'copying*' -o -iname 'notice*' \) \
			! -name '*.go' ! -path '*/testdata/*' -printf '%P\n' | sort | while read -r file; do
			printf '\n\n==== %s: %s ====\n\n' "$name" "$file"
			cat "${rest% *}/$file"
		done
	done
}

manual() {
	mkdir -p "$1/docs"
	cp README.md "$1"
	cp -R docs/*.md docs/images "$1/docs"
	notices >"$1/THIRD-PARTY-NOTICES.txt"
}

stage() {
	local to=dist/stage
	rm -rf $to
	install -D -t $to/bin bin/edgewise bin/edgewise-cli
	install -D -m 644 -t $to/share/applications $here/edgewise.desktop
	install -D -m 644 -t $to/share/mime/packages $here/edgewise.xml
	install -D -m 644 -t $to/share/icons/hicolor/scalable/apps icons/edgewise.svg
	install -D -m 644 -t $to/share/icons/hicolor/512x512/apps icons/edgewise.png
	manual $to/share/doc/edgewise
	install $here/install.sh $to
}

linux() {
	local arch name root=$PWD/dist/deb depends
	arch=$(dpkg --print-architecture)
	name=edgewise-$version-linux-$arch
	tar -czf "dist/$name.tar.gz" --owner=0 --group=0 -C dist --transform "s|^stage|$name|" stage
	rm -rf "$root"
	DESTDIR=$root dist/stage/install.sh /usr
	cp "$root/usr/share/doc/edgewise/THIRD-PARTY-NOTICES.txt" "$root/usr/share/doc/edgewise/copyright"
	# dpkg-shlibdeps wants to be in a source package. It cannot see the libraries
	# that GLFW opens as it runs, so those are named below.
	mkdir -p "$root/debian" "$root/DEBIAN"
	touch "$root/debian/control"
	depends=$(cd "$root" && dpkg-shlibdeps -O usr/bin/edgewise 2>/dev/null | sed 's/^shlibs:Depends=//')
	rm -r "$root/debian"
	cat >"$root/DEBIAN/control" <<-END
		Package: edgewise
		Version: $version
		Architecture: $arch
		Maintainer: The Edgewise developers <maintainers@edgewise.invalid>
		Section: science
		Priority: optional
		Installed-Size: $(du -sk "$root/usr" | cut -f1)
		Depends: $depends, libxcursor1, libxi6, libxinerama1, libxrandr2, libxxf86vm1
		Recommends: libgl1-mesa-dri, fonts-noto-core
		Suggests: fonts-noto-cjk, python3-grpcio
		Description: find which ties in noisy network data are real
		 Edgewise estimates the true network behind repeated sightings, surveys and
		 counts, with a probability for every tie and the error rates of the data.
	END
	dpkg-deb --root-owner-group --build "$root" "dist/edgewise_${version}_$arch.deb"
	rm -rf "$root"
}

windows() {
	local name=edgewise-$version-windows-amd64 resources=app/cmd/edgewise/resources_windows_amd64.syso
	export GOOS=windows GOARCH=amd64 CGO_ENABLED=1 CC=x86_64-w64-mingw32-gcc
	rm -rf "dist/$name" "dist/$name.zip"
	mkdir -p "dist/$name"
	trap "rm -f $resources dist/edgewise.ico" EXIT
	convert icons/edgewise.png -define icon:auto-resize=256,48,32,16 dist/edgewise.ico
	sed "s/@VERSION@/$version/; s/@NUMBERS@/${version//./,},0/" $here/edgewise.rc | x86_64-w64-mingw32-windres -O coff -o $resources
	go build -trimpath -ldflags '-s -w -H windowsgui' -o "dist/$name/" ./app/cmd/edgewise
	CGO_ENABLED=0 go build -trimpath -ldflags '-s -w' -o "dist/$name/" ./app/cmd/edgewise-cli
	manual "dist/$name"
	(cd dist && zip -qr "$name.zip" "$name" && rm -r "$name")
}

case "${1:-}" in
stage) stage ;;
linux)
	stage
	linux
	;;
windows) windows ;;
*) echo "usage: $0 stage | linux | windows" >&2 && exit 2 ;;
esac
