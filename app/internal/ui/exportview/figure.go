package exportview

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"fyne.io/fyne/v2"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/export"
	"edgewise/app/internal/figure"
	"edgewise/app/internal/figure/gallery"
	"edgewise/app/internal/figure/layout"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/project"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/workspace/task"
)

// figurePane chooses a figure and its page, beside a preview of the very scene that is saved.
type figurePane struct {
	*dialog
	*figureControls
	root    fyne.CanvasObject
	preview *preview
	drawing *task.Slot
	cache   *cache

	kind      string
	parameter string
	other     int
	style     figure.Style
	cropped   bool
	// drawn is nil while the figure is being drawn, or cannot be.
	drawn *scene.Scene
}

func newFigurePane(d *dialog) *figurePane {
	p := d.Project
	f := &figurePane{
		dialog: d, preview: newPreview(d.Tasks), drawing: d.Tasks.Slot(), cache: &cache{project: p, graphs: map[cacheKey]*figure.Graph{}},
		kind: d.firstKind(), parameter: d.Parameter, other: (p.Current + 1) % max(1, len(p.Runs)), style: p.View.Style, cropped: true,
	}
	f.figureControls = newFigureControls(f)
	f.root = beside(f.column, f.preview.content)
	return f
}

// firstKind returns the chart in view if it can be drawn, and otherwise the picture.
func (s Source) firstKind() string {
	if k, err := gallery.Find(s.Chart); k.OfParts && s.Project.Parts != nil {
		return k.Name
	} else if s.Project.Result() == nil {
		return "parts"
	} else if err == nil {
		run := &figure.Graph{Data: s.Project.Data, Result: s.Project.Runs[runFor(s.Project, k.Name)].Result}
		if k.Unavailable(gallery.Request{Graph: run}) == "" {
			return k.Name
		}
	}
	return cmp.Or(s.Kind, gallery.Kinds[0].Name)
}

// runFor returns the run to draw: the current one, but for a ranking the latest
// that has one, as in the Compare tab.
func runFor(p *project.Project, kind string) int {
	for i, run := range slices.Backward(p.Runs) {
		if kind == "ranking" && run.Result.Trust.Comparison != nil {
			return i
		}
	}
	return p.Current
}

func (f *figurePane) content() fyne.CanvasObject { return f.root }

func (f *figurePane) file() (string, []string) { return f.kind, first(f.format, export.FigureFormats) }

func (f *figurePane) job() job {
	drawn, dpi := f.drawn, f.page.DPI
	if drawn == nil {
		return nil
	}
	return func(_ context.Context, path string, _ func(float64)) ([]string, error) {
		return nil, export.Figure(path, drawn, dpi)
	}
}

func (f *figurePane) stop() {
	f.drawing.Cancel()
	f.preview.painting.Cancel()
}

// canCrop says that the figure is the picture on the screen, and that is zoomed or moved.
func (f *figurePane) canCrop() bool { return f.kind == f.Kind && f.Viewport != figure.Viewport{} }

// outcome is a drawn figure, with the page that it took.
type outcome struct {
	scene *scene.Scene
	page  export.Page
}

func (f *figurePane) redraw() {
	f.drawn = nil
	f.showControls()
	f.update()
	if fault := f.form.fault(func(label string) bool { return label != resolutionLabel || f.format == ".png" }); fault != "" {
		f.stop()
		f.preview.refuse(fault)
		return
	}
	r := gallery.Request{Kind: f.kind, Parameter: f.parameter, Style: f.style, Parts: f.Project.Compared()}
	if runs := f.Project.Runs; len(runs) > 0 {
		r.Name, r.OtherName = runs[f.Project.Current].Name, runs[f.other].Name
	}
	if r.Style.Theme = figure.Light; f.greyscale {
		r.Style.Theme = figure.Greyscale
	}
	page, other, sides, aspect := f.page, f.other, f.sides, 0.0
	if f.canCrop() && f.cropped {
		r.Viewport, aspect = f.Viewport, f.Aspect
	}
	f.preview.wait()
	task.Replace(f.drawing, func(ctx context.Context) (o outcome, err error) {
		kind, err := f.cache.fill(ctx, &r, other, sides)
		if err != nil {
			return o, err
		}
		page.Width = cmp.Or(page.Width, export.DefaultPage(kind.Wide(r)).Width)
		if page.Height == 0 && aspect > 0 {
			page.Height = max(30, aspect*page.Width)
		}
		if err := page.Check(); err != nil {
			return o, err
		}
		drawn, err := page.Draw(ctx, r)
		return outcome{drawn, page}, err
	}, func(o outcome, err error) {
		if err != nil {
			f.preview.refuse(kit.Sentence(err.Error()))
			return
		}
		f.drawn = o.scene
		size := fmt.Sprintf("%.0f × %.0f mm", o.page.Width, o.scene.Height/export.PointsPerMM)
		if f.format == ".png" {
			size += fmt.Sprintf(", %.0f × %.0f pixels", o.scene.Width*page.DPI/72, o.scene.Height*page.DPI/72)
		}
		f.preview.show(o.scene, size)
		f.update()
	})
}

// cache keeps what takes long to make and does not depend on the page. It is
// used in the background.
type cache struct {
	sync.Mutex
	project *project.Project
	graphs  map[cacheKey]*figure.Graph
	layout  *layout.Layout
}

type cacheKey struct {
	run   int
	sides [2]string
}

// fill gives a request its runs and its layout.
func (s *cache) fill(ctx context.Context, r *gallery.Request, other int, sides [2]string) (kind gallery.Kind, err error) {
	s.Lock()
	defer s.Unlock()
	p := s.project
	graph := func(run int) *figure.Graph {
		key := cacheKey{run, sides}
		if s.graphs[key] == nil {
			if len(s.graphs) > 4 {
				clear(s.graphs)
			}
			s.graphs[key] = figure.NewGraph(withSides(p.Data, sides), p.Runs[run].Result)
		}
		return s.graphs[key]
	}
	if kind, err = gallery.Find(r.Kind); err != nil || kind.OfParts {
		return kind, err
	}
	if r.Graph = graph(runFor(p, kind.Name)); kind.Paired && other != p.Current {
		r.Other = graph(other)
	}
	if s.layout = cmp.Or(p.View.Layout, s.layout); s.layout == nil && kind.Arranged {
		s.layout, err = r.Arrange(ctx, p.View.Kind, r.Graph.Seed())
	}
	r.Layout = s.layout
	return kind, err
}

// withSides returns the data with their sides renamed. An empty name changes nothing.
func withSides(ds *dataset.Dataset, sides [2]string) *dataset.Dataset {
	renamed := *ds
	renamed.Sides = [2]string{cmp.Or(sides[0], ds.Sides[0]), cmp.Or(sides[1], ds.Sides[1])}
	return &renamed
}
