package ui

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"edgewise/app/internal/project"
	"edgewise/app/internal/result"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/uitest"
	"edgewise/sdk"
)

func (s *session) wantEffects(terms ...string) {
	s.T.Helper()
	if got := s.w.work.Settings().Effects; !slices.Equal(got, terms) {
		s.T.Fatalf("the effects are %q, want %q", got, terms)
	}
}

// ringWith opens the ring with a node list, each row of which is made by a function of the bird's number.
func ringWith(t *testing.T, header string, row func(i int) string) *session {
	s := newSession(t)
	for i := range 20 {
		header += fmt.Sprintf("B%d,%s\n", i+1, row(i))
	}
	s.w.Open([]string{s.write("ring.csv", ring())}, s.write("birds.csv", header))
	s.Settle()
	s.Press("Use these data")
	return s
}

// All but two of the ring's 20 ties lie within a roost.
func TestAnEffectIsChosenReadExportedAndSaved(t *testing.T) {
	s := fitted(t)
	s.Press("No effects")
	s.Sees("Are two nodes of the same roost more often tied?")
	s.Press("OK")
	s.wantEffects("same(roost)")
	s.Sees("cannot estimate effects, so the models are now left to Edgewise", "Press Run to estimate")
	s.Menu("Edit", "Undo Choose effects")
	if s.wantEffects(); s.w.work.Settings().Network == result.Auto {
		t.Error("Undo leaves the models changed")
	}
	s.Menu("Edit", "Redo Choose effects")
	s.Press("Run")
	s.Sees("Pairs of the same roost have", "times the odds", "lies with the covariates", "Effects of roost")
	s.Lacks("No clear effect")
	s.Lacks("Press Run to estimate")
	s.Lacks("Factor (95% interval)")
	s.Press("The same in numbers")
	s.Sees("Factor (95% interval)")
	s.Menu("Edit", "Copy Table")
	if copied := fyne.CurrentApp().Clipboard().Content(); !strings.Contains(copied, "\nSame roost\t") {
		t.Errorf("the clipboard has %q", copied)
	}

	exported := func(name, want string) {
		t.Helper()
		s.Press("Save…")
		s.Enter(s.path(name))
		if text, err := os.ReadFile(s.path(name)); err != nil || !strings.Contains(string(text), want) {
			t.Errorf("%s lacks %q: %v", name, want, err)
		}
	}
	s.Menu("File", "Export…")
	exported("forest.svg", "Factor on the odds")
	s.Menu("File", "Export…")
	s.Press("Data")
	s.Press("Effects, as a table for a paper")
	exported("table.csv", "Same roost,")
	s.Press("Predicted ties against each covariate")
	s.Press("Export this figure…")
	exported("predicted.svg", "different")

	s.Menu("Analysis", "How Ties Form…")
	s.Sees("first remove those under “What drives the ties”")
	s.Press("Cancel")
	s.Menu("File", "Save")
	s.Enter(s.path("ring.edgewise"))
	if saved, err := project.Load(s.path("ring.edgewise")); err != nil || !slices.Equal(saved.Next.Effects, []string{"same(roost)"}) || saved.Result().Effects == nil {
		t.Errorf("the saved project lacks its effects: %v", err)
	}
	s.Menu("Analysis", "Previous Run")
	s.Sees("No effects have been estimated")
	s.Menu("File", "Export…")
	s.Press("Data")
	s.Lacks("table for a paper")
}

func TestOnlyWhatSuitsAColumnIsOffered(t *testing.T) {
	s := ringWith(t, "bird,roost,age,species,weight\n", func(i int) string {
		return fmt.Sprintf("%s,%d,tit,%s", []string{"north", "south"}[i/10], i%7, []string{"11", "12", "13", "light"}[i%3+i/19*2])
	})
	offered := func(want ...string) {
		t.Helper()
		lists := uitest.All[*kit.Select[sdk.Form]](s.User)
		if got := lists[0].Options; !slices.Equal(got, want) {
			t.Errorf("the column can act as %q, want %q", got, want)
		}
	}
	s.Menu("Analysis", "Effects…")
	offered("same", "more of it")
	s.Choose("Column", "age")
	offered("difference", "more of it", "same")
	s.Press("Columns that cannot be used in every way")
	s.Sees(`"species" is constant`, `the node "B20" has "light"`)
	s.Press("Add an effect")
	s.Press("Add an effect")
	s.Press("Remove")
	s.Choose("Column", "roost")
	s.Choose("acts as", "same")
	if s.Sees("“roost” is there twice"); !s.Control("OK").(fyne.Disableable).Disabled() {
		t.Error("an effect can be chosen twice")
	}
	s.Choose("acts as", "more of it")
	s.Press("OK")
	s.wantEffects("sum(roost)", "same(roost)")

	s.Menu("Analysis", "How the Data Are Read…")
	s.Choose("Direction", "Directed")
	s.Press("Use these data")
	s.Menu("Analysis", "Effects…")
	offered("same", "more of it", "of the giver", "of the receiver")
}

func TestAFileOfPairsBecomesAnEffect(t *testing.T) {
	s := newSession(t)
	s.open(s.write("ring.csv", ring()))
	s.Press("Use these data")
	kin := "a,b,kinship\n"
	for i := range 18 {
		kin += fmt.Sprintf("B%d,B%d,0.5\n", i+1, i+2+i%4/3)
	}
	s.Press("No effects")
	s.Sees("no column to use yet", "A node list…")
	s.Press("Values for pairs…")
	s.Enter(s.write("kin.csv", kin))
	s.Sees("Are pairs that are higher in kinship more often tied?", "172")
	s.Press("Run")
	s.wantEffects("kinship")
	s.Sees("Pairs with kinship 0.5 rather than 0 have")
	s.Lacks("No clear effect")

	// A file that has moved must not keep the data from being read again.
	if err := os.Rename(s.path("kin.csv"), s.path("moved.csv")); err != nil {
		t.Fatal(err)
	}
	s.Press("Change…")
	s.Choose("Values for pairs, such as kinship", "Leave out kin.csv")
	s.Choose("Values for pairs, such as kinship", "Add a file…")
	s.Enter(s.path("moved.csv"))
	s.Press("Use these data")
	if read := s.w.work.Project().Import.Chosen.Pairs; !slices.Equal(read, []string{s.path("moved.csv")}) {
		t.Errorf("the values for pairs are read from %q", read)
	}
	s.Sees("Pairs with kinship 0.5 rather than 0 have")
}

func TestColumnsWithoutAHeaderAreNamedInTheDialog(t *testing.T) {
	s := ringWith(t, "", func(i int) string { return []string{"north", "south"}[i/10] })
	s.Press("No effects")
	s.Sees("the same Column 2")
	s.Press("Name the columns…")
	s.Enter("roost")
	s.Sees("the same roost")
	s.Press("OK")
	s.wantEffects("same(roost)")
	s.Menu("Edit", "Undo Choose effects")
	s.Menu("Edit", "Undo Edit data")
	if name := s.w.work.Data().Attributes[0].Name; name != "Column 2" {
		t.Errorf("after Undo the column is called %q", name)
	}
}

func TestNodesAreComparedAndThatIsUndone(t *testing.T) {
	s := ringWith(t, "bird,species,age\n", func(i int) string { return fmt.Sprintf("tit,%d", i%7) })
	s.Menu("View", "Effects")
	s.Press("Compare nodes…")
	s.Sees("Press Run first")
	s.Press("OK")
	s.suggest()
	s.Press("Run")
	s.Press("Compare nodes…")
	s.Choose("By the column", "species")
	if s.Sees("there is nothing to compare"); !s.Control("Compare").(fyne.Disableable).Disabled() {
		t.Error("nodes can be compared by a constant")
	}
	s.Choose("By the column", "age")
	s.Choose("Statistic", "Betweenness")
	s.Press("Compare")
	s.Sees("Does betweenness change with age?", "for each unit")
	s.Menu("File", "Export…")
	s.Sees("A node statistic against an attribute")
	s.Press("Cancel")
	s.Menu("Edit", "Undo Comparing nodes")
	s.Lacks("Does betweenness")
}
