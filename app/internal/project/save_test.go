package project

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"
)

const saveVariable = "EDGEWISE_TEST_SAVE_FOREVER"

// saveForever makes the test's executable save a project over itself until it
// fails or is killed, with a line of output each time.
func saveForever() {
	path := os.Getenv(saveVariable)
	if path == "" {
		return
	}
	p, err := Load(path)
	for n := 0; err == nil && n < 100_000; n++ {
		fmt.Println("saving")
		p.Runs[0].Name = fmt.Sprint("save ", n)
		err = p.Save(path)
	}
	fmt.Println(err)
	os.Exit(1)
}

func saved(t *testing.T) (path string, content []byte) {
	_, content = sampleBytes(t)
	path = filepath.Join(t.TempDir(), "study.edgewise")
	if err := os.WriteFile(path, content, 0o666); err != nil {
		t.Fatal(err)
	}
	t.Setenv(saveVariable, path)
	return path, content
}

func TestAFullDiskLeavesTheOldFile(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("this test needs a shell with ulimit")
	}
	path, before := saved(t)
	// A limit on the size of files makes writes fail partway, as a full disk does.
	out, _ := exec.Command("sh", "-c", `ulimit -f 8 && exec "$0"`, os.Args[0]).Output()
	if !strings.Contains(string(out), "cannot write "+path) || !strings.Contains(string(out), "has room") {
		t.Errorf("saving said %q", out)
	}
	entries, _ := os.ReadDir(filepath.Dir(path))
	if after, _ := os.ReadFile(path); string(after) != string(before) || len(entries) != 1 {
		t.Errorf("the file changed, or the folder holds %v", entries)
	}
}

func TestAKillHalfwayLeavesAWholeFile(t *testing.T) {
	path, _ := saved(t)
	for round := range 8 {
		saver := exec.Command(os.Args[0])
		out, err := saver.StdoutPipe()
		if err == nil {
			err = saver.Start()
		}
		if err != nil {
			t.Fatal(err)
		}
		lines := bufio.NewScanner(out)
		for range 2 {
			if lines.Scan(); lines.Text() != "saving" {
				t.Fatalf("saving said %q", lines.Text())
			}
		}
		time.Sleep(time.Duration(round) * 700 * time.Microsecond)
		_ = saver.Process.Kill()
		_ = saver.Wait() // it was killed
		if p, err := Load(path); err != nil || !strings.HasPrefix(p.Runs[0].Name, "save ") {
			t.Fatalf("after kill %d: %v", round, err)
		}
	}
}
