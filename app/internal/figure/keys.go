package figure

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"edgewise/app/internal/figure/legend"
	"edgewise/app/internal/figure/palette"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/wording"
)

// legendType is the size of a legend's type, as a share of the font size.
const legendType = 0.92

// The titles of keys that no variable gives.
const (
	beforeRun     = "Before a run"
	likeliestKind = "Most probable kind"
	groupTint     = "Ties take their group’s colour"
)

// legend explains the network's marks. Its size does not depend on the pen.
func (k *look) legend(p pen) legend.Legend {
	l := legend.Legend{FontSize: legendType * p.em, Palette: k.pal}
	if !k.style.HideLegend {
		l.Keys = k.retitled(k.keys(p))
	}
	switch {
	case k.perNode > 0:
		l.Notes = append(l.Notes, k.backboneNote())
	case k.all > len(k.rows) && k.g.Result == nil:
		l.Notes = append(l.Notes, fmt.Sprintf("Showing %s of the %s pairs seen.", prose.Count(len(k.rows)), prose.Count(k.all)))
	case k.all > len(k.rows):
		l.Notes = append(l.Notes, fmt.Sprintf("Showing the %s %s of %s %s.", prose.Count(len(k.rows)), k.g.foremost(), prose.Count(k.all), wording.Tie(k.g.Result).Plural))
	case k.all == 0 && k.g.Result != nil:
		l.Notes = append(l.Notes, "No "+wording.Tie(k.g.Result).Name+" has "+k.cut()+".")
	case k.g.Graded() && !k.style.HideLegend:
		l.Notes = append(l.Notes, "Drawn: "+prose.Of(k.all, "tie")+" with "+k.cut()+".")
		if k.g.Result.Grading.OnceIn > 0 {
			l.Notes = append(l.Notes, k.estimate()...)
		}
		if unlisted := k.g.Unlisted(); unlisted != "" && k.gauge.least < k.g.Result.Grading.TieAbove {
			l.Notes = append(l.Notes, "Left out: "+unlisted+".")
		}
	case k.g.Result != nil && !k.style.HideLegend && k.estimate() != nil:
		l.Notes = append(l.Notes, "Drawn: "+prose.Of(k.all, "pair")+" with "+k.cut()+". "+k.estimate()[0])
	}
	l.Notes = append(l.Notes, k.nodeNotes()...)
	if k.size != nil && !k.style.HideLegend && strings.HasPrefix(k.size.Key, AttributePrefix) {
		if unsized := len(slices.DeleteFunc(slices.Clone(k.nodes), func(i int) bool { return Finite(k.size.values[i]) })); unsized > 0 {
			l.Notes = append(l.Notes, fmt.Sprintf("Drawn smallest: %s whose %s is not known.", prose.Of(unsized, "node"), k.size.Title))
		}
	}
	return l
}

// nodeNotes says which nodes are left out.
func (k *look) nodeNotes() []string {
	if k.scope != "" {
		return []string{k.scopeNote()}
	} else if hidden := len(k.g.degree) - len(k.nodes); hidden > 0 && (!k.style.HideLegend || !k.style.HideLone) {
		return []string{fmt.Sprintf("Not drawn: %s with no %s shown.", prose.Of(hidden, "node"), wording.Tie(k.g.Result).Name)}
	}
	return nil
}

// keys draws each sample with the pen of the picture, so that it is the very mark that it explains.
func (k *look) keys(p pen) []legend.Key {
	dot := func(name string, fill color.NRGBA, shape scene.Shape) legend.Entry {
		return legend.Dot(name, k.dot(p, 0.38*p.em, fill, shape), 1)
	}
	return slices.DeleteFunc([]legend.Key{k.tieKey(p), k.widthKey(p), k.tintKey(), k.stateKey(p), k.sizeKey(p), k.colourKey(dot), k.sideKey(p)},
		func(key legend.Key) bool { return len(key.Entries) == 0 })
}

// estimate gives the run's number of ties, if that is far from the number drawn: it adds up probabilities, and a picture cuts them.
func (k *look) estimate() []string {
	if all := wording.Edges(k.g.Result).Mean; k.scope == "" && math.Abs(all-float64(k.all)) > max(2, 0.1*all) {
		return []string{"Counting every pair by its probability gives about " + wording.Fixed(all, 0) + " " + wording.CountedTies(k.g.Result) + "."}
	}
	return nil
}

// plain returns a tie's line in the colour that no kind of tie has.
func (k *look) plain(p pen, t tie) scene.Line {
	t.tint = k.tint.high
	l := k.stroke(p, t)
	if _, own := k.tintOf(t); !own {
		l.Colour.R, l.Colour.G, l.Colour.B = k.pal.Tie.R, k.pal.Tie.G, k.pal.Tie.B
	}
	if t.seen {
		l.Dash = 0
	}
	return l
}

// showsValue reports whether the width or the opacity of a tie is left to show its probability or strength.
func (k *look) showsValue() bool {
	return !k.width.on() && k.style.TieWidthBy != None || !k.tint.on() && !k.tintsGroups()
}

func (k *look) tieKey(p pen) legend.Key {
	if k.g.Result == nil {
		return legend.Key{Title: beforeRun, Entries: []legend.Entry{legend.Line("seen at least once", k.plain(p, k.sample(1)))}}
	}
	key, lowest := legend.Key{Title: k.g.title()}, clamp(k.style.Threshold, 0.01, 1)
	if k.perNode > 0 { // which may hold only ties that are all but certain
		lowest = max(lowest, math.Floor(20*k.g.values[k.rows[len(k.rows)-1]]+0.1)/20)
	}
	shown, unseen := []float64{lowest, max(lowest, math.Round((lowest+1)*10-0.01)/20), 1}, k.sample(0.85)
	if k.g.Graded() {
		shown = k.gauge.samples()
		unseen.value = max(shown[0], k.gauge.at(0.25))
	}
	for _, v := range slices.Compact(shown) {
		key.Entries = append(key.Entries, legend.Line(k.g.valueText(v), k.plain(p, k.sample(v))))
	}
	if !k.showsValue() {
		key.Entries = []legend.Entry{legend.Line(k.g.valueText(k.gauge.least)+" or more", k.plain(p, k.sample(1)))}
		if same := func(s tieScale) bool { return s.on() && s.Title == key.Title }; same(k.width) || same(k.tint) {
			key.Entries = nil
		}
	}
	if unseen.seen = false; k.unseen {
		key.Entries = append(key.Entries, legend.Line("never seen", k.plain(p, unseen)))
	}
	return key
}

func (k *look) widthKey(p pen) (key legend.Key) {
	if !k.width.on() {
		return key
	}
	t := k.sample(k.gauge.top)
	for _, t.width = range k.width.samples() {
		key.Entries = append(key.Entries, legend.Line(wording.Digits(t.width, 4), k.plain(p, t)))
	}
	if t.width = math.NaN(); k.width.gaps {
		key.Entries = append(key.Entries, legend.Line("not known", k.plain(p, t)))
	}
	key.Title = k.width.Title
	return key
}

func (k *look) tintKey() (key legend.Key) {
	colour := func(value float64) color.NRGBA {
		c, _ := k.tintOf(tie{tint: value, group: -1})
		c = palette.Mix(k.pal.Paper, c, float64(c.A)/255) // as it comes out on the paper, since a ramp's boxes overlap
		c.A = 255
		return c
	}
	switch s := k.tint; {
	case k.tintsGroups():
		return legend.Key{Title: k.g.Result.Reword(groupTint), Entries: []legend.Entry{legend.Patch("any other", colour(0))}}
	case s.on():
		key = legend.Key{Title: s.Title, Entries: s.ramp(func(t float64) color.NRGBA { return colour(s.low + t*(s.high-s.low)) })}
		if s.gaps {
			key.Entries = append(key.Entries, legend.Patch("not known", colour(math.NaN())))
		}
	}
	return key
}

// ramp returns the entry for a scale of colours, with digits enough to tell its ends apart.
func (s span) ramp(colour func(t float64) color.NRGBA) []legend.Entry {
	digits := 2
	for digits < 6 && wording.Digits(s.low, digits) == wording.Digits(s.high, digits) {
		digits++
	}
	if s.high > s.low {
		return []legend.Entry{legend.Ramp(wording.Digits(s.low, digits), wording.Digits(s.high, digits), colour)}
	} else if s.high == s.low {
		return []legend.Entry{legend.Patch(wording.Digits(s.low, 3), colour(0.5))}
	}
	return nil
}

func (k *look) stateKey(p pen) legend.Key {
	key, t := legend.Key{Title: likeliestKind}, k.sample(k.gauge.top)
	t.tint = k.tint.high
	_, tinted := k.tintOf(t)
	for state, shown := range k.states {
		if t.state = state; shown && len(k.states) > 1 && (!tinted || k.pal.Monochrome) {
			key.Entries = append(key.Entries, legend.Line(k.g.Result.States[state+1].Name, k.stroke(p, t)))
		}
	}
	return key
}

func (k *look) sizeKey(p pen) legend.Key {
	s := k.sizeSpan
	if k.size == nil || !(s.high > s.low) {
		return legend.Key{}
	}
	key := legend.Key{Title: k.size.Title}
	fill := k.plainFill()
	if k.colour != nil {
		fill = k.pal.Rule
	}
	for _, v := range samples(s) {
		room := max(0.8, 2*largestRadius/legendType*factor(k.style.NodeScale)*k.radiusOf(v))
		key.Entries = append(key.Entries, legend.Dot(wording.Digits(v, 4), k.dot(p, p.radius*k.radiusOf(v), fill, scene.Disc), room))
	}
	return key
}

// samples returns up to three round values that cover a span.
func samples(s span) []float64 {
	step := legend.Step((s.high - s.low) / 10)
	high, low := math.Floor(s.high/step+1e-9)*step, math.Ceil(s.low/step-1e-9)*step
	if low == 0 {
		low = step
		if fine := legend.Step(high / 25); fine >= s.low {
			low = fine
		}
	}
	middle := clamp(math.Round((0.6*low+0.4*high)/step)*step, low, high)
	return slices.Compact([]float64{low, middle, high})
}

func patch(name string, fill color.NRGBA, _ scene.Shape) legend.Entry {
	return legend.Patch(name, fill)
}

func (k *look) colourKey(entry func(name string, fill color.NRGBA, shape scene.Shape) legend.Entry) legend.Key {
	v := k.colour
	if v == nil {
		return legend.Key{}
	}
	key := legend.Key{Title: v.Title}
	drawn := func(class int) bool {
		return slices.ContainsFunc(k.nodes, func(i int) bool { return v.classes[i] == class })
	}
	for class, name := range v.categories {
		if fill, shape, _ := k.mark(v, class); drawn(class) {
			key.Entries = append(key.Entries, entry(name, fill, shape))
		}
	}
	unknown := v.Grouping && drawn(-1)
	if !v.Grouping {
		key.Entries, unknown = k.colourSpan.ramp(k.pal.Scale), slices.ContainsFunc(k.nodes, func(i int) bool { return !Finite(v.values[i]) })
	}
	if unknown {
		key.Entries = append(key.Entries, entry(v.unknown(), k.pal.Unknown, scene.Disc))
	}
	return key
}

func (k *look) sideKey(p pen) legend.Key {
	key := legend.Key{Title: "Side"}
	if k.shapesShowSides() {
		for side, name := range k.g.Sides() {
			key.Entries = append(key.Entries, legend.Dot(name, k.dot(p, 0.38*p.em, k.pal.Rule, scene.Shape(side)), 1))
		}
	}
	return key
}
