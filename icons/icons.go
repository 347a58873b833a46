// Package icons holds the program's icon and those of its interface. The PNG is
// made from the SVG with
//
//	rsvg-convert -w 512 -h 512 edgewise.svg -o edgewise.png
package icons

import (
	_ "embed"

	"fyne.io/fyne/v2"
)

var (
	//go:embed edgewise.png
	png []byte
	//go:embed panel-left.svg
	left []byte
	//go:embed panel-right.svg
	right []byte
)

// Panels returns the icons of the left and the right side panel, in black.
func Panels() [2]fyne.Resource {
	return [2]fyne.Resource{fyne.NewStaticResource("panel-left.svg", left), fyne.NewStaticResource("panel-right.svg", right)}
}

// App returns the icon of the program.
func App() fyne.Resource { return fyne.NewStaticResource("edgewise.png", png) }
