//go:build linux

package main

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/examples"
	"edgewise/app/internal/host"
	"edgewise/app/internal/project"
	"edgewise/app/internal/sharedtest"
)

// asProgram makes the test's executable act as the program itself.
const asProgram = "EDGEWISE_TEST_AS_PROGRAM"

// patience is how long any step may take on a machine that is busy with other things.
const patience = 2 * time.Minute

func TestMain(m *testing.M) {
	host.ServeIfPlugin()
	if os.Getenv(asProgram) != "" {
		main()
	}
	os.Exit(m.Run())
}

// desk is a virtual screen, a home folder, and the program if it is running.
type desk struct {
	*testing.T
	home    string
	env     []string
	program *exec.Cmd
	log     bytes.Buffer
	ended   chan error
}

func newDesk(t *testing.T) *desk {
	for _, tool := range []string{"Xvfb", "xdotool"} {
		if _, err := exec.LookPath(tool); err != nil {
			sharedtest.Missing(t, "the program "+tool)
		}
	}
	screen := exec.Command("Xvfb", "-displayfd", "1", "-screen", "0", "1280x720x24", "-nolisten", "tcp", "-noreset")
	out, err := screen.StdoutPipe()
	if err == nil {
		err = screen.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		_ = screen.Process.Signal(os.Interrupt) // it may have ended
		_ = screen.Wait()
	})
	display, err := bufio.NewReader(out).ReadString('\n')
	if err != nil {
		t.Fatalf("Xvfb did not start: %v", err)
	}
	d := &desk{T: t, home: t.TempDir()}
	d.env = append(os.Environ(), asProgram+"=1", "DISPLAY=:"+strings.TrimSpace(display), "WAYLAND_DISPLAY=", "FYNE_SCALE=1",
		"HOME="+d.home, "XDG_CONFIG_HOME="+d.home, "XDG_CACHE_HOME="+d.home, host.HomeVariable+"="+d.home, "MESA_SHADER_CACHE_DISABLE=true")
	t.Cleanup(d.kill)
	return d
}

func (d *desk) xdotool(args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	cmd := exec.CommandContext(ctx, "xdotool", args...)
	cmd.Env = d.env
	out, err := cmd.Output()
	return strings.TrimSpace(string(out)), err
}

func (d *desk) do(args ...string) {
	d.Helper()
	if _, err := d.xdotool(args...); err != nil {
		d.Fatalf("xdotool %q: %v", args, err)
	}
}

func (d *desk) title() string {
	title, _ := d.xdotool("search", "--onlyvisible", "--name", "Edgewise$", "getwindowname") // none yet, if it fails
	return title
}

func (d *desk) await(what string, condition func() bool) {
	d.Helper()
	for deadline := time.Now().Add(patience); !condition(); time.Sleep(50 * time.Millisecond) {
		if len(d.ended) > 0 || time.Now().After(deadline) {
			title := d.title()
			d.kill()
			d.Fatalf("waited in vain for %s; the title is %q, and the program said:\n%s", what, title, &d.log)
		}
	}
}

func (d *desk) awaitTitle(start string) {
	d.Helper()
	d.await("the title "+start, func() bool { return strings.HasPrefix(d.title(), start) })
}

func (d *desk) start(args ...string) {
	d.Helper()
	self, err := os.Executable()
	if err != nil {
		d.Fatal(err)
	}
	program, ended := exec.Command(self, args...), make(chan error, 1)
	program.Env, program.Dir, program.Stderr = d.env, d.home, &d.log
	if err := program.Start(); err != nil {
		d.Fatal(err)
	}
	go func() { ended <- program.Wait() }()
	d.program, d.ended = program, ended
	d.await("the window", func() bool { return d.title() != "" })
	d.do("mousemove", "600", "710") // with no window manager, keys go where the pointer is
}

func (d *desk) kill() {
	if d.program != nil {
		_ = d.program.Process.Kill() // it may have ended
		d.Log("killed:", <-d.ended)
		d.program = nil
	}
}

func (d *desk) quit() {
	d.Helper()
	d.do("key", "ctrl+q")
	select {
	case err := <-d.ended:
		if d.program = nil; err != nil || strings.Contains(d.log.String(), "Error in Fyne call thread") {
			d.Fatalf("the program ended with %v, and said:\n%s", err, &d.log)
		}
	case <-time.After(patience):
		d.Fatalf("the program did not quit; the title is %q", d.title())
	}
}

// name types a name into the file picker that a shortcut opens.
func (d *desk) name(shortcut, name string) {
	d.do("key", shortcut)
	d.do("type", name)
	d.do("key", "Return")
}

func (d *desk) runsIn(pattern string) []project.Run {
	files, _ := filepath.Glob(filepath.Join(d.home, pattern))
	for _, file := range files {
		if p, err := project.Load(file); err == nil {
			return p.Runs
		}
	}
	return nil
}

func TestOpenRunSaveQuitReopenCrashAndRestoreInARealWindow(t *testing.T) {
	d := newDesk(t)
	ds, err := examples.All()[0].Load()
	if err == nil {
		err = dataset.WritePlain(d.home, ds)
	}
	if err != nil {
		t.Fatal(err)
	}

	d.start()
	d.name("ctrl+o", "observations.csv")
	d.awaitTitle("Import")
	d.do("key", "Return")
	d.await("the data", func() bool { return strings.Contains(d.title(), "* – Edgewise") })
	d.do("key", "ctrl+r")
	// A quick fit comes first, and then gives way to the chosen one.
	var runs []project.Run
	d.await("the chosen run", func() bool {
		runs = d.runsIn("recovery/*/*.edgewise")
		return len(runs) == 1 && runs[0].Result.Trust.Comparison != nil
	})
	run := runs[0].Name
	d.name("ctrl+s", "study")
	d.awaitTitle("study.edgewise – " + run)
	d.quit()
	if runs, left := len(d.runsIn("study.edgewise")), len(d.runsIn("recovery/*/*.edgewise")); runs != 1 || left != 0 {
		t.Fatalf("the project has %d runs, and a copy with %d was left", runs, left)
	}

	if err := os.Remove(filepath.Join(d.home, "observations.csv")); err != nil {
		t.Fatal(err)
	}
	d.start("study.edgewise")
	d.awaitTitle("study.edgewise – " + run)
	d.do("key", "ctrl+r")
	d.await("a copy of the second run", func() bool {
		runs = d.runsIn("recovery/*/*.edgewise")
		return len(runs) == 2 && runs[1].Name == run+" (2)"
	})
	d.kill()

	d.start("study.edgewise")
	d.do("key", "Return") // Restore
	d.awaitTitle(fmt.Sprintf("study.edgewise* – %s (2)", run))
	d.name("ctrl+p", "picture")
	var picture []byte
	d.await("the picture", func() bool {
		picture, err = os.ReadFile(filepath.Join(d.home, "picture.png"))
		return err == nil
	})
	// A blank picture of this size takes about 10 kB.
	if _, err := png.Decode(bytes.NewReader(picture)); err != nil || len(picture) < 100_000 {
		t.Errorf("the picture has %d bytes, and reading it gives %v", len(picture), err)
	}
	d.do("key", "ctrl+s")
	d.awaitTitle("study.edgewise – ")
	d.quit()
	if runs := len(d.runsIn("study.edgewise")); runs != 2 {
		t.Errorf("the project has %d runs", runs)
	}
}
