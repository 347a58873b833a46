// Package icons holds the program's icon. The PNG is made from the SVG with
//
//	rsvg-convert -w 512 -h 512 edgewise.svg -o edgewise.png
package icons

import (
	_ "embed"

	"fyne.io/fyne/v2"
)

//go:embed edgewise.png
var png []byte

// App returns the icon of the program.
func App() fyne.Resource { return fyne.NewStaticResource("edgewise.png", png) }
