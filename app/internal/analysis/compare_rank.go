package analysis

import (
	"cmp"
	"math"
	"slices"

	"edgewise/app/internal/result"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// negligible is a difference in log-likelihood that counts as a tie however steady it is.
const negligible = 2

// total returns the sum over the folds, and its standard error.
func total(folds []float64) (sum, se float64) {
	return floats.Sum(folds), stat.StdDev(folds, nil) * math.Sqrt(float64(len(folds)))
}

// rank orders the entries. All had the same folds, so each is compared with the
// best fold by fold, which cancels the luck of the folds.
func (c *comparison) rank() {
	slices.SortStableFunc(c.scored, func(a, b *entry) int { return cmp.Compare(floats.Sum(b.score.Folds), floats.Sum(a.score.Folds)) })
	best := c.scored[0].score
	c.Folds, c.HeldOut = len(best.Folds), best.Share
	critical := distuv.StudentsT{Sigma: 1, Nu: float64(c.Folds - 1)}.Quantile(0.975)
	for _, e := range c.scored {
		candidate := result.Candidate{
			Network: e.network.Name, Data: e.data.Name, NetworkTitle: e.network.Title, DataTitle: e.data.Title, Settings: e.settings,
			LogLikelihood: e.score.LogLikelihood, Parameters: e.score.Parameters, BIC: e.score.BIC, Ties: e.fit.ties, Warnings: e.fit.warnings,
		}
		candidate.HeldOut, candidate.HeldOutSE = total(e.score.Folds)
		candidate.Behind, candidate.BehindSE = total(floats.SubTo(make([]float64, c.Folds), best.Folds, e.score.Folds))
		candidate.Tied = candidate.Behind <= max(negligible, critical*candidate.BehindSE)
		c.Ranking = append(c.Ranking, candidate)
	}
}
