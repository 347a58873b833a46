// Package trustview holds the Fit and Compare views, which say how far a result
// can be relied on, and the jobs that their buttons start.
package trustview

import (
	"context"
	"fmt"
	"time"

	"fyne.io/fyne/v2"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/dataset"
	"edgewise/app/internal/result"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/workspace"
)

// CheckFit checks the run that is shown against simulated studies.
func CheckFit(work *workspace.Workspace) {
	catalog := work.Catalog()
	work.Improve("Checking the fit", func(ctx context.Context, ds *dataset.Dataset, res *result.Result, progress func(int, int)) (*result.Result, error) {
		return analysis.CheckFit(ctx, catalog, ds, res, progress)
	})
}

// Bootstrap gives the run that is shown intervals from simulated studies.
func Bootstrap(work *workspace.Workspace) {
	catalog := work.Catalog()
	work.Improve("Bootstrap", func(ctx context.Context, ds *dataset.Dataset, res *result.Result, progress func(int, int)) (*result.Result, error) {
		return analysis.Bootstrap(ctx, catalog, ds, res, max(analysis.DefaultReplicates, res.Trust.Replicates), progress)
	})
}

// CompareModels ranks all models that suit the data, and keeps the winner as a run.
func CompareModels(work *workspace.Workspace) {
	ds, catalog, settings := work.Data(), work.Catalog(), work.Settings()
	work.Start("Comparing models", func(ctx context.Context, report func(workspace.Status)) (func(), error) {
		start := time.Now()
		best, err := analysis.Compare(ctx, catalog, ds, settings, workspace.RaceProgress(func(s workspace.Status) {
			s.Detail += timeLeft(time.Since(start), s.Done)
			report(s)
		}))
		return func() {
			work.AdoptRun(best)
			work.Say("The winner of the comparison is shown, and its models are now the chosen ones.")
		}, err
	})
}

// timeLeft is a clause on how long the rest will take at the pace so far. It is
// empty while it is too early to tell.
func timeLeft(spent time.Duration, done float64) string {
	if spent < 3*time.Second || done < 0.01 {
		return ""
	}
	switch minutes := spent.Minutes() * (1 - done) / done; {
	case minutes < 0.75:
		return ", under a minute left"
	case minutes < 120:
		return fmt.Sprintf(", roughly %.0f min left", minutes)
	default:
		return fmt.Sprintf(", roughly %.0f hours left", minutes/60)
	}
}

// Ready reports whether a job can start.
func Ready(work *workspace.Workspace) bool { return work.Catalog() != nil && !work.Busy() }

// CanBootstrap reports whether a bootstrap can start, and would add to the run that is shown.
func CanBootstrap(work *workspace.Workspace) bool {
	return Ready(work) && work.Result() != nil && !work.Result().Sampled()
}

// toolbar shows a view's buttons or, during a job, its progress and Cancel.
type toolbar struct {
	content, column *fyne.Container
	work            *workspace.Workspace
	buttons         []*kit.Button
	cancel          *kit.Button
	idle, busy      fyne.CanvasObject
	status          *kit.Text
	bar             *kit.Bar
}

func newToolbar(work *workspace.Workspace, buttons ...*kit.Button) *toolbar {
	t := &toolbar{work: work, buttons: buttons, status: kit.Note("").Limit(1), bar: kit.NewBar(0), cancel: kit.NewButton("Cancel", nil, work.Cancel)}
	row := kit.Flow(8)
	for _, button := range buttons {
		row.Add(button)
	}
	t.idle, t.busy = row, kit.Sides(kit.Inset(4, 0, kit.Middle(kit.Column(3, t.status, t.bar))), t.cancel)
	t.column = kit.Column(4, t.idle, t.busy)
	t.content = kit.Inset(10, 6, t.column)
	return t
}

func (t *toolbar) update(c workspace.Change) {
	if !c.Has(workspace.Jobs | workspace.Progress | workspace.Models) {
		return
	}
	title, status := t.work.Job()
	canvas, focused := kit.CanvasOf(t.content), false
	for _, button := range append([]*kit.Button{t.cancel}, t.buttons...) {
		focused = focused || canvas != nil && canvas.Focused() == button
	}
	for _, button := range t.buttons {
		kit.SetEnabled(button, Ready(t.work))
	}
	kit.SetVisible(t.idle, title == "")
	kit.SetVisible(t.busy, title != "")
	t.status.SetText(title + "… " + status.Detail)
	t.bar.Set(status.Done)
	if !c.Has(workspace.Jobs) {
		return
	}
	if t.content.Refresh(); focused {
		canvas.Focus(map[bool]fyne.Focusable{false: t.buttons[0], true: t.cancel}[title != ""])
	}
}
