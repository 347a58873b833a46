package figure

import (
	"math"
	"slices"
	"strconv"

	"edgewise/app/internal/result"
	"edgewise/app/internal/wording"
)

// AnyStrength is the [Style.LeastStrength] that lets in every tie.
const AnyStrength = 1e-12

// Graded reports whether pictures show the strength of ties, and not their probability.
func (g *Graph) Graded() bool { return g.Result != nil && len(g.Result.Ties.Strength) > 0 }

// gauge turns what a picture shows of a tie, its probability or its strength, into a width or a shade.
type gauge struct {
	// least is the lowest value that a network draws, and top the value that gets the most ink.
	least, top float64
	// root is 1 where ink is in proportion to the value, and 2 or 4 where it follows that root of it.
	root float64
}

func (g *Graph) gauge(style Style) gauge {
	if !g.Graded() {
		return gauge{least: max(style.Threshold, faintest), top: 1, root: 1}
	}
	s := gauge{g.LeastStrength(style), twoDigits(g.values[g.ranked[0]], math.Ceil), 1}
	// Strengths can run over orders of magnitude, and then most ties would get no ink to tell them apart.
	for usual := g.usualStrength(); s.root < 4 && s.share(usual) < 0.05; {
		s.root *= 2
	}
	return s
}

// share returns a value's ink, from 0 to 1.
func (s gauge) share(value float64) float64 { return math.Pow(value/s.top, 1/s.root) }

// at returns the value, to two digits, that gets a share of ink.
func (s gauge) at(share float64) float64 { return twoDigits(s.top*math.Pow(share, s.root), math.Round) }

// LeastStrength returns the strength from which a graded run's ties are drawn. Unless the style sets it, it is the
// usual one or, for a backbone, as low as the run's threshold, so that weakly tied nodes keep their ties too.
func (g *Graph) LeastStrength(style Style) float64 {
	if style.LeastStrength > 0 {
		return style.LeastStrength
	}
	usual := g.usualStrength()
	if rows, _ := g.above(usual); g.thins(style, rows) {
		return min(usual, max(twoDigits(g.Result.Grading.TieAbove, math.Round), g.strengthOf(g.pairsSeen)))
	}
	return usual
}

// usualStrength lets in the strongest eight ties for each node, but no more than there are pairs that were seen.
func (g *Graph) usualStrength() float64 { return g.strengthOf(min(8*len(g.degree), g.pairsSeen)) }

// StrengthSteps returns rising strengths to cut a graded run by, from one that keeps
// all ties to one that keeps the strongest. Each step drops about the same share of them.
func (g *Graph) StrengthSteps() []float64 {
	const steps = 100
	cuts := []float64{g.usualStrength(), g.LeastStrength(Style{Ties: TiesBackbone})}
	for i := range steps + 1 {
		cuts = append(cuts, g.strengthOf(int(math.Round(math.Pow(float64(len(g.ranked)), float64(i)/steps)))))
	}
	slices.Sort(cuts)
	return slices.Compact(cuts)
}

// strengthOf returns a round strength that so many ties reach.
func (g *Graph) strengthOf(ties int) float64 {
	return twoDigits(g.values[g.ranked[max(1, min(ties, len(g.ranked)))-1]], math.Floor)
}

// twoDigits rounds a strength to the very number that a legend gives for it.
func twoDigits(v float64, round func(float64) float64) float64 {
	v = max(v, AnyStrength)
	step := math.Pow(10, math.Floor(math.Log10(v))-1)
	v, _ = strconv.ParseFloat(strconv.FormatFloat(round(v/step)*step, 'e', 1, 64), 64)
	return v
}

// samples returns round strengths for a legend: the least drawn, the top, and one whose ink lies halfway.
func (s gauge) samples() []float64 {
	if s.least >= s.top {
		return []float64{s.top}
	}
	return []float64{s.least, max(s.least, s.at((s.share(s.least)+1)/2)), s.top}
}

// StrengthText writes in full a round strength, such as one that a picture is cut by.
func (g *Graph) StrengthText(v float64) string {
	if v <= AnyStrength {
		v = 0
	}
	if g.Data.Data.Unbounded {
		return wording.Digits(v, 6)
	}
	return wording.Digits(100*v, 6) + "%"
}

func (g *Graph) valueText(v float64) string {
	if g.Graded() {
		return g.StrengthText(v)
	}
	return wording.Digits(v, 2)
}

func (g *Graph) unit() string {
	if g.Data.Data.Unbounded {
		return "per unit of effort"
	}
	return "of trials"
}

// Unlisted names the pairs whose strength a graded run does not hold, or is empty if there are none.
func (g *Graph) Unlisted() string {
	if !g.Graded() || float64(g.Result.Ties.Len()) >= g.Data.Data.PairCount() {
		return ""
	}
	return "pairs that were never seen and are most unlikely to be " + wording.StrongerThan(g.Result)
}

// title names what pictures show of a tie.
func (g *Graph) title() string {
	switch {
	case !g.Graded():
		return ProbabilityTitle(g.Result)
	case g.Data.Data.Unbounded:
		return "Strength (count " + g.unit() + ")"
	}
	return "Strength (share " + g.unit() + ")"
}

// ProbabilityTitle says what the probability of a pair is the chance of.
func ProbabilityTitle(res *result.Result) string {
	if res != nil && res.Network.Graded {
		return "Chance of being " + wording.StrongerThan(res)
	}
	return "Probability of " + wording.ATie(res)
}

// foremost describes the ties that a picture keeps when it cannot hold all.
func (g *Graph) foremost() string {
	if g.Graded() {
		return "strongest"
	}
	return "most probable"
}
