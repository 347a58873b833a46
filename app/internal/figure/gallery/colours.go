package gallery

import (
	"image/color"

	"edgewise/app/internal/figure/palette"
)

type colour = color.NRGBA

// strong is the colour of a chart's main line, and pale that of its bands.
func strong(pal *palette.Palette) colour { return pal.Positive }

func pale(pal *palette.Palette) colour { return palette.Mix(pal.Node, pal.Paper, 0.62) }

// barColour is light enough for ink to show on it.
func barColour(pal *palette.Palette) colour { return palette.Mix(pal.Node, pal.Paper, 0.35) }
