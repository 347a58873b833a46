package netstat

import (
	"context"
	"math"
	"math/rand/v2"
	"runtime"

	"edgewise/engine/internal/shard"
	"edgewise/sdk"
)

// Job is the computing of some statistics on many networks.
type Job struct {
	Statistics []Statistic
	Shape      sdk.Shape
	Group      []int32
	// Draw returns a network. It is called concurrently.
	Draw func(*rand.Rand) []sdk.Tie
	// DrawRates, if not nil, takes its place for weighted statistics. It returns a network of the Table's pairs.
	DrawRates func(*rand.Rand) *Graph
	Table     *Table
	// Strengths holds that of each state, if they are grades.
	Strengths []float64
	Samples   int
	Seed      uint64
	Progress  func(done, total int)
}

func (j Job) source(number int) *rand.Rand { return rand.New(rand.NewPCG(j.Seed, uint64(number))) }

// Graph draws the network of that number, for weighted statistics or for the others. Each has a seed of its own.
func (j Job) Graph(number int, weighted bool) *Graph {
	rng := j.source(number)
	if weighted && j.DrawRates != nil {
		return j.DrawRates(rng)
	}
	return NewGraph(j.Shape, j.Draw(rng), j.Group, rng)
}

// Each measures the job's networks concurrently, and hands over what was found in
// their order, so the number of cores changes nothing.
func Each[T any](ctx context.Context, j Job, measure func(number int) T, take func(T)) error {
	for done := 0; done < j.Samples; {
		batch := make([]T, min(runtime.GOMAXPROCS(0), j.Samples-done))
		shard.Run(len(batch), len(batch), func(b, _, _ int) { batch[b] = measure(done + b) })
		if ctx.Err() != nil {
			return ctx.Err()
		}
		for _, found := range batch {
			take(found)
			if done++; j.Progress != nil {
				j.Progress(done, j.Samples)
			}
		}
	}
	return nil
}

// Summary is what the sampled networks tell of a statistic. One of the nodes has their Standing, and any other the Draws of each of its values.
type Summary struct {
	Sums
	Standing *Standing
	Draws    [][]float64
}

// Run returns the summary of each statistic.
func (j Job) Run(ctx context.Context) ([]Summary, error) {
	return j.run(ctx, func(number int) func(Statistic) *Graph {
		graphs := map[bool]*Graph{}
		return func(s Statistic) *Graph {
			if graphs[s.Weighted] == nil {
				graphs[s.Weighted] = j.Graph(number, s.Weighted)
			}
			return graphs[s.Weighted]
		}
	})
}

// run asks, for each number, for the networks on which the statistics are measured.
func (j Job) run(ctx context.Context, graphs func(number int) func(Statistic) *Graph) ([]Summary, error) {
	all := make([]Summary, len(j.Statistics))
	for i, s := range j.Statistics {
		if s.PerNode {
			all[i].Standing = NewStanding(j.Shape, j.Samples)
		}
	}
	return all, Each(ctx, j, func(number int) (values [][]float64) {
		graph := graphs(number)
		for _, s := range j.Statistics {
			values = append(values, s.Of(ctx, graph(s)))
		}
		return values
	}, func(values [][]float64) {
		for i := range all {
			s := &all[i]
			if s.Add(values[i]); s.Standing != nil {
				s.Standing.Add(values[i])
				continue
			} else if s.Draws == nil {
				s.Draws = make([][]float64, len(values[i]))
			}
			for k, x := range values[i] {
				if !math.IsNaN(x) {
					s.Draws[k] = append(s.Draws[k], x)
				}
			}
		}
	})
}

// Sums keeps running means and squared deviations, after Welford (1962).
type Sums struct{ count, mean, squares []float64 }

// Add takes in one sample's values, and passes over those that are NaN.
func (s *Sums) Add(values []float64) {
	if n := len(values); s.count == nil {
		*s = Sums{make([]float64, n), make([]float64, n), make([]float64, n)}
	}
	for i, x := range values {
		if !math.IsNaN(x) {
			s.count[i]++
			deviation := x - s.mean[i]
			s.mean[i] += deviation / s.count[i]
			s.squares[i] += deviation * (x - s.mean[i])
		}
	}
}

// MeanSD returns NaN for a value that fewer than two samples defined.
func (s *Sums) MeanSD() (mean, sd []float64) {
	mean, sd = make([]float64, len(s.count)), make([]float64, len(s.count))
	for i, count := range s.count {
		if mean[i], sd[i] = math.NaN(), math.NaN(); count >= 2 {
			mean[i], sd[i] = s.mean[i], math.Sqrt(s.squares[i]/(count-1))
		}
	}
	return mean, sd
}
