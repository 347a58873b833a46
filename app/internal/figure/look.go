package figure

import (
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
	// nodes are those shown, most prominent first.
	nodes []int
	// unseen says that some shown tie was never seen, and states which kinds are shown.
	unseen bool
	states []bool

	size, colour         *Variable
	sizeSpan, colourSpan span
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
		g: g, gauge: g.gauge(style), style: style, pal: style.Theme.Palette(), name: g.namer(style), nodes: g.prominent,
		size: g.sizing(style), colour: g.colouring(style), states: make([]bool, max(1, len(g.ties.ByState))),
	}
	k.sizeSpan, k.colourSpan = spanOf(k.size), spanOf(k.colour)
	if s := &k.colourSpan; s.low > 0 && s.low < 0.05*s.high {
		s.low = 0
	}
	k.rows, k.all = g.above(k.gauge.least)
	tied := make([]bool, len(g.degree))
	for _, row := range k.rows {
		tied[g.ties.Source[row]], tied[g.ties.Target[row]] = true, true
		k.unseen = k.unseen || !g.seen[g.ties.Record[row]]
		k.states[g.state(int(row))] = true
	}
	if style.HideLone || len(tied) > mostIsolates {
		k.nodes = slices.DeleteFunc(slices.Clone(k.nodes), func(i int) bool { return !tied[i] })
	}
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
		fill, shape = k.category(v.classes[node])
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
	if len(k.states) > 1 {
		return palette.Mix(k.pal.Muted, k.pal.Paper, 0.35)
	}
	return k.pal.Node
}

func (k *look) category(class int) (color.NRGBA, scene.Shape) {
	fill, shape := k.pal.Category(class)
	if k.colour.Key == sideKey {
		shape = scene.Shape(class)
	}
	return fill, shape
}

// shapesShowSides is true of a two-mode network, unless the colours need the shapes.
func (k *look) shapesShowSides() bool {
	if !k.g.Data.Data.TwoMode() {
		return false
	}
	if k.colour == nil || len(k.colour.categories) == 0 {
		return true
	}
	_, last := k.pal.Category(len(k.colour.categories) - 1)
	return k.colour.Key == sideKey || !k.pal.Monochrome && last == scene.Disc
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

// ink returns the width and the opacity of a tie, as multiples of a certain tie's. Strength
// shows mainly by width, and the strongest tie is much wider, since few come near it.
func (k *look) ink(value float64) (width, opacity float64) {
	share := k.gauge.share(value)
	if k.g.Graded() {
		widest := 3.0
		if k.g.Data.Data.Directed { // arrows grow with the width, and a pair may have two
			widest = 1.5
		}
		// Under a fourth root, widths would be too much alike.
		return 0.25 + widest*math.Pow(value/k.gauge.top, 1/min(k.gauge.root, 2)), 0.55 + 0.45*share
	}
	return 0.3 + 0.7*share, 0.14 + 0.86*share*math.Sqrt(share)
}

// stroke returns the line of a tie, without its ends. Unseen ties are dotted.
// In greyscale, where colour cannot show the kind of tie, dashes do.
func (k *look) stroke(p pen, value float64, state int, seen bool) scene.Line {
	width, opacity := k.ink(value)
	width, opacity = p.width*width, max(0.012, p.strength*opacity)
	l := scene.Line{Width: float32(width), Colour: scene.Faded(k.stateColour(state), opacity)}
	if k.signed() {
		state = int(max(0, -math.Copysign(1, k.g.Result.States[state+1].Value)))
	}
	switch {
	case !seen:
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
