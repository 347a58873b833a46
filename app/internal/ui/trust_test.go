package ui

import (
	"testing"

	"edgewise/app/internal/result"
)

func TestTheFitViewAnswersAndItsButtonsAddToTheRun(t *testing.T) {
	s := fitted(t)
	s.Menu("View", "Fit")
	s.Sees("Do the models fit the data?", "average over the values that the parameters could have", "Seen at least twice", "What should be measured next?")
	// Ten pairs of the ring were seen once, by chance.
	s.Press("The 10 pairs on which we differ from “Seen at least once”…")
	s.Sees("seen 1 of 6", "keeps it")
	s.Press("Close")

	s.Press("Bootstrap the intervals")
	s.Sees("200 studies that were simulated")
	s.Press("Check the fit")
	if trust := s.w.work.Result().Trust; trust.Method != result.Bootstrap || trust.Check.Simulations != 200 || len(s.w.work.Project().Runs) != 1 {
		t.Errorf("the run has %+v", trust)
	}
	s.w.work.Undo()
	s.w.work.Undo()
	s.Settle()
	s.Sees("average over the values that the parameters could have")
}

func TestComparingCanBeCancelledAndKeepsItsWinner(t *testing.T) {
	s := fitted(t)
	s.w.work.SetNext("Starts", func(next *result.Settings) { next.Restarts, next.MaxIterations = 2, 40 })
	s.Item("Analysis", "Compare All Models").Action()
	s.Sees("Comparing models…")
	s.Press("Cancel")
	if s.Sees("have not been compared"); len(s.w.work.Project().Runs) != 1 {
		t.Fatal("a cancelled comparison left a run")
	}

	s.Press("Compare all models")
	s.Sees("predicts unseen pairs best", "Behind the best", "The two runs")
	ranking := s.w.work.Result().Trust.Comparison.Ranking
	agree := func() {
		t.Helper()
		if next, shown := s.w.work.Settings(), s.w.work.Result().Settings; next.Network != shown.Network || next.Data != shown.Data {
			t.Errorf("the set-up has %+v, and the run shown has %+v", next, shown)
		}
	}
	agree()
	s.Press("2. " + ranking[1].NetworkTitle + " × " + ranking[1].DataTitle)
	if shown := s.w.work.Result().Settings; shown.Network != ranking[1].Network || shown.Data != ranking[1].Data {
		t.Errorf("the second row is %+v, and the run shown has %+v", ranking[1], shown)
	}
	agree()
	s.Sees("predicts unseen pairs best")
}
