package dataset

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"edgewise/sdk"
)

// TrialsOfNodes returns the sum of the trials of each node's pairs.
func TrialsOfNodes(d *sdk.Data) []float64 {
	return sumOverPairs(d, func(r sdk.Record) float64 { _, trials := r.Total(); return trials })
}

// TimesSeen returns each node's [Occasions] if the data tell them, and otherwise the sum of the sightings of its pairs.
func (ds *Dataset) TimesSeen() []float64 {
	if occasions := Occasions(ds.Data); occasions != nil {
		return occasions
	}
	return sumOverPairs(ds.Data, func(r sdk.Record) (seen float64) {
		for _, t := range r {
			if seen += t.Seen; !ds.Data.SeesDirection(t.Mode) { // Both directions have it.
				seen -= t.Seen / 2
			}
		}
		return seen
	})
}

// sumOverPairs adds up a number of each record over all the pairs of each node, listed or not.
func sumOverPairs(d *sdk.Data, of func(sdk.Record) float64) []float64 {
	values := make([]float64, len(d.Records))
	for i, r := range d.Records {
		values[i] = of(r)
	}
	unlisted := func(source, target int) float64 { return values[d.Unlisted[source][target]] }
	// A kind of node is a class on one side of the network. Only the sides of a two-mode network differ.
	type kind struct {
		class int
		first bool
	}
	kindOf := func(node int) kind { return kind{d.ClassOf(node), node < d.FirstSide} }
	between := func(a, b kind) float64 {
		switch {
		case d.Directed:
			return unlisted(a.class, b.class) + unlisted(b.class, a.class)
		case d.TwoMode() && a.first == b.first:
			return 0
		case b.first:
			return unlisted(b.class, a.class)
		}
		return unlisted(a.class, b.class)
	}
	var kinds []kind
	sizes, totals := map[kind]float64{}, map[kind]float64{}
	for node := range d.Nodes {
		if sizes[kindOf(node)]++; sizes[kindOf(node)] == 1 {
			kinds = append(kinds, kindOf(node))
		}
	}
	for _, a := range kinds {
		total := -between(a, a)
		for _, b := range kinds {
			total += sizes[b] * between(a, b)
		}
		totals[a] = total
	}
	sums := make([]float64, d.Nodes)
	for node := range sums {
		sums[node] = totals[kindOf(node)]
	}
	for _, p := range d.Pairs {
		more := values[p.Record] - unlisted(d.ClassOf(int(p.Source)), d.ClassOf(int(p.Target)))
		sums[p.Source], sums[p.Target] = sums[p.Source]+more, sums[p.Target]+more
	}
	return sums
}

// Occasions returns on how many occasions each node was seen, if a pair's trials are the occasions on which
// either was, as in the simple ratio index. Otherwise it returns nil. Such trials do not allow for unequal
// watching: a node that is often overlooked is missed just when its partner is recorded, so its ties look weak.
func Occasions(d *sdk.Data) []float64 {
	if d.Directed || d.Reported || d.TwoMode() || d.Unbounded {
		return nil
	}
	if seen := occasionsByClass(d); seen != nil {
		return seen
	}
	if float64(len(d.Pairs)) < d.PairCount()/2 {
		return nil
	}
	// A list of pairs with the index's denominators: trials + seen = t[i] + t[j], where t is the times seen.
	both := func(r sdk.Record) float64 { seen, trials := r.Total(); return seen + trials }
	seen, n := sumOverPairs(d, both), float64(d.Nodes)
	floats.AddConst(-floats.Sum(seen)/(2*n-2), seen)
	for node := range seen {
		seen[node] = math.Round(seen[node] / (n - 2))
	}
	if slices.ContainsFunc(d.Pairs, func(p sdk.Pair) bool { return both(d.Records[p.Record]) != seen[p.Source]+seen[p.Target] }) {
		return nil
	}
	return seen
}

// occasionsByClass knows a design of occasions "with either" by its classes. Their pairs have at least the trials that
// the less seen class has with itself, and some have more, which occasions "with both" never give.
func occasionsByClass(d *sdk.Data) []float64 {
	trials := func(r, s int) float64 {
		_, trials := d.Records[d.Unlisted[r][s]].Total()
		return trials / float64(len(d.Modes))
	}
	// Two nodes of a class have all their occasions in common or, if no two classes have any, none.
	either, counted := false, 2.0
	for r := range d.Unlisted {
		for s := range r {
			if either = either || trials(r, s) > min(trials(r, r), trials(s, s)); 2*trials(r, s) != trials(r, r)+trials(s, s) {
				counted = 1
			}
		}
	}
	seen := make([]float64, d.Nodes)
	for node := range seen {
		seen[node] = trials(d.ClassOf(node), d.ClassOf(node)) / counted
	}
	// A non-respondent has no trials with another, and yet may have been named.
	if !either || slices.ContainsFunc(d.Pairs, func(p sdk.Pair) bool { return seen[p.Source]*seen[p.Target] == 0 }) {
		return nil
	}
	return seen
}
