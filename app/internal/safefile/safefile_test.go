package safefile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func text(s string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, s)
		return err
	}
}

var errFull = errors.New("disk full")

func failing(w io.Writer) error {
	return errors.Join(text("half")(w), errFull)
}

func TestOneFailureLeavesEveryFileAsItWas(t *testing.T) {
	dir := t.TempDir()
	if err := WriteFolder(dir, File{"a", text("old a")}, File{"b", text("old b")}); err != nil {
		t.Fatal(err)
	}
	if err := WriteFolder(dir, File{"a", text("new a")}, File{"b", failing}); !errors.Is(err, errFull) {
		t.Fatalf("got %v, want the writer's error", err)
	}
	entries, _ := os.ReadDir(dir)
	if len(entries) != 2 {
		t.Errorf("the folder holds %v", entries)
	}
	for _, name := range []string{"a", "b"} {
		if got, _ := os.ReadFile(filepath.Join(dir, name)); string(got) != "old "+name {
			t.Errorf("%s holds %q", name, got)
		}
	}
}

func TestFailureRemovesTheNewFolder(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "out")
	if err := WriteFolder(dir, File{"a", failing}); err == nil {
		t.Fatal("no error")
	}
	if _, err := os.Stat(dir); err == nil {
		t.Error("the folder is still there")
	}
}

func TestErrorNamesTheTargetAndNotTheDraft(t *testing.T) {
	path := filepath.Join(t.TempDir(), "missing", "figure.png")
	err := Write(path, text("x"))
	if err == nil || !strings.Contains(err.Error(), path) || strings.Contains(err.Error(), ".tmp") {
		t.Errorf("got %v", err)
	}
}
