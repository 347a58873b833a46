package picker

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"

	"edgewise/app/internal/ui/grid"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/uitest"
)

func setUp(t *testing.T) (uitest.User, Request) {
	test.NewTempApp(t)
	w := test.NewTempWindow(t, kit.Column(0))
	w.Resize(fyne.NewSize(1000, 700))
	dir := t.TempDir()
	for _, name := range []string{"field/May.CSV", "field/june.csv", "field/notes.doc", ".hidden.csv"} {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte("kept"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return uitest.User{T: t, Window: w, Settle: func() {}}, Request{Folder: dir, Extensions: []string{".csv"}}
}

func TestSeveralFilesAreChosenByKeyboard(t *testing.T) {
	u, r := setUp(t)
	var got []string
	OpenMany(u.Window, r, func(paths []string) { got = paths })
	u.Lacks("hidden")
	u.Enter("nothing.csv")
	u.Sees("Cannot find")
	files := uitest.One[*grid.Grid](u)
	u.Window.Canvas().Focus(files)
	files.TypedRune('f')
	u.Key(fyne.KeyReturn)
	u.Lacks("notes.doc")
	u.Press("All files")
	u.Sees("notes.doc")
	u.Window.Canvas().Focus(files)
	u.Key(fyne.KeyDown)
	files.KeyDown(&fyne.KeyEvent{Name: desktop.KeyShiftLeft})
	u.Key(fyne.KeyDown)
	u.Key(fyne.KeyReturn)
	if want := []string{filepath.Join(r.Folder, "field", "june.csv"), filepath.Join(r.Folder, "field", "May.CSV")}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestSavingGivesAPathAndTouchesNoFile(t *testing.T) {
	u, r := setUp(t)
	var got string
	Save(u.Window, r, func(path string) { got = path })
	u.Enter("nowhere/new")
	u.Sees("There is no folder")
	u.Enter("field/june")
	u.Press("Replace")
	if text, _ := os.ReadFile(got); string(text) != "kept" || filepath.Base(got) != "june.csv" {
		t.Errorf("%q holds %q", got, text)
	}

	Save(u.Window, Request{Name: "v1.2", Extensions: r.Extensions}, func(path string) { got = path })
	u.Press("New folder")
	u.Enter("out")
	u.Press("Save")
	if _, err := os.Stat(got); err == nil || got != filepath.Join(r.Folder, "field", "out", "v1.2.csv") {
		t.Errorf("got %q, which gives %v", got, err)
	}
}
