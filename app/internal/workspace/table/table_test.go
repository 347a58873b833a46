package table

import (
	"context"
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/result"
	"edgewise/engine"
	"edgewise/sdk"
)

// study returns a chain of nodes, in which each pair of neighbours was seen once.
func study(names ...string) (*dataset.Dataset, *result.Result) {
	ds := &dataset.Dataset{Nodes: names, Data: &sdk.Data{Shape: sdk.Shape{Nodes: len(names)}, Modes: []string{""}, Records: []sdk.Record{{{Trials: 4, Seen: 1}}}, Unlisted: [][]int32{{0}}}}
	res, rng := &result.Result{}, rand.New(rand.NewPCG(1, 1))
	for i := range int32(len(names) - 1) {
		t := &res.Ties
		t.Source, t.Target, t.Record, t.Probability = append(t.Source, i), append(t.Target, i+1), append(t.Record, 0), append(t.Probability, rng.Float64())
	}
	return ds, res
}

func firstColumn(t *testing.T, table *Table, q Query) (texts []string) {
	rows, err := table.Rows(context.Background(), q)
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows {
		texts = append(texts, table.Columns[0].Text(int(row)))
	}
	return texts
}

func TestRowsAreInTheOrderThatPeopleExpect(t *testing.T) {
	ds, res := study("n10", "10", "N2", "9.5", "ann", "-1")
	ds.Attributes = []dataset.Attribute{{Name: "site", Values: []string{"b", "", "a", "b", "A", "c"}}}
	res.NodeStatistics = []result.Quantity{result.PerNode(sdk.Parameter{}, []float64{3, math.NaN(), 1, 3, 2, 0}, nil)}
	for q, want := range map[Query]string{
		{}:                          "-1 9.5 10 ann N2 n10",
		{Sort: 2}:                   "-1 N2 ann n10 9.5 10",
		{Sort: 2, Descending: true}: "n10 9.5 ann N2 -1 10",
		{Sort: 3, Descending: true}: "-1 n10 9.5 N2 ann 10",
		{Filter: "N  a"}:            "ann N2",
	} {
		if got := strings.Join(firstColumn(t, Nodes(ds, res), q), " "); got != want {
			t.Errorf("%+v gives %s, want %s", q, got, want)
		}
	}
}

func TestNumbersInsideNamesCountByValue(t *testing.T) {
	ds, _ := study("plot10a", "plot2b", "10A", "Plot2", "2B", "plot2a10", "plot2a9", "z1-10", "z1-2", "z1.10", "z1.2")
	if got := strings.Join(firstColumn(t, Nodes(ds, nil), Query{}), " "); got != "2B 10A Plot2 plot2a9 plot2a10 plot2b plot10a z1-2 z1-10 z1.2 z1.10" {
		t.Errorf("the order is %s", got)
	}
}

func TestMissingValuesKeepTheirTextAndComeLast(t *testing.T) {
	ds, _ := study("a", "b", "c")
	ds.Attributes = []dataset.Attribute{{Name: "age", Values: []string{"9", "NA", "10"}}}
	nodes := Nodes(ds, nil)
	if got := firstColumn(t, nodes, Query{Sort: 2, Descending: true}); !slices.Equal(got, []string{"c", "a", "b"}) || nodes.Columns[2].Text(1) != "NA" {
		t.Errorf("the order is %q, and the cell %q", got, nodes.Columns[2].Text(1))
	}
}

func TestTwoNamesFindTheirPair(t *testing.T) {
	if got := firstColumn(t, Ties(study("Ann", "Bo", "Cy")), Query{Filter: "cy bo"}); !slices.Equal(got, []string{"Bo"}) {
		t.Errorf("got %q", got)
	}
}

func TestACopyKeepsEveryDigitAndTextAsText(t *testing.T) {
	ds, res := study("=1+1", "a\t\"b\"\nc")
	reader := csv.NewReader(strings.NewReader(Ties(ds, res).Copy([]int32{0})))
	reader.Comma = '\t'
	rows, err := reader.ReadAll()
	if want := []string{"'=1+1", ds.Nodes[1], fmt.Sprint(res.Ties.Probability[0]), "1", "4"}; err != nil || !slices.Equal(rows[1], want) {
		t.Errorf("read %q, %v", rows, err)
	}
}

func TestACopyOfNodesHasTheEndsOfIntervals(t *testing.T) {
	ds, res := study("a", "b")
	q := result.PerNode(sdk.Parameter{Title: "Degree"}, []float64{0.5, 0.5}, nil)
	q.SetEnds([]float64{0, 0}, []float64{1, 1})
	res.NodeStatistics = []result.Quantity{q}
	nodes := Nodes(ds, res)
	if got := nodes.Copy([]int32{1}); len(nodes.Columns) != 3 || got != "Node\tTimes seen\tDegree\tDegree: 95% from\tDegree: 95% to\nb\t1\t0.5\t0\t1\n" {
		t.Errorf("%d columns are copied as %q", len(nodes.Columns), got)
	}
}

func BenchmarkAMillionRows(b *testing.B) {
	names := make([]string, 1_000_001)
	for i, n := range rand.New(rand.NewPCG(2, 2)).Perm(len(names)) {
		names[i] = fmt.Sprint("node", n)
	}
	ds, res := study(names...)
	for name, q := range map[string]Query{"by-probability": {Sort: 2}, "by-name": {}, "filter": {Sort: 2, Filter: "e123"}} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := Ties(ds, res).Rows(context.Background(), q); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestAGradedTableLeadsWithStrength(t *testing.T) {
	ds, res := study("a", "b", "c")
	res.Network.Graded, res.Grading.TieAbove, res.Ties.Probability, res.Draws = true, 0.05, []float64{0.9, 0.8}, [][]float64{{0}}
	res.Ties.Predictions = engine.Predictions{Expected: []float64{0.1, 0.3}, Strength: []float64{0.1, 0.3}, StrengthLow: []float64{0.02, 0.04}, StrengthHigh: []float64{0.2, 0.6}}
	ties := Ties(ds, res)
	rows, err := ties.Rows(t.Context(), ties.Default)
	want := "Node\tOther node\tStrength\t95% from\t95% to\tRaw index\tChance stronger than 5.0%\tSeen\tTrials\tExpected next trial\nb\tc\t0.3\t0.04\t0.6\t0.25\t0.8\t1\t4\t0.3\n"
	if got := ties.Copy(rows[:1]); err != nil || got != want {
		t.Errorf("it starts %q, or %v", got, err)
	}
	for _, name := range []string{"sociability", "place_1", "place_2"} {
		res.Estimates = append(res.Estimates, engine.Estimate{Model: sdk.NetworkModel, Estimate: sdk.Estimate{Parameter: sdk.Parameter{Name: name, Index: sdk.PerNode}, Values: []float64{1, 2, 3}}})
	}
	if got := Nodes(ds, res).Copy(nil); got != "Node\tTimes seen\tsociability\n" {
		t.Errorf("the nodes have the columns %q", got)
	}
}
