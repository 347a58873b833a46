package workspace

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/examples"
	"edgewise/app/internal/export/resultdir"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/project"
	"edgewise/app/internal/result"
	"edgewise/app/internal/workspace/task"
)

type file struct {
	path string
	// saved is the serial of the step that needs no saving.
	saved int
	// opened counts the projects that the workspace has held.
	opened  int
	opening *task.Slot
	// saves holds the save that is under way, and those that wait for it.
	saves []func()
	// afterwards is called when they have all ended well.
	afterwards func()
}

// Path returns where the project is saved. It is empty if it never was.
func (w *Workspace) Path() string { return w.file.path }

// Sources lists the files that the project was imported from, which saving it may not replace.
func (w *Workspace) Sources() []string { return resultdir.Sources(w.Project(), w.file.path) }

// Inputs lists the files that no export may replace.
func (w *Workspace) Inputs() []string { return resultdir.Inputs(w.Project(), w.file.path) }

// Name returns what to call the project.
func (w *Workspace) Name() string {
	switch {
	case w.file.path != "":
		return filepath.Base(w.file.path)
	case w.Data() != nil:
		return w.Data().Name
	}
	return ""
}

// Stem returns a name, without an ending, for a file made from the project.
func (w *Workspace) Stem() string {
	name := w.Name()
	for range 2 { // as in .csv.gz
		if ending := filepath.Ext(name); ending == project.Extension || slices.Contains(importer.Extensions, strings.ToLower(ending)) {
			name = strings.TrimSuffix(name, ending)
		}
	}
	if name = strings.TrimSpace(strings.Map(fileRune, name)); name == "" {
		return "network"
	}
	return name
}

func fileRune(r rune) rune {
	if r < ' ' || strings.ContainsRune(`<>:"/\|?*`, r) {
		return '-'
	}
	return r
}

// Unsaved reports whether closing the project would lose work.
func (w *Workspace) Unsaved() bool { return w.Data() != nil && w.now.serial != w.file.saved }

// Saving reports whether a save is under way.
func (w *Workspace) Saving() bool { return len(w.file.saves) > 0 }

// AfterSaving has f called when the saves under way have ended, unless one fails.
func (w *Workspace) AfterSaving(f func()) { w.file.afterwards = f }

// replace puts another project in the workspace, with no history.
func (w *Workspace) replace(p *project.Project, path string, saved bool) {
	w.history.past, w.history.future = nil, nil
	s := step{project: *p, serial: w.history.serial()}
	w.file.opened++
	w.picture.viewport = p.View.Viewport
	if w.file.path = path; saved {
		w.file.saved = s.serial
	}
	w.setPresent(s)
}

// Close empties the workspace, whether or not its project is saved.
func (w *Workspace) Close() {
	w.file.opening.Cancel()
	w.replace(&project.Project{}, "", true)
}

// open makes a project in the background and then, if that went well, uses it.
func (w *Workspace) open(name string, load func() (*project.Project, error), use func(*project.Project)) {
	w.Say("Opening " + name + "…")
	await := w.models.await
	task.Replace(w.file.opening, func(context.Context) (*project.Project, error) {
		p, err := load()
		if catalog := await(); err == nil && p.Next.Network == "" {
			p.Next = firstSettings(p, catalog.Models())
		}
		return p, err
	}, func(p *project.Project, err error) {
		if w.Say(""); err != nil {
			w.OnError(name+" could not be opened", err)
			return
		}
		if w.models.catalog == nil {
			w.models.catalog = await()
		}
		use(p)
	})
}

// Open replaces the project with a saved one, and calls then if it could.
func (w *Workspace) Open(path string, then func()) {
	w.open(filepath.Base(path), func() (*project.Project, error) { return project.Load(path) }, func(p *project.Project) {
		w.replace(p, path, true)
		then()
	})
}

// OpenExample replaces the project with an example, which it fits at once.
func (w *Workspace) OpenExample(e examples.Example, then func()) {
	w.open(e.Title, func() (*project.Project, error) {
		ds, err := e.Load()
		p := project.New(ds)
		p.Next = e.Settings
		return p, err
	}, func(p *project.Project) {
		w.replace(p, "", true)
		then()
		w.fit(w.Settings(), func(res *result.Result) {
			if w.Unsaved() {
				w.AddRun(res)
			} else {
				w.amend(func(p *project.Project) { addRun(p, res) })
			}
		})
	})
}

// imported returns the project of data that were just read, without their source.
func imported(chosen importer.Options, found *importer.Outcome) *project.Project {
	p := project.New(found.Dataset)
	chosen.Exclude, chosen.Edits = nil, dataset.EditsOf(found.Dataset.Edits)
	p.Import = &project.Import{Chosen: chosen, Used: found.Options, Report: found.Report}
	p.Import.Chosen.Kept, p.Import.Used.Kept, p.Import.Used.Text = nil, nil, "" // a pasted table is kept once
	return p
}

// OpenData replaces the project with a new one of data that were just read.
func (w *Workspace) OpenData(chosen importer.Options, found *importer.Outcome, then func()) {
	w.open(found.Dataset.Name, func() (*project.Project, error) {
		p := imported(chosen, found)
		p.Source = importer.Keep(chosen)
		return p, nil
	}, func(p *project.Project) {
		w.replace(p, "", false)
		then()
	})
}

// Rereading returns the options from which the user can change how the data are read. They read the files as
// they are now, and the project's copy of any that is gone.
func (w *Workspace) Rereading() importer.Options {
	o := w.now.project.Import.Chosen
	o.Kept = w.now.project.Source.Lost()
	return o
}

// ChangeData gives the project its data read in another way, or from a newer file, as a step that Undo takes back. Runs that these
// would not give are kept among the earlier ones. If the measurements are of another kind, models are
// suggested anew, with the data model that wish names if it suits.
func (w *Workspace) ChangeData(chosen importer.Options, found *importer.Outcome, wish string, then func()) {
	now := w.Project()
	var holder *dataset.Dataset
	w.open(found.Dataset.Name, func() (*project.Project, error) {
		p := imported(chosen, found)
		p.Data, p.Source, p.Next.Data = p.Data.WithPairColumns(), importer.Keep(chosen), wish // a copy of its own
		if holder = runsThatSuit(now, p.Data); holder != nil {
			p.Data.Sides = holder.Sides // which the user may have named
		}
		return p, nil
	}, func(next *project.Project) {
		a, b := now.Data.Data, next.Data.Data
		alike := wish == "" && a.Directed == b.Directed && a.TwoMode() == b.TwoMode() && a.Reported == b.Reported && a.Unbounded == b.Unbounded &&
			len(a.Modes) == len(b.Modes) && len(a.Categories) == len(b.Categories)
		notice := w.adopt("Change data", next, holder, func(p *project.Project) {
			if !alike && holder != now.Data {
				p.Next = next.Next
			}
		})
		then()
		w.Say(notice)
	})
}

// Save writes the project in the background, and calls then if it could.
func (w *Workspace) Save(path string, then func()) {
	f, p, serial, opened := &w.file, w.Project(), w.now.serial, w.file.opened
	f.saves = append(f.saves, func() {
		task.Go(w.Tasks, func() (struct{}, error) { return struct{}{}, p.Save(path) }, func(_ struct{}, err error) {
			if f.saves = f.saves[1:]; len(f.saves) > 0 {
				f.saves[0]()
			}
			if w.notice = ""; err == nil && opened == f.opened {
				f.path, f.saved, w.notice = path, serial, "Saved to "+path
				w.backup.schedule(w)
			}
			if w.notify(File | Notice); err != nil {
				f.afterwards = nil
				w.OnError("The project was not saved", err)
				return
			}
			if then(); f.afterwards != nil && !w.Saving() {
				afterwards := f.afterwards
				f.afterwards = nil
				afterwards()
			}
		})
	})
	if len(f.saves) == 1 {
		f.saves[0]()
	}
	w.notice = "Saving…"
	w.notify(File | Notice)
}
