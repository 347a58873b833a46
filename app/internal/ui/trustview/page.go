package trustview

import (
	"context"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"edgewise/app/internal/csvtext"
	"edgewise/app/internal/figure"
	"edgewise/app/internal/figure/gallery"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/look"
	"edgewise/app/internal/ui/surface"
	"edgewise/app/internal/wording"
	"edgewise/app/internal/workspace"
)

// page is a toolbar over a column of sections.
type page struct {
	content  *fyne.Container
	work     *workspace.Workspace
	toolbar  *toolbar
	sections *fyne.Container
}

func newPage(work *workspace.Workspace, buttons ...*kit.Button) page {
	p := page{work: work, toolbar: newToolbar(work, buttons...), sections: kit.Column(26)}
	p.content = kit.Frame(p.toolbar.content, nil, nil, nil, kit.Page(860, p.sections))
	return p
}

// Content returns the view's widgets.
func (p page) Content() fyne.CanvasObject { return p.content }

func (p page) fill(sections ...fyne.CanvasObject) {
	p.sections.Objects = sections
	p.content.Refresh()
}

// section sets a question and its answer over any other parts, and the notes last.
func section(s wording.Section, parts ...fyne.CanvasObject) fyne.CanvasObject {
	column := kit.Column(8, kit.Title(s.Title), kit.Body(s.Verdict).Bold())
	column.Objects = append(column.Objects, parts...)
	for _, note := range s.Notes {
		column.Add(kit.Note(note))
	}
	return column
}

func link(label string, tapped func()) fyne.CanvasObject {
	return kit.NewTile(kit.Inset(6, 3, kit.Body(label).In(theme.ColorNameHyperlink)), tapped)
}

// picture shows a figure of the gallery at the height for its width. complete, if
// not nil, does the slow part of preparing the request, in the background.
func (p page) picture(r gallery.Request, height tall, complete func(*gallery.Request)) fyne.CanvasObject {
	s := surface.New(p.work.Tasks, fyne.NewSize(200, 0), func(width, height float64) surface.Plan {
		r, ground := r, surface.Color(theme.ColorNameBackground)
		if r.Width, r.Height, r.FontSize, r.Style.Theme = width, height, 12, figure.Light; look.IsDark() {
			r.Style.Theme = figure.Dark
		}
		return func() *scene.Scene {
			if complete != nil {
				complete(&r)
			}
			drawn, err := gallery.Draw(context.Background(), r)
			if err != nil {
				why := scene.Text{At: scene.Point{X: 4, Y: 20}, Text: kit.Sentence(err.Error()), Size: r.FontSize, Colour: r.Style.Theme.Palette().Muted}
				drawn = &scene.Scene{Width: width, Height: height, Marks: []scene.Mark{why}}
			}
			drawn.Background = ground
			return drawn
		}
	})
	return container.New(height, s)
}

// tall gives its object the height for the width that it last had.
type tall func(width float32) float32

func fixed(height float32) tall { return func(float32) float32 { return height } }

func (t tall) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	objects[0].Resize(fyne.NewSize(size.Width, t(size.Width)))
}

func (t tall) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(objects[0].MinSize().Width, t(objects[0].Size().Width))
}

// asText returns a table as a spreadsheet takes it from the clipboard.
func asText(header []string, rows int, row func(int) []string) string {
	var text strings.Builder
	text.WriteString(strings.Join(header, "\t"))
	for i := range rows {
		for column, cell := range row(i) {
			text.WriteString([]string{"\n", "\t"}[min(column, 1)] + csvtext.Guard(strings.Join(strings.Fields(cell), " ")))
		}
	}
	return text.String() + "\n"
}
