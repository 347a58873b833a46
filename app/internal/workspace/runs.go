package workspace

import (
	"context"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"sync"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/dataset"
	"edgewise/app/internal/project"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/app/internal/wording"
)

// Run fits the chosen models, and keeps the result as a new run.
func (w *Workspace) Run() {
	switch s := w.Settings(); {
	case w.Obstacle() != "":
	case s.Network == result.Auto:
		w.choose(s)
	default:
		w.fit(s, w.AddRun)
	}
}

func (w *Workspace) fit(settings result.Settings, done func(*result.Result)) {
	ds, catalog := w.Data(), w.Catalog()
	w.Start("Fitting", func(ctx context.Context, report func(Status)) (func(), error) {
		res, err := analysis.Run(ctx, catalog, ds, settings, FitProgress(report))
		return func() { done(res) }, err
	})
}

// FitProgress turns the progress of a fit into a job's status.
func FitProgress(report func(Status)) func(analysis.Progress) {
	var mu sync.Mutex
	traces := map[int][]float64{}
	var longest []float64
	return func(p analysis.Progress) {
		mu.Lock()
		defer mu.Unlock()
		if !math.IsNaN(p.Objective) && !math.IsInf(p.Objective, 0) {
			traces[p.Start] = append(traces[p.Start], p.Objective)
		}
		if trace := traces[p.Start]; len(trace) > len(longest) || len(trace) > 1 && trace[len(trace)-1] > longest[len(longest)-1] {
			longest = trace
		}
		report(Status{
			Done:   float64(p.Finished) / float64(max(1, p.Starts)),
			Detail: fmt.Sprintf("%d of %s done, step %d", p.Finished, prose.Of(p.Starts, "start"), p.Iteration),
			Trace:  longest,
		})
	}
}

// AddRun keeps a result of the present data as a run, and shows it.
func (w *Workspace) AddRun(res *result.Result) {
	w.edit("Run", func(p *project.Project) { addRun(p, res) })
}

// AdoptRun is [Workspace.AddRun] for a result whose models were not the chosen
// ones: the settings for the next run become its own.
func (w *Workspace) AdoptRun(res *result.Result) {
	w.edit("Run", func(p *project.Project) { adoptRun(p, res) })
}

func adoptRun(p *project.Project, res *result.Result) {
	addRun(p, res)
	before := p.Next
	if p.Next = res.Settings; p.Next.Groups == "" && p.Next.Communities == "" {
		p.Next.Groups, p.Next.Communities = before.Groups, before.Communities // for a later model with groups
	}
}

func addRun(p *project.Project, res *result.Result) {
	// Places that came from the raw sightings give way, unless the user moved a node.
	if l := p.View.Layout; len(p.Runs) == 0 && l != nil && l.Held == nil {
		p.View.Layout = nil
	}
	p.Runs, p.Current = append(p.Runs, project.Run{Name: project.NameRun(p.Runs, res), Result: res}), len(p.Runs)
}

// Improvement works out a fuller copy of a result, in the background.
type Improvement func(ctx context.Context, ds *dataset.Dataset, res *result.Result, progress func(done, total int)) (*result.Result, error)

// Improve starts a job that replaces the result that is shown with a fuller
// one, as a step that Undo takes back.
func (w *Workspace) Improve(title string, improve Improvement) {
	ds, res := w.Data(), w.Result()
	if res == nil {
		return
	}
	w.Start(title, func(ctx context.Context, report func(Status)) (func(), error) {
		fuller, err := improve(ctx, ds, res, func(done, total int) {
			report(Status{Done: float64(done) / float64(max(1, total)), Detail: wording.Number(float64(done)) + " of " + wording.Number(float64(total))})
		})
		return func() {
			w.edit(title, func(p *project.Project) {
				if i := slices.IndexFunc(p.Runs, func(r project.Run) bool { return r.Result == res }); i >= 0 {
					p.Runs[i].Result = fuller
				}
			})
		}, err
	})
}

// AddStatistics estimates statistics of the network from so many sampled networks.
func (w *Workspace) AddStatistics(names []string, samples int) {
	w.Improve("Network statistics", func(ctx context.Context, ds *dataset.Dataset, res *result.Result, progress func(int, int)) (*result.Result, error) {
		return analysis.AddStatistics(ctx, ds, res, names, samples, progress)
	})
}

// ShowRun shows another run. The settings follow it, unless the user has
// changed them since the run that was shown.
func (w *Workspace) ShowRun(i int) {
	if i < 0 || i >= len(w.now.project.Runs) {
		return
	}
	untouched := reflect.DeepEqual(w.Settings(), w.effective(w.Result().Settings))
	w.amend(func(p *project.Project) {
		if p.Current = i; untouched {
			p.Next = p.Result().Settings
		}
	})
}

// RenameRun gives a run another name, unless that is blank.
func (w *Workspace) RenameRun(i int, name string) {
	if name = strings.TrimSpace(name); name != "" && i < len(w.now.project.Runs) {
		w.edit("Rename run", func(p *project.Project) { p.Runs[i].Name = name })
	}
}

// RemoveRun removes a run.
func (w *Workspace) RemoveRun(i int) {
	if i >= len(w.now.project.Runs) {
		return
	}
	name := w.now.project.Runs[i].Name
	w.edit("Remove run", func(p *project.Project) {
		if p.Runs = slices.Delete(p.Runs, i, i+1); p.Current >= i {
			p.Current = max(0, p.Current-1)
		}
	})
	w.Say("Removed “" + name + "”. Undo, in the Edit menu, brings it back.")
}
