package analysis

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer"
	"edgewise/engine"
	"edgewise/sdk"
)

func eachPair(d *sdk.Data, visit func(i, j int, seen, trials float64)) {
	for i := range d.Nodes {
		for j := range d.Nodes {
			if d.Has(i, j) {
				seen, trials := d.RecordOf(i, j).Total()
				visit(i, j, seen, trials)
			}
		}
	}
}

func TestTrialsOfNodesEqualTheSumOverAllPairs(t *testing.T) {
	const list = "source,target,day\nn1,n2,1\nn1,n3,1\nn4,n2,2\nn4,n5,3\nn1,n2,3\nn6,n5,3\n"
	for _, options := range []importer.Options{
		{}, {Effort: importer.BothPresent}, {Effort: importer.EitherSeen}, {Direction: importer.Directed, Effort: importer.Asked},
		{Direction: importer.Reports, Effort: importer.Asked}, {Shape: importer.TwoMode, Effort: importer.BothPresent},
	} {
		options.Text = list
		d := withColumns(t, options, nil).Data
		want := make([]float64, d.Nodes)
		eachPair(d, func(i, j int, _, trials float64) { want[i], want[j] = want[i]+trials, want[j]+trials })
		if got := dataset.TrialsOfNodes(d); !slices.Equal(got, want) {
			t.Errorf("%+v: got %v, want %v", options, got, want)
		}
	}
}

func TestTimesSeenAreFoundOnlyWhereTheyAreTheEffort(t *testing.T) {
	const groups = "day,group,individual\n1,a,n1\n1,a,n2\n1,b,n3\n1,b,n4\n2,c,n1\n2,c,n3\n2,c,n4\n3,d,n1\n3,e,n2\n3,e,n5\n4,f,n1\n"
	want := []float64{4, 2, 2, 2, 1}
	byGroup := withColumns(t, importer.Options{Text: groups, Named: map[importer.Role][]string{importer.Ignore: {"day"}}}, nil)
	index := "source,target,count,trials\n"
	eachPair(byGroup.Data, func(i, j int, seen, trials float64) { index += fmt.Sprintf("n%d,n%d,%g,%g\n", i, j, seen, trials) })
	days := map[importer.Role][]string{importer.Occasion: {"day"}}
	for name, ds := range map[string]*dataset.Dataset{
		"groups": byGroup, "days": withColumns(t, importer.Options{Text: groups, Named: days}, nil), "index": withColumns(t, importer.Options{Text: index}, nil),
	} {
		if got := ds.TimesSeen(); !slices.Equal(got, want) {
			t.Errorf("%s: got %v", name, got)
		}
	}
	for name, ds := range map[string]*dataset.Dataset{
		"both present": withColumns(t, importer.Options{Text: groups, Named: days, Effort: importer.BothPresent}, nil),
		"all days":     withColumns(t, importer.Options{Text: groups, Named: days, Effort: importer.AllOccasions}, nil),
		"trials":       society{nodes: 10, watch: byTrials}.plant(t, 1),
	} {
		sightings := make([]float64, len(ds.Nodes))
		eachPair(ds.Data, func(i, j int, seen, _ float64) { sightings[i], sightings[j] = sightings[i]+seen, sightings[j]+seen })
		if got := dataset.Occasions(ds.Data); got != nil || !slices.Equal(ds.TimesSeen(), sightings) {
			t.Errorf("%s: got the occasions %v, and the times seen %v for %v", name, got, ds.TimesSeen(), sightings)
		}
	}
}

func TestThinnedDataHaveTheSexesAlike(t *testing.T) {
	for _, watch := range []string{byTrials, byNoticing} {
		ds := society{nodes: 200, watch: watch, graded: true, assorted: true}.plant(t, 1)
		m, err := newTraitModel(ds, "degree", "sex")
		if err != nil {
			t.Fatal(err)
		}
		// ratios compares the males' sightings and trials with the females'.
		ratios := func(d *sdk.Data) []float64 {
			sums := [2][]float64{{0, 0}, {0, 0}}
			eachPair(d, func(i, j int, seen, trials float64) {
				floats.Add(sums[int(m.X[i])], []float64{seen, trials})
				floats.Add(sums[int(m.X[j])], []float64{seen, trials})
			})
			return floats.DivTo(sums[1], sums[1], sums[0])
		}
		before, after := ratios(ds.Data), ratios(m.thin(ds.Data, m.shares(), 1))
		if before[0] < 3 || math.Abs(math.Log(after[0])) > 0.3 || math.Abs(after[1]-1) > 0.03 {
			t.Errorf("%s: the ratios go from %v to %v", watch, before, after)
		}
	}
}

func TestStrengthIsTheSumOfANodesPairs(t *testing.T) {
	a := analyse(t, society{nodes: 12, watch: byTrials, graded: true}.plant(t, 2), true, 1, 1000)
	posterior, err := Posterior(a.ds, a.res)
	if err != nil {
		t.Fatal(err)
	}
	want, strengths := make([]float64, 12), engine.Strengths(a.res.States, false)
	eachPair(a.ds.Data, func(i, j int, _, _ float64) {
		s := floats.Dot(posterior.States(i, j), strengths)
		want[i], want[j] = want[i]+s, want[j]+s
	})
	if got := a.relate("strength", "sex"); !floats.EqualApprox(got.Mean, want, 0.04) || got.Thinned() {
		t.Errorf("got %v, want %v", got.Mean, want)
	}
}

func TestASlopeIsThatOfLeastSquaresInTheUsersUnit(t *testing.T) {
	ds := society{nodes: 20, watch: byTrials, even: true}.plant(t, 3)
	born := dataset.Attribute{Name: "born"}
	for node := range ds.Nodes {
		born.Values = append(born.Values, strconv.Itoa(1_600_000_000+node*node*1000))
	}
	born.Values[3], ds.Attributes = "NA", []dataset.Attribute{born}
	got := analyse(t, ds, false, 1, 50).relate("betweenness", "born")
	start, slope := stat.LinearRegression(slices.Delete(slices.Clone(got.X), 3, 4), slices.Delete(slices.Clone(got.Mean), 3, 4), nil, false)
	if p := got.Line[0]; math.Abs(got.Effects[0].Value/slope-1) > 1e-6 || math.Abs(p.Mean-start-slope*p.At) > 1e-4 || !slices.Equal(got.Unknown, ds.Nodes[3:4]) || got.Nodes != 19 {
		t.Errorf("got %+v, want the slope %g", got, slope)
	}
}

// Each of 6 plants has all 18 visitors, which have 6 ties. Most plants are native, and most visitors are not.
func TestTheSidesOfATwoModeNetworkAreNotCompared(t *testing.T) {
	var text strings.Builder
	text.WriteString("source,target,count,trials\n")
	for plant := range 6 {
		for visitor := 6; visitor < 24; visitor++ {
			fmt.Fprintf(&text, "n%d,n%d,9,10\n", plant, visitor)
		}
	}
	ds := withColumns(t, importer.Options{Text: text.String(), Shape: importer.TwoMode}, map[string]func(int) string{
		"native": func(i int) string { return strconv.FormatBool(i < 5 || i > 21) },
	})
	a := analyse(t, ds, false, 1, 20)
	if got := a.relate("degree", "native"); !got.BothSides || got.Thinned() || got.Effects[0].Clear() || math.Abs(got.Effects[0].Value) > 1 {
		t.Errorf("got %+v", got)
	}
}

func TestEigenvectorsOfSeparateNetworksGetACaution(t *testing.T) {
	text := "source,target,count,trials\nn0,n1,1,9\n"
	for i := range 12 {
		for j := i % 2; j < i; j += 2 {
			text += fmt.Sprintf("n%d,n%d,%d,9\n", i, j, 6+i%3)
		}
	}
	trials := 9.0
	ds := withColumns(t, importer.Options{Text: text, Trials: &trials}, map[string]func(int) string{
		"sex": func(i int) string { return strconv.Itoa(i % 2) }, "old": func(i int) string { return strconv.Itoa(i / 6) },
	})
	if a := analyse(t, ds, false, 1, 10); !a.relate("eigenvector", "sex").Apart || a.relate("degree", "sex").Apart || a.relate("eigenvector", "old").Apart {
		t.Error("the caution is missing or misplaced")
	}
}
