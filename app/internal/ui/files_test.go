package ui

import (
	"bytes"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"github.com/BurntSushi/toml"

	"edgewise/app/internal/project"
	"edgewise/app/internal/ui/uitest"
)

func TestAProjectReopensAsItWasWithoutItsSource(t *testing.T) {
	s := fitted(t)
	s.Choose("Layout", "Circle")
	s.Menu("View", "Zoom In")
	before, at := s.w.work.Project(), s.place("B5")
	s.Menu("File", "Save")
	s.Key(fyne.KeyReturn)
	if title := s.Window.Title(); !strings.HasPrefix(title, "ring.edgewise – ") {
		t.Errorf("the title is %q", title)
	}
	if err := os.Remove(s.path("ring.csv")); err != nil {
		t.Fatal(err)
	}
	s.Menu("File", "Close Project")
	s.Press("ring.edgewise")
	after := s.w.work.Project()
	if s.Sees("About 21 ties", "6 days"); !reflect.DeepEqual(after.View, before.View) || !near(s.place("B5"), at) {
		t.Errorf("the view was %+v and is %+v", before.View.Viewport, after.View.Viewport)
	}
	s.Press("Run")
	if got, want := s.w.work.Result().LogLikelihood, before.Result().LogLikelihood; got != want {
		t.Errorf("the same run gives %v, and gave %v", got, want)
	}
}

func TestUnsavedWorkIsAskedAbout(t *testing.T) {
	s := fitted(t)
	closed := false
	s.Window.SetOnClosed(func() { closed = true })
	s.Menu("File", "Quit")
	s.Press("Cancel")
	s.Menu("File", "Quit")
	s.Press("Save")
	if s.Press("Cancel"); closed { // in the picker
		t.Fatal("the window closed with nothing saved")
	}
	s.Menu("File", "Quit")
	s.Press("Save")
	s.Enter("kept")
	if p, err := project.Load(s.path("kept.edgewise")); err != nil || len(p.Runs) != 1 || !closed {
		t.Errorf("closed %v, and the file gives %v", closed, err)
	}
}

func TestChoosingAFileToSaveOverDoesNotTouchIt(t *testing.T) {
	s := fitted(t)
	old := s.write("old.edgewise", "precious")
	s.Menu("File", "Save As…")
	s.Enter("old")
	s.Sees("Replace the file?")
	s.Press("Cancel")
	s.Press("Cancel")
	if text, _ := os.ReadFile(old); string(text) != "precious" {
		t.Errorf("the file holds %q", text)
	}
}

func TestNoDialogReplacesAnInput(t *testing.T) {
	s := fitted(t)
	for _, name := range []string{"link.edgewise", "link.png"} {
		if err := os.Link(s.path("ring.csv"), s.path(name)); err != nil {
			t.Fatal(err)
		}
	}
	refuses := func(name string) {
		t.Helper()
		s.Enter(name)
		s.Sees("cannot be replaced")
		s.Press("Cancel")
	}
	s.Menu("File", "Save As…")
	refuses("link")
	s.w.savePicture()
	refuses("link")
	s.Menu("File", "Export…")
	s.Press("Data")
	s.Press("Nodes")
	for _, name := range []string{"birds", "./ring.csv"} {
		s.Press("Save…")
		refuses(name)
	}
}

func TestAFailedSaveKeepsTheWindowOpen(t *testing.T) {
	s := fitted(t)
	s.Window.SetOnClosed(func() { t.Error("the window closed") })
	if err := os.Mkdir(s.path("taken.edgewise"), 0o777); err != nil {
		t.Fatal(err)
	}
	s.Menu("File", "Quit")
	s.Press("Save")
	s.Enter("taken")
	s.Press("Replace")
	if s.Sees("not saved", "taken.edgewise"); !s.w.work.Unsaved() {
		t.Error("the work counts as saved")
	}
	s.Window.SetOnClosed(nil)
}

func TestADamagedProjectIsRefusedAndTheOpenOneStays(t *testing.T) {
	s := fitted(t)
	s.Menu("File", "Save")
	s.Key(fyne.KeyReturn)
	whole, _ := os.ReadFile(s.path("ring.edgewise"))
	s.open(s.write("cut.edgewise", string(whole[:len(whole)/2])))
	s.Sees("cut.edgewise", "is damaged", "has not been changed")
	s.Press("OK")
	if s.Sees("About 21 ties"); s.w.work.Path() != s.path("ring.edgewise") {
		t.Errorf("Save would now write to %s", s.w.work.Path())
	}
}

func TestWorkComesBackAfterACrash(t *testing.T) {
	s := fitted(t)
	var kept []byte
	s.until("a copy with the run", func() bool {
		copies, _ := filepath.Glob(s.path("recovery/*/" + project.FileName))
		if len(copies) == 0 {
			return false
		}
		kept, _ = os.ReadFile(copies[0])
		p, err := project.Load(copies[0])
		return err == nil && len(p.Runs) == 1
	})
	if len(s.w.work.Left()) != 0 {
		t.Error("the work of an open window is offered for recovery")
	}
	// A crash leaves the copy behind, and frees its lock.
	dir := t.TempDir()
	if err := os.MkdirAll(filepath.Join(dir, "recovery", "window-1"), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(dir, "recovery", "window-1", project.FileName), kept, 0o666); err != nil {
		t.Fatal(err)
	}
	s = sessionIn(t, dir)
	s.Press("Restore")
	if s.Sees("About 21 ties"); !s.w.work.Unsaved() {
		t.Error("restored work counts as saved")
	}
	s.Menu("File", "Save")
	s.Enter(s.path("safe"))
	s.until("the copies to go", func() bool {
		copies, _ := filepath.Glob(s.path("recovery/*"))
		return len(copies) == 0
	})
}

func TestShortcutsWaitWhileADialogIsOpen(t *testing.T) {
	s := fitted(t)
	s.Press("Options…")
	s.Menu("Analysis", "Run")
	s.Menu("Edit", "Undo Run")
	if n := len(s.w.work.Project().Runs); n != 1 {
		t.Errorf("there are %d runs", n)
	}
}

func TestTheManualOpensAtEachPageThatTheMenuNames(t *testing.T) {
	s := newSession(t)
	for item, words := range map[string]string{"Manual": "Keyboard", "Keyboard Shortcuts": "Ctrl+R"} {
		s.Menu("Help", item)
		uitest.User{T: t, Window: s.w.manualWindow}.Sees(words)
	}
	for _, link := range helpPages {
		if !s.w.manual.Show(link.page) {
			t.Errorf("the manual has no page %s", link.page)
		}
	}
}

func TestWrongArgumentsAreRefusedBeforeAnyWindowOpens(t *testing.T) {
	t.Setenv("DISPLAY", ":0")
	for args, want := range map[string]string{
		"--example nonsense": "sightings", "--nodes people.csv": "needs a file", "a.csv --example survey": "not both",
		"--colour": "unknown flag", "a.edgewise --nodes b.csv": "its own data",
	} {
		var stderr bytes.Buffer
		code := Main(strings.Fields(args), &stderr, &stderr, nil, func() fyne.App { t.Fatal("a window opened"); return nil })
		if code != 2 || !strings.Contains(stderr.String(), want) {
			t.Errorf("%s: exit %d, %q", args, code, stderr.String())
		}
	}
}

func TestTheProgramAndItsPackageAgreeOnWhatItIs(t *testing.T) {
	var file struct {
		Details    struct{ Name, ID, Version, Icon string }
		Migrations map[string]bool
	}
	if _, err := toml.DecodeFile("../../../FyneApp.toml", &file); err != nil {
		t.Fatal(err)
	}
	icon, _ := os.ReadFile("../../../" + file.Details.Icon)
	if d, m := file.Details, Metadata; d.Name != m.Name || d.ID != m.ID || d.Version != m.Version ||
		!bytes.Equal(icon, m.Icon.Content()) || !reflect.DeepEqual(file.Migrations, m.Migrations) {
		t.Errorf("FyneApp.toml has %+v", file)
	}
}
