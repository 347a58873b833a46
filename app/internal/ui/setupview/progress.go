package setupview

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/look"
	"edgewise/app/internal/ui/surface"
	"edgewise/app/internal/workspace"
)

// progress is the Run button or, during a job, how far that has come.
type progress struct {
	content fyne.CanvasObject
	work    *workspace.Workspace

	run, cancel   *kit.Button
	obstacle      *kit.Text
	idle, busy    fyne.CanvasObject
	title, detail *kit.Text
	bar           *kit.Bar
	trace         *surface.Surface
	traceField    fyne.CanvasObject
}

func newProgress(work *workspace.Workspace) *progress {
	p := &progress{work: work, obstacle: kit.Complaint(), title: kit.Body("").Bold().Limit(1), detail: kit.Note("").Limit(1), bar: kit.NewBar(0)}
	p.run = kit.NewButton("Run", theme.MediaPlayIcon(), work.Run).Primary()
	p.cancel = kit.NewButton("Cancel", nil, work.Cancel)
	p.trace = surface.New(work.Tasks, fyne.NewSize(40, 48), p.planTrace)
	p.traceField = kit.Column(0, p.trace, kit.Note("Likelihood, step by step").Limit(1))
	p.idle = kit.Column(4, p.run, p.obstacle)
	p.busy = kit.Card(kit.Column(6, kit.Sides(p.title, p.cancel), p.bar, p.detail, p.traceField))
	p.content = kit.Column(0, p.idle, p.busy)
	return p
}

func (p *progress) update() {
	title, status := p.work.Job()
	c := kit.CanvasOf(p.run)
	focused := c != nil && (c.Focused() == p.run || c.Focused() == p.cancel)
	kit.SetVisible(p.idle, title == "")
	kit.SetVisible(p.busy, title != "")
	if title == "" {
		obstacle := p.work.Obstacle()
		kit.SetEnabled(p.run, obstacle == "")
		p.obstacle.Say(kit.Sentence(obstacle))
	}
	if focused {
		c.Focus(map[bool]fyne.Focusable{false: p.run, true: p.cancel}[title != ""])
	}
	if status.Detail == "" {
		status.Detail = "Getting ready"
	}
	p.title.SetText(title + "…")
	p.detail.SetText(status.Detail)
	p.bar.Set(status.Done)
	if kit.SetVisible(p.traceField, len(status.Trace) > 1); len(status.Trace) > 1 {
		p.trace.Redraw()
	}
}

func (p *progress) planTrace(width, height float64) surface.Plan {
	_, status := p.work.Job()
	trace, ink, ground := status.Trace, surface.Color(theme.ColorNamePrimary), surface.Color(look.Panel)
	if len(trace) < 2 {
		return nil
	}
	return func() *scene.Scene {
		low, high := slices.Min(trace), slices.Max(trace)
		line := scene.Path{Stroke: ink, Width: 1.6}
		for i, n := 0, min(len(trace), int(width)); i < n; i++ {
			along := float64(i) / float64(max(1, n-1))
			up := (trace[int(along*float64(len(trace)-1)+0.5)] - low) / max(high-low, 1e-12)
			line.Points = append(line.Points, scene.Point{X: 2 + along*(width-4), Y: height - 2 - up*(height-4)})
		}
		return &scene.Scene{Width: width, Height: height, Background: ground, Marks: []scene.Mark{line}}
	}
}
