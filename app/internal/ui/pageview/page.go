// Package pageview holds the parts of the views that read like a page: questions, their answers, figures and tables.
package pageview

import (
	"cmp"
	"context"
	"math"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"edgewise/app/internal/csvtext"
	"edgewise/app/internal/figure"
	"edgewise/app/internal/figure/gallery"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/look"
	"edgewise/app/internal/ui/surface"
	"edgewise/app/internal/wording"
	"edgewise/app/internal/workspace"
)

// Page is a toolbar over a column of sections.
type Page struct {
	content  *fyne.Container
	work     *workspace.Workspace
	toolbar  *toolbar
	sections *fyne.Container
	scroll   *container.Scroll
}

// New returns an empty page, whose buttons give way to the progress of any job.
func New(work *workspace.Workspace, buttons ...*kit.Button) Page {
	p := Page{work: work, toolbar: newToolbar(work, buttons...), sections: kit.Column(26)}
	p.scroll = kit.Page(860, p.sections)
	p.content = kit.Frame(p.toolbar.content, nil, nil, nil, p.scroll)
	return p
}

// Content returns the view's widgets.
func (p Page) Content() fyne.CanvasObject { return p.content }

// AddToToolbar puts an object under the buttons.
func (p Page) AddToToolbar(o fyne.CanvasObject) { p.toolbar.column.Add(o) }

// UpdateToolbar shows what has changed about the job.
func (p Page) UpdateToolbar(c workspace.Change) { p.toolbar.update(c) }

// ScrollToTop shows the first section.
func (p Page) ScrollToTop() { p.scroll.ScrollToTop() }

// Fill replaces the sections.
func (p Page) Fill(sections ...fyne.CanvasObject) {
	p.sections.Objects = sections
	p.content.Refresh()
}

// Section sets a question and its answer over any other parts, and the notes last.
func Section(s wording.Section, parts ...fyne.CanvasObject) fyne.CanvasObject {
	column := kit.Column(8, kit.Title(s.Title), kit.Body(s.Verdict).Bold())
	column.Objects = append(column.Objects, parts...)
	for _, note := range s.Notes {
		column.Add(kit.Note(note))
	}
	return column
}

// Link returns a few words to press.
func Link(label string, tapped func()) fyne.CanvasObject {
	return kit.NewTile(kit.Inset(6, 3, kit.Body(label).In(theme.ColorNameHyperlink)), tapped)
}

// Chart shows a figure that needs no more of a graph than its data and its result.
func (p Page) Chart(kind, parameter string, res *result.Result) fyne.CanvasObject {
	return p.Picture(gallery.Request{Kind: kind, Parameter: parameter, Graph: &figure.Graph{Data: p.work.Data(), Result: res}}, nil)
}

// Picture shows a figure of the gallery, at the request's height or else at that which suits it.
// complete, if not nil, does the slow part of preparing the request, in the background.
func (p Page) Picture(r gallery.Request, complete func(*gallery.Request)) fyne.CanvasObject {
	room := &tall{height: float32(cmp.Or(r.Height, 200))}
	s := surface.New(p.work.Tasks, fyne.NewSize(200, 0), func(width, _ float64) surface.Plan {
		r, ground := r, surface.Color(theme.ColorNameBackground)
		if r.Width, r.FontSize, r.Style.Theme = width, 12, figure.Light; look.IsDark() {
			r.Style.Theme = figure.Dark
		}
		return func() *scene.Scene {
			if complete != nil {
				complete(&r)
			}
			drawn, err := gallery.Draw(context.Background(), r)
			if err != nil {
				why := scene.Text{At: scene.Point{X: 4, Y: 20}, Text: kit.Sentence(err.Error()), Size: r.FontSize, Colour: r.Style.Theme.Palette().Muted}
				drawn = &scene.Scene{Width: width, Height: 30, Marks: []scene.Mark{why}}
			}
			drawn.Background, drawn.Height = ground, math.Ceil(drawn.Height)
			return drawn
		}
	})
	s.OnFrame = func(drawn *scene.Scene, err error) {
		if err == nil && float32(drawn.Height) != room.height {
			room.height = float32(drawn.Height)
			p.content.Refresh()
		}
	}
	return container.New(room, s)
}

// tall gives its object a height.
type tall struct{ height float32 }

func (t *tall) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	objects[0].Resize(fyne.NewSize(size.Width, t.height))
}

func (t *tall) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(objects[0].MinSize().Width, t.height)
}

// AsText returns a table as a spreadsheet takes it from the clipboard.
func AsText(header []string, rows int, row func(int) []string) string {
	var text strings.Builder
	text.WriteString(strings.Join(header, "\t"))
	for i := range rows {
		for column, cell := range row(i) {
			text.WriteString([]string{"\n", "\t"}[min(column, 1)] + csvtext.Guard(prose.OneLine(cell)))
		}
	}
	return text.String() + "\n"
}
