package ui

import (
	"reflect"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/storage"

	"edgewise/app/internal/examples"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/result"
	"edgewise/app/internal/ui/grid"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/uitest"
	"edgewise/app/internal/workspace"
)

func TestEveryExampleOpensFittedAndSaysThatItIsSimulated(t *testing.T) {
	s := newSession(t)
	for _, e := range examples.All() {
		s.Press(e.Title)
		s.Sees("Simulated", "About ")
		if res := s.w.work.Result(); res.Data.Name != e.Settings.Data || s.w.work.Layout() == nil {
			t.Errorf("%s was fitted with %s, or not laid out", e.Name, res.Data.Name)
		}
		s.Menu("File", "Close Project") // an untouched example is not worth a question
	}
}

func TestTrialsThatFollowPresenceAreNotShownAsOneNumber(t *testing.T) {
	s := newSession(t)
	s.open(s.write("flocks.csv", "flock,bird\n1,Al\n1,Bo\n2,Bo\n2,Cy\n"))
	s.Sees("They differ from pair to pair")
}

func TestThePreviewFollowsEachChoice(t *testing.T) {
	s := newSession(t)
	s.open(s.write("ring.csv", ring()+"B3,B3,2024-05-01\n"))
	s.Sees("6 days, 30 pairs seen, 1 row set aside", "List of pairs (guessed)", "Comma (guessed)", "Occasion")
	s.Press("Show the rows set aside")
	s.Sees("B3")
	s.Key(fyne.KeyEscape)

	s.Choose("Node list: everyone, with attributes", "Choose a file…")
	s.Enter(s.write("birds.csv", ringNodes()))
	s.Sees("21 ")
	s.Choose("Direction", "Directed")
	s.Press("Use these data")
	if ds := s.w.work.Data(); len(ds.Nodes) != 21 || !ds.Data.Directed {
		t.Errorf("got %d nodes, directed %v", len(ds.Nodes), ds.Data.Directed)
	}
	if chosen := s.w.work.Project().Import.Chosen; chosen.Direction != importer.Directed || chosen.Separator != "" {
		t.Errorf("the project keeps the choices %+v", chosen)
	}
}

func TestAColumnGetsAnotherRoleByKeyboard(t *testing.T) {
	s := newSession(t)
	s.open(s.write("ring.csv", ring()))
	s.Window.Canvas().Focus(uitest.One[*grid.Grid](s.User))
	for range 4 {
		s.Key(fyne.KeyRight)
	}
	s.Key(fyne.KeySpace)
	for _, role := range importer.Roles {
		if s.Key(fyne.KeyDown); role.Value == importer.Mode {
			break
		}
	}
	s.Key(fyne.KeyReturn)
	if modes := s.w.importing.Outcome.Dataset.Data.Modes; len(modes) != 6 {
		t.Errorf("the days became the modes %q", modes)
	}
	s.Window.Canvas().Unfocus()
	s.Menu("Edit", "Undo")
	s.Sees("6 days")
}

func TestAFaultInTheDataBlocksThemUntilItIsSettled(t *testing.T) {
	s := newSession(t)
	s.open(s.write("counts.csv", "source,target,count\nAnn,Bo,9\nBo,Cy,1\nCy,Di,4\n"))
	s.Fill("Trials: how often was each pair checked?", "5")
	s.Sees("counts.csv", "cannot be used")
	if !s.Control("Use these data").(fyne.Disableable).Disabled() {
		t.Error("the data can be used")
	}
	s.Fill("Trials: how often was each pair checked?", "many")
	s.Sees("Type a number")
	s.Fill("Trials: how often was each pair checked?", "10")
	s.Press("Use these data")
	if got := s.w.work.Data().Evidence(0, 1); got != "seen 9 of 10" {
		t.Errorf("Ann and Bo were %s", got)
	}
}

func TestAnImportThatIsCancelledLeavesTheProject(t *testing.T) {
	s := fitted(t)
	before := s.w.work.Project()
	s.w.dropped(fyne.Position{}, []fyne.URI{storage.NewFileURI(s.path("missing.csv"))})
	s.Settle()
	s.Sees("missing.csv", "No table to show")
	s.Key(fyne.KeyEscape)
	if s.Sees("About 21 ties"); !reflect.DeepEqual(s.w.work.Project(), before) {
		t.Error("the project changed")
	}
}

func TestATableCanBePasted(t *testing.T) {
	s := newSession(t)
	s.Press("Paste a table")
	s.Sees("no table to paste")
	s.Press("OK")
	s.w.app.Clipboard().SetContent(strings.ReplaceAll(ring(), ",", "\t"))
	s.Press("Paste a table")
	s.Sees("30 pairs seen", "Tab (guessed)")
}

func TestRunsOutliveNewAttributesButNotNewMeasurements(t *testing.T) {
	s := fitted(t)
	s.write("birds.csv", strings.ReplaceAll(ringNodes(), "north", "east"))
	s.Press("Change…")
	s.Press("Use these data")
	if s.Sees("About 21 ties"); s.w.work.Data().Attributes[0].Values[0] != "east" {
		t.Error("the attribute was not read again")
	}
	s.Press("Change…")
	s.Choose("Direction", "Directed")
	s.Press("Use these data")
	if s.Sees("EARLIER RUNS", "About 21 ties"); s.w.work.Result() != nil {
		t.Error("the run is still shown")
	}
	s.Menu("Edit", "Undo Change data")
	s.Lacks("EARLIER RUNS")
	s.Sees("About 21 ties")
}

func TestEveryImportOptionHasAControl(t *testing.T) {
	s := newSession(t)
	s.open(s.write("ring.csv", ring()))
	s.Press("Show every option")
	controls := len(uitest.All[*kit.Entry](s.User)) + len(uitest.All[*kit.Check](s.User)) - 1 + len(uitest.All[interface{ SetSelected(string) }](s.User))
	// Files, Text, Kept, Columns, Named and Edits are set in other ways, and the lists of sheets and of modes are empty here.
	if options := reflect.TypeFor[importer.Options]().NumField() - 9; controls != options {
		t.Errorf("%d options have %d controls", options, controls)
	}
}

func TestALoopLeadsToItsOneNodeAndAWebWithoutDirectionOffersNoCommunities(t *testing.T) {
	s := newSession(t)
	s.open(s.write("web.csv", "source,target,mode\na,b,gut\nc,c,gut\nb,a,met\nb,c,met\n"))
	s.Choose("Direction", "Directed")
	for _, label := range []string{"A node can be tied to itself", "Modes that see no direction", "met", "Use these data"} {
		s.Press(label)
	}
	s.w.work.Select(workspace.Pair(s.node("c"), s.node("c")))
	s.w.work.SetNext("Choose", func(next *result.Settings) { next.Network = "block" })
	s.Sees("c to c", "met, either direction")
	if s.Lacks("Find communities"); strings.Count(s.Text(), "Go to c") != 1 {
		t.Errorf("the window says:\n%s", s.Text())
	}
}

func TestSomeOfAFilesLevelsAreReadAsPositiveAndNegativeTies(t *testing.T) {
	s := newSession(t)
	s.open(s.write("class.dl", "DL N=3 NM=3 FORMAT=FULLMATRIX\nLABELS:\nAnn,Bo,Cy\nLEVEL LABELS:\nlikes,dislikes,knows\nDATA:\n"+
		"0 1 0\n1 0 0\n0 0 0\n0 0 1\n0 0 0\n0 1 0\n0 1 1\n1 0 1\n1 1 0\n"))
	s.Press("knows")
	s.Press("Sheets of negative ties")
	s.Press("dislikes")
	s.Press("Use these data")
	s.Press("Run")
	s.w.work.Select(workspace.Pair(0, 2))
	if s.Sees("Ann to Cy", "1 negative"); s.w.work.Result().Network.Name != "signed" {
		t.Errorf("the model is %s", s.w.work.Result().Network.Name)
	}
}
