package curvature

import (
	"context"
	"fmt"
	"slices"

	"edgewise/engine/internal/em"
	"edgewise/sdk"

	"gonum.org/v1/gonum/stat/combin"
)

// countOutcomes marks all that is free as undetermined if the design yields
// fewer numbers than there are parameters. The curvature can miss that, because a
// prior or the sparse approximation tilts the ridge, and EM slides to its end.
func (s *estimator) countOutcomes(ctx context.Context, free []coordinate) error {
	d := s.Runner.Data
	if d.Unbounded || len(free) == 0 {
		return nil
	}
	enough, err := s.enoughOutcomes(ctx, free)
	if enough || err != nil {
		return err
	}
	for i, v := range s.globals {
		s.estimates[i].Undetermined = !s.Runner.Sessions[v.Model].Fixed(v.Parameter, v.Index)
	}
	for i := len(s.globals); i < len(s.estimates); i++ {
		s.estimates[i].Undetermined = true
	}
	return nil
}

func (s *estimator) enoughOutcomes(ctx context.Context, free []coordinate) (bool, error) {
	d := s.Runner.Data
	// With one answer for each pair, missing half of the ties looks the same as
	// having half as many, whatever the network's structure.
	once := !slices.ContainsFunc(d.Records, func(r sdk.Record) bool { _, trials := r.Total(); return trials > 1 })
	if once && !s.anyFixed() {
		return false, nil
	}
	kinds, byRecord := 1.0, false
	for _, term := range s.Runner.Terms {
		switch {
		case len(term.Listed) > 0, term.By != sdk.Constant && term.By != sdk.ByRecord && term.By != sdk.ByClassPair:
			return true, nil
		case term.By == sdk.ByClassPair && (d.Directed || d.TwoMode()):
			kinds *= float64(term.Cells(d))
		case term.By == sdk.ByClassPair:
			kinds *= float64(term.Classes()*(term.Classes()+1)) / 2
		}
		byRecord = byRecord || term.By == sdk.ByRecord
	}
	// The outcomes of a pair and its reverse together are more than are counted below.
	if !byRecord || len(d.Records) > 1000 || len(d.UndirectedModes) > 0 {
		return true, nil
	}
	// Records that weigh the same at a random point are one outcome to the models.
	state, err := s.Runner.Start(ctx, 1)
	if err != nil {
		if em.Unreachable(err) {
			err = nil
		}
		return true, err
	}
	numbers, designs, outcomes := 0.0, map[string]bool{}, map[string]bool{}
	for r, record := range d.Records {
		design, possible := designOf(record, len(d.Categories))
		if !designs[design] {
			designs[design], numbers = true, numbers+possible-1
		}
		outcome := design
		for t, table := range state.Weights() {
			if s.Runner.Terms[t].By == sdk.ByRecord {
				outcome += fmt.Sprintf("%.10g", table.Cell(r))
			}
		}
		if outcomes[outcome] && !slices.ContainsFunc(d.Records[:r], func(other sdk.Record) bool { return same(other, record) }) {
			numbers--
		}
		outcomes[outcome] = true
	}
	return numbers*kinds >= float64(len(free)), nil
}

func (s *estimator) anyFixed() bool {
	for m, layout := range s.Runner.Layouts {
		for p, parameter := range layout.Parameters {
			for i := range max(1, len(parameter.Labels)) {
				if s.Runner.Sessions[m].Fixed(p, i) {
					return true
				}
			}
		}
	}
	return false
}

// designOf names a record's trials, and counts the results that they can have.
func designOf(record sdk.Record, categories int) (design string, possible float64) {
	answers := float64(max(1, categories))
	possible = 1
	for _, t := range record {
		design += fmt.Sprint(t.Mode, t.Reporter, t.Trials, ";")
		possible *= combin.GeneralizedBinomial(t.Trials+answers, answers)
	}
	return design, possible + 1e-6
}

func same(a, b sdk.Record) bool {
	return slices.EqualFunc(a, b, func(x, y sdk.Tally) bool {
		return x.Mode == y.Mode && x.Reporter == y.Reporter && x.Trials == y.Trials && x.Seen == y.Seen && slices.Equal(x.ByCategory, y.ByCategory)
	})
}
