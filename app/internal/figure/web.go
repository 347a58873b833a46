package figure

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"
	"sort"
	"strings"

	"edgewise/app/internal/figure/layout"
	"edgewise/app/internal/figure/legend"
	"edgewise/app/internal/figure/palette"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/figure/typeset"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/wording"
	"edgewise/sdk"
)

// Lengths in a web, in ems.
const (
	barDepth, barGap = 0.9, 0.14
	// leastBar and leastBand are the thinnest marks that print.
	leastBar, leastBand = 0.09, 0.035
	// longestWeb is the length at which an upright web, with its legend, still fits a page.
	longestWeb = 62
)

// mostBands is how many bands a web holds. Of more, it shows the widest and says so.
const mostBands = 5000

// web is a two-mode network as two rows of bars, joined by bands.
type web struct {
	*look
	em float64
	// bars holds each node's value, and sums the values of its bands.
	bars       *Variable
	sums       []float64
	sides      [2][]int
	bandsInAll int
	// perBar and perBand are the lengths of one unit of each value, and size that of the type of names.
	perBar, perBand, size float64
	// fine is the em of the gaps and the least bars, which is smaller where they would fill the length.
	fine  float64
	named []bool
}

func newWeb(g *Graph, style Style, em float64) *web {
	if style.Ties = TiesAll; g.Graded() {
		style.LeastStrength = cmp.Or(style.LeastStrength, twoDigits(g.Result.Grading.TieAbove, math.Round))
	}
	w := &web{look: newLook(g, style), em: em, sums: make([]float64, len(g.degree)), named: make([]bool, len(g.degree))}
	shown, value := make([]bool, len(g.degree)), cmp.Or(g.tieValue(style.TieWidthBy), g.tieValue(seenKey))
	for _, i := range w.nodes {
		shown[i] = true
	}
	w.rows = nil
	for row, a := range g.ties.Source {
		if shown[a] && shown[g.ties.Target[row]] && value.of(row) > 0 && (g.seen[g.ties.Record[row]] || w.tied(int32(row))) {
			w.rows = append(w.rows, int32(row))
		}
	}
	slices.SortStableFunc(w.rows, func(a, b int32) int { return cmp.Compare(value.of(int(b)), value.of(int(a))) })
	for _, row := range w.rows {
		w.sums[g.ties.Source[row]] += value.of(int(row))
		w.sums[g.ties.Target[row]] += value.of(int(row))
	}
	w.bandsInAll, w.rows = len(w.rows), w.rows[:min(len(w.rows), mostBands)]
	w.width, w.tint = newTieScale(value, w.rows), newTieScale(w.tint.TieValue, w.rows)
	w.bars = cmp.Or(g.abundance(style), &Variable{Title: value.Title + inAll, values: w.sums})
	return w
}

const inAll = ", in all"

// webTitles returns the titles of the keys to the bars and the bands.
func (g *Graph) webTitles(style Style) (bars, bands string) {
	bands = cmp.Or(g.tieValue(style.TieWidthBy), g.tieValue(seenKey)).Title
	return "Bars: " + cmp.Or(g.abundance(style), &Variable{Title: bands + inAll}).Title, "Bands: " + bands
}

// abundance returns what the style sizes nodes by or else, in counts, what the data model multiplies each node's by.
func (g *Graph) abundance(style Style) *Variable {
	if v := g.Variable(style.SizeBy); v != nil && v.Numeric {
		return v
	}
	if g.Result != nil && g.Data.Data.Unbounded {
		for _, q := range g.Result.NodeValues() {
			if q.Model == sdk.DataModel && !q.Derived && q.Domain == sdk.Positive {
				return g.Variable(q.Name)
			}
		}
	}
	return nil
}

func (w *web) tied(row int32) bool { return w.g.values[row] >= w.gauge.least }

func (w *web) value(node int) float64 {
	if v := w.bars.values[node]; Finite(v) {
		return max(0, v)
	}
	return 0
}

func (w *web) bar(node int) float64 { return max(leastBar*w.fine, w.perBar*w.value(node)) }

// slot is the length that a node takes: that of its bar, or of its name.
func (w *web) slot(node int) float64 {
	if w.named[node] {
		return max(w.bar(node)+barGap*w.fine, 1.04*w.size)
	}
	return w.bar(node) + barGap*w.fine
}

func (w *web) length(side int) (sum float64) {
	for _, i := range w.sides[side] {
		sum += w.slot(i)
	}
	return sum
}

func (w *web) order() {
	g, shown := layout.Graph{Nodes: len(w.sums)}, make([]bool, len(w.sums))
	for _, row := range w.rows { // The root lets thin bands count too, as they do to the eye.
		g.Edges = append(g.Edges, layout.Edge{A: w.g.ties.Source[row], B: w.g.ties.Target[row], Weight: max(0.1, math.Sqrt(w.width.at(int(row))/w.width.high))})
	}
	for _, i := range w.nodes {
		shown[i] = true
	}
	for side, order := range layout.Sides(g, w.g.Data.Data.FirstSide) {
		w.sides[side] = slices.DeleteFunc(order, func(i int) bool { return !shown[i] })
	}
}

// fit chooses the scales, the type and the names for a length, and returns how many names found no room.
// The bars of a side get at least a third of the length, and the names of the longest bars the rest.
func (w *web) fit(length float64) (missed int) {
	fits := func() bool { return max(w.length(0), w.length(1)) <= length }
	w.fine = min(w.em, length/4/(leastBar+barGap)/float64(max(len(w.sides[0]), len(w.sides[1]))))
	bars, bands, shorter := 1e-300, 0.0, math.Inf(1)
	for _, i := range w.nodes {
		bands += w.sums[i] / 2
	}
	for _, side := range w.sides {
		sum := 0.0
		for _, i := range side {
			sum += w.value(i)
		}
		if bars = max(bars, sum); sum > 0 {
			shorter = min(shorter, sum)
		}
	}
	wanted := slices.SortedStableFunc(slices.Values(w.nodes), func(a, b int) int { return cmp.Compare(w.value(b), w.value(a)) })
	wanted = union(w.chosen, wanted[:w.style.Labels.most(len(wanted))], len(w.sums))
	if w.perBar = length / 3 / bars; w.style.Labels == LabelsNone {
		wanted = nil
	}
	for _, size := range []float64{0.92, 0.83, smallestType} {
		clear(w.named)
		w.size, missed = size*w.em, 0
		used := [2]float64{w.length(0), w.length(1)}
		for _, i := range wanted {
			side, before := min(1, i/w.g.Data.Data.FirstSide), w.slot(i)
			if w.named[i] = true; used[side]+w.slot(i)-before > length {
				w.named[i] = false
				missed++
			}
			used[side] += w.slot(i) - before
		}
		if missed == 0 {
			break
		}
	}
	const steps = 1000
	scale := func(step int) bool { w.perBar = float64(step+1) / steps * 0.85 * length / bars; return !fits() }
	scale(max(0, sort.Search(steps, scale)-1))
	w.perBand = w.perBar * min(shorter, bars) / max(bands, 1e-300) // or they would bulge past the shorter side
	return missed
}

func (w *web) band(value float64) float64 { return max(leastBand*w.em, w.perBand*value) }

func (w *web) bandColour(tied bool) color.NRGBA {
	if tied && w.g.Result != nil {
		return scene.Faded(w.pal.Tie, 0.72)
	}
	return scene.Faded(palette.Mix(w.pal.Muted, w.pal.Paper, 0.5), 0.55)
}

// keys draws the samples of both scales at their true sizes.
func (w *web) keys() []legend.Key {
	scale := func(title string, s span, per, least float64, fill color.NRGBA) legend.Key {
		key, last := legend.Key{Title: title}, 0.0
		if !(s.high > 0) {
			return key
		}
		top := legend.Step(min(s.high, 1.6*w.em/max(per, 1e-300)) / 2)
		for _, v := range []float64{top / 10, top / 2, top} {
			fraction := s.low >= 1 && v != math.Round(v) // which no count has
			if thick := max(least, per*v); (v >= s.low && !fraction || v == top) && thick > last {
				key.Entries = append(key.Entries, legend.Line(wording.Digits(v, 3), scene.Line{Width: float32(thick), Colour: fill}))
				key.Entries[len(key.Entries)-1].Height, last = thick/(legendType*w.em), thick
			}
		}
		return key
	}
	colours := w.tintKey()
	if !w.tint.on() && !w.tintsGroups() && w.g.Result != nil {
		colours = legend.Key{Title: w.g.title(), Entries: []legend.Entry{
			legend.Patch(w.g.valueText(w.gauge.least)+" or more", w.bandColour(true)), legend.Patch("less", w.bandColour(false)),
		}}
	}
	bars, bands := w.g.webTitles(w.style)
	keys := []legend.Key{
		scale(bars, spanOf(w.bars), w.perBar, leastBar*w.fine, w.pal.Muted),
		scale(bands, w.width.span, w.perBand, leastBand*w.em, w.bandColour(true)), colours,
	}
	if w.colour != nil && w.colour.Key != sideKey {
		keys = append(keys, w.colourKey(patch))
	}
	return slices.DeleteFunc(keys, func(key legend.Key) bool { return len(key.Entries) == 0 })
}

func (w *web) legend() legend.Legend {
	l := legend.Legend{FontSize: legendType * w.em, Palette: w.pal}
	if !w.style.HideLegend {
		l.Keys = w.retitled(w.keys())
	}
	if w.bandsInAll > len(w.rows) {
		l.Notes = append(l.Notes, fmt.Sprintf("Showing the %s widest of %s bands.", prose.Count(len(w.rows)), prose.Count(w.bandsInAll)))
	}
	l.Notes = append(l.Notes, w.nodeNotes()...)
	return l
}

// Web draws a two-mode network as ecologists do: a bar for each node and a band for each pair that was seen.
// The two sides lie above each other if their names fit across the width, and otherwise beside each other.
func Web(v View) *scene.Scene {
	w, em, margin := newWeb(v.Graph, v.Style, v.em()), v.em(), v.margin()
	w.order()
	heading, top := v.heading()
	s := &scene.Scene{Width: v.Width, Height: v.Height, Title: "The web", Background: w.pal.Paper, Marks: heading}
	area := scene.Rect{X: margin, Y: top + margin, W: v.Width - 2*margin}
	below := func() float64 { return w.legend().Height(area.W) + 0.6*em + margin }
	const sideName = 1.5 // ems
	length := area.W - sideName*em
	missed := w.fit(length)
	tall := clamp(1.12*em*float64(max(len(w.sides[0]), len(w.sides[1]))), 0.8*area.W, longestWeb*em)
	if v.Height > 0 {
		tall = v.Height - area.Y - below() - (sideName+1)*em
	}
	upright := missed > 0 && tall > length
	if upright {
		length = tall
		missed = w.fit(length)
	}
	var names [2]float64
	for _, i := range w.nodes {
		if side := min(1, i/w.g.Data.Data.FirstSide); w.named[i] {
			names[side] = max(names[side], w.style.nameType().Shape(w.name(i)).Width*w.size+0.35*em)
		}
	}
	depth := area.W
	if area.H = length + sideName*em; !upright {
		if depth = min(names[0], 14*em) + min(names[1], 14*em) + clamp(0.3*area.W, 8*em, 20*em); v.Height > 0 {
			depth = max(4*em, v.Height-area.Y-below())
		}
		area.H = depth
	}
	if over := (names[0] + names[1]) / (0.68 * depth); over > 1 { // smaller type before shorter names
		by := max(1/over, smallestType*em/w.size)
		w.size, names = by*w.size, [2]float64{by * names[0], by * names[1]}
		for side := range names {
			names[side] = min(names[side]+0.1*em, max(0.34*depth, 0.68*depth-names[1-side]))
		}
	}
	// at maps a place along the bars, and one across from the first side, to the page.
	at := func(along, across float64) scene.Point {
		if upright {
			return scene.Point{X: area.X + across, Y: area.Y + sideName*em + along}
		}
		return scene.Point{X: area.X + sideName*em + along, Y: area.Bottom() - across}
	}
	middles := w.spread(length)
	inner := [2]float64{names[0] + barDepth*em, depth - names[1] - barDepth*em}
	w.drawBands(s, middles, inner, at)
	var shortened []string
	for side, order := range w.sides {
		out := float64(2*side - 1)
		outer := inner[side] + out*barDepth*em
		turned := func(t scene.Text) scene.Text {
			if t.Colour, t.Anchor = w.pal.Ink, scene.Anchor(1-side); !upright {
				t.Angle = math.Pi / 2
			}
			return t.Centred()
		}
		for _, i := range order {
			fill, _ := w.paint(i)
			from, to := middles[i]-w.bar(i)/2, middles[i]+w.bar(i)/2
			s.Add(scene.Path{Fill: fill, Stroke: w.pal.Outline(fill), Width: 0.03 * w.fine,
				Points: []scene.Point{at(from, inner[side]), at(to, inner[side]), at(to, outer), at(from, outer), at(from, inner[side])}})
			if w.named[i] {
				name := w.style.nameType().Shorten(w.name(i), (names[side]-0.29*em)/w.size)
				if s.Add(turned(scene.Text{At: at(middles[i], outer+out*0.3*em), Text: name, Size: w.size, Italic: w.style.Italic})); name != w.name(i) {
					shortened = append(shortened, w.name(i))
				}
			}
		}
		if name := w.g.Sides()[side]; name != plainSides[side] {
			t := turned(scene.Text{Text: typeset.Shorten(name, 0.42*depth/em), Size: em, Bold: true})
			across := inner[side] - out*max(0, t.Width()*1.02-names[side]-barDepth*em)
			t.At = moved(t.At, at(-0.85*em, across))
			s.Add(t)
		}
	}
	if v.Height <= 0 {
		s.Height = area.Bottom() + below()
	}
	w.legend().Draw(s, scene.Point{X: margin, Y: area.Bottom() + 0.6*em}, area.W)
	warnUnnamed(s, missed, missed+count(w.named))
	s.WarnShortened(shortened)
	s.Caption = w.caption()
	return s
}

// spread returns the middle of each node's bar, with each side filling the length.
func (w *web) spread(length float64) []float64 {
	middles := make([]float64, len(w.sums))
	for side, order := range w.sides {
		spare, along := (length-w.length(side))/float64(max(1, len(order))), 0.0
		for _, i := range order {
			middles[i], along = along+(w.slot(i)+spare)/2, along+w.slot(i)+spare
		}
	}
	return middles
}

// drawBands stacks each node's bands on its bar, in the order of their other ends. Where they add up
// to more than the bar they narrow to meet it, and have their true width over the middle.
func (w *web) drawBands(s *scene.Scene, middles []float64, inner [2]float64, at func(along, across float64) scene.Point) {
	type end struct{ middle, width float64 }
	nodes, ends := [2][]int32{w.g.ties.Source, w.g.ties.Target}, map[int32][2]end{}
	for side := range 2 {
		stacked := make([]float64, len(w.sums))
		for _, row := range slices.SortedStableFunc(slices.Values(w.rows), func(a, b int32) int { return cmp.Compare(middles[nodes[1-side][a]], middles[nodes[1-side][b]]) }) {
			i, both := int(nodes[side][row]), ends[row]
			per := min(w.perBand, w.bar(i)/w.sums[i])
			width := per * w.width.at(int(row))
			both[side] = end{middles[i] - per*w.sums[i]/2 + stacked[i] + width/2, max(leastBand*w.em, width)}
			ends[row], stacked[i] = both, stacked[i]+width
		}
	}
	for _, tied := range []bool{false, true} { // ties on top, and thin bands on wide ones
		for _, row := range w.rows {
			if w.tied(row) != tied {
				continue
			}
			const steps = 24
			e, path := ends[row], scene.Path{Fill: w.bandColour(tied), Points: make([]scene.Point, 2*(steps+1))}
			if own, ok := w.tintOf(w.tie(int(row))); ok {
				path.Fill = own
			}
			if w.band(w.width.at(int(row))) > 0.5*w.em { // so that neighbours do not run together
				path.Stroke, path.Width = w.pal.Paper, leastBand*w.em
			}
			for step := range steps + 1 {
				t := float64(step) / steps
				near, middle := e[2*step/(steps+1)], e[0].middle+(e[1].middle-e[0].middle)*smoothstep(t)
				half := (near.width + (w.band(w.width.at(int(row)))-near.width)*smoothstep(min(1, 3*min(t, 1-t)))) / 2
				// A slanting band is thinner than its width along the bars, and the thinnest must still show.
				slope := (e[1].middle - e[0].middle) * 6 * t * (1 - t) / max(1, inner[1]-inner[0])
				half = max(half, leastBand*w.em/2*math.Hypot(1, slope))
				across := inner[0] + t*(inner[1]-inner[0])
				path.Points[step], path.Points[2*steps+1-step] = at(middle-half, across), at(middle+half, across)
			}
			s.Add(path)
		}
	}
}

func smoothstep(t float64) float64 { return t * t * (3 - 2*t) }

func (w *web) caption() string {
	text := fmt.Sprintf("The web of %s and %s nodes, ordered so that few bands cross. Length of bars: %s. Width of the %s, along the bars and midway between them: %s.",
		prose.Count(len(w.sides[0])), prose.Count(len(w.sides[1])), w.bars.Title, prose.Of(len(w.rows), "band"), w.width.Title)
	if w.tint.on() {
		text += " Their colour: " + w.tint.Title + "."
	} else if w.g.Result != nil && !w.tintsGroups() {
		text += " Dark bands are " + wording.Tie(w.g.Result).Plural + " with " + w.cut() + ". " + wording.TieMeaning(w.g.Result)
	}
	return strings.TrimSpace(strings.TrimSpace(text) + " " + strings.Join(w.nodeNotes(), " "))
}
