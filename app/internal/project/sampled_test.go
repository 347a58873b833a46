package project

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"testing"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/dataset"
	"edgewise/app/internal/host"
	"edgewise/app/internal/result"
	"edgewise/sdk"
)

// sampledRuns fits a chain of eight nodes with both kinds of predictor.
func sampledRuns(t *testing.T, catalog *host.Catalog) *Project {
	d := &sdk.Data{Shape: sdk.Shape{Nodes: 8}, Modes: []string{""}, Records: []sdk.Record{{{Trials: 6}}, {{Trials: 6, Seen: 1}}, {{Trials: 6, Seen: 4}}}, Unlisted: [][]int32{{0}}}
	for i := range int32(6) {
		d.Pairs = append(d.Pairs, sdk.Pair{Source: i, Target: i + 1, Record: 2}, sdk.Pair{Source: i, Target: i + 2, Record: 1})
	}
	ds := &dataset.Dataset{Name: "chain", Data: d, Nodes: []string{"a", "b", "c", "d", "e", "f", "g", "h"}}
	var runs []*result.Result
	for _, models := range [][2]string{{"graded", "strength"}, {"regression", "independent"}} {
		s := analysis.Defaults()
		s.Network, s.Data = models[0], models[1]
		runs = append(runs, must(analysis.Run(t.Context(), catalog, ds, s, nil))(t))
	}
	return New(ds, runs...)
}

func TestSampledRunsComeBackWholeAndCanBeChecked(t *testing.T) {
	catalog := host.Discover()
	defer catalog.Close()
	p := sampledRuns(t, catalog)
	var file bytes.Buffer
	if err := p.Write(&file); err != nil {
		t.Fatal(err)
	}
	back := must(parse(file.Bytes()))(t)
	whole := func(r *result.Result) string {
		return fmt.Sprint(r.Ties, r.Grading, r.Draws, r.Weights, r.States, *r.Terms[0].Predictor, r.Parameters(), r.NodeValues(), r.Network, r.Trust.Method)
	}
	for i, run := range back.Runs {
		if whole(run.Result) != whole(p.Runs[i].Result) || !run.Result.Sampled() {
			t.Errorf("%s changed", run.Name)
		}
		if checked := must(analysis.CheckFit(t.Context(), catalog, back.Data, run.Result, nil))(t); !analysis.CheckedOnRequest(back.Data, checked) {
			t.Errorf("%s was not checked: %v", run.Name, checked.Warnings)
		}
	}
	back.Runs[0].Result.Draws[3] = back.Runs[0].Result.Draws[3][1:]
	if back.Validate() == nil {
		t.Error("a draw that is too short passes")
	}
}

// The stored draws and tables must still mean what they meant: they give the stored probabilities.
func TestTheSampleWithDrawsStillOpens(t *testing.T) {
	const path = "testdata/format-1-draws" + Extension
	if _, err := os.Stat(path); err != nil && *writeSample {
		catalog := host.Discover()
		defer catalog.Close()
		if err := sampledRuns(t, catalog).Save(path); err != nil {
			t.Fatal(err)
		}
	}
	p := must(Load(path))(t)
	if g := p.Runs[0].Result.Grading; !g.AtMean || math.Abs(g.TieAbove-30.0/(28*6)) > 1e-12 {
		t.Errorf("its grading is %+v", g)
	}
	wantStoredProbabilities(t, p)
}

func wantStoredProbabilities(t *testing.T, p *Project) {
	t.Helper()
	for _, run := range p.Runs {
		res := run.Result
		posterior := must(analysis.Posterior(p.Data, res))(t)
		for i, want := range res.Ties.Probability {
			got := 0.0
			for _, q := range posterior.States(int(res.Ties.Source[i]), int(res.Ties.Target[i]))[res.Terms[0].Predictor.FirstTie:] {
				got += q
			}
			// The states take each draw at the nearest point of the predictor's grid.
			if math.Abs(got-want) > 0.005 {
				t.Fatalf("%s: tie %d has the probability %g, and its draws give %g", run.Name, i, want, got)
			}
		}
	}
}

// The stored draws of the parameters give the stored probabilities, and serve a check.
func TestTheSampleWithAnAverageStillOpens(t *testing.T) {
	const path = "testdata/format-1-average" + Extension
	catalog := host.Discover()
	defer catalog.Close()
	if _, err := os.Stat(path); err != nil && *writeSample {
		ds, s := sampledRuns(t, catalog).Data, analysis.Defaults()
		s.Network, s.Fixed = "configuration", map[string]float64{"beta": 0.05}
		if err := New(ds, must(analysis.Run(t.Context(), catalog, ds, s, nil))(t)).Save(path); err != nil {
			t.Fatal(err)
		}
	}
	p := must(Load(path))(t)
	res := p.Result()
	posterior := must(analysis.Posterior(p.Data, res))(t)
	for i, want := range res.Ties.Probability {
		if got := posterior.States(int(res.Ties.Source[i]), int(res.Ties.Target[i]))[1]; math.Abs(got-want) > 1e-9 {
			t.Fatalf("tie %d has the probability %g, and was stored with %g", i, got, want)
		}
	}
	if checked := must(analysis.CheckFit(t.Context(), catalog, p.Data, res, nil))(t); res.Trust.Method != result.Posterior || !analysis.CheckedOnRequest(p.Data, checked) {
		t.Errorf("the method is %q, and the check has the warnings %v", res.Trust.Method, checked.Warnings)
	}
	if res.Mixed[3].Weights[1].Values = nil; p.Validate() == nil {
		t.Error("a draw that lacks weights passes")
	}
}
