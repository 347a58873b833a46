package figure

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"edgewise/app/internal/figure/legend"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/wording"
)

// legendType is the size of a legend's type, as a share of the font size.
const legendType = 0.92

// legend explains the network's marks. Its size does not depend on the pen.
func (k *look) legend(p pen) legend.Legend {
	l := legend.Legend{FontSize: legendType * p.em, Palette: k.pal}
	if !k.style.HideLegend {
		p.strength = max(p.strength, 0.55)
		l.Keys = slices.DeleteFunc(
			[]legend.Key{k.tieKey(p), k.stateKey(p), k.sizeKey(p), k.colourKey(p), k.sideKey(p)},
			func(key legend.Key) bool { return len(key.Entries) == 0 })
	}
	switch {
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
	if hidden := len(k.g.degree) - len(k.nodes); hidden > 0 && (!k.style.HideLegend || !k.style.HideLone) {
		l.Notes = append(l.Notes, fmt.Sprintf("Not drawn: %s with no %s shown.", prose.Of(hidden, "node"), wording.Tie(k.g.Result).Name))
	}
	if k.size != nil && !k.style.HideLegend && strings.HasPrefix(k.size.Key, AttributePrefix) {
		if unsized := len(slices.DeleteFunc(slices.Clone(k.nodes), func(i int) bool { return Finite(k.size.values[i]) })); unsized > 0 {
			l.Notes = append(l.Notes, fmt.Sprintf("Drawn smallest: %s whose %s is not known.", prose.Of(unsized, "node"), k.size.Title))
		}
	}
	return l
}

// estimate gives the run's number of ties, if that is far from the number drawn: it adds up probabilities, and a picture cuts them.
func (k *look) estimate() []string {
	if all := wording.Edges(k.g.Result).Mean; math.Abs(all-float64(k.all)) > max(2, 0.1*all) {
		return []string{"Counting every pair by its probability gives about " + wording.Fixed(all, 0) + " " + wording.CountedTies(k.g.Result) + "."}
	}
	return nil
}

// plain returns a tie's line in the colour that no kind of tie has.
func (k *look) plain(p pen, value float64, seen bool) scene.Line {
	l := k.stroke(p, value, 0, seen)
	l.Colour.R, l.Colour.G, l.Colour.B = k.pal.Tie.R, k.pal.Tie.G, k.pal.Tie.B
	if seen {
		l.Dash = 0
	}
	return l
}

func (k *look) tieKey(p pen) legend.Key {
	if k.g.Result == nil {
		return legend.Key{Title: "Before a run", Entries: []legend.Entry{legend.Line("seen at least once", k.plain(p, 1, true))}}
	}
	key := legend.Key{Title: k.g.title()}
	lowest := clamp(k.style.Threshold, 0.01, 1)
	shown, unseen := []float64{lowest, max(lowest, math.Round((lowest+1)*10-0.01)/20), 1}, 0.85
	if k.g.Graded() {
		shown = k.gauge.samples()
		unseen = max(shown[0], k.gauge.at(0.25))
	}
	for _, v := range slices.Compact(shown) {
		key.Entries = append(key.Entries, legend.Line(k.g.valueText(v), k.plain(p, v, true)))
	}
	if k.unseen {
		key.Entries = append(key.Entries, legend.Line("never seen", k.plain(p, unseen, false)))
	}
	return key
}

func (k *look) stateKey(p pen) legend.Key {
	key := legend.Key{Title: "Most probable kind"}
	for state, shown := range k.states {
		if shown && len(k.states) > 1 {
			key.Entries = append(key.Entries, legend.Line(k.g.Result.States[state+1].Name, k.stroke(p, 1, state, true)))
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

func (k *look) colourKey(p pen) legend.Key {
	v := k.colour
	if v == nil {
		return legend.Key{}
	}
	key := legend.Key{Title: v.Title}
	for class, name := range v.categories {
		fill, shape := k.category(class)
		key.Entries = append(key.Entries, legend.Dot(name, k.dot(p, 0.38*p.em, fill, shape), 1))
	}
	unknown := slices.Contains(v.classes, -1)
	if s := k.colourSpan; !v.Grouping {
		unknown = slices.ContainsFunc(v.values, func(x float64) bool { return !Finite(x) })
		digits := 2
		for digits < 6 && wording.Digits(s.low, digits) == wording.Digits(s.high, digits) {
			digits++
		}
		if s.high > s.low {
			key.Entries = append(key.Entries, legend.Ramp(wording.Digits(s.low, digits), wording.Digits(s.high, digits), k.pal.Scale))
		} else if s.high == s.low {
			key.Entries = append(key.Entries, legend.Dot(wording.Digits(s.low, 3), k.dot(p, 0.38*p.em, k.pal.Scale(0.5), scene.Disc), 1))
		}
	}
	if unknown {
		key.Entries = append(key.Entries, legend.Dot(v.unknown(), k.dot(p, 0.38*p.em, k.pal.Unknown, scene.Disc), 1))
	}
	return key
}

func (k *look) sideKey(p pen) legend.Key {
	key := legend.Key{Title: "Side"}
	if k.shapesShowSides() && (k.colour == nil || k.colour.Key != sideKey) {
		for side, name := range k.g.Sides() {
			key.Entries = append(key.Entries, legend.Dot(name, k.dot(p, 0.38*p.em, k.pal.Rule, scene.Shape(side)), 1))
		}
	}
	return key
}
