package safefile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"
)

var names = []string{"a", "b", filepath.Join("best", "c")}

// renames is how many it takes to replace them all.
const renames = 6

func output(version string) (files []File) {
	for _, name := range names {
		files = append(files, File{name, text(version)})
	}
	return files
}

func must(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

// contents returns the text of every file under dir, hidden or not.
func contents(t *testing.T, dir string) map[string]string {
	t.Helper()
	all := map[string]string{}
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, d fs.DirEntry, err error) error {
		if err == nil && !d.IsDir() {
			content, _ := os.ReadFile(filepath.Join(dir, path)) // a link may lead nowhere
			all[filepath.FromSlash(path)] = string(content)
		}
		return err
	}))
	return all
}

// holds reports whether the folder has all of one version, and nothing else.
func holds(t *testing.T, dir, version string) bool {
	return maps.Equal(contents(t, dir), map[string]string{names[0]: version, names[1]: version, names[2]: version})
}

// intercept lets a function refuse each rename, by its number and its two paths.
func intercept(t *testing.T, before func(n int, from, to string) error) (restore func()) {
	usual, pause, n := rename, firstPause, 0
	firstPause, rename = 0, func(from, to string) error {
		n++
		if err := before(n, from, to); err != nil {
			return &os.LinkError{Op: "rename", Old: from, New: to, Err: err}
		}
		return usual(from, to)
	}
	restore = func() { rename, firstPause = usual, pause }
	t.Cleanup(restore)
	return restore
}

// refusing refuses the rename of that number however often it is tried.
func refusing(step int) func(int, string, string) error {
	var refused string
	return func(n int, from, to string) error {
		if n == step {
			refused = from + to
		}
		if from+to == refused {
			return fs.ErrPermission
		}
		return nil
	}
}

func TestARefusedRenameLeavesTheOldFolderAndNamesTheFile(t *testing.T) {
	for step, name := range []string{names[0], names[1], names[2], names[2], names[1], names[0]} {
		dir := t.TempDir()
		must(t, WriteFolder(dir, output("old")...))
		restore := intercept(t, refusing(step+1))
		err := WriteFolder(dir, output("new")...)
		if restore(); err == nil || !strings.Contains(err.Error(), filepath.Join(dir, name)+":") || !holds(t, dir, "old") {
			t.Errorf("step %d: %v, and the folder holds %v", step+1, err, contents(t, dir))
		}
	}
}

func TestARefusedRenameLeavesNoNewFolder(t *testing.T) {
	dir := t.TempDir()
	intercept(t, refusing(2))
	err := WriteFolder(filepath.Join(dir, "new", "out"), output("new")...)
	if left, _ := os.ReadDir(dir); err == nil || len(left) > 0 {
		t.Errorf("got %v, and %v is left", err, left)
	}
}

func TestABriefRefusalIsWaitedOut(t *testing.T) {
	dir := t.TempDir()
	must(t, WriteFolder(dir, output("old")...))
	intercept(t, func(n int, _, _ string) error {
		if n%3 != 0 {
			return fs.ErrPermission
		}
		return nil
	})
	if must(t, WriteFolder(dir, output("new")...)); !holds(t, dir, "new") {
		t.Error(contents(t, dir))
	}
}

func TestARollbackThatFailsIsRecoveredLater(t *testing.T) {
	dir := t.TempDir()
	must(t, WriteFolder(dir, output("old")...))
	restore := intercept(t, func(n int, _, _ string) error {
		if n >= renames {
			return fs.ErrPermission
		}
		return nil
	})
	if err := WriteFolder(dir, output("new")...); err == nil || !strings.Contains(err.Error(), "stay hidden") {
		t.Errorf("got %v", err)
	}
	if err := Recover(dir); err == nil || !strings.Contains(err.Error(), "cut short") {
		t.Errorf("got %v", err)
	}
	restore()
	if must(t, Recover(dir)); !holds(t, dir, "new") {
		t.Error(contents(t, dir))
	}
}

// TestDyingWriter is the other process of [killedAt].
func TestDyingWriter(t *testing.T) {
	var dies, refused int
	if _, err := fmt.Sscan(os.Getenv("EDGEWISE_TEST_STEPS"), &dies, &refused); err != nil {
		t.Skip("it runs only as another test's process")
	}
	refuse := refusing(refused)
	intercept(t, func(n int, from, to string) error {
		if n == dies {
			os.Exit(9)
		}
		return refuse(n, from, to)
	})
	_ = WriteFolder(os.Getenv("EDGEWISE_TEST_FOLDER"), output("new")...)
}

// killedAt has another process write the folder, and end abruptly before a rename.
func killedAt(t *testing.T, dir string, dies, refused int) {
	t.Helper()
	cmd := exec.Command(os.Args[0], "-test.run=^TestDyingWriter$")
	cmd.Env = append(os.Environ(), "EDGEWISE_TEST_FOLDER="+dir, fmt.Sprintf("EDGEWISE_TEST_STEPS=%d %d", dies, refused))
	if out, err := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != 9 {
		t.Fatalf("the writer did not reach rename %d: %v: %s", dies, err, out)
	}
}

func TestAKillAtAnyRenameMixesNothingAndIsRecovered(t *testing.T) {
	// The last rename is refused eight times, and five more roll back.
	for dies := 1; dies <= renames+7+5; dies++ {
		dir := filepath.Join(t.TempDir(), "out")
		must(t, WriteFolder(dir, output("old")...))
		killedAt(t, dir, dies, renames)
		left, versions := contents(t, dir), map[string]int{}
		for _, name := range names {
			versions[left[name]]++
		}
		if versions["old"] > 0 && versions["new"] > 0 || versions[""] > 0 && left[names[0]] != "" {
			t.Errorf("killed at %d, the folder holds %v", dies, left)
		}
		moved := dir + " moved"
		must(t, os.Rename(dir, moved), Recover(filepath.Join(moved, "best")), Recover(moved))
		if !holds(t, moved, "old") && !holds(t, moved, "new") {
			t.Errorf("killed at %d and recovered, the folder holds %v", dies, contents(t, moved))
		}
	}
}

func TestRecoveryKeepsAFileThatCameSince(t *testing.T) {
	for dies := 2; dies <= renames; dies++ {
		dir := t.TempDir()
		must(t, WriteFolder(dir, output("old")...))
		killedAt(t, dir, dies, 0)
		must(t, os.WriteFile(filepath.Join(dir, "a"), []byte("mine"), 0o666), Recover(dir))
		if got := contents(t, dir); got["a"] != "mine" {
			t.Errorf("killed at %d, the folder holds %v", dies, got)
		}
	}
}

func TestOnlyStaleFilesOfOursAreCleared(t *testing.T) {
	dir, yesterday := t.TempDir(), time.Now().Add(-24*time.Hour)
	killedAt(t, dir, 1, 0)
	kept := map[string]string{".edgewise-notes.tmp": "", ".edgewise-YOUNGYOUNG.tmp": "", "other.tmp": ""}
	for _, name := range []string{".edgewise-notes.tmp", ".edgewise-YOUNGYOUNG.tmp", "other.tmp", ".edgewise-STALESTALE.tmp"} {
		if must(t, os.WriteFile(filepath.Join(dir, name), nil, 0o666)); !strings.Contains(name, "YOUNG") {
			must(t, os.Chtimes(filepath.Join(dir, name), yesterday, yesterday))
		}
	}
	// A writer that is alive keeps its files, however old they are.
	must(t, Write(filepath.Join(dir, "slow"), func(w io.Writer) error {
		own, _ := filepath.Glob(filepath.Join(dir, ".edgewise-*.*.tmp"))
		for _, path := range own {
			_ = os.Chtimes(path, yesterday, yesterday)
		}
		return errors.Join(Write(filepath.Join(dir, "quick"), text("quick")), text("slow")(w))
	}))
	if kept["slow"], kept["quick"] = "slow", "quick"; !maps.Equal(contents(t, dir), kept) {
		t.Error(contents(t, dir))
	}
}

func TestWritersAtOnceLeaveOneOutput(t *testing.T) {
	dir := t.TempDir()
	for range 5 {
		var wg sync.WaitGroup
		errs := make([]error, 6)
		for i := range errs {
			wg.Go(func() { errs[i] = WriteFolder(dir, output(strconv.Itoa(i))...) })
		}
		wg.Wait()
		if must(t, errs...); !holds(t, dir, contents(t, dir)["a"]) {
			t.Fatal(contents(t, dir))
		}
	}
}

func TestALinkedFileStaysLinkedThroughAKill(t *testing.T) {
	dir, elsewhere := t.TempDir(), t.TempDir()
	if err := os.Symlink(filepath.Join(elsewhere, "real"), filepath.Join(dir, "a")); err != nil {
		t.Skip(err)
	}
	must(t, WriteFolder(dir, output("old")...))
	killedAt(t, dir, renames, 0)
	if must(t, Recover(dir)); !holds(t, dir, "new") || !maps.Equal(contents(t, elsewhere), map[string]string{"real": "new"}) {
		t.Error(contents(t, dir), contents(t, elsewhere))
	}
}
