package ui

import (
	"reflect"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"edgewise/app/internal/figure"
	"edgewise/app/internal/figure/layout"
	"edgewise/app/internal/project"
	"edgewise/app/internal/result"
	"edgewise/app/internal/ui/uitest"
	"edgewise/app/internal/workspace"
)

// refitted returns a session whose second run of the ring, which is shown, has these models.
func refitted(t *testing.T, network, data string) *session {
	s := fitted(t)
	s.w.work.SetNext("Model", func(next *result.Settings) { next.Network, next.Data = network, data })
	s.Press("Run")
	return s
}

// The ring has 90 sightings in 6 trials of 210 pairs, so its mean strength is 7.1%.
func TestAGradedRunShowsStrengthBesideTheRawIndex(t *testing.T) {
	s := refitted(t, "graded", "strength")
	s.Lacks("Hidden place 1")
	s.picture().MouseMoved(&desktop.MouseEvent{PointEvent: fyne.PointEvent{Position: s.place("B7", "B8")}})
	s.Sees("Strength: ", "Raw index: 67%", "chance of being stronger than 7.1%")
	s.picture().MouseOut()
	s.tap(s.place("B3", "B4"))
	s.Sees("Strength\n", "Raw association index\n67%", "Chance of being stronger than 7.1%")
	s.Lacks("real tie")
	s.w.work.Select(workspace.Node(s.node("B3")))
	s.Settle()
	s.Sees("ITS TIES, BY STRENGTH")
	s.Lacks("Hidden place 1")

	// A pair that no table lists is worked out from the posterior, which must agree with the tables.
	ds, res := s.w.work.Data(), s.w.work.Result()
	for row, source := range res.Ties.Source {
		found, err := workspace.WorkOut(ds, res, int(source), int(res.Ties.Target[row]))
		listed := workspace.FindingAt(res, row)
		if gap := found.Probability - listed.Probability; err != nil || gap*gap > 1e-6 || found.Strength != listed.Strength || found.Kinds != nil {
			t.Fatalf("row %d lists %+v, and is worked out as %+v: %v", row, listed, found, err)
		}
	}

	s.Menu("View", "Fit")
	s.Press("Check the fit")
	s.Sees("needs no bootstrap", "How does strength compare with the raw index?", "cannot be worked out for ties of every strength", "Has the fit settled?")
	s.Lacks("cannot be used")
	if s.Lacks("rule of thumb"); !s.Item("Analysis", "Bootstrap the Intervals").Disabled {
		t.Error("a bootstrap is offered")
	}
}

func TestTheSliderCutsEachRunByWhatItDraws(t *testing.T) {
	s := refitted(t, "graded", "strength")
	s.Sees("Show strengths from")
	usual, slider := s.picture().Frame().Ties, uitest.One[*widget.Slider](s.User)
	slider.SetValue(slider.Max)
	if s.Settle(); s.picture().Frame().Ties < 1 || s.picture().Frame().Ties > 20 || usual < 30 {
		t.Errorf("the picture went from %d ties to %d", usual, s.picture().Frame().Ties)
	}
	s.Menu("Analysis", "Previous Run")
	s.Sees("Show ties above", "50%\n20 ties")
	s.Menu("Analysis", "Next Run")
	if s.Menu("Edit", "Undo Change threshold"); s.picture().Frame().Ties != usual {
		t.Errorf("after Undo the picture has %d ties, not %d", s.picture().Frame().Ties, usual)
	}
}

func TestHiddenPlacesAreALayoutThatIsUndoneAndSaved(t *testing.T) {
	s := refitted(t, "regression", "independent")
	s.tap(s.place("B3", "B4"))
	s.Sees("Show ties above", "Chance of a real tie")
	before := s.w.work.Layout()
	s.Choose("Layout", "Hidden places")
	s.w.work.SetStyle("Cut", func(style *figure.Style) { style.LeastStrength, style.GroupBy = 0.3, figure.None })
	s.Menu("File", "Save")
	s.Enter(s.path("ring.edgewise"))
	saved, err := project.Load(s.path("ring.edgewise"))
	if err != nil {
		t.Fatal(err)
	}
	if view := saved.View; view.Layout.Kind != layout.Places || !reflect.DeepEqual(view.Layout, s.w.work.Layout()) || view.Style.LeastStrength != 0.3 {
		t.Errorf("the project has the view %+v", view)
	}
	s.Menu("Edit", "Undo Cut")
	if s.Menu("Edit", "Undo Arrange nodes"); !reflect.DeepEqual(s.w.work.Layout(), before) {
		t.Errorf("after Undo the layout is by %s", s.w.work.Layout().Kind)
	}
}
