// Package look holds the window's colours and sizes, light and dark.
package look

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

// Colours of our own, beside Fyne's named ones.
const (
	// Panel is the background of the side panels and bars.
	Panel fyne.ThemeColorName = "edgewise-panel"
	// Muted is the colour of secondary text.
	Muted fyne.ThemeColorName = "edgewise-muted"
	// Stripe is the background of every other row of a table.
	Stripe fyne.ThemeColorName = "edgewise-stripe"
	// Caution is the background of a warning.
	Caution fyne.ThemeColorName = "edgewise-caution"
)

// Appearance is the user's choice of theme.
type Appearance string

// The appearances.
const (
	Light  Appearance = ""
	Dark   Appearance = "dark"
	System Appearance = "system"
)

// Theme returns the theme with that appearance.
func Theme(a Appearance) fyne.Theme { return ownTheme{theme.DefaultTheme(), a} }

// IsDark reports whether the current theme has light text on a dark ground.
func IsDark() bool {
	_, green, _, _ := theme.Color(theme.ColorNameBackground).RGBA()
	return green < 0x8000
}

// palette holds each colour as 0xRRGGBBAA, light and then dark.
var palette = map[fyne.ThemeColorName][2]uint32{
	theme.ColorNameBackground:          {0xffffffff, 0x16191dff},
	theme.ColorNameForeground:          {0x1d232aff, 0xe6e9edff},
	theme.ColorNamePrimary:             {0x0b6aa8ff, 0x5db2eeff},
	theme.ColorNameHyperlink:           {0x0b6aa8ff, 0x5db2eeff},
	theme.ColorNameForegroundOnPrimary: {0xffffffff, 0x0c1a25ff},
	theme.ColorNameButton:              {0xe3e8edff, 0x323943ff},
	theme.ColorNameDisabledButton:      {0xeaedf0ff, 0x272c33ff},
	theme.ColorNameDisabled:            {0x848d97ff, 0x7d8691ff},
	theme.ColorNamePlaceHolder:         {0x6c7681ff, 0x929ba6ff},
	theme.ColorNameInputBackground:     {0xe9edf1ff, 0x2b313aff},
	theme.ColorNameInputBorder:         {0xaab3bdff, 0x5a6470ff},
	theme.ColorNameSeparator:           {0xd9dee4ff, 0x343b44ff},
	theme.ColorNameOverlayBackground:   {0xffffffff, 0x20252bff},
	theme.ColorNameMenuBackground:      {0xffffffff, 0x272c34ff},
	theme.ColorNameHeaderBackground:    {0xeef1f4ff, 0x252a31ff},
	theme.ColorNameSelection:           {0x0b6aa830, 0x5db2ee40},
	theme.ColorNameFocus:               {0x0b6aa840, 0x5db2ee50},
	theme.ColorNameScrollBar:           {0x1d232a60, 0xe6e9ed60},
	theme.ColorNameError:               {0xb3351fff, 0xff8f7aff},
	theme.ColorNameWarning:             {0x96590aff, 0xf0b657ff},
	theme.ColorNameSuccess:             {0x0a7657ff, 0x52cba4ff},
	Panel:                              {0xf6f8faff, 0x1d2127ff},
	Muted:                              {0x59636eff, 0xa2abb6ff},
	Stripe:                             {0x1d232a08, 0xffffff08},
	Caution:                            {0xfdf2dcff, 0x3a301bff},
}

var sizes = map[fyne.ThemeSizeName]float32{
	theme.SizeNameText:           13,
	theme.SizeNameCaptionText:    11.5,
	theme.SizeNameSubHeadingText: 17,
	theme.SizeNameHeadingText:    26,
	theme.SizeNameInnerPadding:   6,
	theme.SizeNameInlineIcon:     18,
	theme.SizeNameLineSpacing:    2,
	theme.SizeNameScrollBar:      10,
	theme.SizeNameScrollBarSmall: 4,
}

type ownTheme struct {
	fyne.Theme
	appearance Appearance
}

func (t ownTheme) Color(name fyne.ThemeColorName, variant fyne.ThemeVariant) color.Color {
	switch t.appearance {
	case Light:
		variant = theme.VariantLight
	case Dark:
		variant = theme.VariantDark
	}
	pair, ok := palette[name]
	if !ok {
		return t.Theme.Color(name, variant)
	}
	c := pair[0]
	if variant == theme.VariantDark {
		c = pair[1]
	}
	plain := color.NRGBA{R: uint8(c >> 24), G: uint8(c >> 16), B: uint8(c >> 8), A: uint8(c)}
	if name == theme.ColorNameForeground {
		// Fyne writes a menu's shortcuts with the low byte of 95% of this
		// opacity, which for 0xffff is too faint to read.
		return color.RGBA64{R: 0x101 * uint16(plain.R), G: 0x101 * uint16(plain.G), B: 0x101 * uint16(plain.B), A: 0xff70}
	}
	return plain
}

func (t ownTheme) Size(name fyne.ThemeSizeName) float32 {
	if size, ok := sizes[name]; ok {
		return size
	}
	return t.Theme.Size(name)
}
