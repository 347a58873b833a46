package bayes

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"edgewise/engine/internal/em"
	"edgewise/engine/internal/interval"
	"edgewise/engine/internal/shard"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Sampled is the posterior of the parameters.
type Sampled struct {
	// Mean, Low and High have each value's posterior mean or, for a global rate, its median, and the ends of its 95% interval.
	Mean, Low, High [2]sdk.Values
	// Draws are spread evenly over the number of ties that they expect, so that a few stand well for all.
	Draws [][2]sdk.Values
	// Ties holds that number at every step, in ascending order.
	Ties []float64
}

// chains is how many run at once. It does not depend on the cores, so the numbers do not.
const chains = 2

// record is what is kept of a chain.
type record struct {
	// values sums each over the steps. For the nodes', links and squares sum it on its scale.
	values, links, squares []float64
	// globals has those values at each step.
	globals [][]float64
	ties    []float64
	draws   []draw
}

type draw struct {
	values []float64
	ties   float64
}

// Sample takes so many steps in each chain, from fitted values, and returns up to so many draws.
// It returns nil if the runner's models cannot be averaged over.
func Sample(ctx context.Context, r *em.Runner, start [2]sdk.Values, steps, draws int, seed uint64) (s *Sampled, err error) {
	m, err := NewModel(ctx, r, start)
	if err == nil {
		s, err = m.sample(ctx, start, steps, draws, seed)
	}
	return s, UnlessUnsuited(err)
}

// UnlessUnsuited drops an error that only says that a fit must keep its best parameters.
func UnlessUnsuited(err error) error {
	if errors.Is(err, ErrUnsuited) || em.Unreachable(err) {
		return nil
	}
	return err
}

func (m *Model) sample(ctx context.Context, start [2]sdk.Values, steps, draws int, seed uint64) (*Sampled, error) {
	// So many times as many draws are kept as will be chosen.
	const spare = 4
	var records [chains]record
	var errs [chains]error
	shard.Run(chains, chains, func(i, _, _ int) {
		c, err := newChain(ctx, m.newDensity(start).useFields(), em.Seed(seed, uint64(i)))
		if errs[i] = err; err == nil {
			errs[i] = c.run(ctx, steps, func(step int) { records[i].add(c, step%max(1, steps*chains/(spare*draws)) == 0) })
		}
	})
	if err := cmp.Or(errs[:]...); err != nil {
		return nil, err
	}
	all := &records[0]
	for _, r := range records[1:] {
		floats.Add(all.values, r.values)
		floats.Add(all.links, r.links)
		floats.Add(all.squares, r.squares)
		all.globals, all.ties, all.draws = append(all.globals, r.globals...), append(all.ties, r.ties...), append(all.draws, r.draws...)
	}
	s := m.summarise(all)
	slices.SortStableFunc(all.draws, func(a, b draw) int { return cmp.Compare(a.ties, b.ties) })
	for _, d := range Thin(all.draws, draws) {
		s.Draws = append(s.Draws, m.Theta(d.values))
	}
	return s, nil
}

// Thin returns up to n items, from the middles of equal stretches.
func Thin[T any](items []T, n int) (some []T) {
	n = min(n, len(items))
	for i := range n {
		some = append(some, items[(2*i+1)*len(items)/(2*n)])
	}
	return some
}

func (r *record) add(c *chain, whole bool) {
	if n := len(c.values); r.values == nil {
		r.values, r.links, r.squares = make([]float64, n), make([]float64, n), make([]float64, n)
	}
	floats.Add(r.values, c.values)
	for _, p := range c.populations {
		for v := p.from; v < p.to; v++ {
			link := c.features[v][0]
			if c.blocks[p.block].Domain == sdk.Probability {
				link -= c.features[v][1]
			}
			r.links[v], r.squares[v] = r.links[v]+link, r.squares[v]+link*link
		}
	}
	if r.globals, r.ties = append(r.globals, c.globalValues()), append(r.ties, c.ties); whole {
		r.draws = append(r.draws, draw{slices.Clone(c.values), c.ties})
	}
}

// poolUnmeasured gives the nodes on whose value no weight depends the mean of their sums, since they have the same posterior.
func (m *Model) poolUnmeasured(r *record) {
	measured := make([]bool, len(m.base))
	for _, e := range m.entries {
		measured[e.value] = true
	}
	for _, b := range m.blocks {
		for _, side := range m.sides(&b) {
			weights := make([]float64, side[1]-side[0])
			for i := range weights {
				if !measured[side[0]+i] && b.groups == nil {
					weights[i] = 1
				}
			}
			for _, sums := range [][]float64{r.values, r.links, r.squares} {
				for i, mean := 0, stat.Mean(sums[side[0]:side[1]], weights); i < len(weights); i++ {
					if weights[i] > 0 {
						sums[side[0]+i] = mean
					}
				}
			}
		}
	}
}

// summarise takes a node's value to be normal on its scale, and the quantiles of any other.
func (m *Model) summarise(r *record) *Sampled {
	steps, column, global := float64(len(r.ties)), make([]float64, len(r.ties)), 0
	mean, ends := slices.Clone(m.base), [2][]float64{slices.Clone(m.base), slices.Clone(m.base)}
	m.poolUnmeasured(r)
	for _, b := range m.blocks {
		for v := b.from; v < b.to; v++ {
			mean[v] = r.values[v] / steps
			if b.perNode() {
				link := r.links[v] / steps
				for side, z := range [2]float64{-interval.Z, interval.Z} {
					if ends[side][v] = math.Exp(link + z*math.Sqrt(max(0, r.squares[v]/steps-link*link))); b.Domain == sdk.Probability {
						ends[side][v] = 1 / (1 + 1/ends[side][v])
					}
				}
				continue
			}
			for step, values := range r.globals {
				column[step] = values[global]
			}
			if slices.Sort(column); b.Domain == sdk.Positive { // Its prior has no mean, so with few data neither has its posterior.
				mean[v] = stat.Quantile(0.5, stat.LinInterp, column, nil)
			}
			ends[0][v], ends[1][v], global = stat.Quantile(0.025, stat.LinInterp, column, nil), stat.Quantile(0.975, stat.LinInterp, column, nil), global+1
		}
	}
	slices.Sort(r.ties)
	return &Sampled{Mean: m.Theta(mean), Low: m.Theta(ends[0]), High: m.Theta(ends[1]), Ties: r.ties}
}
