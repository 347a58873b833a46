// Package multigraph holds the models poisson, configuration, block and dc-block.
// The pair (i, j), from groups r and s, has a Poisson number k of edges:
//
//	log P(k) = k log ω[r,s] + k log φi + k log φj − log k! − ω[r,s] φi φj
//
// Without groups there is one ω, and without degrees every φ is 1. The last term is
// the same in every state, so its sum over all pairs is the remainder. As in Newman
// (2018), that sum includes each node with itself, which gives the M-step its closed form:
//
//	φi ∝ the expected degree of i + κ, scaled to average 1 in each group
//	ω[r,s] = the expected edges between r and s / Σ φi φj over their pairs
//
// A node's measured pair with itself has half that mean in an undirected network, and counts twice in its degree.
//
// κ is 0 under flat priors. Pooled, each φ has a Gamma prior that is worth κ edges.
package multigraph

import (
	"math"
	"math/rand/v2"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// kappa only keeps φ off 0, from which EM never moves it. The pooling is the engine's, which goes on to draw each φ.
// Pooling a best fit would let a doubtful pair raise its own odds unchecked, until in sparse data every sighting was believed.
const kappa = 0.1

// fit has ω as its first parameter and term. Each φ follows, with one of each, and then any term that halves the mean of a self-pair.
type fit struct {
	*sdk.Problem
	layout sdk.Layout
	groups
	// degrees is working memory, with a number for each node.
	degrees []float64
}

// Bind gives a directed network two φ, one for each end of a pair.
func (m model) Bind(p *sdk.Problem) (sdk.Fit, error) {
	g, err := newGroups(p, m.grouped)
	if err != nil {
		return nil, err
	}
	l := sdk.Layout{Parameters: []sdk.Parameter{g.omega()}, Terms: []sdk.Term{g.term}, States: states(p.Options.Int(maxMultiplicity))}
	switch {
	case !m.degreeCorrected:
	case p.Directed:
		l.Parameters, l.Terms = append(l.Parameters, phiOut, phiIn), append(l.Terms, sdk.Term{By: sdk.BySource}, sdk.Term{By: sdk.ByTarget})
	default:
		l.Parameters, l.Terms = append(l.Parameters, phi), append(l.Terms, sdk.Term{By: sdk.ByEnds})
	}
	if p.SelfPairs && !p.Directed {
		l.Terms = append(l.Terms, sdk.Term{By: sdk.BySelf})
	}
	for s := range g.sides {
		g.sides[s].divide(g.group)
	}
	return &fit{p, l, g, make([]float64, p.Nodes)}, nil
}

func (f *fit) Layout() sdk.Layout { return f.layout }

func (f *fit) Start(rng *rand.Rand, theta sdk.Values) {
	density := f.StartDensity(rng)
	for b := range f.blocks {
		theta[0][b] = density
	}
	f.drawPhi(rng, theta, 0.1)
}

// Plant makes ties ten times as likely within a group as between two.
func (f *fit) Plant(rng *rand.Rand, theta sdk.Values) {
	omega := theta[0]
	var pairs, edges float64
	for b, block := range f.blocks {
		if omega[b] = 1; block.r == block.s {
			omega[b] = 10
		}
		pairs, edges = pairs+f.pairs[b], edges+f.pairs[b]*omega[b]
	}
	for b := range omega {
		omega[b] *= f.TypicalDensity() * pairs / edges
	}
	f.drawPhi(rng, theta, 0.6)
}

// drawPhi gives each φ a log-normal spread.
func (f *fit) drawPhi(rng *rand.Rand, theta sdk.Values, sigma float64) {
	for _, phi := range theta[1:] {
		for i := range phi {
			phi[i] = math.Exp(sigma * rng.NormFloat64())
		}
		for _, side := range f.sides {
			side.normalise(phi)
		}
	}
}

// Weigh first scales φ to average 1, so that any values give a proper model.
func (f *fit) Weigh(theta sdk.Values, weights []sdk.Table) (offset sdk.Offset) {
	for b, omega := range theta[0] {
		w := weights[0].Cell(f.blocks[b].cell)
		for k := 1; k < len(w); k++ {
			w[k] = float64(k)*math.Log(omega) - sdk.LogFactorial(float64(k))
		}
		offset.Remainder -= f.pairs[b] * omega
	}
	for k := 1; len(weights) > len(theta) && k < weights[0].States; k++ {
		weights[len(theta)].Cell(1)[k] = -float64(k) * math.Ln2
	}
	for t, phi := range theta[1:] {
		for _, side := range f.sides {
			side.normalise(phi)
			sumLog := 0.0
			for i := side.from; i < side.to; i++ {
				logPhi, w := math.Log(phi[i]), weights[1+t].Cell(i)
				for k := 1; k < len(w); k++ {
					w[k] = float64(k) * logPhi
				}
				sumLog += logPhi
			}
			if f.Pooled {
				offset.LogPrior += kappa * sumLog
			}
		}
	}
	return offset
}

func (f *fit) Update(theta sdk.Values, counts []sdk.Table) {
	q := f.memberships(counts)
	for t, phi := range theta[1:] {
		for i := range f.degrees {
			f.degrees[i] = edges(counts[1+t].Cell(i))
		}
		for _, side := range f.sides {
			if q != nil {
				f.equaliseMeans(f.degrees, side, q)
			}
			copy(phi[side.from:side.to], f.degrees[side.from:side.to])
			if f.Pooled {
				floats.AddConst(kappa, phi[side.from:side.to])
			}
			side.normalise(phi)
		}
	}
	// In known groups φ averages 1, so that Σ φi φj is the number of pairs.
	exposure := f.pairs
	if q != nil {
		exposure = f.pairSums(theta[1:], 1, q)
	}
	for b, block := range f.blocks {
		// A community may be empty.
		theta[0][b] = edges(counts[0].Cell(block.cell)) / max(exposure[b], 1e-9)
	}
}

// edges returns Σ k × count[k], the expected number of edges in a cell.
func edges(cell []float64) (sum float64) {
	for k, count := range cell {
		sum += float64(k) * count
	}
	return sum
}
