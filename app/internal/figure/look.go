package figure

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"edgewise/app/internal/figure/palette"
	"edgewise/app/internal/figure/scene"
)

// mostIsolates is the size of network past which nodes without a shown tie are hidden.
const mostIsolates = 50_000

// look is what a style makes of a graph, whatever the layout and the size.
type look struct {
	g     *Graph
	style Style
	pal   *palette.Palette
	name  func(node int) string

	gauge gauge
	// rows are the ties shown, highest first, out of all that reach the threshold.
	rows []int32
	all  int
	// perNode is how many of each node's ties a backbone holds, or 0 if all are shown, and bridges how many more.
	perNode, bridges int
	// nodes are those shown, largest first, and chosen those that are named before them.
	nodes, chosen []int
	// scope names the part of the network that is shown, unless all is.
	scope string
	// ego is the node whose neighbours are shown, or -1.
	ego int
	// unseen says that some shown tie was never seen, and states which kinds are shown.
	unseen bool
	states []bool

	size, colour         *Variable
	sizeSpan, colourSpan span
	// width and tint are what the width and the colour of ties follow, if the style says.
	width, tint tieScale
}

// span is the range of a variable's values.
type span struct{ low, high float64 }

func spanOf(v *Variable) span {
	s := span{math.Inf(1), math.Inf(-1)}
	if v != nil {
		for _, x := range v.values {
			if Finite(x) {
				s = s.with(span{x, x})
			}
		}
	}
	return s
}

func (s span) with(o span) span { return span{min(s.low, o.low), max(s.high, o.high)} }

// share returns how far along the span a value lies.
func (s span) share(v float64) float64 {
	if !(s.high > s.low) {
		return 0.5
	}
	return (v - s.low) / (s.high - s.low)
}

func newLook(g *Graph, style Style) *look {
	k := &look{
		g: g, gauge: g.gauge(style), style: style, pal: style.Colours(), name: g.namer(style), nodes: g.prominent, ego: -1,
		size: g.sizing(style), colour: g.colouring(style), states: make([]bool, max(1, len(g.ties.ByState))),
	}
	k.sizeSpan, k.colourSpan = spanOf(k.size), spanOf(k.colour)
	if s := &k.colourSpan; s.low > 0 && s.low < 0.05*s.high {
		s.low = 0
	}
	k.rows, k.all = g.above(k.gauge.least)
	if k.size != nil && k.size.Key != degreeKey { // cmp puts NaN lowest
		k.nodes = slices.SortedStableFunc(slices.Values(k.nodes), func(a, b int) int { return cmp.Compare(k.size.values[b], k.size.values[a]) })
	}
	for _, id := range style.Own().Labelled {
		if at := slices.Index(g.Data.Nodes, id); at >= 0 {
			k.chosen = append(k.chosen, at)
		}
	}
	k.focus()
	k.thin()
	for _, row := range k.rows {
		k.unseen = k.unseen || !g.seen[g.ties.Record[row]]
		k.states[g.state(int(row))] = true
	}
	if tied := g.ends(k.rows); style.HideLone || len(tied) > mostIsolates {
		k.nodes = slices.DeleteFunc(slices.Clone(k.nodes), func(i int) bool { return !tied[i] })
	}
	k.chosen = slices.DeleteFunc(k.chosen, func(i int) bool { return !slices.Contains(k.nodes, i) })
	k.width, k.tint = newTieScale(g.tieValue(style.TieWidthBy), k.rows), newTieScale(g.tieValue(style.TieColourBy), k.rows)
	return k
}

// radius returns a node's radius as a share of the greatest.
func (k *look) radius(node int) float64 {
	if k.size == nil {
		return 0.68
	}
	return k.radiusOf(k.size.values[node])
}

// radiusOf makes area grow with the value, from a least size that can be seen.
func (k *look) radiusOf(value float64) float64 {
	const least = 0.09
	s := span{min(0, k.sizeSpan.low), k.sizeSpan.high}
	switch {
	case !Finite(value) || !(s.high > s.low):
		return math.Sqrt(least)
	case k.sizeSpan.low == k.sizeSpan.high:
		return 0.68
	}
	return math.Sqrt(least + (1-least)*s.share(value))
}

// paint returns a node's colour and shape.
func (k *look) paint(node int) (color.NRGBA, scene.Shape) {
	fill, shape := k.plainFill(), scene.Disc
	switch v := k.colour; {
	case v == nil:
	case v.Grouping && v.classes[node] >= 0:
		fill, shape, _ = k.mark(v, v.classes[node])
	case !v.Grouping && Finite(v.values[node]):
		fill = k.pal.Scale(k.colourSpan.share(v.values[node]))
	default:
		fill = k.pal.Unknown
	}
	if k.shapesShowSides() && node >= k.g.Data.Data.FirstSide {
		shape = scene.Square
	}
	return fill, shape
}

// plainFill is the colour of nodes that show nothing by it. It is grey where ties have colours.
func (k *look) plainFill() color.NRGBA {
	if len(k.states) > 1 || k.tint.on() {
		return palette.Mix(k.pal.Muted, k.pal.Paper, 0.35)
	}
	return k.pal.Node
}

// shapesShowSides is true of a two-mode network, unless the colours need the shapes.
func (k *look) shapesShowSides() bool {
	if !k.g.Data.Data.TwoMode() {
		return false
	}
	if k.colour == nil || len(k.colour.categories) == 0 {
		return true
	}
	for class := range k.colour.categories {
		if _, shape, _ := k.mark(k.colour, class); shape != scene.Disc {
			return false
		}
	}
	return k.colour.Key != sideKey && !k.pal.Monochrome
}

// stateColour returns the colour of a kind of tie, counted from 0.
func (k *look) stateColour(state int) color.NRGBA {
	switch {
	case len(k.states) == 1:
		return k.pal.Tie
	case !k.signed():
		return k.pal.Stroke(state)
	case k.g.Result.States[state+1].Value < 0:
		return k.pal.Negative
	default:
		return k.pal.Positive
	}
}

// signed reports whether the kinds of tie are one negative and one positive.
func (k *look) signed() bool {
	return len(k.states) == 2 && k.g.Result.States[1].Value*k.g.Result.States[2].Value < 0
}

// pen holds the sizes of marks at one magnification.
type pen struct {
	// radius is that of the largest node, and width that of a certain tie.
	radius, width float64
	// strength thins the ink where ties lie thick.
	strength float64
	em       float64
}

func (k *look) dot(p pen, radius float64, fill color.NRGBA, shape scene.Shape) scene.Dot {
	return scene.Dot{Radius: radius, Rim: min(0.06*p.em, 0.2*radius), Shape: shape, Fill: fill, Edge: k.pal.Outline(fill)}
}

// tie is what a line shows.
type tie struct {
	// value is its probability or strength, and width and tint the values of those scales.
	value, width, tint float64
	// state is its kind, and group that of both its ends, or -1.
	state, group int
	seen         bool
}

func (k *look) tie(row int) tie {
	g := k.g
	t := tie{g.values[row], k.width.at(row), k.tint.at(row), g.state(row), -1, g.seen[g.ties.Record[row]]}
	if k.tintsGroups() && k.colour.classes[g.ties.Source[row]] == k.colour.classes[g.ties.Target[row]] {
		t.group = k.colour.classes[g.ties.Source[row]]
	}
	return t
}

// sample returns a tie for a legend.
func (k *look) sample(value float64) tie {
	return tie{value: value, width: (k.width.low + k.width.high) / 2, group: -1, seen: true}
}

func (k *look) tintsGroups() bool {
	return k.style.TieColourBy == ByGroup && k.colour != nil && k.colour.Grouping && !k.pal.Monochrome
}

// tintOf returns the colour that the style asks for a tie, if it does. Its opacity is fixed, so that its key holds for all ties.
func (k *look) tintOf(t tie) (c color.NRGBA, ok bool) {
	switch {
	case k.tint.on() && Finite(t.tint):
		c = k.pal.Scale(0.15 + 0.85*k.tint.share(t.tint)) // the palest does not show in a line
	case t.group >= 0:
		c, _, _ = k.mark(k.colour, t.group)
	case k.tint.on() || k.tintsGroups():
		c = palette.Mix(k.pal.Muted, k.pal.Paper, 0.45)
	default:
		return c, false
	}
	return scene.Faded(c, 0.8), true
}

// ink returns the width and the opacity of a tie, as multiples of a certain tie's. Strength
// shows mainly by width, and the strongest tie is much wider, since few come near it.
func (k *look) ink(t tie) (width, opacity float64) {
	share, widest := k.gauge.share(t.value), 3.0
	if k.g.Data.Data.Directed { // arrows grow with the width, and a pair may have two
		widest = 1.5
	}
	if width, opacity = 0.4+0.6*share, 0.3+0.7*share*math.Sqrt(share); k.g.Graded() {
		// Under a fourth root, widths would be too much alike.
		width, opacity = 0.25+widest*math.Pow(t.value/k.gauge.top, 1/min(k.gauge.root, 2)), 0.55+0.45*share
	}
	if k.width.on() {
		width = 0.3 + widest*k.width.fromZero(t.width)
	} else if k.style.TieWidthBy == None {
		width = 0.8
	}
	return width, opacity
}

// stroke returns the line of a tie, without its ends. Unseen ties are dotted.
// In greyscale, where colour cannot show the kind of tie, dashes do.
func (k *look) stroke(p pen, t tie) scene.Line {
	width, opacity := k.ink(t)
	width, state := p.width*width, t.state
	l := scene.Line{Width: float32(width), Colour: scene.Faded(k.stateColour(state), p.strength*opacity)}
	if own, ok := k.tintOf(t); ok {
		l.Colour = own
	}
	if k.signed() {
		state = int(max(0, -math.Copysign(1, k.g.Result.States[state+1].Value)))
	}
	switch {
	case !t.seen:
		l.Dash = float32(max(width, 0.12*p.em))
		l.Gap = 1.3 * l.Dash
	case k.pal.Monochrome && state > 0:
		l.Dash, l.Gap = float32(p.em*(0.25+0.55/float64(state*state))), float32(0.2*p.em*float64(state))
	}
	if k.g.Data.Data.Directed {
		l.Arrow = float32(min(2*p.radius, 3*width+0.25*p.em))
	}
	return l
}
