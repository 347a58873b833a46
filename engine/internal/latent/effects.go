package latent

import (
	"math/rand/v2"
	"slices"

	"edgewise/engine/internal/interval"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// Summary is a quantity's posterior mean, its standard deviation and its 95% interval.
type Summary struct {
	Mean, SD float64
	Interval [2]float64
}

// Summarise sorts a quantity's draws.
func Summarise(draws []float64) (s Summary) {
	slices.Sort(draws)
	s.Mean, s.SD = stat.PopMeanStdDev(draws, nil)
	s.Interval = [2]float64{interval.Quantile(draws, 0.025), interval.Quantile(draws, 0.975)}
	return s
}

// Step is what is kept of every step of a chain.
type Step struct {
	// Variances has one for each of [Model.kinds].
	Variances, Effects []float64
	// PairVariance is that of a pair's own part.
	PairVariance float64
}

// Step returns the chain's present values, and that of the field under which it moves.
func (c *Chain) Step(f *Field) Step {
	return Step{slices.Clone(c.Variances), slices.Clone(c.effects(c.X)), f.pairVariance}
}

// ownVariance returns the variance of a pair's own part: of what, added to its predictor, decides whether it
// is a tie. The chance of a tie by the predictor is that part's distribution function, turned round.
func (f *Field) ownVariance() float64 {
	places, masses, before := make([]float64, f.Points+1), make([]float64, f.Points+1), 0.0
	for point := range places {
		chance := 1.0
		if point < f.Points {
			chance = floats.Sum(f.prior.Cell(point)[f.FirstTie:])
		}
		places[point], masses[point], before = f.At(point), max(0, chance-before), chance
	}
	return stat.PopVariance(places, masses)
}

// somePairs returns all pairs of a small network, and a fixed sample of a larger one's.
func (m *Model) somePairs() (pairs [][2]int32) {
	const most = 2000
	if rng := rand.New(rand.NewPCG(0, 3)); m.Data.PairCount() > most {
		for range most {
			source, target := m.randomPair(rng)
			pairs = append(pairs, [2]int32{source, target})
		}
		return pairs
	}
	for source := range int32(m.Data.Nodes) {
		for target, to := m.plan.Partners(source); target < to; target++ {
			if target != source {
				pairs = append(pairs, [2]int32{source, target})
			}
		}
	}
	return pairs
}

// Shares returns those of the variance of a pair's predictor and own part that lie with the covariates,
// the sociabilities, the places and the pair. The draws are spread evenly over the steps.
func (m *Model) Shares(draws []Draw, steps []Step) (shares [4]Summary) {
	pairs, ofPlaces := m.somePairs(), make([]float64, len(draws))
	for i := 0; m.Dimensions > 0 && i < len(draws); i++ {
		distances := make([]float64, len(pairs))
		for j, pair := range pairs {
			distances[j] = distance(m.values(draws[i], pair[0])[m.sides:], m.values(draws[i], pair[1])[m.sides:])
		}
		ofPlaces[i] = stat.PopVariance(distances, nil)
	}
	var all [4][]float64
	for i, step := range steps {
		effects, sociabilities := mat.NewVecDense(len(step.Effects), step.Effects), step.Variances[:len(step.Variances)-m.Dimensions]
		parts := []float64{mat.Inner(effects, m.design().covariance, effects), 2 * stat.Mean(sociabilities, nil), ofPlaces[i*len(draws)/len(steps)], step.PairVariance}
		for k, part := range parts {
			all[k] = append(all[k], part/floats.Sum(parts))
		}
	}
	for k := range shares {
		shares[k] = Summarise(all[k])
	}
	return shares
}

// Covariate returns the mean and the standard deviation of one over all pairs.
func (m *Model) Covariate(k int) (mean, sd float64) { return m.design().mean[k], m.design().sd(k) }

// Level summarises the intercept where every covariate is at its mean.
func (m *Model) Level(draws []Draw) Summary {
	levels := make([]float64, len(draws))
	for i, x := range draws {
		if levels[i] = x[0]; len(m.Covariates) > 0 {
			levels[i] += floats.Dot(m.effects(x), m.design().mean)
		}
	}
	return Summarise(levels)
}

// Open reports for each end of an effect's interval whether the prior, more than the data, sets it. The draws
// are sorted. Beyond any value, the mean of the excess times the slope of minus the log posterior is 1, as
// integration by parts shows, and the prior's slope is known. So the prior's share of that slope can be had.
func (m *Model) Open(k int, draws []float64) (open [2]bool) {
	scale, tail := m.priorScale(k), max(1, len(draws)/10)
	for side, beyond := range [2][]float64{draws[:tail], draws[len(draws)-tail:]} {
		from, share := beyond[(1-side)*(tail-1)], 0.0
		for _, effect := range beyond {
			share += (effect - from) * (effectFreedom + 1) * effect / (effectFreedom*scale*scale + effect*effect) / float64(tail)
		}
		open[side] = share > 0.5
	}
	return open
}

// Curve returns some values of a covariate, and for each the prior mean of a function of the state if all
// pairs had that value and were otherwise as they are (marginal standardisation).
func (p *Posterior) Curve(k int, byState []float64) (at []float64, means []Summary) {
	const points = 21
	d, pairs, byPoint := p.design(), p.somePairs(), make([]float64, p.Points)
	if at = []float64{d.low[k], d.high[k]}; d.between[k] {
		at = floats.Span(make([]float64, points), d.low[k], d.high[k])
	}
	for point := range byPoint {
		byPoint[point] = floats.Dot(p.prior.Cell(point), byState) / float64(len(pairs))
	}
	sums, etas := mat.NewDense(len(at), len(p.Draws), nil), make([]float64, len(p.Draws))
	for _, pair := range pairs {
		own := p.Covariates[k].At(int(pair[0]), int(pair[1]))
		p.predictions(pair[0], pair[1], etas)
		for j, value := range at {
			row := sums.RawRowView(j)
			for i, x := range p.Draws {
				row[i] += byPoint[p.nearest(etas[i]+p.effects(x)[k]*(value-own))]
			}
		}
	}
	for j := range at {
		means = append(means, Summarise(sums.RawRowView(j)))
	}
	return at, means
}
