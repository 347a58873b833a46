package analysis

import (
	"context"
	"fmt"
	"math"
	"slices"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/host"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/engine"
	"edgewise/sdk"
)

const (
	// LeastProbability is that from which a pair that was never seen is listed.
	LeastProbability = 0.01
	// MaxUnseen is the most pairs that are listed although the data do not name them.
	MaxUnseen = 1_000_000
	// MaxAllPairs is the most pairs that can all be listed: those of about 3,100 nodes, or 2,200 with direction.
	MaxAllPairs = 5_000_000
)

// listTies lists the pairs that were seen and the other probable ones.
func listTies(ctx context.Context, f engine.Fitted, res *result.Result) error {
	unlisted, cut, err := f.Result.Posterior.Unlisted(ctx, LeastProbability, MaxUnseen)
	if err != nil {
		return err
	}
	if cut {
		res.Warnings = append(res.Warnings, sdk.Warning{Code: "unseen-cut", Message: fmt.Sprintf(
			"More than %d pairs were never seen and yet have a probability of %g or more. Only the most probable are listed; degrees and statistics count them all.", MaxUnseen, LeastProbability)})
	}
	if res.Network.Graded {
		res.Grading = grading(f.Study.Problem.Data, res)
	}
	return tabulate(ctx, f, res, unlisted, LeastProbability)
}

func grading(d *sdk.Data, res *result.Result) result.Grading {
	above, mean := res.TieAbove(d.Unbounded), meanRate(d)
	g := result.Grading{TieAbove: above, AtMean: math.Abs(above-mean) < 1e-6*mean, Unbounded: d.Unbounded}
	if isWeb(d) {
		var effort, measured float64
		for r, pairs := range d.Frequencies() {
			if _, trials := d.Records[r].Total(); trials > 0 {
				effort, measured = effort+pairs*trials, measured+pairs
			}
		}
		g.OnceIn = measured / effort / above
	}
	return g
}

// CheckAllPairs refuses data that are too large for [ListAllPairs].
func CheckAllPairs(ds *dataset.Dataset) error {
	if pairs := ds.Data.PairCount(); pairs > MaxAllPairs {
		return fmt.Errorf("%s has %s pairs, and at most %s can all be listed", ds.Name, prose.Count(int(pairs)), prose.Count(MaxAllPairs))
	}
	return nil
}

// ListAllPairs returns a copy of the result whose ties list every pair, however improbable.
func ListAllPairs(ctx context.Context, catalog *host.Catalog, ds *dataset.Dataset, res *result.Result) (*result.Result, error) {
	if err := CheckAllPairs(ds); err != nil || float64(res.Ties.Len()) == ds.Data.PairCount() {
		return res, err
	}
	f, closeModels, err := reopen(ctx, catalog, ds, res)
	if err != nil {
		return nil, err
	}
	defer closeModels()
	unlisted, _, err := f.Result.Posterior.Unlisted(ctx, 0, MaxAllPairs)
	if err != nil {
		return nil, err
	}
	all := *res
	all.Warnings = slices.DeleteFunc(slices.Clone(res.Warnings), func(w sdk.Warning) bool { return w.Code == "unseen-cut" || w.Code == "no-expected" })
	if err := tabulate(ctx, f, &all, unlisted, 0); err != nil {
		return nil, err
	}
	var hedge entry
	defer hedge.close()
	return &all, hedgeForecast(ctx, ds.Data, &all, func(rank int) (engine.Fitted, error) {
		hedge.settings = all.Trust.Comparison.Ranking[rank].Settings
		err := hedge.fit(ctx, func(s result.Settings) (*study, error) { return open(ctx, catalog, ds, s) })
		return hedge.Fitted, err
	})
}

// ListsAllPairs reports whether the result has rows that only [ListAllPairs] gives.
func ListsAllPairs(ds *dataset.Dataset, res *result.Result) bool {
	for row, p := range res.Ties.Probability {
		if seen, _ := ds.Data.Records[res.Ties.Record[row]].Total(); seen == 0 && p < LeastProbability {
			return true
		}
	}
	return false
}

// tabulate merges some unlisted pairs with the listed ones that were seen or reach the least probability.
func tabulate(ctx context.Context, f engine.Fitted, res *result.Result, unlisted []engine.Candidate, least float64) (err error) {
	d, posterior := f.Study.Problem.Data, f.Result.Posterior
	most := len(d.Pairs) + len(unlisted)
	t := result.Ties{Source: make([]int32, 0, most), Target: make([]int32, 0, most), Record: make([]int32, 0, most), Probability: make([]float64, 0, most)}
	add := func(source, target, record int32, probability float64) {
		t.Source, t.Target = append(t.Source, source), append(t.Target, target)
		t.Record, t.Probability = append(t.Record, record), append(t.Probability, probability)
	}
	addUnlisted := func(source, target int32) {
		for ; len(unlisted) > 0 && (unlisted[0].Source < source || unlisted[0].Source == source && unlisted[0].Target < target); unlisted = unlisted[1:] {
			c := unlisted[0]
			add(c.Source, c.Target, d.Unlisted[d.ClassOf(int(c.Source))][d.ClassOf(int(c.Target))], c.Probability)
		}
	}
	seen := make([]float64, len(d.Records))
	for r, record := range d.Records {
		seen[r], _ = record.Total()
	}
	for i, probability := range posterior.Listed() {
		pair := d.Pairs[i]
		addUnlisted(pair.Source, pair.Target)
		if seen[pair.Record] > 0 || probability >= least {
			add(pair.Source, pair.Target, pair.Record, probability)
		}
	}
	addUnlisted(int32(d.Nodes), 0)
	if len(res.States) > 2 && !res.Network.Graded {
		t.ByState = make([][]float64, len(res.States)-1)
		for i := range t.Len() {
			for k, q := range posterior.States(int(t.Source[i]), int(t.Target[i]))[1:] {
				t.ByState[k] = append(t.ByState[k], q)
			}
		}
	}
	// What was not asked for must not cost the user the fit.
	if t.Predictions, err = f.Predict(ctx, pairsOf(&t)); err != nil {
		res.Warnings = append(res.Warnings, sdk.Warning{Code: "no-expected", Message: fmt.Sprintf("The fit stands, but it cannot say what one more trial would see: %v", err)})
	}
	res.Ties = t
	return ctx.Err()
}
