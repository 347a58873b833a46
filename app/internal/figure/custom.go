package figure

import (
	"image/color"
	"maps"
	"slices"
	"strings"

	"edgewise/app/internal/figure/legend"
	"edgewise/app/internal/figure/palette"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/figure/typeset"
)

// Custom holds the choices that name nodes, groups or keys. It is not changed once made, so that styles can be compared.
type Custom struct {
	// Labelled holds the ids of nodes that are named before all others.
	Labelled []string `json:"labelled,omitempty"`
	Marks    []Mark   `json:"marks,omitempty"`
	// Titles gives the keys of legends new titles, by their usual ones.
	Titles map[string]string `json:"titles,omitempty"`
}

// Mark is how the nodes of one group look.
type Mark struct {
	// Of is the Key of the [Variable] that has the Group.
	Of    string `json:"of"`
	Group string `json:"group"`
	// Colour is what [palette.Parse] reads, and Shape one of [ShapeNames]. Either may be empty, for the palette's.
	Colour string `json:"colour,omitempty"`
	Shape  string `json:"shape,omitempty"`
}

// ShapeNames names each [scene.Shape].
var ShapeNames = []string{"disc", "square", "triangle", "diamond", "wedge"}

// Own returns the style's custom choices, which must not be changed.
func (s Style) Own() Custom {
	if s.Custom == nil {
		return Custom{}
	}
	return *s.Custom
}

// Customise changes a copy of the custom choices.
func (s *Style) Customise(change func(*Custom)) {
	old := s.Own()
	c := Custom{slices.Clone(old.Labelled), slices.Clone(old.Marks), map[string]string{}}
	maps.Copy(c.Titles, old.Titles)
	change(&c)
	c.Marks = slices.DeleteFunc(c.Marks, func(m Mark) bool { return m.Colour+m.Shape == "" })
	maps.DeleteFunc(c.Titles, func(_, title string) bool { return title == "" })
	switch {
	case len(c.Labelled)+len(c.Marks)+len(c.Titles) == 0:
		s.Custom = nil
	case !slices.Equal(c.Labelled, old.Labelled) || !slices.Equal(c.Marks, old.Marks) || !maps.Equal(c.Titles, old.Titles):
		s.Custom = &c
	}
}

// Mark returns how a group looks.
func (c Custom) Mark(of, group string) Mark {
	if at := slices.IndexFunc(c.Marks, func(m Mark) bool { return m.Of == of && m.Group == group }); at >= 0 {
		return c.Marks[at]
	}
	return Mark{Of: of, Group: group}
}

// SetMark replaces how a group looks.
func (s *Style) SetMark(mark Mark) {
	s.Customise(func(c *Custom) {
		c.Marks = append(slices.DeleteFunc(c.Marks, func(m Mark) bool { return m.Of == mark.Of && m.Group == mark.Group }), mark)
	})
}

// Groups returns the key of the variable that colours the nodes, and its groups if it has any.
func (g *Graph) Groups(style Style) (of string, groups []string) {
	if v := g.colouring(style); v != nil {
		return v.Key, v.categories
	}
	return "", nil
}

// mark returns the colour and shape of a group. Greyscale keeps its own greys.
func (k *look) mark(v *Variable, class int) (fill color.NRGBA, shape scene.Shape, ownColour bool) {
	if fill, shape = k.pal.Category(class); v.Key == sideKey {
		shape = scene.Shape(class)
	}
	m := k.style.Own().Mark(v.Key, v.categories[class])
	if at := slices.Index(ShapeNames, m.Shape); at >= 0 {
		shape = scene.Shape(at)
	}
	if own, ok := palette.Parse(m.Colour); ok && !k.pal.Monochrome {
		return own, shape, true
	}
	return fill, shape, false
}

// KeyTitles returns the usual titles of the keys in the legends of the network, the matrix and any web.
func (g *Graph) KeyTitles(style Style) (titles []string) {
	k := &look{g: g, style: style, pal: style.Colours(), colour: g.colouring(style)} // without its ties, which take long
	if titles = []string{g.title()}; g.Result == nil {
		titles[0] = beforeRun
	}
	for _, v := range []*Variable{g.sizing(style), k.colour, g.grouping(style), g.Variable(sideKey)} {
		if v != nil {
			titles = append(titles, v.Title)
		}
	}
	for _, v := range []*TieValue{g.tieValue(style.TieWidthBy), g.tieValue(style.TieColourBy)} {
		if v != nil {
			titles = append(titles, v.Title)
		}
	}
	if k.tintsGroups() {
		titles = append(titles, g.Result.Reword(groupTint))
	}
	if len(g.ties.ByState) > 1 {
		titles = append(titles, likeliestKind)
	}
	if g.Data.Data.TwoMode() {
		bars, bands := g.webTitles(style)
		titles = append(titles, bars, bands)
	}
	met := map[string]bool{}
	return slices.DeleteFunc(titles, func(title string) (was bool) {
		was, met[title] = met[title], true
		return was
	})
}

// titled returns the title that the style gives a key.
func (k *look) titled(usual string) string {
	if own := strings.TrimSpace(k.style.Own().Titles[usual]); own != "" {
		return own
	}
	return usual
}

func (k *look) retitled(keys []legend.Key) []legend.Key {
	for i := range keys {
		keys[i].Title = k.titled(keys[i].Title)
	}
	return keys
}

// heading returns the lines of the style's title, and the height that they take at the top of a picture.
func (v View) heading() (lines []scene.Mark, height float64) {
	title, size := strings.TrimSpace(v.Style.Title), 1.15*v.em()
	if title == "" {
		return nil, 0
	}
	height = v.margin()
	for _, line := range typeset.Wrap(title, true, max(4, (v.Width-2*v.margin())/size)) {
		lines = append(lines, scene.Text{At: scene.Point{X: v.margin(), Y: height + size}, Text: line, Size: size, Bold: true, Colour: v.Style.Colours().Ink})
		height += 1.3 * size
	}
	return lines, height
}
