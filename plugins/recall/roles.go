package recall

import (
	"encoding/binary"
	"math"
	"slices"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// splitByEnd returns the distinct sets of one end's tallies, and those of each record.
func splitByEnd(records []sdk.Record) (answers []sdk.Record, ends [][]end) {
	numbers, ends := map[string]int{}, make([][]end, len(records))
	for r, record := range records {
		for _, reporter := range []sdk.End{sdk.SourceEnd, sdk.TargetEnd} {
			own := slices.DeleteFunc(slices.Clone(record), func(t sdk.Tally) bool { return t.Reporter != reporter })
			if len(own) == 0 {
				continue
			}
			var key []byte
			for _, t := range own {
				for _, n := range [...]float64{float64(t.Mode), t.Trials, t.Seen} {
					key = binary.AppendUvarint(key, math.Float64bits(n))
				}
			}
			number, known := numbers[string(key)]
			if !known {
				number = len(answers)
				numbers[string(key)], answers = number, append(answers, own)
			}
			ends[r] = append(ends[r], end{reporter, number})
		}
	}
	return answers, ends
}

func named(answers sdk.Record) bool {
	seen, _ := answers.Total()
	return seen > 0
}

// mixture is a latent class model of the answers about someone who has come to mind. Its classes are the roles.
type mixture struct {
	shares []float64
	// rates has a cell for each role, with a value for each question.
	rates sdk.Table
	// pooled gives each role one more partner, who gets half a yes to each question.
	// That keeps a role which the data do not need from emptying, and its rates from 0 and 1.
	pooled bool
	// fixed holds the rates that are known, by their place. They have no prior.
	fixed map[int]float64
}

// weigh returns the log probability of each set of answers, and the chance of each role given it.
func (m mixture) weigh(answers []sdk.Record) (logs []float64, byRole sdk.Table) {
	logs, byRole = make([]float64, len(answers)), sdk.Table{States: len(m.shares), Values: make([]float64, len(answers)*len(m.shares))}
	yes, no := make([]float64, m.rates.States), make([]float64, m.rates.States)
	for role, share := range m.shares {
		for mode, rate := range m.rates.Cell(role) {
			yes[mode], no[mode] = math.Log(rate), math.Log1p(-rate)
		}
		for a, tallies := range answers {
			sum := math.Log(share)
			for _, t := range tallies {
				sum += sdk.Times(t.Seen, yes[t.Mode]) + sdk.Times(t.Trials-t.Seen, no[t.Mode])
			}
			byRole.Cell(a)[role] = sum
		}
	}
	for a := range logs {
		chances := byRole.Cell(a)
		logs[a] = min(0, floats.LogSumExp(chances))
		for role, w := range chances {
			if chances[role] = m.shares[role]; !math.IsInf(logs[a], -1) {
				chances[role] = math.Exp(w - logs[a])
			}
		}
	}
	return logs, byRole
}

// update is the M-step, given how many partners got each set of answers.
func (m mixture) update(answers []sdk.Record, partners []float64, byRole sdk.Table) {
	extra := 0.0
	if m.pooled {
		extra = 1
	}
	for role := range m.shares {
		all, yes, trials := 0.0, make([]float64, m.rates.States), make([]float64, m.rates.States)
		for a, tallies := range answers {
			weight := partners[a] * byRole.Cell(a)[role]
			all += weight
			for _, t := range tallies {
				yes[t.Mode], trials[t.Mode] = yes[t.Mode]+weight*t.Seen, trials[t.Mode]+weight*t.Trials
			}
		}
		rates := m.rates.Cell(role)
		for mode, rate := range rates {
			rates[mode] = sdk.Ratio(yes[mode]+extra/2, trials[mode]+extra, rate)
		}
		m.shares[role] = sdk.Ratio(all+extra, floats.Sum(partners)+extra*float64(len(m.shares)), m.shares[role])
	}
	for i, rate := range m.fixed {
		m.rates.Values[i] = rate
	}
}

func (m mixture) logPrior() (sum float64) {
	if !m.pooled {
		return 0
	}
	for _, share := range m.shares {
		sum += math.Log(share)
	}
	for i, rate := range m.rates.Values {
		if _, fixed := m.fixed[i]; !fixed {
			sum += sdk.LogBernoulli(0.5, 1, rate)
		}
	}
	return sum
}
