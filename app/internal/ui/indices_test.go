package ui

import (
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"edgewise/app/internal/result"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/uitest"
	"edgewise/app/internal/workspace"
)

// All but two of the ring's 20 ties lie within a roost.
func TestTheStatisticsThatSuitTheDataAreAddedOnRequest(t *testing.T) {
	s := fitted(t)
	s.Press("More statistics…")
	s.Lacks("Reciprocity")
	s.Lacks("Nestedness")
	s.Press("Clustering")
	s.Press("PageRank")
	s.Press("By roost")
	uitest.After[*kit.Entry](s.User, "Networks to draw").SetText("60")
	s.Press("Compute")
	s.Sees("more sorted by roost than chance", "Within–between ratio by roost", "By chance (95%)")
	s.Menu("View", "Nodes")
	s.Sees("Clustering", "PageRank")
	s.Menu("Edit", "Undo Network statistics")
	s.Lacks("PageRank")
}

func TestAWebHasItsIndicesAndItsModelsWordForATie(t *testing.T) {
	s := newSession(t)
	s.w.Open([]string{s.write("web.csv", ",bee,fly,moth,ant\nrose,29,0,1,0\nlily,0,17,0,2\niris,3,1,18,0\n")}, s.write("plants.csv", "node,flowers\nrose,40\nlily,22\niris,30\n"))
	s.Settle()
	s.Press("Use these data")
	s.w.work.SetNext("Choose", func(next *result.Settings) { next.Network, next.Data = "random-graph", "visits" })
	s.Press("Options…")
	s.Choose("Abundances measured apart", "flowers")
	s.Press("OK")
	s.Press("Run")
	if got := s.w.work.Result().Settings.Options["abundance"]; got != "flowers" {
		t.Errorf("the run took its abundances from %q", got)
	}
	s.w.work.Select(workspace.Pair(0, 3))
	s.Menu("View", "Indices")
	s.Sees("preferences", "Chance of a real preference", "No indices have been computed")
	s.Lacks("real tie")
	s.Lacks("pairs tied")
	s.Sees("HOW PREFERENCES FORM")
	s.Menu("View", "Preferences")
	if title := s.w.workbench.tabs[s.w.workbench.current].label.Text; title != "Preferences" {
		t.Errorf("the tab is called %q", title)
	}
	s.Menu("View", "Indices")
	s.Press("Compute the usual indices")
	s.Sees("more specialised than chance", "Connectance of preferences", "Was the sampling enough?", "The nested matrix", "Specialisation (d′)")
	s.Menu("Edit", "Copy Table")
	if copied := fyne.CurrentApp().Clipboard().Content(); !strings.Contains(copied, "\nConnectance of preferences\t0.583\t") {
		t.Errorf("the clipboard has %q", copied)
	}
}
