#!/usr/bin/env bash
# Remakes the manual's pictures of the window, from the simulated examples.
# It needs Xvfb, xdotool and ImageMagick, and the programs in bin (make build) or in $BIN.
set -euo pipefail
cd "$(dirname "$0")"
images=$PWD/images
bin=${BIN:-$PWD/../bin}
home=$(mktemp -d)
screen='' program=''
trap 'kill $program $screen 2>/dev/null; wait; rm -rf "$home"' EXIT
mkdir -p "$images"
cd "$home"
export HOME=$home XDG_CONFIG_HOME=$home XDG_CACHE_HOME=$home EDGEWISE_HOME=$home FYNE_SCALE=1

await() {
	for _ in $(seq 600); do
		if "$@" >/dev/null 2>&1; then return; fi
		sleep 0.2
	done
	echo "Waited in vain for: $*" >&2
	exit 1
}

titled() { xdotool search --onlyvisible --name "$1"; }

# still waits until three looks at the screen in a row are alike.
still() {
	local alike=0 before='' now
	while ((alike < 2)); do
		sleep 1
		now=$(import -window root ppm:- | cksum)
		if [ "$now" = "$before" ]; then alike=$((alike + 1)); else alike=0; fi
		before=$now
	done
}

# open starts the program anew, and waits for a title that matches $1.
open() {
	if [ -n "$program" ]; then kill "$program" && wait "$program" || true; fi
	"$bin/edgewise" "${@:2}" 2>/dev/null &
	program=$!
	await titled "$1"
	xdotool mousemove 700 712
	still
}

click() {
	xdotool mousemove "$1" "$2" sleep 0.3 click 1
	still
}

save() {
	xdotool mousemove 700 712
	still
	import -window root -depth 8 -strip "$images/$1.png"
	echo "docs/images/$1.png"
}

Xvfb -displayfd 1 -screen 0 1280x720x24 -nolisten tcp -noreset >display 2>/dev/null &
screen=$!
await test -s display
DISPLAY=:$(cat display)
export DISPLAY

# The example's counts, written as a field worker would: a row for each sighting.
"$bin/edgewise-cli" simulate --example sightings --out example >/dev/null
awk -F, 'NR > 1 { for (k = 0; k < $3; k++) print $1 "," $2 ",2025-05-0" 1 + (NR + 3 * k) % 8 }' example/observations.csv |
	sort -t, -k3,3 -s | sed '1i bird,seen with,day' >"simulated sightings.csv"
sed '1s/node/bird/' example/nodes.csv >birds.csv
open Import "simulated sightings.csv" --nodes birds.csv
save import

open 'Simulated.* .* .* .* Edgewise' --example sightings
save workbench

open 'Simulated.* .* .* .* Edgewise' --example survey
click 168 13 # the View menu, whose last entry but one is Dark
xdotool key Up Up Return
still
xdotool key ctrl+3
still
click 380 200
save ties
