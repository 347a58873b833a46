package ui

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"edgewise/app/internal/result"
	"edgewise/app/internal/workspace"
	"edgewise/app/internal/workspace/table"
	"edgewise/sdk"
)

func TestTheResultPanelSaysWhenTheFitIsPoorOrUnchecked(t *testing.T) {
	const poor, unchecked = "The models fit poorly", "Not yet checked"
	s := fitted(t)
	show := func(check *result.Check) {
		res := *s.w.work.Result()
		res.Trust.Check = check
		s.w.work.AddRun(&res)
		s.Settle()
	}
	sightings := func(fits bool) *result.Check {
		return &result.Check{Simulations: 50, Features: []result.Feature{{Name: result.Sightings, Fits: fits, Bins: []result.Bin{{Observed: 9, Predicted: 3}}}}}
	}
	show(nil)
	s.Sees(unchecked)
	show(sightings(false))
	s.Lacks("take the numbers here as rough")
	s.Press("▸ " + poor)
	s.Sees("take the numbers here as rough")
	s.Press("×")
	s.Lacks(poor)
	s.Press("Show 1 warning again")
	s.Sees(poor)
	show(sightings(true))
	s.Lacks(poor)
	s.Lacks(unchecked)
}

func TestASurveyShowsRatesOnlyForThoseWhoAnsweredAndPerQuestion(t *testing.T) {
	s := newSession(t)
	answers, people := "ego,alter,count\n", "id,responded\nMute,0\n"
	for i := range 12 {
		answers += fmt.Sprintf("P%d,P%d,2\nP%d,P%d,1\n", i, (i+1)%12, i, (i+11)%12)
		people += fmt.Sprintf("P%d,1\n", i)
	}
	s.w.Open([]string{s.write("answers.csv", answers+"P0,Mute,3\n")}, s.write("people.csv", people))
	s.Settle()
	s.Fill("Trials: how often was each pair checked?", "3")
	s.Settle()
	s.Press("Use these data")
	s.w.work.SetNext("Model", func(next *result.Settings) { next.Network, next.Data = "random-graph", "reporter" })
	s.Press("Run")
	s.Sees("across those who answered", "per question", "Namings that are real")

	ds, res := s.w.work.Data(), s.w.work.Result()
	mute, other := slices.Index(ds.Nodes, "Mute"), slices.Index(ds.Nodes, "P0")
	for i, q := range res.NodeValues() {
		column := table.Nodes(ds, res).Columns[2+i]
		if math.IsNaN(column.Number(mute)) != (q.Model == sdk.DataModel) || math.IsNaN(column.Number(other)) {
			t.Errorf("%s is %s for the non-respondent, and %s for a respondent", q.Name, column.Text(mute), column.Text(other))
		}
		if q.Name == "alpha" && math.IsNaN(q.Values[mute]) {
			t.Error("the result itself was changed")
		}
	}
	s.w.work.Select(workspace.Node(mute))
	s.Sees("Did not answer")
	s.w.work.Select(workspace.Node(other))
	s.Lacks("Did not answer")
}

func TestChoosingAModelOfReportsReadsTheRowsAsReports(t *testing.T) {
	s := newSession(t)
	s.open(s.write("ties.csv", "from,to\nA,B\nB,C\nC,D\nD,A\nA,C\n"))
	s.Press("Use these data")
	if s.w.work.Data().Data.Reported {
		t.Fatal("the rows are reports from the start")
	}
	s.choose(sdk.DataModel, "reports")
	s.Settle()
	s.Press("Use these data")
	if got := s.w.work.Settings().Data; !s.w.work.Data().Data.Reported || got != "reports" || s.w.work.Obstacle() != "" {
		t.Errorf("the model is %s, and the obstacle %q", got, s.w.work.Obstacle())
	}
}
