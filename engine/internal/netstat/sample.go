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
	Draw     func(*rand.Rand) []sdk.Tie
	Samples  int
	Seed     uint64
	Progress func(done, total int)
}

// Run returns the sums of each statistic. Every network has a seed of its own,
// and they are added in order, so the number of cores changes nothing.
func (j Job) Run(ctx context.Context) ([]Sums, error) {
	sums := make([]Sums, len(j.Statistics))
	for done := 0; done < j.Samples; {
		batch := make([][][]float64, min(runtime.GOMAXPROCS(0), j.Samples-done))
		shard.Run(len(batch), len(batch), func(b, _, _ int) {
			rng := rand.New(rand.NewPCG(j.Seed, uint64(done+b)))
			g := NewGraph(j.Shape, j.Draw(rng), j.Group, rng)
			for _, s := range j.Statistics {
				batch[b] = append(batch[b], s.Of(ctx, g))
			}
		})
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		for _, values := range batch {
			for s := range sums {
				sums[s].Add(values[s])
			}
			if done++; j.Progress != nil {
				j.Progress(done, j.Samples)
			}
		}
	}
	return sums, nil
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
