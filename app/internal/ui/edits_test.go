package ui

import (
	"os"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"edgewise/app/internal/result"
	"edgewise/app/internal/ui/grid"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/uitest"
)

// edit chooses an entry of the Data panel's menu.
func (s *session) edit(entry string) {
	s.T.Helper()
	s.Press("Edit the data")
	s.pick(entry)
}

// pick chooses an entry of the menu that has popped up.
func (s *session) pick(entry string) {
	s.T.Helper()
	s.Sees(entry)
	items := slices.DeleteFunc(slices.Clone(uitest.One[*widget.PopUpMenu](s.User).Items), func(o fyne.CanvasObject) bool { _, ok := o.(fyne.Tappable); return !ok })
	items[slices.Index(strings.Split(s.Text(), "\n"), entry)].(fyne.Tappable).Tapped(nil)
	s.Settle()
}

// clickRow presses the row of a grid whose first cell has that text.
func (s *session) clickRow(text string, right bool) {
	s.T.Helper()
	g := uitest.One[*grid.Grid](s.User)
	for row := range g.Rows() {
		if at := (&fyne.PointEvent{Position: fyne.NewPos(20, 40+25*float32(row))}); g.At(row, 0).Text == text {
			map[bool]func(*fyne.PointEvent){false: g.Tapped, true: g.TappedSecondary}[right](at)
			s.Settle()
			return
		}
	}
	s.T.Fatalf("no row starts with %q", text)
}

func TestNodesAreEditedInTheirTableAndRunsAreKept(t *testing.T) {
	s := fitted(t)
	work, first := s.w.work, s.w.work.Result()
	s.Press("Nodes")
	s.clickRow("B2", false)
	s.Key(fyne.KeyF2)
	s.Enter("Bertha")
	if s.Sees("Renamed “B2” to “Bertha”", "With edit 1."); work.Result() != first || work.Data().Nodes[1] != "Bertha" {
		t.Fatal("a new name changes no measurement, so the run should stay")
	}
	s.clickRow("B3", false)
	s.Key(fyne.KeyDelete)
	s.Sees("20 birds, 6 days", "Left out “B3”", "EARLIER RUNS", "21 nodes, 30 pairs seen. With edit 1.")
	s.clickRow("B5", true)
	s.pick("Set “roost”…")
	s.Enter("west")
	s.Press("Run")
	second := work.Result()
	s.Press("About this run…")
	s.Sees("EDITS", "Left out “B3”.")
	s.Press("Close")

	path := s.path("ring.edgewise")
	work.Save(path, func() {})
	s.Settle()
	if err := os.Remove(s.path("ring.csv")); err != nil {
		t.Fatal(err)
	}
	s.open(path)
	s.Sees("With edits 1 to 3.", "Set “roost” to “west” for “B5”")
	work.RemoveEdit(1)
	s.Settle()
	if s.Sees("21 birds", "are back"); work.Result().LogLikelihood != first.LogLikelihood {
		t.Error("without the edit, the first run should be back")
	}
	s.Press("Undo")
	if work.ShowEarlier(0, 0); len(work.Edits()) != 1 || work.Project().Earlier[0].Result().LogLikelihood != second.LogLikelihood {
		t.Errorf("going back to the first run leaves the edits %v", work.Edits())
	}
	s.Press("Change…")
	s.Sees("21 birds, 6 days")
}

func TestRowsAreKeptAndTheEditsApplyToALongerFile(t *testing.T) {
	s := newSession(t)
	s.open(s.write("ring.csv", ring()+"b7,B9,2024-05-01\nStray,B9,2024-05-01\n"))
	s.Press("Use these data")
	for _, day := range []string{"2024-05-01", "2024-05-02"} {
		s.edit("Keep or Leave Out Rows…")
		s.clickRow(day, false)
		s.Press("Apply")
	}
	s.Sees("22 birds, 2 days", "Kept the rows whose “day” is “2024-05-01” or “2024-05-02”")
	s.edit("Merge Misspelt Names…")
	s.Press("Merge")
	s.edit("Keep or Leave Out Nodes…")
	uitest.All[*kit.Select[bool]](s.User)[0].SetSelected("Leave out")
	uitest.One[*kit.Entry](s.User).SetText("str")
	s.Press("Tick all")
	s.Sees("This keeps 20 of 21 nodes")
	s.Press("Apply")
	s.Sees("20 birds, 2 days", "Renamed “b7” to “B7”")

	s.edit("Read a Newer Version of the File…")
	s.Enter(s.write("longer.csv", ring()+"b7,B30,2024-05-02\nB1,B31,2024-05-09\n"))
	s.Press("Use these data")
	if s.Sees("21 birds, 2 days", `There is no node "Stray"`); slices.Contains(s.w.work.Data().Nodes, "b7") || len(s.w.work.Edits()) != 3 {
		t.Errorf("the edits are %v", s.w.work.Edits())
	}
	s.edit("Leave Out Nodes Seldom Seen…")
	s.Sees("This leaves out 1 of 21 nodes")
	s.Press("Apply")
	s.Sees("20 birds")
}

func TestAnExampleCanBeEditedFromItsPlainForm(t *testing.T) {
	s := newSession(t)
	s.Menu("File", "Open Example", "A friendship survey")
	work, before := s.w.work, s.w.work.Result()
	work.SetNext("Choose", func(next *result.Settings) { next.Effects = []string{"same(year)"} })
	s.edit("Keep or Leave Out Rows…")
	s.Sees("no rows")
	s.Press("OK")
	s.edit("Rename or Correct an Attribute…")
	entries := uitest.All[*kit.Entry](s.User)
	for _, entry := range entries {
		entry.SetText(map[string]string{"year": "form", "year 7": "year 8", "year 8": "year 7", "year 9": "year 8"}[entry.Text])
	}
	old := work.Data().Attributes[0].Values
	s.Press("Apply")
	now := work.Data().Attributes[0]
	for node, v := range now.Values {
		if (v == "year 7") != (old[node] == "year 8") || !strings.HasPrefix(v, "year ") {
			t.Fatalf("%s became %s", old[node], v)
		}
	}
	if now.Name != "form" || work.Project().Next.Effects[0] != "same(form)" || work.Result() != before {
		t.Errorf("the attribute is %s, and the effects %v", now.Name, work.Project().Next.Effects)
	}
}
