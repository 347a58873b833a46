// Package palette holds the colours of figures. They stay distinct with the
// common kinds of colour blindness, and where colours run out, or in greyscale,
// shapes and dashes tell things apart.
package palette

import (
	"image/color"
	"math"

	"edgewise/app/internal/figure/scene"
)

// Palette is the colours of one theme.
type Palette struct {
	Paper, Ink, Muted, Rule color.NRGBA
	// Tie and Node are the colours of ties and nodes that show nothing by colour.
	Tie, Node color.NRGBA
	// Unknown stands for a missing value, and Accent for what is selected.
	Unknown, Accent color.NRGBA
	// Positive and Negative are the colours of signed ties.
	Positive, Negative color.NRGBA
	// Monochrome says that hue cannot be relied on.
	Monochrome bool

	categories, scale, heat []color.NRGBA
}

// The first seven categories are those of Okabe and Ito (Color Universal Design,
// 2008), and the scale follows viridis (van der Walt and Smith, 2015).
var (
	// Light is for white paper and the light window.
	Light = &Palette{
		Paper: rgb(0xffffff), Ink: rgb(0x1d232a), Muted: rgb(0x59636e), Rule: rgb(0xd9dee4),
		Tie: rgb(0x3d4b5c), Node: rgb(0x2b83ba), Unknown: rgb(0xd0d4d9), Accent: rgb(0xd55e00),
		Positive: rgb(0x0072b2), Negative: rgb(0xd55e00),
		categories: rgbs(0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7, 0x56b4e9, 0xd55e00, 0xf0e442, 0x4b3a8f),
		scale:      rgbs(0xfde725, 0xa0da39, 0x4ac16d, 0x1fa187, 0x277f8e, 0x365c8d, 0x46327e, 0x440154),
		heat:       rgbs(0xf4f7fa, 0xbcd7ea, 0x6aaad4, 0x2270b0, 0x0a2f66),
	}
	// Dark is for the dark window and for slides.
	Dark = &Palette{
		Paper: rgb(0x16191d), Ink: rgb(0xe6e9ed), Muted: rgb(0xa2abb6), Rule: rgb(0x343b44),
		Tie: rgb(0xb4c3d4), Node: rgb(0x5db2ee), Unknown: rgb(0x565e69), Accent: rgb(0xffb454),
		Positive: rgb(0x56b4e9), Negative: rgb(0xff8a3d),
		categories: rgbs(0x2f8fd8, 0xe69f00, 0x14b88a, 0xdb8ab7, 0x9bd6f7, 0xe86a17, 0xf0e442, 0x8f7fe0),
		scale:      rgbs(0x5a4a9c, 0x3f6aa5, 0x2a8a9b, 0x1fa187, 0x4ac16d, 0xa0da39, 0xfde725),
		heat:       rgbs(0x1f242b, 0x24496b, 0x2f7ab5, 0x74b9ea, 0xe3f3ff),
	}
	// Greyscale is for print without colour.
	Greyscale = &Palette{
		Paper: rgb(0xffffff), Ink: rgb(0x000000), Muted: rgb(0x505050), Rule: rgb(0xdadada),
		Tie: rgb(0x303030), Node: rgb(0x8c8c8c), Unknown: rgb(0xffffff), Accent: rgb(0x000000),
		Positive: rgb(0x202020), Negative: rgb(0x202020), Monochrome: true,
		categories: rgbs(0x2a2a2a, 0xe4e4e4, 0x8c8c8c),
		scale:      rgbs(0xececec, 0x111111),
		heat:       rgbs(0xf6f6f6, 0x000000),
	}
)

// MostCategories is how many categories every palette can tell apart.
const MostCategories = 15

// Category returns the colour and shape of category k.
func (p *Palette) Category(k int) (color.NRGBA, scene.Shape) {
	colour := p.categories[k%len(p.categories)]
	if p.Monochrome {
		return colour, scene.Shape(k % scene.Shapes)
	}
	return colour, scene.Shape(k / len(p.categories) % scene.Shapes)
}

// Stroke returns a colour for category k that shows well in a thin line.
func (p *Palette) Stroke(k int) color.NRGBA {
	if p.Monochrome {
		return p.Tie
	}
	strong := [...]int{0, 5, 2, 3, 7, 1, 4}
	return p.categories[strong[k%len(strong)]]
}

// Scale returns the colour of a node's value, from 0 to 1. Higher values stand
// out more from the paper.
func (p *Palette) Scale(t float64) color.NRGBA { return along(p.scale, t) }

// Heat returns the colour of a probability in a matrix.
func (p *Palette) Heat(t float64) color.NRGBA { return along(p.heat, t) }

// Outline returns the colour of the rim of a node with that fill.
func (p *Palette) Outline(fill color.NRGBA) color.NRGBA {
	switch {
	case p.Monochrome:
		return p.Ink
	case p.Paper == Dark.Paper:
		return p.Paper
	default:
		return Mix(fill, p.Ink, 0.55)
	}
}

// Mix returns the colour a share t of the way from a to b.
func Mix(a, b color.NRGBA, t float64) color.NRGBA {
	mix := func(x, y uint8) uint8 { return uint8(float64(x) + t*(float64(y)-float64(x)) + 0.5) }
	return color.NRGBA{mix(a.R, b.R), mix(a.G, b.G), mix(a.B, b.B), mix(a.A, b.A)}
}

func along(stops []color.NRGBA, t float64) color.NRGBA {
	if !(t > 0) {
		return stops[0]
	}
	whole, part := math.Modf(min(t, 1) * float64(len(stops)-1))
	return Mix(stops[int(whole)], stops[min(int(whole)+1, len(stops)-1)], part)
}

func rgb(v uint32) color.NRGBA { return color.NRGBA{uint8(v >> 16), uint8(v >> 8), uint8(v), 255} }

func rgbs(values ...uint32) []color.NRGBA {
	colours := make([]color.NRGBA, len(values))
	for i, v := range values {
		colours[i] = rgb(v)
	}
	return colours
}
