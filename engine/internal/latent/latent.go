// Package latent infers the node values of an [sdk.Predictor] by Markov chain
// Monte Carlo, and averages the posterior of the pairs over its draws.
//
// With its state summed out, a pair's likelihood depends on the predictor η only
// through the prior at the two nearest points of the grid. Where many pairs share a
// pattern it is tabulated, and a pair then costs a look-up however many states there are.
package latent

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"edgewise/engine/internal/field"
	"edgewise/engine/internal/shard"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// Draw is one setting of the node values. It holds the intercept and then, for
// each node, its sociability, that as a target if the network is directed, and its place.
// The effects of any covariates come last.
type Draw = []float64

// Model is a predictor with the data model's terms. It does not change once made.
type Model struct {
	sdk.Predictor
	Data       *sdk.Data
	Covariates []sdk.Covariate

	plan   *field.Plan
	states int
	// sides is the number of sociabilities of a node, and width that of all its values.
	sides, width int
	// binned says that unlisted pairs are summed by their nodes' sociabilities.
	binned bool
	// gaps marks the covariates that lack some values.
	gaps   []bool
	design func() *design
}

// New compiles a predictor, its covariates and the data model's terms. There may be none of either.
func New(d *sdk.Data, predictor sdk.Predictor, covariates []sdk.Covariate, terms []sdk.Term, states int) (*Model, error) {
	if len(terms) == 0 {
		terms, d = []sdk.Term{{By: sdk.Constant}}, &sdk.Data{Shape: d.Shape}
	}
	plan, err := field.NewPlan(d, terms, states)
	if err != nil {
		return nil, err
	}
	m := &Model{Predictor: predictor, Data: d, Covariates: covariates, plan: plan, states: states, sides: 1}
	m.design = sync.OnceValue(m.describe)
	for _, c := range covariates {
		if err := c.Validate(d.Shape); err != nil {
			return nil, err
		}
		m.gaps = append(m.gaps, hasGaps(c))
	}
	if len(covariates) > 0 && d.PairCount() > sdk.MaxPlacedPairs {
		return nil, fmt.Errorf("effects need work for every pair, which allows %d million pairs, and these data have %.0f million; "+
			"take a part of the network", sdk.MaxPlacedPairs/1_000_000, d.PairCount()/1e6)
	}
	if len(covariates) > MaxEffects {
		return nil, fmt.Errorf("up to %d effects can be estimated at once, and these are %d; ask for fewer, or merge rare categories", MaxEffects, len(covariates))
	}
	if d.Directed {
		m.sides = 2
	}
	m.width = m.sides + m.Dimensions
	// Sociabilities span about eight units.
	bins := float64(len(plan.Groups())) * 8 / m.binWidth()
	if d.TwoMode() {
		bins /= 2
	}
	m.binned = m.Dimensions == 0 && len(covariates) == 0 && !plan.HasEnds() && bins*bins+2*float64(len(d.Pairs)) < d.PairCount()/2
	if !m.binned && d.PairCount() > sdk.MaxPlacedPairs {
		return nil, fmt.Errorf("hidden places, and a data model with values for each node, need work for every pair, which allows %d million pairs, "+
			"and these data have %.0f million; choose 0 dimensions, and a data model without such values", sdk.MaxPlacedPairs/1_000_000, d.PairCount()/1e6)
	}
	return m, nil
}

// MaxEffects bounds the covariates, each of which costs work for every pair.
const MaxEffects = 60

// size is the length of a draw.
func (m *Model) size() int { return 1 + m.Data.Nodes*m.width + len(m.Covariates) }

// Cost is the number of pairs, or of bins of them, that one pass visits.
func (m *Model) Cost() float64 {
	if m.binned {
		return float64(2*len(m.Data.Pairs) + 4*m.Data.Nodes + 20_000)
	}
	return m.Data.PairCount()
}

// HasEnds reports whether the data model has terms for each node.
func (m *Model) HasEnds() bool { return m.plan.HasEnds() }

// Check reports draws that are not of this model.
func (m *Model) Check(draws []Draw) error {
	if len(draws) == 0 || m.FirstTie >= m.states || slices.ContainsFunc(draws, func(x Draw) bool {
		return len(x) != m.size() || !(math.Abs(floats.Sum(x)) <= math.MaxFloat64)
	}) {
		return errors.New("the draws of the node values do not suit the predictor")
	}
	return nil
}

// Adopt returns a copy of a draw from a model of the same nodes and covariates, with as many dimensions as this has.
func (m *Model) Adopt(from Draw) Draw {
	x, width := make(Draw, m.size()), (len(from)-1-len(m.Covariates))/m.Data.Nodes
	for node := range m.Data.Nodes {
		copy(m.values(x, int32(node)), from[1+node*width:][:width])
	}
	x[0] = from[0]
	copy(m.effects(x), from[1+m.Data.Nodes*width:])
	return x
}

func (m *Model) values(x Draw, node int32) []float64 { return x[1+int(node)*m.width:][:m.width] }

// softening is added to a squared distance, to keep it smooth at 0.
const softening = 0.25

// predict returns the predictor of a pair.
func (m *Model) predict(x Draw, source, target int32) float64 {
	eta := m.byNodes(x, source, target)
	for k, effect := range m.effects(x) {
		eta += effect * m.Covariates[k].At(int(source), int(target))
	}
	return eta
}

// predictRow returns, in a buffer, the predictors of a source's [field.Plan.Partners]. It fills the rows.
func (m *Model) predictRow(x Draw, source int32, rows covariateRows, buffer []float64) []float64 {
	from, to := m.plan.Partners(source)
	for target := from; target < to; target++ {
		buffer[target] = m.byNodes(x, source, target)
	}
	m.addEffects(x, source, rows, buffer[from:to])
	return buffer[from:to]
}

// byNodes returns a pair's predictor without the effects.
func (m *Model) byNodes(x Draw, source, target int32) float64 {
	u, v := m.values(x, source), m.values(x, target)
	eta := x[0] + u[0] + v[m.sides-1]
	if m.Dimensions > 0 {
		eta -= distance(u[m.sides:], v[m.sides:])
	}
	return eta
}

func distance(u, v []float64) float64 {
	sum := softening
	for k, x := range u {
		sum += (x - v[k]) * (x - v[k])
	}
	return math.Sqrt(sum)
}

// nearest returns the point of the grid that is nearest to a predictor.
func (m *Model) nearest(eta float64) int {
	if place := (eta-m.Low)/m.Step + 0.5; place > 0 { // NaN is not.
		return int(min(place, float64(m.Points-1)))
	}
	return 0
}

func (m *Model) shards() int { return shard.Count(int(m.Cost()), 1<<13) }

// Field is a model with the weights of its two sides.
type Field struct {
	*Model
	data *field.Field
	// prior has each point's probabilities of the states. patterns and ends have
	// the data's weights, each divided by the largest of its cell.
	prior, patterns, ends sdk.Table
	// patternScale and endScale hold the logs of those divisors.
	patternScale, endScale []float64
	// likelihoods and ties hold, if it pays, the weight of all states and of the ties, by pattern and point.
	likelihoods, ties []float64
	classes           *endClasses
	// bulk has, for each point, the range of states that holds all of its prior but for rounding.
	bulk         [][2]int
	pairVariance float64
}

// NewField returns a field whose weights are yet to be set.
func (m *Model) NewField() *Field { return &Field{Model: m, data: m.plan.New()} }

// Set takes the log weights of the predictor and then those of the data model.
func (f *Field) Set(weights []sdk.Table) {
	if len(weights) > 1 {
		f.data.Set(weights[1:])
	}
	patterns, ends := f.data.Weights()
	exponentiate(weights[0], &f.prior)
	f.bulk = f.bulk[:0]
	for point := range f.Points {
		prior, from, to := f.prior.Cell(point), 0, f.states
		for floats.Scale(1/floats.Sum(prior), prior); prior[from] < outsideBulk; {
			from++
		}
		for prior[to-1] < outsideBulk {
			to--
		}
		f.bulk = append(f.bulk, [2]int{from, to})
	}
	f.patternScale, f.endScale = exponentiate(patterns, &f.patterns), exponentiate(ends, &f.ends)
	f.likelihoods, f.ties, f.classes = nil, nil, nil
	f.pairVariance = f.ownVariance()
}

// Size is about the most numbers that a field holds.
func (f *Field) Size() int {
	return 3*(len(f.prior.Values)+len(f.patterns.Values)+len(f.ends.Values)) + min(f.plan.Patterns()*f.Points, int(8*f.Cost()))
}

// exponentiate returns the largest log weight of each cell, which it takes out.
func exponentiate(from sdk.Table, to *sdk.Table) (scales []float64) {
	*to = sdk.Table{States: from.States, Values: slices.Grow(to.Values[:0], len(from.Values))[:len(from.Values)]}
	for cell := range from.Cells() {
		top, values := floats.Max(from.Cell(cell)), to.Cell(cell)
		for state, w := range from.Cell(cell) {
			if values[state] = 0; w > top-negligible {
				values[state] = math.Exp(w - top)
			}
		}
		scales = append(scales, top)
	}
	return scales
}

const (
	// negligible keeps the products of four weights clear of subnormal numbers, which are slow.
	negligible = 170
	// tiny stands in for a likelihood of 0, and a smaller variance counts as 0.
	tiny = 1e-300
	// The states with a prior below outsideBulk change a likelihood above ordinary only in its twelfth digit.
	outsideBulk, ordinary = 1e-18, 1e-6
)

// tabulate fills the tables, if they are smaller than the work of a few passes.
func (f *Field) tabulate(withTies bool) {
	size := f.plan.Patterns() * f.Points
	if f.HasEnds() || float64(size) > min(8*f.Cost(), 2e7) {
		return
	}
	table := func(first int) []float64 {
		values := make([]float64, size)
		shard.Run(shard.Count(size, 1<<12), size, func(_, from, to int) {
			for i := from; i < to; i++ {
				values[i] = floats.Dot(f.prior.Cell(i % f.Points)[first:], f.patterns.Cell(i / f.Points)[first:])
			}
		})
		return values
	}
	if f.likelihoods == nil {
		f.likelihoods = table(0)
	}
	if withTies && f.ties == nil {
		f.ties = table(f.FirstTie)
	}
}

// evidence returns the data's weight of each state of a pair. It may be written into scratch.
func (f *Field) evidence(at field.Lookup, scratch []float64) []float64 {
	pattern := f.patterns.Cell(int(at.Pattern))
	if !f.HasEnds() {
		return pattern
	}
	u, v := f.ends.Cell(int(at.Source)), f.ends.Cell(int(at.Target))
	for state, w := range pattern {
		scratch[state] = w * u[state] * v[state]
	}
	return scratch
}

// logScale is what the evidence of a pair was divided by.
func (f *Field) logScale(at field.Lookup) float64 {
	if f.HasEnds() {
		return f.patternScale[at.Pattern] + f.endScale[at.Source] + f.endScale[at.Target]
	}
	return f.patternScale[at.Pattern]
}

// likelihood writes a pair's likelihood at a point and the next ones, without its scale.
func (f *Field) likelihood(at field.Lookup, point int, into, scratch []float64) {
	if f.likelihoods != nil {
		for k := range into {
			into[k] = f.likelihoods[int(at.Pattern)*f.Points+point+k] + tiny
		}
		return
	}
	for k := range into {
		if into[k] = 0; !f.HasEnds() {
			from, to := f.bulk[point+k][0], f.bulk[point+k][1]
			into[k] = floats.Dot(f.prior.Cell(point + k)[from:to], f.patterns.Cell(int(at.Pattern))[from:to])
		}
		if into[k] <= ordinary {
			into[k], _, _ = f.joint(at, point+k, scratch)
		}
	}
}

// joint writes the prior times the evidence into q, for a range of states outside which that is negligible, and returns its sum.
func (f *Field) joint(at field.Lookup, point int, q []float64) (likelihood float64, from, to int) {
	for from, to = f.bulk[point][0], f.bulk[point][1]; ; from, to, likelihood = 0, f.states, 0 {
		part := func(t sdk.Table, cell int32) []float64 { return t.Values[int(cell)*f.states+from:][:to-from] }
		own, prior, pattern := q[from:][:to-from], part(f.prior, int32(point)), part(f.patterns, at.Pattern)
		if f.HasEnds() {
			u, v := part(f.ends, at.Source), part(f.ends, at.Target)
			for k := range own {
				own[k] = prior[k] * pattern[k] * (u[k] * v[k])
				likelihood += own[k]
			}
		} else {
			for k := range own {
				own[k] = prior[k] * pattern[k]
				likelihood += own[k]
			}
		}
		if likelihood > ordinary || to-from == f.states {
			return likelihood + tiny, from, to
		}
	}
}

// chance returns the probability that a pair is tied, given its predictor.
func (f *Field) chance(at field.Lookup, eta float64, scratch []float64) float64 {
	point := f.nearest(eta)
	if f.ties != nil {
		i := int(at.Pattern)*f.Points + point
		return f.ties[i] / (f.likelihoods[i] + tiny)
	}
	prior, evidence := f.prior.Cell(point), f.evidence(at, scratch)
	tied := floats.Dot(prior[f.FirstTie:], evidence[f.FirstTie:])
	return tied / (tied + floats.Dot(prior[:f.FirstTie], evidence[:f.FirstTie]) + tiny)
}
