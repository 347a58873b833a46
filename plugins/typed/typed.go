// Package typed is the data model for trials that return one of several answers,
// such as like, nothing or dislike. A table gives the chance of each answer in
// each state. See Newman (2018), section IV B.
package typed

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

var alpha = sdk.Parameter{
	Name: "alpha", Symbol: "α", Title: "Chance of each answer", Domain: sdk.Simplex, Index: "state and answer",
	Meaning: "The chance that one trial returns an answer, given what the pair truly are.",
}

// New returns the model.
func New() sdk.Model { return model{} }

type model struct{}

func (model) Describe() sdk.Description {
	return sdk.Description{
		Name: "typed", Kind: sdk.DataModel, Title: "Answers of several kinds", FormalName: "multinomial error model",
		Summary: "A trial returns a category, such as like, nothing or dislike, and may return the wrong one.",
		Options: []sdk.Option{{
			Name: "negative", Title: "Negative answers", Type: sdk.TextOption,
			Help: "For signed networks: the answers that signal a negative tie, with commas between. If empty, they are known by names such as negative, dislike or -1.",
		}},
		Parameters: []sdk.Parameter{alpha}, Needs: sdk.Needs{Trials: true, Categories: true}, Restarts: 20, Suits: []string{"categories"},
		Version: "1.0.0", Author: "Edgewise", Simulates: true, SelfPairs: true,
		Citation: "M. E. J. Newman, Estimating network structure from unreliable measurements, Phys. Rev. E 98, 062321 (2018)",
	}
}

type fit struct {
	*sdk.Problem
	// answers has a row for each record: how often it holds nothing, and then
	// each category.
	answers sdk.Table
	// score places each category on the scale along which the states are ordered.
	score []float64
	// signed says that some state is a negative tie.
	signed bool
}

func (model) Bind(p *sdk.Problem) (sdk.Fit, error) {
	width := 1 + len(p.Categories)
	f := &fit{Problem: p, answers: sdk.Table{States: width, Values: make([]float64, width*len(p.Records))}}
	for r, record := range p.Records {
		row := f.answers.Cell(r)
		for _, t := range record {
			row[0] += t.Trials - t.Seen
			for c, count := range t.ByCategory {
				row[1+c] += count
			}
		}
	}
	f.signed = slices.ContainsFunc(p.States, func(s sdk.State) bool { return s.Value < 0 })
	var err error
	if f.score, err = valences(p.Categories, p.Options["negative"]); err != nil {
		return nil, err
	}
	if !f.signed {
		for c := range f.score {
			f.score[c] = float64(1 + c)
		}
	} else if !slices.Contains(f.score, -1) {
		return nil, fmt.Errorf("it cannot tell which answers are negative; set the option negative to some of %s", strings.Join(p.Categories, ", "))
	}
	return f, nil
}

func (f *fit) rows(theta sdk.Values) sdk.Table {
	return sdk.Table{States: f.answers.States, Values: theta[0]}
}

func (f *fit) Layout() sdk.Layout {
	var labels []string
	for _, state := range sdk.StateLabels(f.States) {
		for _, answer := range append([]string{"nothing"}, f.Categories...) {
			labels = append(labels, state+","+answer)
		}
	}
	p := alpha.Over(alpha.Index, labels)
	p.Row = f.answers.States
	return sdk.Layout{Parameters: []sdk.Parameter{p}, Terms: []sdk.Term{{By: sdk.ByRecord}}}
}

// suits reports whether a category is the natural answer in a state of tie.
func (f *fit) suits(state, category int) bool {
	if f.signed {
		return f.States[state].Value*f.score[category] > 0
	}
	types, categories := len(f.States)-1, len(f.Categories)
	return category*types/categories == state-1 || (state-1)*categories/types == category
}

// fill gives each state a rate of answering, mostly with the answers that suit it.
func (f *fit) fill(theta sdk.Values, rate func(state int) float64, stray func() float64) {
	for k := range f.States {
		row := f.rows(theta).Cell(k)
		for c := range f.Categories {
			if row[1+c] = 1; k > 0 && !f.suits(k, c) {
				row[1+c] = stray()
			}
		}
		answered := rate(k)
		floats.Scale(answered/floats.Sum(row[1:]), row[1:])
		row[0] = 1 - answered
	}
}

func (f *fit) Start(rng *rand.Rand, theta sdk.Values) {
	seen, trials := 0.5, 1.0
	for r, pairs := range f.Frequency {
		row := f.answers.Cell(r)
		seen, trials = seen+pairs*floats.Sum(row[1:]), trials+pairs*floats.Sum(row)
	}
	f.fill(theta, func(state int) float64 {
		if state == 0 {
			return seen / trials * sdk.LogUniform(rng, 0.02, 0.7)
		}
		return 1 - (1-seen/trials)*distuv.Uniform{Min: 0.1, Max: 0.8, Src: rng}.Rand()
	}, func() float64 { return sdk.LogUniform(rng, 0.02, 0.8) })
}

func (f *fit) Plant(_ *rand.Rand, theta sdk.Values) {
	f.fill(theta, func(state int) float64 {
		if state == 0 {
			return 0.08 * f.TypicalDensity()
		}
		return 0.6
	}, func() float64 { return 0.08 })
}

func (f *fit) Weigh(theta sdk.Values, weights []sdk.Table) sdk.Offset {
	logs := make([]float64, f.answers.States)
	for k := range f.States {
		row := f.rows(theta).Cell(k)
		for c, chance := range row {
			logs[c] = math.Log(chance)
		}
		// Nearly all trials return nothing, so its logarithm must keep every digit.
		if answered := floats.Sum(row[1:]); answered < 0.5 {
			logs[0] = math.Log1p(-answered)
		}
		for r := range f.Records {
			for c, count := range f.answers.Cell(r) {
				weights[0].Cell(r)[k] += sdk.Times(count, logs[c])
			}
		}
	}
	return sdk.Offset{}
}

func (f *fit) Update(theta sdk.Values, counts []sdk.Table) {
	for k := range f.States {
		sums, row := make([]float64, f.answers.States), f.rows(theta).Cell(k)
		for r := range f.Records {
			floats.AddScaled(sums, counts[0].Cell(r)[k], f.answers.Cell(r))
		}
		for c, sum := range sums {
			row[c] = sdk.Ratio(sum, floats.Sum(sums), row[c])
		}
	}
}

// Order gives "no tie" to the state that is most often silent, and matches the
// others to the states' values by the mean score of their answers.
func (f *fit) Order(theta sdk.Values) []int {
	scores, values := make([]float64, len(f.States)), make([]float64, len(f.States))
	silent := 0
	for k, state := range f.States {
		row := f.rows(theta).Cell(k)
		scores[k], values[k] = floats.Dot(row[1:], f.score), state.Value
		if row[0] > f.rows(theta).Cell(silent)[0] {
			silent = k
		}
	}
	scores[silent], values[0] = math.Inf(-1), math.Inf(-1)
	order, byScore, byValue := make([]int, len(scores)), make([]int, len(scores)), make([]int, len(scores))
	floats.ArgsortStable(scores, byScore)
	floats.ArgsortStable(values, byValue)
	for rank, state := range byValue {
		order[state] = byScore[rank]
	}
	return order
}

func (f *fit) Measure(rng *rand.Rand, theta sdk.Values, truth []sdk.Tie) []sdk.Sighting {
	return f.DrawTrials(rng, truth, func(state, _, _ int) []float64 { return f.rows(theta).Cell(state)[1:] })
}
