package table

import (
	"cmp"
	"math"
	"sync"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/result"
	"edgewise/app/internal/wording"
	"edgewise/sdk"
)

// Ties returns the table whose rows are those of res.Ties.
func Ties(ds *dataset.Dataset, res *result.Result) *Table {
	ties, d := &res.Ties, ds.Data
	totals := sync.OnceValue(func() [][2]float64 {
		all := make([][2]float64, len(d.Records))
		for i, record := range d.Records {
			all[i][0], all[i][1] = record.Total()
		}
		return all
	})
	seen := func(row int) float64 { return totals()[ties.Record[row]][0] }
	trials := func(row int) float64 { return totals()[ties.Record[row]][1] }
	order := sync.OnceValue(func() []float64 { return ranks(ds.Nodes) })
	end := func(title string, nodes []int32) Column {
		return Column{Title: title, Text: func(row int) string { return ds.Nodes[nodes[row]] }, rank: func() func(int) float64 {
			places := order()
			return func(row int) float64 { return places[nodes[row]] }
		}}
	}
	ends := [2]string{"Node", "Other node"}
	if d.TwoMode() {
		ends = [2]string{cmp.Or(ds.Sides[0], "First side"), cmp.Or(ds.Sides[1], "Second side")}
	} else if d.Directed {
		ends = [2]string{"From", "To"}
	}
	t := &Table{Len: ties.Len(), Default: Query{Sort: 2, Descending: true}}
	t.Columns = []Column{end(ends[0], ties.Source), end(ends[1], ties.Target)}
	domain := sdk.Probability
	if d.Unbounded {
		domain = sdk.Positive
	}
	if res.Network.Graded {
		t.Columns = append(t.Columns, amounts("Strength", domain, at(ties.Strength)), amounts("95% from", domain, at(ties.StrengthLow)), amounts("95% to", domain, at(ties.StrengthHigh)),
			amounts("Raw index", domain, func(row int) float64 { return result.RawIndex(d.Records[ties.Record[row]]) }), chances("Chance "+wording.StrongerThan(res), ties.Probability))
		t.Columns[2].Share = !d.Unbounded
	} else {
		t.Columns = append(t.Columns, chances(map[bool]string{true: "Probability", false: "Chance of " + wording.ATie(res)}[res.OwnTie().Name == ""], ties.Probability))
	}
	if len(ties.Either) > 0 {
		t.Columns = append(t.Columns, chances("Either direction", ties.Either))
	}
	for k, column := range ties.ByState {
		t.Columns = append(t.Columns, chances(res.States[k+1].Name, column))
	}
	t.Columns = append(t.Columns, numbers("Seen", seen), numbers(map[bool]string{false: "Trials", true: "Effort"}[d.Unbounded], trials))
	if d.Reported || len(d.Categories) > 0 {
		t.Columns = append(t.Columns, Column{
			Title: "Evidence",
			Text:  func(row int) string { return ds.Evidence(int(ties.Source[row]), int(ties.Target[row])) },
			rank:  func() func(int) float64 { return seen },
		})
	}
	if len(d.Modes) > 1 {
		for m, mode := range d.Modes {
			t.Columns = append(t.Columns, numbers("Seen: "+mode, func(row int) float64 { return seenIn(d.Records[ties.Record[row]], m) }))
		}
	}
	switch {
	case len(ties.ExpectedBack) > 0 && !d.Unbounded:
		t.Columns = append(t.Columns, amounts("Would name the other", domain, at(ties.Expected)), amounts("Would be named", domain, at(ties.ExpectedBack)))
	case len(ties.ExpectedBack) > 0:
		t.Columns = append(t.Columns, amounts("Would report", domain, at(ties.Expected)), amounts("The other would report", domain, at(ties.ExpectedBack)))
	case len(ties.Expected) > 0:
		t.Columns = append(t.Columns, amounts(map[bool]string{false: "Expected next trial", true: "Expected per effort"}[d.Unbounded], domain, at(ties.Expected)))
	}
	p, titles := ties.Probability, [...]string{"Seen, or 1% or more", "Likely " + wording.Tie(res).Plural + " (50% or more)", "In doubt (10% to 90%)", "Seen, but unlikely"}
	if res.Network.Graded {
		stronger := wording.StrongerThan(res)
		titles = [...]string{"Seen, or possibly " + stronger, "Probably " + stronger, "In doubt whether " + stronger, "Seen, but probably weaker"}
	}
	if float64(t.Len) == d.PairCount() {
		titles[0] = "All pairs"
	}
	t.Subsets = []Subset{
		{titles[0], nil},
		{titles[1], func(row int) bool { return p[row] >= 0.5 }},
		{titles[2], func(row int) bool { return p[row] >= 0.1 && p[row] <= 0.9 }},
		{titles[3], func(row int) bool { return p[row] < 0.5 && seen(row) > 0 }},
		{"Never seen", func(row int) bool { return seen(row) == 0 }},
	}
	t.match = func(word string) func(int) bool {
		found := mentions(word, ds.Nodes)
		return func(row int) bool { return found[ties.Source[row]] || found[ties.Target[row]] }
	}
	return t
}

// seenIn returns the sightings in one mode, which are undefined if it did not measure the pair.
func seenIn(record sdk.Record, mode int) float64 {
	seen, measured := 0.0, false
	for _, tally := range record {
		if tally.Mode == mode {
			seen, measured = seen+tally.Seen, true
		}
	}
	if !measured {
		return math.NaN()
	}
	return seen
}

// Nodes returns the table with a row for each node. The result may be nil.
func Nodes(ds *dataset.Dataset, res *result.Result) *Table {
	t := &Table{Len: len(ds.Nodes), Columns: []Column{texts("Node", ds.Nodes, ds.Nodes)}, Subsets: []Subset{{"All nodes", nil}}}
	if first := ds.Data.FirstSide; first > 0 {
		t.Subsets = append(t.Subsets,
			Subset{cmp.Or(ds.Sides[0], "First side"), func(row int) bool { return row < first }},
			Subset{cmp.Or(ds.Sides[1], "Second side"), func(row int) bool { return row >= first }})
	}
	t.Columns = append(t.Columns, numbers("Times seen", at(ds.TimesSeen())))
	if res != nil {
		for _, q := range result.OwnValues(ds, res).Values {
			if !res.IsPlace(q) {
				t.Columns = append(t.Columns, nodeValues(q))
			}
		}
	}
	searched := [][]string{ds.Nodes}
	for _, a := range ds.Attributes {
		t.Columns, searched = append(t.Columns, texts(a.Name, a.Values, a.Known().Values)), append(searched, a.Values)
	}
	t.match = func(word string) func(int) bool {
		found := mentions(word, searched...)
		return func(row int) bool { return found[row] }
	}
	return t
}

// nodeValues shows each value with its interval. The ends, and any ranks, get columns only in a copy.
func nodeValues(q result.Quantity) Column {
	c := Column{Title: wording.Heading(q.Parameter), Text: wording.NodeValue(q), Number: at(q.Values), Share: q.Domain == sdk.Probability}
	low, high := q.Ends()
	for _, part := range []result.Column{
		{Name: "95% from", Values: low}, {Name: "95% to", Values: high},
		{Name: "rank from", Values: q.RankLow}, {Name: "rank to", Values: q.RankHigh}, {Name: "chance of the top five", Values: q.TopFive},
		{Name: "observed", Values: q.Observed}, {Name: "by chance", Values: q.Null.Mean},
	} {
		if len(part.Values) > 0 && !q.IsLabel() {
			c.Ranked, c.parts = q.Name, append(c.parts, numbers(c.Title+": "+part.Name, func(row int) float64 {
				if math.IsNaN(q.Values[row]) {
					return math.NaN()
				}
				return part.Values[row]
			}))
		}
	}
	return c
}

// texts shows the values, and sorts them by the keys.
func texts(title string, values, keys []string) Column {
	order := sync.OnceValue(func() []float64 { return ranks(keys) })
	return Column{Title: title, Text: func(row int) string { return values[row] }, rank: func() func(int) float64 {
		places := order()
		return func(row int) float64 { return places[row] }
	}}
}

func numbers(title string, value func(int) float64) Column {
	return Column{Title: title, Number: value, Text: func(row int) string { return wording.Number(value(row)) }}
}

func at(values []float64) func(int) float64 { return func(row int) float64 { return values[row] } }

func amounts(title string, domain sdk.Domain, value func(int) float64) Column {
	return Column{Title: title, Number: value, Text: func(row int) string { return wording.Value(domain, value(row)) }}
}

func chances(title string, p []float64) Column {
	return Column{Title: title, Share: true, Number: at(p), Text: func(row int) string { return wording.Chance(p[row]) }}
}
