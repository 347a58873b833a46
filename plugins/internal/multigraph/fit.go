package multigraph

import (
	"fmt"
	"math/rand/v2"

	"edgewise/plugins/internal/common"
	"edgewise/sdk"

	"gonum.org/v1/gonum/stat/distuv"
)

// fit has ω as its first parameter and term. Each propensity follows, with one
// parameter and one term.
type fit struct {
	*sdk.Problem
	blocks       blocks
	propensities []propensity
}

func bind(form Form, p *sdk.Problem) (sdk.Fit, error) {
	b, err := newBlocks(p, form.Blocks && p.Communities == 0)
	if err != nil {
		return nil, err
	}
	f := &fit{Problem: p, blocks: b}
	switch {
	case !form.Degrees:
	case p.Directed:
		f.propensities = []propensity{newPropensity(p, b, phiOut, sdk.BySource), newPropensity(p, b, phiIn, sdk.ByTarget)}
	default:
		f.propensities = []propensity{newPropensity(p, b, phi, sdk.ByEnds)}
	}
	if p.Communities > 0 {
		return infer(f), nil
	}
	return f, nil
}

func (f *fit) Layout() sdk.Layout {
	l := sdk.Layout{
		Parameters: []sdk.Parameter{f.blocks.parameter()}, Terms: []sdk.Term{f.blocks.term},
		States: states(f.Options.Int(maxMultiplicity)),
	}
	for _, p := range f.propensities {
		l.Parameters, l.Terms = append(l.Parameters, p.parameter), append(l.Terms, sdk.Term{By: p.by})
	}
	return l
}

func (f *fit) Start(rng *rand.Rand, theta sdk.Values) {
	density := common.StartDensity(rng, f.Problem)
	for b := range theta[0] {
		theta[0][b] = density
	}
	for i, p := range f.propensities {
		p.draw(rng, theta[1+i], 0.1)
	}
}

func (f *fit) Plant(rng *rand.Rand, theta sdk.Values) {
	f.blocks.plant(theta[0], common.TypicalDensity(f.Shape))
	for i, p := range f.propensities {
		p.draw(rng, theta[1+i], 0.6)
	}
}

func (f *fit) Weigh(theta sdk.Values, weights []sdk.Table) sdk.Offset {
	offset := sdk.Offset{Remainder: f.blocks.weigh(theta[0], weights[0])}
	for i, p := range f.propensities {
		offset.LogPrior += p.weigh(theta[1+i], weights[1+i])
	}
	return offset
}

func (f *fit) Update(theta sdk.Values, counts []sdk.Table) {
	f.blocks.update(theta[0], counts[0])
	for i, p := range f.propensities {
		p.update(theta[1+i], counts[1+i])
	}
}

// edges returns the expected number of edges in a cell of counts.
func edges(cell []float64) (sum float64) {
	for k, count := range cell {
		sum += float64(k) * count
	}
	return sum
}

func (f *fit) Derive(theta sdk.Values, _ sdk.Outcome) (findings sdk.Findings) {
	if len(f.blocks.names) > 0 {
		findings.Estimates = []sdk.Estimate{{Parameter: mu.Over("group", f.blocks.names), Values: f.blocks.shares()}}
	}
	findings.Warnings = f.warnIfDense(f.means(theta))
	return findings
}

// warnIfDense takes Σ μ and Σ μ². It looks at the pair that a typical edge is in,
// and at the average pair. The bar for that is low, because the approximation itself
// holds the fitted means down: with half of all pairs tied, ω comes out near 0.25.
func (f *fit) warnIfDense(sum, squares float64) []sdk.Warning {
	if !(sum > 0 && squares > 0) {
		return nil
	}
	most := f.Options.Int(maxMultiplicity)
	beyond := func(mean float64) float64 {
		poisson := distuv.Poisson{Lambda: mean}
		return poisson.Survival(float64(most)) / poisson.Survival(0)
	}
	lost := beyond(squares / sum)
	if !(lost > 0.15 || beyond(sum/f.PairCount()) > 0.08) {
		return nil
	}
	return []sdk.Warning{{Code: "too-dense", Message: fmt.Sprintf(
		"This network is dense for a model that keeps at most %d of a pair's edges: it expects more than that for about %.0f%% of the ties, "+
			"so it understates the chance of the likeliest ones. Raise the option %s, or compare with the model random-graph.",
		most, 100*lost, maxMultiplicity)}}
}

// means returns Σ μ and Σ μ² over all pairs.
func (f *fit) means(theta sdk.Values) (sum, squares float64) {
	for b, block := range f.blocks.list {
		spread := 1.0
		if last := len(f.propensities) - 1; last >= 0 {
			source, target := f.propensities[0], f.propensities[last]
			spread = source.meanSquare(theta[1], block.r, sdk.SourceEnd) * target.meanSquare(theta[1+last], block.s, sdk.TargetEnd)
		}
		sum += block.pairs * theta[0][b]
		squares += block.pairs * theta[0][b] * theta[0][b] * spread
	}
	return sum, squares
}
