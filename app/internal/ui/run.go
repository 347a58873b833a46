package ui

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"

	"fyne.io/fyne/v2"
	"github.com/spf13/cobra"

	"edgewise/app/internal/examples"
	"edgewise/app/internal/host"
	"edgewise/app/internal/project"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/version"
	"edgewise/docs"
	"edgewise/icons"
)

// Metadata describes the program to Fyne, as FyneApp.toml does to its packager.
var Metadata = fyne.AppMetadata{
	ID: "org.edgewise.desktop", Name: Name, Version: version.Number, Build: 1, Icon: icons.App(), Migrations: map[string]bool{"fyneDo": true},
}

// Main runs the program with its arguments, and returns its exit code: 2 for
// wrong usage, and 1 if there is no screen. newApp is called once both are ruled out.
func Main(args []string, stdout, stderr io.Writer, workArea func() (width, height int), newApp func() fyne.App) (code int) {
	var nodes, example string
	cmd := &cobra.Command{
		Use: "edgewise [FILE...]", Version: Metadata.Version, Args: cobra.ArbitraryArgs, SilenceUsage: true, SilenceErrors: true,
		Long: tagline + "\n\nFILE holds data, or is a project or a results folder. edgewise-cli does the same analyses without a window.",
		RunE: func(_ *cobra.Command, files []string) error {
			open, err := opener(files, nodes, example)
			if err != nil {
				return err
			}
			if !hasScreen() {
				code = 1
				return errors.New("there is no display to open a window on; use edgewise-cli here")
			}
			show(newApp(), workArea, open)
			return nil
		},
	}
	cobra.MousetrapHelpText = "" // on Windows, cobra would refuse to start from an icon
	cmd.Flags().StringVar(&nodes, "nodes", "", "`FILE` or sheet with all nodes and their attributes")
	cmd.Flags().StringVar(&example, "example", "", "open the simulated example of this `NAME`")
	cmd.SetArgs(append([]string{}, args...))
	cmd.SetOut(stdout)
	if err := cmd.Execute(); err != nil {
		_, _ = fmt.Fprintln(stderr, "edgewise:", err) // there is nowhere else to say it
		if code == 0 {
			code = 2
		}
	}
	return code
}

// opener returns what the arguments ask of a new window, or nil if nothing.
func opener(files []string, nodes, example string) (func(*Window), error) {
	switch {
	case example != "" && len(files) > 0:
		return nil, errors.New("give a file or --example, not both")
	case nodes != "" && len(files) == 0:
		return nil, errors.New("--nodes needs a file of data beside it")
	case example != "":
		e, err := examples.Find(example)
		return func(w *Window) { w.OpenExample(e) }, err
	case len(files) == 0:
		return nil, nil
	}
	if _, isProject := project.At(files[0]); isProject && (nodes != "" || len(files) > 1) {
		return nil, errors.New("a project holds its own data; give it alone")
	}
	return func(w *Window) { w.Open(files, nodes) }, nil
}

func hasScreen() bool {
	return runtime.GOOS == "windows" || runtime.GOOS == "darwin" || os.Getenv("DISPLAY")+os.Getenv("WAYLAND_DISPLAY") != ""
}

func show(app fyne.App, workArea func() (int, int), open func(*Window)) {
	folder := app.Storage().RootURI().Path()
	if plugins, err := host.Folder(); err == nil {
		folder = filepath.Dir(plugins)
	}
	w := New(app, fyne.Do, filepath.Join(folder, "recovery"), docs.Pages)
	app.Lifecycle().SetOnStarted(func() {
		if w.shrinkTo(workArea()); open != nil {
			w.begin(open)
		}
	})
	w.window.ShowAndRun()
}

// shrinkTo makes the window no larger than the screen.
func (w *Window) shrinkTo(width, height int) {
	// Window managers on Linux make room for the frame themselves.
	if runtime.GOOS != "linux" {
		width, height = width-16, height-48
	}
	scale, size := w.canvas().Scale(), w.canvas().Size()
	if room := fyne.NewSize(float32(width)/scale, float32(height)/scale); width > 0 && size.Min(room) != size {
		w.window.Resize(size.Min(room))
		w.window.CenterOnScreen()
	}
}

// begin opens what the program was started with, after offering any work that a crash left.
func (w *Window) begin(open func(*Window)) {
	left := w.work.Left()
	if len(left) == 0 {
		open(w)
		return
	}
	d := kit.NewDialog(w.canvas(), "Restore your unsaved work?", fyne.NewSize(480, 0),
		kit.Body(describeLeft(left[0])+" If you do not restore it now, the start screen will offer it again."))
	later := d.AddButton("Not now", func() { open(w) })
	d.OnEscape = later.OnTapped
	d.Open(d.AddButton("Restore", func() { w.recover(left[0]) }).Primary())
}
