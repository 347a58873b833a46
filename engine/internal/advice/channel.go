package advice

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"edgewise/engine/internal/em"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// channel has a cell for each result of a trial, with its chance in each state.
type channel struct{ sdk.Table }

func (c channel) draw(rng *rand.Rand, state int) (result int) {
	for u := rng.Float64() - c.Cell(0)[state]; u >= 0 && result < c.Cells()-1; u -= c.Cell(result)[state] {
		result++
	}
	return result
}

// channels finds what one trial does for each pair.
func (j Job) channels(ctx context.Context, pairs []weightedPair, kind sdk.Tally) ([]channel, error) {
	logs, err := j.weighResults(ctx, pairs, kind)
	channels := make([]channel, len(pairs))
	for i := 0; i < len(pairs) && err == nil; i++ {
		if i >= len(logs) || i > 0 && slices.Equal(logs[i].Values, logs[i-1].Values) {
			channels[i] = channels[i-1]
		} else {
			channels[i], err = j.channel(logs[i])
		}
	}
	// Without a tie, an undirected mode may still respond to one the other way.
	for i := 0; i < len(pairs) && err == nil && !j.Problem.SeesDirection(kind.Mode); i++ {
		c, q := channel{sdk.Table{States: 2, Values: slices.Clone(channels[i].Values)}}, pairs[i].q
		back := min(max(sdk.Ratio(j.Either(int(pairs[i].Source), int(pairs[i].Target))-q[1], q[0], 0), 0), 1)
		for result := range c.Cells() {
			c.Cell(result)[0] += back * (c.Cell(result)[1] - c.Cell(result)[0])
		}
		channels[i] = c
	}
	return channels, err
}

func (j Job) channel(logs channel) (c channel, err error) {
	switch {
	case em.Counts(j.Client.Description, j.Problem.Data):
		return poisson(logs), nil
	case logs.Cells() == 2:
		return yesOrNo(logs), nil
	}
	if c = categorical(logs); c.Values == nil {
		err = &sdk.Refusal{Model: j.Client.Description.Name, Reason: "its tables do not give the chance of each answer to one trial"}
	}
	return c, err
}

// alike reports whether the data model treats all pairs alike.
func (j Job) alike() bool {
	return !slices.ContainsFunc(j.Terms, func(t sdk.Term) bool { return t.By != sdk.ByRecord && t.By != sdk.Constant || len(t.Listed) > 0 })
}

// weighResults has the data model weigh made-up data in which each of the pairs had one trial,
// and returns the log weights of each result. If the model treats all pairs alike, it returns only the first's.
func (j Job) weighResults(ctx context.Context, pairs []weightedPair, kind sdk.Tally) ([]channel, error) {
	if j.alike() {
		pairs = pairs[:min(1, len(pairs))]
	}
	states, results := len(j.Problem.States), 2
	if j.Client.Description.Needs.Categories {
		results = 1 + len(j.Problem.Categories)
	}
	logs, all := make([]channel, len(pairs)), make([]float64, len(pairs)*results*states)
	for i := range logs {
		logs[i].Table = sdk.Table{States: states, Values: all[i*results*states:][:results*states]}
	}
	for result := range results {
		if err := j.weigh(ctx, pairs, kind, result, logs); err != nil {
			return nil, err
		}
	}
	return logs, nil
}

// weigh adds each pair's log weights for one result to its table.
func (j Job) weigh(ctx context.Context, pairs []weightedPair, tally sdk.Tally, result int, logs []channel) error {
	d, problem := *j.Problem.Data, j.Problem
	tally.Seen, tally.ByCategory = float64(min(result, 1)), make([]float64, len(d.Categories))
	if result > 0 && len(d.Categories) > 0 {
		tally.ByCategory[result-1] = 1
	}
	d.UndirectedModes = nil
	d.Records, d.Pairs, d.Class, d.Unlisted = []sdk.Record{{tally}, nil}, make([]sdk.Pair, len(pairs)), nil, [][]int32{{1}}
	for i, pair := range pairs {
		d.Pairs[i] = pair.Pair
	}
	problem.Data = &d
	session, err := j.Client.Open(ctx, problem)
	if err != nil {
		return err
	}
	defer session.Close()
	if !slices.EqualFunc(session.Layout.Parameters, j.Theta, func(p sdk.Parameter, values []float64) bool { return p.Len(d.Nodes) == len(values) }) {
		return &sdk.Refusal{Model: j.Client.Description.Name, Reason: "its parameters depend on which pairs were measured"}
	}
	theta := make(sdk.Values, len(j.Theta))
	for p := range theta {
		theta[p] = slices.Clone(j.Theta[p])
	}
	point, err := session.Weigh(ctx, theta)
	if err != nil {
		return err
	}
	for t, term := range session.Layout.Terms {
		classes := term.Classes()
		for i := range pairs {
			for _, cell := range cellsOf(&d, term, classes, i) {
				floats.Add(logs[i].Cell(result), point.Weights[t].Cell(cell))
			}
		}
	}
	return nil
}

// cellsOf returns the cells that a listed pair looks up in a term.
func cellsOf(d *sdk.Data, term sdk.Term, classes, listed int) []int {
	source, target := int(d.Pairs[listed].Source), int(d.Pairs[listed].Target)
	switch {
	case len(term.Listed) > 0 && term.By == sdk.ByEnds:
		return []int{int(term.Listed[2*listed]), int(term.Listed[2*listed+1])}
	case len(term.Listed) > 0:
		return []int{int(term.Listed[listed])}
	}
	switch term.By {
	case sdk.ByRecord:
		return []int{int(d.Pairs[listed].Record)}
	case sdk.ByEnds:
		return []int{source, target}
	case sdk.BySource:
		return []int{source}
	case sdk.ByTarget:
		return []int{target}
	case sdk.BySelf:
		if source == target {
			return []int{1}
		}
	case sdk.ByPair:
		return []int{d.PairCell(source, target)}
	case sdk.ByClassPair:
		r, s := int(term.Class[source]), int(term.Class[target])
		if r > s && !d.Directed && !d.TwoMode() {
			r, s = s, r
		}
		return []int{r*classes + s}
	}
	return []int{0}
}

// A model may leave out of its tables any factor that all states share, so only
// the ratios between states are known. For one yes-or-no trial, and for a Poisson
// count, the ratios at 0 and at 1 sighting give the rates themselves.

// leastRatio is the least log ratio of two states' rates that rounding does not swamp.
const leastRatio = 1e-10

// ratios returns each state's log ratio to state 0 when nothing is seen, and
// both log ratios of the state that differs most.
func ratios(logs channel) (silent []float64, atZero, atOne float64) {
	silent = slices.Clone(logs.Cell(0))
	floats.AddConst(-silent[0], silent)
	far := 0
	for k, x := range silent {
		if math.Abs(x) > math.Abs(silent[far]) {
			far = k
		}
	}
	return silent, silent[far], logs.Cell(1)[far] - logs.Cell(1)[0]
}

// uninformative is the channel of a trial that says nothing about the state.
func uninformative(states int) channel {
	return channel{sdk.Table{States: states, Values: slices.Repeat([]float64{1}, states)}}
}

func yesOrNo(logs channel) channel {
	silent, atZero, atOne := ratios(logs)
	alarm := -math.Expm1(atZero) / (math.Exp(atOne) - math.Exp(atZero))
	if !(alarm >= 0 && alarm <= 1) || math.Abs(atOne-atZero) < leastRatio {
		return uninformative(logs.States)
	}
	c := channel{sdk.Table{States: logs.States, Values: make([]float64, 2*logs.States)}}
	for k, x := range silent {
		c.Cell(0)[k] = min(1, math.Exp(x)*(1-alarm))
		c.Cell(1)[k] = 1 - c.Cell(0)[k]
	}
	return c
}

// poissonRates returns nil if the weights do not tell them.
func poissonRates(logs channel) []float64 {
	rates, atZero, atOne := ratios(logs)
	floats.Scale(-1, rates)
	floats.AddConst(-atZero/math.Expm1(atOne-atZero), rates)
	if top := floats.Max(rates); floats.HasNaN(rates) || !(top > 0 && top < 1e15) || math.Abs(atOne-atZero) < leastRatio {
		return nil
	}
	return rates
}

// poisson joins high counts into bins, of even width in their square roots.
func poisson(logs channel) channel {
	const bins = 40
	rates := poissonRates(logs)
	if rates == nil {
		return uninformative(logs.States)
	}
	top := floats.Max(rates)
	c, below := channel{sdk.Table{States: logs.States}}, make([]float64, logs.States)
	for end, last := 0.0, false; !last; {
		last = end > top+5*math.Sqrt(top)
		for k, rate := range rates {
			upTo := 1.0
			if rate > 0 && !last {
				upTo = max(below[k], distuv.Poisson{Lambda: rate}.CDF(end))
			}
			c.Values, below[k] = append(c.Values, upTo-below[k]), upTo
		}
		end = max(end+1, math.Floor(math.Pow(math.Sqrt(end)+math.Sqrt(top)/bins, 2)))
	}
	return c
}

// categorical returns no values unless the weights are the chances themselves.
func categorical(logs channel) channel {
	c, totals := channel{sdk.Table{States: logs.States, Values: make([]float64, len(logs.Values))}}, make([]float64, logs.States)
	for i, w := range logs.Values {
		c.Values[i] = math.Exp(w)
		totals[i%c.States] += c.Values[i]
	}
	if !(floats.Min(totals) > 1-1e-6 && floats.Max(totals) < 1+1e-6) {
		return channel{}
	}
	return c
}
