package analysis

import (
	"slices"

	"edgewise/app/internal/result"
	"edgewise/sdk"
)

func expectedTies(res *result.Result) float64 {
	if i := slices.IndexFunc(res.Metrics, func(m result.Metric) bool { return m.Name == "edges" }); i >= 0 {
		return res.Metrics[i].Mean
	}
	return 0
}

// rules lists the rules of thumb that apply to the data.
func rules(d *sdk.Data) []string {
	repeated := slices.ContainsFunc(d.Records, func(r sdk.Record) bool {
		_, trials := r.Total()
		return d.Unbounded || trials > 2 || trials == 2 && (len(r) == 1 || r[0].Reporter == r[1].Reporter)
	})
	switch {
	case d.Reported && repeated:
		return []string{result.NamedByEither, result.NamedByBoth, result.SeenTwice}
	case d.Reported:
		return []string{result.NamedByEither, result.NamedByBoth}
	case repeated:
		return []string{result.SeenOnce, result.SeenTwice}
	}
	return []string{result.SeenOnce}
}

// baselines sets the rules of thumb beside the pairs that are probably tied. A graded
// result has none: they sort real ties from false ones, and it has no such kinds.
func baselines(d *sdk.Data, res *result.Result) (ours result.Baseline, all []result.Baseline) {
	if res.Network.Graded {
		return ours, nil
	}
	// Rules go by the record alone, so the pairs are first summed by record.
	type sums struct {
		pairs, probable int
		ties            float64
	}
	byRecord := make([]sums, len(d.Records))
	ties := expectedTies(res)
	ours = result.Baseline{Rule: result.Probable, Errors: ties}
	for i, q := range res.Ties.Probability {
		s := &byRecord[res.Ties.Record[i]]
		if s.pairs, s.ties = s.pairs+1, s.ties+q; q > 0.5 {
			s.probable, ours.Ties, ours.Errors = s.probable+1, ours.Ties+1, ours.Errors+1-2*q
		}
	}
	perTie := result.DegreePerTie(d.Shape)
	ours.MeanDegree, ours.Errors = perTie*float64(ours.Ties), max(0, ours.Errors)
	for _, rule := range rules(d) {
		b := result.Baseline{Rule: rule, Errors: ties}
		for r, s := range byRecord {
			if result.Keeps(rule, d.Records[r]) {
				b.Ties, b.Doubted, b.Errors = b.Ties+s.pairs, b.Doubted+s.pairs-s.probable, b.Errors+float64(s.pairs)-2*s.ties
			} else {
				b.Missed += s.probable
			}
		}
		b.MeanDegree, b.Errors = perTie*float64(b.Ties), max(0, b.Errors)
		all = append(all, b)
	}
	return ours, all
}
