package ui

import (
	"os"
	"strings"
	"testing"

	"edgewise/app/internal/dataset"
)

func TestPartsAreComparedOpenedExportedAndReopened(t *testing.T) {
	s := newSession(t)
	text := "bird,other,day,season\n"
	for season, month := range map[string]string{"spring": "-05-", "summer": "-07-"} {
		for _, line := range strings.Fields(ring())[1:] {
			if season == "spring" || !strings.Contains(line, "B20,") {
				text += strings.Replace(line, "-05-", month, 1) + "," + season + "\n"
			}
		}
	}
	source := s.write("seasons.csv", text)
	s.w.Open([]string{source}, s.write("birds.csv", ringNodes()))
	s.Settle()
	s.Press("Use these data")
	s.suggest()
	if err := os.Remove(source); err != nil {
		t.Fatal(err)
	}
	s.Menu("Analysis", "Compare Seasons, Sites or Classes…")
	s.Sees("2 parts: spring and summer.")
	s.Choose("Split by", "Periods of time")
	s.Fill("Length, such as 12h, 7d or 2w", "40w")
	s.Sees("only one part")
	s.Choose("Split by", "season")
	s.Press("The parts share their error rates")
	s.Press("Compare")
	answer := []string{"Density does not clearly differ between summer and spring", "The parts share alpha and beta", "Clustering", "overlap is"}
	s.Sees(answer...)

	// Without a run of the whole study, the parts are all that there is to export.
	s.Press("Export this figure…")
	s.Press("Save…")
	s.Enter(s.path("across.svg"))
	s.Menu("File", "Export…")
	s.Press("Data")
	s.Lacks("Sampled networks")
	s.Press("Save…")
	s.Enter(s.path("differences.csv"))
	for name, want := range map[string]string{"across.svg": "(c) Mean degree", "differences.csv": "spring,summer,density,"} {
		if got, _ := os.ReadFile(s.path(name)); !strings.Contains(string(got), want) {
			t.Errorf("%s lacks %q", name, want)
		}
	}

	s.Choose("The other tabs show", "summer")
	if work := s.w.work; len(work.Data().Nodes) != 19 || work.Result() == nil || s.w.workbench.current != 0 {
		t.Fatalf("the views show %s", work.Data().Name)
	}
	s.Menu("File", "Save")
	s.Enter(s.path("study.edgewise"))
	s.Menu("File", "Close Project")
	s.open(s.path("study.edgewise"))
	s.Press("Parts")
	s.Sees(answer...)
	s.Choose("The other tabs show", "The whole study")
	s.Lacks("have been edited")
	s.w.work.AddEdits(nil, dataset.Edit{Kind: dataset.Exclude, Values: []string{"B3"}})
	s.Settle()
	if s.Sees("have been edited"); len(s.w.work.Data().Nodes) != 20 {
		t.Errorf("the whole study has %d nodes", len(s.w.work.Data().Nodes))
	}
}
