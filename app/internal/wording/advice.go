package wording

import (
	"fmt"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/result"
	"edgewise/engine"
)

// Advice says what to measure next.
func Advice(ds *dataset.Dataset, res *result.Result) Section {
	const most = 15
	s, a := Section{Title: "What should be measured next?"}, res.Trust.Advice
	if a == nil {
		if res.Arbitrary() {
			s.Verdict = "Measure all pairs, or a random sample of them, several more times. Until the data settle the rates, no pair can be singled out."
		}
		return s
	}
	d := ds.Data
	round := "One more trial of every pair"
	switch {
	case d.Reported:
		round = "Asking everyone once more"
	case d.Unbounded:
		round = "One more unit of effort on every pair"
	}
	if len(d.Modes) > 1 {
		round += ", in every mode,"
	}
	if a.Bits[0] < 0.5 || len(a.Pairs) == 0 {
		s.Verdict = "Under these models there is hardly any doubt that more measurement could remove."
		return s
	}
	share := "nearly all"
	if percent := max(0, 100*(1-a.Bits[1]/a.Bits[0])); percent < 99 {
		share = "about " + Fixed(percent, 0) + "%"
	}
	s.Verdict = fmt.Sprintf("%s would remove %s of the doubt that is left", round, share)
	if now, then := about(a.Errors[0]), about(a.Errors[1]); now != then {
		s.Verdict += fmt.Sprintf(", and cut the pairs that we expect to get wrong from %s to %s", now, then)
	}
	if s.Verdict += "."; Misfit(ds, res) {
		s.Verdict += " But the models do not fit, so do not plan a study on these figures."
	}
	s.Table = AdviceHeader(ds)
	for _, p := range a.Pairs[:min(most, len(a.Pairs))] {
		s.Table.Add(AdviceRow(ds, p)...)
	}
	s.Notes = []string{"One more trial would tell most about the pairs listed. A gain of 1 bit would settle a pair that is now a toss-up."}
	if last := len(a.Pairs) - 1; last > 0 && a.Pairs[last].Bits > a.Pairs[0].Bits*(1-1e-6) {
		s.Notes = append(s.Notes, "Any other pair with the same evidence would serve as well.")
	}
	if d.Reported {
		s.Notes = append(s.Notes, "This takes a new answer to be independent of the same person’s earlier ones, which flatters it.")
	}
	return s
}

// AdviceHeader names the cells that [AdviceRow] returns.
func AdviceHeader(ds *dataset.Dataset) Table {
	if ds.Data.Reported || len(ds.Data.Modes) > 1 {
		return NewTable("Pair", "Evidence", "#Probability", "#Gain (bits)", "How")
	}
	return NewTable("Pair", "Evidence", "#Probability", "#Gain (bits)")
}

// AdviceRow describes a pair that is worth another trial.
func AdviceRow(ds *dataset.Dataset, p engine.Prospect) []string {
	cells := []string{PairName(ds, int(p.Source), int(p.Target)), ds.Evidence(int(p.Source), int(p.Target)), Chance(p.Probability), Fixed(p.Bits, 2)}
	ask, mode := "ask "+ds.Nodes[[2]int32{p.Source, p.Target}[p.Reporter]], ds.Data.Modes[p.Mode]
	switch several := len(ds.Data.Modes) > 1; {
	case ds.Data.Reported && several:
		return append(cells, ask+" ("+mode+")")
	case ds.Data.Reported:
		return append(cells, ask)
	case several:
		return append(cells, "by mode "+mode)
	}
	return cells
}
