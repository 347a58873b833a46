package pluginview

import (
	"context"
	"fmt"
	"path/filepath"

	"fyne.io/fyne/v2"

	"edgewise/app/internal/host"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/picker"
	"edgewise/app/internal/workspace/task"
)

// Choose asks in the main window for a plugin's file, and installs it.
func (v *View) Choose() { v.choose(v.main) }

// Install asks in the main window for consent to each file in turn, and installs it.
func (v *View) Install(paths ...string) { v.install(v.main, paths) }

func (v *View) choose(w fyne.Window) {
	picker.Open(w, picker.Request{Title: "Choose a plugin: a program, a Python file or a zip"}, func(path string) { v.install(w, []string{path}) })
}

func (v *View) abandon() {
	if stop := v.stop; stop != nil {
		v.stop = nil
		stop()
	}
}

// step does work in the background, behind a dialog that can cancel it. It calls
// done if the work succeeded, which it may have just before it was cancelled.
func step[T any](v *View, w fyne.Window, doing, failure string, work func(context.Context) (T, error), done func(value T, cancelled bool)) {
	v.abandon()
	ctx, cancel := context.WithCancel(context.Background())
	d := kit.NewDialog(w.Canvas(), doing, fyne.NewSize(420, 0), kit.Body("This usually takes a second or two."))
	v.stop = func() { cancel(); d.Close() }
	d.OnEscape = v.abandon
	d.Open(d.AddButton("Cancel", v.abandon))
	task.Go(v.tasks, func() (T, error) { return work(ctx) }, func(value T, err error) {
		cancelled := ctx.Err() != nil
		if !cancelled {
			v.abandon()
		}
		if err == nil {
			done(value, cancelled)
		} else if !cancelled {
			kit.Tell(w.Canvas(), failure, kit.Sentence(err.Error()))
		}
	})
}

// consent says what a plugin can do, and asks whether it may run.
func (v *View) consent(w fyne.Window, title, verb, source string, p host.Plugin, yes, no func()) {
	body := kit.Column(10, kit.Caution(kit.Body(host.Caution)), kit.Column(5, fact("File", source), fact("SHA-256", p.Checksum)),
		kit.Note("Nothing in it has run yet. If its files ever change, you will be asked again."))
	if p.Approved != "" {
		body.Objects[2] = kit.Body("Its files have changed since you allowed it. If you did not change them yourself, remove it.")
	}
	d := kit.NewDialog(w.Canvas(), title, fyne.NewSize(660, 0), body)
	v.stop = func() { d.Close(); no() }
	d.OnEscape = v.abandon
	cancel := d.AddButton("Cancel", v.abandon)
	d.AddButton(verb, func() { v.stop = nil; yes() }).Primary()
	d.Open(cancel)
}

func (v *View) install(w fyne.Window, paths []string) {
	if len(paths) == 0 {
		return
	}
	const failure = "The plugin was not installed"
	name := filepath.Base(paths[0])
	step(v, w, "Reading "+name, failure, func(ctx context.Context) (*host.Staged, error) {
		return host.Stage(ctx, paths[0])
	}, func(staged *host.Staged, cancelled bool) {
		if cancelled {
			staged.Discard()
			return
		}
		v.consent(w, "Install “"+name+"”?", "Install", staged.Source, staged.Plugin, func() {
			var installed host.Plugin
			step(v, w, "Installing "+name, failure, func(ctx context.Context) (message string, err error) {
				defer staged.Discard()
				var replaced *host.Plugin
				if installed, replaced, err = staged.Install(ctx); err != nil {
					return "", err
				}
				d := installed.Models[0]
				return fmt.Sprintf("%s Find “%s” under “%s”.", host.Announcement(installed, replaced), d.Title, kindWords[d.Kind]), nil
			}, func(message string, cancelled bool) {
				v.chosen = key{installed.Path, installed.Name}
				if v.announce(message); !cancelled {
					v.install(w, paths[1:])
				}
			})
		}, staged.Discard)
	})
}

func (v *View) enable(w fyne.Window, p host.Plugin) {
	const failure = "The plugin was not enabled"
	step(v, w, "Reading "+p.Name, failure, p.Examine, func(p host.Plugin, cancelled bool) {
		allow := func() {
			step(v, w, "Starting "+p.Name, failure, p.Enable, func(p host.Plugin, _ bool) {
				v.chosen = key{p.Path, p.Name}
				v.announce("Enabled " + p.Names() + ".")
			})
		}
		switch {
		case cancelled:
		case p.Checksum == p.Approved:
			allow()
		default:
			v.consent(w, "Allow “"+p.Name+"” to run?", "Allow", p.Path, p, allow, func() {})
		}
	})
}

func (v *View) disable(w fyne.Window, p host.Plugin) {
	step(v, w, "Disabling "+p.Name, "The plugin was not disabled", func(context.Context) (string, error) {
		return "Disabled " + p.Names() + ".", p.Disable()
	}, func(message string, _ bool) { v.announce(message) })
}

func (v *View) remove(w fyne.Window, p host.Plugin) {
	message := "This deletes Edgewise's copy of the plugin. Runs that were made with it keep all their results, but cannot be run again until it is installed again."
	kit.Confirm(w.Canvas(), "Remove “"+p.Names()+"”?", message, "Remove", func() {
		step(v, w, "Removing "+p.Name, "The plugin was not removed", func(context.Context) (string, error) {
			return "Removed " + p.Names() + ".", p.Remove()
		}, func(message string, _ bool) { v.announce(message) })
	})
}

func (v *View) check(w fyne.Window, e *entry) {
	step(v, w, "Checking "+e.model.Name+" on simulated studies", "The model could not be checked", func(ctx context.Context) (host.Report, error) {
		return host.Discover().Check(ctx, e.model)
	}, func(report host.Report, _ bool) {
		if v.reports[e.key()] = report; v.window != nil {
			v.open(e)
		}
	})
}
