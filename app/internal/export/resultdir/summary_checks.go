package resultdir

import (
	"cmp"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/result"
	"edgewise/app/internal/wording"
)

// trustSummary is the part of summary.json that says how far to trust the rest.
type trustSummary struct {
	Intervals   intervalSummary    `json:"intervals"`
	Fit         *fitSummary        `json:"fit,omitempty"`
	Baselines   []baselineSummary  `json:"baselines,omitempty"`
	MeasureNext *adviceSummary     `json:"measure_next,omitempty"`
	Comparison  *comparisonSummary `json:"comparison,omitempty"`
	Choice      string             `json:"choice,omitempty"`
}

type intervalSummary struct {
	Method       string   `json:"method"`
	Replicates   int      `json:"replicates,omitempty"`
	Undetermined []string `json:"undetermined,omitempty"`
	Verdict      string   `json:"verdict"`
	Notes        []string `json:"notes,omitempty"`
}

type fitSummary struct {
	Verdict       string `json:"verdict"`
	Fits          bool   `json:"fits"`
	StructureFits bool   `json:"structure_fits"`
	NextStep      string `json:"next_step,omitempty"`
	*result.Check
}

type pairSummary struct {
	Source      string  `json:"source"`
	Target      string  `json:"target"`
	Probability float64 `json:"probability"`
}

type baselineSummary struct {
	result.Baseline
	// Differences holds the clearest few.
	Differences []pairSummary `json:"differences,omitempty"`
}

type adviceSummary struct {
	Verdict     string            `json:"verdict"`
	Bits        float64           `json:"bits"`
	BitsAfter   float64           `json:"bits_after_round"`
	Errors      float64           `json:"expected_errors"`
	ErrorsAfter float64           `json:"expected_errors_after_round"`
	Pairs       []prospectSummary `json:"pairs"`
}

type prospectSummary struct {
	pairSummary
	Mode string  `json:"mode,omitempty"`
	Ask  string  `json:"ask,omitempty"`
	Bits float64 `json:"bits"`
}

// mostPairs is how many pairs a list in summary.json names.
const mostPairs = 20

func summariseTrust(ds *dataset.Dataset, res *result.Result) trustSummary {
	t := res.Trust
	s := trustSummary{
		Intervals:  intervalSummary{cmp.Or(t.Method, "none"), t.Replicates, res.Undetermined, wording.IntervalVerdict(res, wording.Bootstrap), wording.IntervalNotes(res, wording.Bootstrap)},
		Comparison: summariseComparison(t.Comparison), Choice: wording.Choice(t.Comparison, ModelNames),
	}
	if t.Check != nil {
		s.Fit = &fitSummary{Verdict: wording.FitVerdict(res), NextStep: wording.NextStep(ds, res, ModelNames), Check: t.Check}
		s.Fit.Fits, s.Fit.StructureFits = wording.Fits(t.Check)
	}
	if len(t.Baselines) > 0 {
		s.Baselines = []baselineSummary{{Baseline: t.Ours}}
	}
	for _, b := range t.Baselines {
		summary := baselineSummary{Baseline: b}
		for _, row := range wording.Differences(ds, res, b.Rule, mostPairs) {
			summary.Differences = append(summary.Differences, pairSummary{ds.Nodes[res.Ties.Source[row]], ds.Nodes[res.Ties.Target[row]], res.Ties.Probability[row]})
		}
		s.Baselines = append(s.Baselines, summary)
	}
	if a := t.Advice; a != nil {
		s.MeasureNext = &adviceSummary{wording.Advice(ds, res).Verdict, a.Bits[0], a.Bits[1], a.Errors[0], a.Errors[1], []prospectSummary{}}
		for _, p := range a.Pairs[:min(mostPairs, len(a.Pairs))] {
			prospect := prospectSummary{pairSummary: pairSummary{ds.Nodes[p.Source], ds.Nodes[p.Target], p.Probability}, Mode: ds.Data.Modes[p.Mode], Bits: p.Bits}
			if ds.Data.Reported {
				prospect.Ask = [2]string{prospect.Source, prospect.Target}[p.Reporter]
			}
			s.MeasureNext.Pairs = append(s.MeasureNext.Pairs, prospect)
		}
	}
	return s
}
