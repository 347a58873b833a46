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

// byScore puts the better first, of entries that had the same folds.
func byScore(a, b *entry) int {
	return cmp.Compare(floats.Sum(b.score.Folds), floats.Sum(a.score.Folds))
}

// behind compares two entries fold by fold, on those that both had, which cancels the luck of the folds.
func (e *entry) behind(other *entry) (gap, se float64) {
	n := min(len(e.score.Folds), len(other.score.Folds))
	return total(floats.SubTo(make([]float64, n), other.score.Folds[:n], e.score.Folds[:n]))
}

// critical returns a quantile of Student's t for a gap over so many folds.
func critical(folds int, level float64) float64 {
	return distuv.StudentsT{Sigma: 1, Nu: float64(folds - 1)}.Quantile(level)
}

// clearlyBehind asks for three standard errors, and for a one-sided t test at 5%, which is stricter with two folds.
// They may agree by luck, so the variance is taken to be at least twice the gap, as it is for the log of a ratio of like likelihoods.
func (e *entry) clearlyBehind(other *entry) bool {
	gap, se := e.behind(other)
	folds := min(len(e.score.Folds), len(other.score.Folds))
	return gap > 0 && gap > max(critical(folds, 0.95)*se, 3*se, 3*math.Sqrt(2*gap))
}

// rank orders the entries, with those that were dropped last.
func (c *comparison) rank() {
	best := slices.MinFunc(c.running(), byScore)
	c.Folds, c.HeldOut = len(best.score.Folds), best.score.Share
	candidates := map[*entry]result.Candidate{}
	for _, e := range c.entries {
		r := result.Candidate{Network: e.Network.Name, Data: e.Data.Name, NetworkTitle: e.Network.Title, DataTitle: e.Data.Title, Graded: e.Network.Graded, Settings: e.settings}
		r.FormalName = cmp.Or(e.Network.FormalName, e.Network.Title) + " × " + cmp.Or(e.Data.FormalName, e.Data.Title)
		e.describeFit(&r)
		folds := len(e.score.Folds)
		gap, se := e.behind(best)
		r.Tied = !e.beaten && gap <= max(negligible, se*critical(folds, 0.975))
		scale := float64(c.Folds) / float64(folds)
		_, ownSE := total(e.score.Folds)
		r.Behind, r.BehindSE = scale*max(0, gap), scale*se
		r.HeldOut, r.HeldOutSE = floats.Sum(best.score.Folds)-r.Behind, scale*ownSE
		if folds < c.Folds {
			r.DroppedAfter = folds
		}
		candidates[e] = r
	}
	slices.SortStableFunc(c.entries, func(a, b *entry) int {
		return cmp.Or(cmp.Compare(candidates[a].Behind, candidates[b].Behind), len(b.score.Folds)-len(a.score.Folds))
	})
	for _, e := range c.entries {
		c.Ranking = append(c.Ranking, candidates[e])
	}
}

// describeFit fills in what is known from the fit to all the data.
func (e *entry) describeFit(r *result.Candidate) {
	r.LogLikelihood, r.Parameters, r.BIC, r.Sampled = e.score.LogLikelihood, e.score.Parameters, e.score.BIC, e.score.Sampled
	r.Ties, r.Warnings = e.Result.Optima[0].Ties, []string{}
	for _, w := range e.Result.Warnings {
		if !slices.Contains(r.Warnings, w.Code) {
			r.Warnings = append(r.Warnings, w.Code)
		}
	}
}

// The marks against a pair in a choice, the graver the higher.
const (
	places = 1 << iota
	// otherTies is that the ties have several states or, where effects are asked for, that they have not. The effects
	// on a yes-or-no tie rest on rates that a small study leaves loose, and then often seem to have no limit. Nor have the links of
	// a web of counts one rate, so a yes-or-no tie there picks out only the commonest pairs, or the preferred ones.
	otherTies
	// offDesign is that the answers are of several kinds, and the network model is not the one made for them.
	offDesign
	unsettled
)

func (e *entry) tier() (marks int) {
	if e.score.Sampled {
		marks |= places
	}
	if e.web && !e.Network.Graded || !e.web && len(e.Result.States) > 2 == (len(e.settings.Effects) == 0) {
		marks |= otherTies
	}
	if e.offDesign {
		marks |= offDesign
	}
	if len(e.Result.Undetermined) > 0 {
		marks |= unsettled
	}
	return marks
}

// plainer puts first the fewer marks, then the data model that is declared for the design, since
// held-out pairs say little about how nodes differ as observers, and then the fewer parameters.
func plainer(a, b *entry) int {
	return cmp.Or(a.tier()-b.tier(), a.preference-b.preference, a.score.Parameters-b.score.Parameters)
}

// choose takes, of the pairs within chance of the best, those with the least marks against them.
// Of these it takes the plainest that is within one standard error of their best (Breiman et al. 1984).
func (c *comparison) choose() {
	var equals []*entry
	for i, e := range c.entries {
		// Only whether the best is better is in question, so the test is one-sided, unlike the ranking's.
		gap, se := e.behind(c.entries[0])
		if c.Ranking[i].Tied && !e.dropped && gap <= max(negligible, se*critical(len(e.score.Folds), 0.95)) {
			equals = append(equals, e)
		}
	}
	lead := slices.MinFunc(equals, func(a, b *entry) int { return a.tier() - b.tier() })
	chosen := lead
	for _, e := range equals {
		if gap, se := e.behind(lead); gap <= max(negligible, se) && plainer(e, chosen) < 0 {
			chosen = e
		}
	}
	c.Choice = &result.Choice{Rank: slices.Index(c.entries, chosen) + 1, Reason: result.Simpler}
	switch spared := c.entries[0].tier() &^ chosen.tier(); {
	case c.Choice.Rank == 1:
		c.Choice.Reason = result.Best
	case spared&unsettled != 0:
		c.Choice.Reason = result.Settled
	case spared&offDesign != 0, spared&otherTies != 0 && chosen.web:
		c.Choice.Reason = result.Suited
	case spared&otherTies != 0 && len(chosen.settings.Effects) > 0:
		c.Choice.Reason = result.NoRates
	case spared&otherTies != 0:
		c.Choice.Reason = result.YesOrNo
	case spared == 0 && chosen.preference < c.entries[0].preference:
		c.Choice.Reason = result.Suited
	}
}
