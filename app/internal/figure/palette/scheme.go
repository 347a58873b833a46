package palette

import (
	"image/color"
	"slices"
	"strconv"
	"strings"
)

// Scheme is a choice of colours for groups and for values.
type Scheme struct {
	// Name is what projects and scripts call it.
	Name, Title       string
	categories, scale []color.NRGBA
}

// Schemes holds the choices; the first is each theme's own. The others are the muted colours of Paul Tol with
// magma (Smith and van der Walt), and Cynthia Brewer's Dark2 with Blues and Set2 with YlOrRd.
var Schemes = []Scheme{
	{Name: "standard", Title: "Standard, viridis"},
	{"muted", "Muted, magma", rgbs(0xcc6677, 0x332288, 0xddcc77, 0x117733, 0x88ccee, 0x882255, 0x44aa99, 0x999933, 0xaa4499),
		rgbs(0xfec287, 0xfb8861, 0xe65164, 0xb63679, 0x822681, 0x51127c, 0x1d1147)},
	{"deep", "Deep, blues", rgbs(0x1b9e77, 0xd95f02, 0x7570b3, 0xe7298a, 0x66a61e, 0xe6ab02, 0xa6761d, 0x666666),
		rgbs(0xc6dbef, 0x9ecae1, 0x6baed6, 0x4292c6, 0x2171b5, 0x08519c, 0x08306b)},
	{"soft", "Soft, reds", rgbs(0x66c2a5, 0xfc8d62, 0x8da0cb, 0xe78ac3, 0xa6d854, 0xffd92f, 0xe5c494, 0xb3b3b3),
		rgbs(0xfed976, 0xfeb24c, 0xfd8d3c, 0xfc4e2a, 0xe31a1c, 0xbd0026, 0x800026)},
}

// With returns the palette in the colours of a scheme. Greyscale, or an unknown name, changes nothing.
func (p *Palette) With(name string) *Palette {
	at := slices.IndexFunc(Schemes, func(s Scheme) bool { return s.Name == name })
	if at < 1 || p.Monochrome {
		return p
	}
	own := *p
	own.categories, own.scale = Schemes[at].categories, slices.Clone(Schemes[at].scale)
	if p == Dark { // higher values stand out more from the paper
		slices.Reverse(own.scale)
	}
	own.Node, own.heat = own.categories[0], slices.Concat(p.heat[:1], own.scale)
	return &own
}

// Named lists the colours that have names.
var Named = []struct {
	Name string
	rgb  uint32
}{
	{"blue", 0x0072b2}, {"sky", 0x56b4e9}, {"green", 0x009e73}, {"yellow", 0xf0e442}, {"orange", 0xe69f00}, {"red", 0xcc3311},
	{"pink", 0xcc79a7}, {"purple", 0x4b3a8f}, {"brown", 0x8c510a}, {"grey", 0x999999}, {"black", 0x000000}, {"white", 0xffffff},
}

// Parse reads the name of a colour, or a code such as #0072b2.
func Parse(text string) (color.NRGBA, bool) {
	for _, c := range Named {
		if strings.EqualFold(text, c.Name) {
			return rgb(c.rgb), true
		}
	}
	digits := strings.TrimPrefix(text, "#")
	v, err := strconv.ParseUint(digits, 16, 24)
	return rgb(uint32(v)), err == nil && len(digits) == 6
}
