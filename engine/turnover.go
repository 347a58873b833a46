package engine

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"edgewise/engine/internal/em"
	"edgewise/engine/internal/field"
	"edgewise/engine/internal/interval"
	"edgewise/engine/internal/turnover"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Turnover tells how two networks differ on the pairs that were measured in both. It makes no use of [sdk.Data.UndirectedModes].
type Turnover struct {
	Pairs float64
	// Similarity is the share of the ties in either network that are in both (Jaccard's index) or, under a graded model, the
	// correlation of the normal scores of the pairs' strengths. It allows for errors of measurement, and has a 95% Interval.
	Similarity float64
	Interval   [2]float64
	// Raw is Jaccard's index of the pairs seen or, under a graded model, the correlation of the sightings for each trial.
	Raw float64
	// Kept, Formed and Ended are the expected numbers of ties in both networks, in the second alone and in the first alone.
	Kept, Formed, Ended float64
	// Changes lists, from the most probable down, up to 1,000 pairs that were seen and have a chance of 0.1 or more that a tie formed, or that it ended.
	Changes []Change
}

// Change is a pair of the first network's nodes, with the chances that their tie formed and that it ended.
type Change struct {
	Source, Target int32
	Formed, Ended  float64
}

const (
	mostChanges, leastChange = 1000, 0.1
	// mostUnlisted is how many of the pairs that neither study lists are visited. Of more, a sample stands for all.
	mostUnlisted = 50_000
	// turnoverDraws of the parameters and of the pairs' weights give the interval of Jaccard's index.
	turnoverDraws = 100
)

// evidence is what a fit's data model says of each pair.
type evidence struct {
	*Posterior
	plan  *field.Plan
	field *field.Field
	// first is the number of the data model's first term.
	first int
	// shares has that of the common pairs in each state. The states are joined in bins, of which those from firstTie on are ties.
	shares, binShares []float64
	bin               []int
	firstTie          int
}

func (f Fitted) evidence(ctx context.Context) (*evidence, error) {
	if err := f.check(); err != nil {
		return nil, err
	}
	s, err := em.Open(ctx, f.Study.Network, f.Study.Data, f.problem())
	if err != nil {
		return nil, err
	}
	defer s.Close()
	p, states := f.Result.Posterior, len(f.Result.States)
	e := &evidence{Posterior: p, first: len(p.terms) - len(s.Layouts[em.Data].Terms), shares: make([]float64, states)}
	// What a mode without direction saw is evidence on a pair and its reverse together, so only the other modes' part of each record is looked up.
	directed := *p.data
	directed.UndirectedModes = nil
	if e.plan, err = field.NewPlan(&directed, p.terms[e.first:], states); err == nil {
		e.field = e.plan.New()
	}
	return e, err
}

// ordered returns two nodes as the data have their pair.
func (e *evidence) ordered(nodes [2]int32) (source, target int32) {
	if !e.data.Directed && nodes[0] > nodes[1] {
		return nodes[1], nodes[0]
	}
	return nodes[0], nodes[1]
}

// cut makes the bins: "no tie" and "tie" or, of grades, steps of the normal score that are narrow beside its spread of 1.
func (e *evidence) cut(graded bool) {
	const step, lowest, highest = 0.3, -2.1, 4.2
	floats.AddConst(1e-12, e.shares)
	floats.Scale(1/floats.Sum(e.shares), e.shares)
	firstTie, below, before := 1, 0.0, math.NaN()
	if graded {
		firstTie = max(1, e.terms[0].Predictor.FirstTie)
	}
	for state, share := range e.shares {
		level := math.Floor(min(max(distuv.UnitNormal.Quantile(min(below+share/2, 1)), lowest), highest) / step)
		if state == firstTie {
			e.firstTie = len(e.binShares)
		}
		if state == 0 || state == firstTie || graded && level != before {
			e.binShares = append(e.binShares, 0)
		}
		e.bin, below, before = append(e.bin, len(e.binShares)-1), below+share, level
		e.binShares[e.bin[state]] += share
	}
}

// common is a pair that both studies measured, by its nodes in each. It stands for so many pairs, and has that row.
type common struct {
	nodes [2][2]int32
	pairs float64
	row   int
}

// Turnover compares a fit with one of the same models to other data. same gives, for each node of the first, its number
// in the second or −1. The turnover is nil if no pair that was measured in both was ever seen.
func (f Fitted) Turnover(ctx context.Context, second Fitted, same []int32) (*Turnover, error) {
	a, errA := f.evidence(ctx)
	b, errB := second.evidence(ctx)
	if err := cmp.Or(errA, errB); err != nil {
		return nil, err
	}
	if len(same) != a.data.Nodes || int(slices.Max(same)) >= b.data.Nodes || a.data.Directed != b.data.Directed || a.data.TwoMode() != b.data.TwoMode() {
		return nil, errors.New("the two networks must be of one kind, and each node of the first needs its number in the second, or -1")
	}
	both, graded, rng := [2]*evidence{a, b}, f.Study.Network.Description.Graded, rand.New(rand.NewPCG(f.Settings.Seed, 8))
	pairs := commonPairs(both, same, rng)
	t := &Turnover{}
	if t.Raw, t.Pairs = rawSimilarity(both, pairs, graded); t.Pairs == 0 {
		return nil, nil
	}
	rows, examples := groupPairs(both, pairs)
	for _, e := range both {
		e.cut(graded)
	}
	draws := turnoverDraws
	if graded {
		draws = 1
	}
	var jaccards []float64
	chances := make([][2][2]float64, len(rows))
	for draw := 0; draw < draws && ctx.Err() == nil; draw++ {
		for side, e := range both {
			e.weigh(rows, examples, side, rng)
		}
		var table turnover.Table
		if shares := [2][]float64{a.binShares, b.binShares}; graded {
			t.Similarity, t.Interval = turnover.Correlation(rows, shares)
			table = turnover.Copula(shares, t.Similarity)
		} else {
			table = turnover.DrawTable(rows, rng)
			jaccards = append(jaccards, sdk.Ratio(table[1][1], table[1][1]+table[0][1]+table[1][0], 0))
		}
		for i, row := range rows {
			for first, split := range table.Split(row, [2]int{a.firstTie, b.firstTie}) {
				floats.AddScaled(chances[i][first][:], 1/float64(draws), split[:])
			}
		}
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if slices.Sort(jaccards); !graded {
		t.Similarity, t.Interval = interval.Quantile(jaccards, 0.5), interval.Range(jaccards)
	}
	t.addChanges(both, pairs, chances)
	return t, nil
}

func (t *Turnover) addChanges(both [2]*evidence, pairs []common, chances [][2][2]float64) {
	for _, p := range pairs {
		c := chances[p.row]
		t.Kept, t.Formed, t.Ended = t.Kept+p.pairs*c[1][1], t.Formed+p.pairs*c[0][1], t.Ended+p.pairs*c[1][0]
		if seen, _ := p.totals(both); max(c[0][1], c[1][0]) >= leastChange && seen != [2]float64{} {
			t.Changes = append(t.Changes, Change{p.nodes[0][0], p.nodes[0][1], c[0][1], c[1][0]})
		}
	}
	slices.SortStableFunc(t.Changes, func(x, y Change) int { return cmp.Compare(max(y.Formed, y.Ended), max(x.Formed, x.Ended)) })
	t.Changes = slices.Clone(t.Changes[:min(len(t.Changes), mostChanges)])
}

func (p common) totals(both [2]*evidence) (seen, trials [2]float64) {
	for side, e := range both {
		for _, t := range e.data.RecordOf(int(p.nodes[side][0]), int(p.nodes[side][1])) {
			if e.data.SeesDirection(t.Mode) {
				seen[side], trials[side] = seen[side]+t.Seen, trials[side]+t.Trials
			}
		}
	}
	return seen, trials
}

// commonPairs returns those that either study lists, and the rest or a sample of them.
func commonPairs(both [2]*evidence, same []int32, rng *rand.Rand) (pairs []common) {
	back, nodes := slices.Repeat([]int32{-1}, both[1].data.Nodes), []int32{}
	for node, other := range same {
		if other >= 0 {
			back[other], nodes = int32(node), append(nodes, int32(node))
		}
	}
	// add takes a pair of the first study if the side that lists it first is the one given, with 2 for neither.
	add := func(source, target int32, lister int, weight float64) {
		if source < 0 || target < 0 || same[source] < 0 || same[target] < 0 {
			return
		}
		p, first := common{pairs: weight}, 2
		for side, ends := range slices.Backward([][2]int32{{source, target}, {same[source], same[target]}}) {
			s, t := both[side].ordered(ends)
			if !both[side].data.Has(int(s), int(t)) || len(both[side].data.RecordOf(int(s), int(t))) == 0 {
				return
			}
			if _, listed := both[side].data.Find(int(s), int(t)); listed {
				first = side
			}
			p.nodes[side] = [2]int32{s, t}
		}
		if first == lister {
			pairs = append(pairs, p)
		}
	}
	for _, p := range both[0].data.Pairs {
		add(p.Source, p.Target, 0, 1)
	}
	for _, p := range both[1].data.Pairs {
		add(back[p.Source], back[p.Target], 1, 1)
	}
	n := len(nodes)
	visits := min(n*n, 2*mostUnlisted)
	for i := range visits {
		if visits < n*n {
			i = rng.IntN(n * n)
		}
		if source, target := nodes[i/n], nodes[i%n]; both[0].data.Has(int(source), int(target)) {
			add(source, target, 2, float64(n*n)/float64(visits))
		}
	}
	return pairs
}

// rawSimilarity also counts the pairs, as 0 if none was seen.
func rawSimilarity(both [2]*evidence, pairs []common, graded bool) (similarity, count float64) {
	var inBoth, inEither float64
	var x, y, weights []float64
	for _, p := range pairs {
		seen, trials := p.totals(both)
		inBoth, inEither = inBoth+math.Ceil(min(seen[0], seen[1], 1)), inEither+math.Ceil(min(max(seen[0], seen[1]), 1))
		x, y, weights = append(x, seen[0]/trials[0]), append(y, seen[1]/trials[1]), append(weights, p.pairs)
	}
	if inEither == 0 {
		return 0, 0
	}
	if similarity = inBoth / inEither; graded {
		similarity = stat.Correlation(x, y, weights)
	}
	return similarity, math.Round(floats.Sum(weights))
}

// groupPairs gives one row to the pairs that have the same evidence, and returns an example of each. It sums the shares of the states.
func groupPairs(both [2]*evidence, pairs []common) (rows []turnover.Row, examples []common) {
	index := map[[2]field.Lookup]int{}
	for i, p := range pairs {
		var key [2]field.Lookup
		for side, e := range both {
			if key[side] = e.plan.Find(p.nodes[side][0], p.nodes[side][1]); !e.plan.HasEnds() {
				key[side].Source, key[side].Target = 0, 0
			}
			if len(e.shares) > 2 { // A single state in a bin needs no share.
				floats.AddScaled(e.shares, p.pairs, e.States(int(p.nodes[side][0]), int(p.nodes[side][1])))
			}
		}
		if _, known := index[key]; !known {
			index[key], rows, examples = len(rows), append(rows, turnover.Row{}), append(examples, p)
		}
		pairs[i].row = index[key]
		rows[pairs[i].row].Pairs += p.pairs
	}
	return rows, examples
}

// weigh writes one side's likelihoods into the rows, at a draw of the parameters if the posterior has any.
func (e *evidence) weigh(rows []turnover.Row, examples []common, side int, rng *rand.Rand) {
	weights, q := e.weights, make([]float64, len(e.shares))
	if len(e.mixed) > 0 {
		weights = e.mixed[rng.IntN(len(e.mixed))].Weights
	}
	e.field.Set(weights[e.first:])
	for i, p := range examples {
		likelihood := append(rows[i].Likelihood[side][:0], make([]float64, len(e.binShares))...)
		e.field.States(p.nodes[side][0], p.nodes[side][1], q)
		for state, bin := range e.bin {
			likelihood[bin] += q[state] * e.shares[state] / e.binShares[bin]
		}
		rows[i].Likelihood[side] = likelihood
	}
}
