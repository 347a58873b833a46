package ui

import (
	"context"
	"math"
	"slices"
	"testing"

	"fyne.io/fyne/v2"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/result"
	"edgewise/app/internal/workspace"
	"edgewise/sdk"
)

// choose picks a model by the name that its plugin gives it.
func (s *session) choose(kind sdk.Kind, name string) {
	s.T.Helper()
	s.Menu("Analysis", map[sdk.Kind]string{sdk.NetworkModel: "How Ties Form…", sdk.DataModel: "How They Were Seen…"}[kind])
	s.Press(name)
}

func parameter(res *result.Result, name string) result.Quantity {
	return res.Parameters()[slices.IndexFunc(res.Parameters(), func(q result.Quantity) bool { return q.Name == name })]
}

func TestARunShowsWhatWasPlanted(t *testing.T) {
	s := fitted(t)
	// 20 ties were seen on 4 of 6 days, and 190 other pairs 10 times in all.
	s.Sees("About 21 ties", "19 to 22", "Real ties seen, α", "Converged")
	res := s.w.work.Result()
	if alpha, beta := parameter(res, "alpha").Values[0], parameter(res, "beta").Values[0]; math.Abs(alpha-4.0/6) > 0.02 || math.Abs(beta-10.0/(190*6)) > 0.001 {
		t.Errorf("α is %g and β is %g", alpha, beta)
	}
	s.Lacks("true-positive rate")
	s.Press("Real ties seen, α")
	s.Sees("true-positive rate")
}

func TestEveryModelIsListedAndAnUnsuitableOneSaysWhy(t *testing.T) {
	s := fitted(t)
	s.Menu("Analysis", "How They Were Seen…")
	for _, m := range s.w.work.Catalog().Models() {
		if m.Kind == sdk.DataModel {
			s.Sees(m.Title, m.Summary)
		}
	}
	s.Lacks("--")
	if s.Sees("such as like and dislike", "“Values are”"); !s.Control("typed").(fyne.Disableable).Disabled() {
		t.Error("a model of categories can be chosen for sightings")
	}
	s.Key(fyne.KeyEscape)
	s.choose(sdk.DataModel, "counts")
	if s.Press("Run"); s.w.work.Result().Data.Name != "counts" {
		t.Errorf("the run used %s", s.w.work.Result().Data.Name)
	}
}

func TestTheWindowGivesWhatTheSameSettingsGiveElsewhere(t *testing.T) {
	s := fitted(t)
	s.choose(sdk.NetworkModel, "dc-block")
	s.Choose("Groups", "As given by “roost”")
	s.Press("Options…")
	s.Fill("Most edges per pair", "2")
	s.Fill("False alarms, β", "1%")
	s.Choose("Priors", "Flat priors")
	s.Fill("Starts", "3")
	s.Fill("Most steps", "500")
	s.Fill("Seed", "7")
	s.Fill("Tolerance", "1e-6")
	s.Press("OK")
	s.Sees("“False alarms” held at 0.01", "“Most edges per pair” 2")
	s.Press("Run")
	want, err := analysis.Run(context.Background(), s.w.work.Catalog(), s.w.work.Data(), result.Settings{
		Network: "dc-block", Data: "independent", Groups: "roost", Options: map[string]string{"max-multiplicity": "2"},
		Fixed: map[string]float64{"beta": 0.01}, Priors: result.Flat, Restarts: 3, MaxIterations: 500, Seed: 7, Tolerance: 1e-6,
	}, nil)
	if err != nil {
		t.Fatal(err)
	}
	if got := s.w.work.Result(); got.LogLikelihood != want.LogLikelihood || len(got.Traces) != 3 || len(got.States) != 3 {
		t.Errorf("the window's run has the log-likelihood %v, not %v, from %+v", got.LogLikelihood, want.LogLikelihood, got.Settings)
	}
	s.Sees("(held)", "north")

	s.choose(sdk.NetworkModel, "random-graph") // which has neither the option nor groups
	s.Press("Run")
	if got := s.w.work.Result().Settings; got.Network != "random-graph" || got.Options != nil || got.Groups != "" {
		t.Errorf("the third run has %+v", got)
	}
}

func TestAWrongOptionIsNamedAndCannotBeKept(t *testing.T) {
	s := fitted(t)
	s.Press("Options…")
	for label, wrong := range map[string]string{"Real ties seen, α": "1.5", "Starts": "0", "Seed": "-1", "Tolerance": "2"} {
		s.Fill(label, wrong)
		if s.Sees("Type a "); !s.Control("OK").(fyne.Disableable).Disabled() {
			t.Errorf("%s can be %s", label, wrong)
		}
		s.Fill(label, "")
	}
	s.Press("OK")
	if label := s.w.work.UndoLabel(); label != "Run" {
		t.Errorf("no change became the step %q", label)
	}
}

func TestRunsAreKeptRenamedRemovedAndRestored(t *testing.T) {
	s := fitted(t)
	first, places := s.w.work.Result(), s.w.work.Layout()
	s.choose(sdk.NetworkModel, "configuration")
	s.Menu("Analysis", "Run")
	s.Menu("Analysis", "Rename Run…")
	s.Enter("Second try")
	s.Menu("Analysis", "Previous Run")
	if s.w.work.Result() != first || s.w.work.Layout() != places || s.w.work.Settings().Network != "random-graph" {
		t.Error("going back did not show the first run, in the same places and with its settings")
	}
	s.Press("Second try")
	s.Menu("Analysis", "Remove Run")
	if runs := s.w.work.Project().Runs; len(runs) != 1 || s.w.work.Result() != first {
		t.Fatalf("%d runs are left", len(runs))
	}
	s.Menu("Edit", "Undo Remove run")
	if s.Control("Second try"); s.w.work.Result().Network.Name != "configuration" {
		t.Error("the run that came back is not shown")
	}
	s.Menu("Edit", "Redo Remove run")
	s.Lacks("Second try")
}

func TestAFailedRunIsExplainedAndLosesNothing(t *testing.T) {
	s := fitted(t)
	first := s.w.work.Result()
	s.w.work.SetNext("Hold", func(next *result.Settings) { next.Fixed = map[string]float64{"alpha[nonsense]": 0.5} })
	s.Press("Run")
	s.Sees("did not finish", "alpha[nonsense]", "as they were")
	s.Press("OK")
	if len(s.w.work.Project().Runs) != 1 || s.w.work.Result() != first {
		t.Error("the runs changed")
	}
	s.Press("Options…") // and the value at fault can be let go
	s.Fill("Real ties seen, α: nonsense", "")
	s.Press("OK")
	s.Press("Run")
	if len(s.w.work.Project().Runs) != 2 {
		t.Error("the run still fails")
	}
}

func TestAJobShowsItsProgressAndCancelStopsIt(t *testing.T) {
	s := fitted(t)
	stopped := make(chan struct{})
	s.w.work.Start("Fitting", func(ctx context.Context, report func(workspace.Status)) (func(), error) {
		defer close(stopped)
		report(workspace.Status{Done: 0.5, Detail: "halfway", Trace: []float64{-9, -5, -4}})
		<-ctx.Done()
		return func() { t.Error("the outcome of a cancelled job was used") }, nil
	})
	s.until("progress", func() bool { _, status := s.w.work.Job(); return status.Done > 0 })
	if s.Sees("halfway", "Likelihood"); !s.Item("Analysis", "Run").Disabled {
		t.Error("a second run can start")
	}
	s.Press("Cancel")
	<-stopped
	s.Sees("Cancelled", "About 21 ties")
	s.Control("Run")
}

func TestCommunitiesAreFoundWhenNoGroupsAreGiven(t *testing.T) {
	s := fitted(t)
	s.choose(sdk.NetworkModel, "block")
	s.Choose("Groups", "Find another number…")
	s.Enter("0")
	s.Sees("no number of communities")
	s.Press("OK")
	s.Choose("Groups", "Find 2 communities")
	s.Press("Run")
	if s.Sees("Communities found"); len(s.w.work.Result().Communities) != 2 {
		t.Errorf("%v were found", s.w.work.Result().Communities)
	}
	s.Menu("View", "Nodes")
	s.Sees("Community")
}
