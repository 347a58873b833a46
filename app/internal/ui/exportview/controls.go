package exportview

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"edgewise/app/internal/export"
	"edgewise/app/internal/figure/gallery"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/networkview"
	"edgewise/app/internal/wording"
)

const (
	resolutionLabel = "Dots per inch"
	widthLabel      = "Width, mm"
	// otherWidth stands, in the list of widths, for one that is typed.
	otherWidth = -1
)

// figureControls are the choices of a figure. Only those that apply are shown.
type figureControls struct {
	form       *form
	column     *fyne.Container
	parameters *kit.Select[string]
	widths     *kit.Select[float64]

	parameterField, otherField, labelField, sideFields, resolutionField, cropBox, loneBox, italicBox fyne.CanvasObject
}

func newFigureControls(f *figurePane) *figureControls {
	c := &figureControls{form: newForm(f.redraw)}
	c.parameters = kit.NewSelect(changing(f, &f.parameter))
	c.parameterField = kit.Field("Show", c.parameters)
	c.otherField = kit.Field("Beside", otherRuns(f))
	c.labelField = kit.Field("Names of nodes", kit.NewSelect(changing(f, &f.style.Labels)).Offer(f.style.Labels, networkview.LabelChoices...))
	side := func(i int, label string) fyne.CanvasObject {
		return kit.Field(label, kit.NewEntry(f.sides[i], f.Project.Data.Sides[i], func(text string) { changing(f, &f.sides[i])(strings.TrimSpace(text)) }))
	}
	c.sideFields = pair(side(0, "First side"), side(1, "Second side"))
	c.cropBox = kit.NewCheck("Only the part in view", f.cropped, changing(f, &f.cropped))
	c.italicBox = kit.NewCheck("Names in italics", f.style.Italic, changing(f, &f.style.Italic))
	c.loneBox = kit.NewCheck("Hide nodes with no tie", f.style.HideLone, changing(f, &f.style.HideLone))

	number := func(label string, value *float64, within limits) *kit.Entry {
		return c.form.number(label, *value, within, func(v float64) { *value = v })
	}
	width := number(widthLabel, &f.page.Width, limits{low: 30, high: 2000, blank: "to suit"})
	c.widths = kit.NewSelect(func(mm float64) {
		if mm == otherWidth {
			kit.Focus(width)
			return
		}
		width.Display(strings.TrimPrefix(prose.Numeral(mm), "0"))
		delete(c.form.faults, widthLabel)
		changing(f, &f.page.Width)(mm)
	})
	c.resolutionField = kit.Field(resolutionLabel, number(resolutionLabel, &f.page.DPI, limits{low: 36, high: 2400}))

	var kinds []kit.Choice[string]
	for _, k := range gallery.Kinds {
		if res := f.Project.Result(); res != nil && k.Applies(res) && (!k.OfSides || f.Project.Data.Data.TwoMode()) || k.OfParts && f.Project.Parts != nil {
			kinds = append(kinds, kit.Choice[string]{Value: k.Name, Label: res.Reword(k.Title)})
		}
	}
	c.column = kit.Column(8,
		kit.Field("Figure", kit.NewSelect(func(kind string) { f.parameter = ""; changing(f, &f.kind)(kind) }).Offer(f.kind, kinds...)),
		c.parameterField, c.otherField, c.labelField, c.sideFields,
		kit.Field("Size", c.widths),
		pair(kit.Field(widthLabel, width), kit.Field("Height, mm", number("Height, mm", &f.page.Height, limits{low: 30, high: 2000, blank: "to suit"}))),
		pair(kit.Field("Type, points", number("Type, points", &f.page.FontSize, limits{low: 4, high: 72})),
			kit.Field("Format", kit.NewSelect(changing(f, &f.format)).Offer(f.format, formatChoices(export.FigureFormats)...))),
		c.resolutionField,
		kit.Column(-4, pair(
			kit.NewCheck("Legend", !f.style.HideLegend, func(on bool) { changing(f, &f.style.HideLegend)(!on) }),
			kit.NewCheck("Greyscale", f.greyscale, changing(f, &f.greyscale))), c.loneBox, c.italicBox, c.cropBox))
	return c
}

// changing returns a function that sets a choice and draws the figure again.
func changing[T any](f *figurePane, choice *T) func(T) {
	return func(value T) {
		*choice = value
		f.redraw()
	}
}

func otherRuns(f *figurePane) *kit.Select[int] {
	var runs []kit.Choice[int]
	for i, run := range f.Project.Runs {
		if i != f.Project.Current {
			runs = append(runs, kit.Choice[int]{Value: i, Label: run.Name})
		}
	}
	return kit.NewSelect(changing(f, &f.other)).Offer(f.other, runs...)
}

func (f *figurePane) showControls() {
	kind, _ := gallery.Find(f.kind)
	parameters := []kit.Choice[string]{{Label: "The usual ones"}}
	effects := wording.Effects(f.Project.Data, f.Project.Result())
	for _, q := range kind.Parameters(f.Project.Result()) {
		if i := slices.IndexFunc(effects, func(e wording.Effect) bool { return e.Name == q.Name }); i >= 0 && q.Title == "" {
			q.Title = effects[i].Title // which takes the data to word
		}
		parameters = append(parameters, kit.Choice[string]{Value: q.Name, Label: wording.Heading(q.Parameter)})
	}
	f.parameters.Offer(f.parameter, parameters...)

	widths := []kit.Choice[float64]{{Label: "To suit the figure"}}
	for _, c := range export.Columns {
		widths = append(widths, kit.Choice[float64]{Value: c.MM, Label: fmt.Sprintf("%s, %.0f mm", c.Title, c.MM)})
	}
	width := f.page.Width
	if !slices.ContainsFunc(widths, func(c kit.Choice[float64]) bool { return c.Value == width }) {
		width = otherWidth
	}
	f.widths.Offer(width, append(widths, kit.Choice[float64]{Value: otherWidth, Label: "Another width"})...)

	kit.SetVisible(f.parameterField, len(parameters) > 2)
	kit.SetVisible(f.otherField, kind.Paired && len(f.Project.Runs) > 1)
	kit.SetVisible(f.labelField, kind.OfNodes)
	kit.SetVisible(f.italicBox, kind.OfNodes)
	kit.SetVisible(f.loneBox, kind.Arranged)
	kit.SetVisible(f.sideFields, f.Project.Data.Data.TwoMode() && !kind.OfParts)
	kit.SetVisible(f.resolutionField, f.format == ".png")
	kit.SetVisible(f.cropBox, f.canCrop())
	f.root.Refresh()
}
