package analysis

import (
	"context"
	"fmt"

	"edgewise/app/internal/result"
	"edgewise/engine"
	"edgewise/sdk"
)

const (
	// LeastProbability is that from which a pair that was never seen is listed.
	LeastProbability = 0.01
	// MaxUnseen is the most pairs that are listed although the data do not name them.
	MaxUnseen = 1_000_000
)

// listTies merges the pairs that were seen with the other probable ones.
func listTies(ctx context.Context, f engine.Fitted, res *result.Result) error {
	d, posterior := f.Study.Problem.Data, f.Result.Posterior
	unlisted, cut, err := posterior.Unlisted(ctx, LeastProbability, MaxUnseen)
	if err != nil {
		return err
	}
	if cut {
		res.Warnings = append(res.Warnings, sdk.Warning{Code: "unseen-cut", Message: fmt.Sprintf(
			"More than %d pairs were never seen and yet have a probability of %g or more. Only the most probable are listed; degrees and statistics count them all.", MaxUnseen, LeastProbability)})
	}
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
		if seen[pair.Record] > 0 || probability >= LeastProbability {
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
	pairs := make([]sdk.Pair, t.Len())
	for i := range pairs {
		pairs[i] = sdk.Pair{Source: t.Source[i], Target: t.Target[i]}
	}
	// What was not asked for must not cost the user the fit.
	if t.Predictions, err = f.Predict(ctx, pairs); err != nil {
		res.Warnings = append(res.Warnings, sdk.Warning{Code: "no-expected", Message: fmt.Sprintf("The fit stands, but it cannot say what one more trial would see: %v", err)})
	}
	res.Ties = t
	return ctx.Err()
}
