package exportview

import (
	"context"
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"edgewise/app/internal/export/report"
	"edgewise/app/internal/figure"
	"edgewise/app/internal/ui/kit"
)

// reportPane says what the report holds.
type reportPane struct {
	*dialog
	root fyne.CanvasObject
	grey bool
}

func newReportPane(d *dialog) *reportPane {
	p := &reportPane{dialog: d}
	column := kit.Column(6, kit.Body("One web page, which opens in any browser and can be sent to colleagues."),
		kit.Body("It holds the data and how they were read, the models and what they assume, the estimates, every figure, any warnings, "+
			"the methods, and the command that gives the same run again."),
		kit.NewCheck("Figures in greyscale", false, func(on bool) { p.grey = on }))
	text, references := report.Methods(d.Project)
	methods := kit.Column(8, kit.Heading("Methods, ready to paste"), kit.Body(text))
	if d.Project.Parts != nil && d.Project.Result() != nil {
		methods.Add(kit.Note("This is about the run that is shown. The report also has the methods of the comparison of parts."))
	}
	text += "\n"
	for i, reference := range references {
		reference = fmt.Sprintf("[%d] %s", i+1, reference)
		text += "\n" + reference
		methods.Add(kit.Note(reference))
	}
	methods.Add(container.NewHBox(kit.NewButton("Copy the methods", theme.ContentCopyIcon(), func() { fyne.CurrentApp().Clipboard().SetContent(text) })))
	p.root = beside(column, container.NewVScroll(kit.Inset(20, 0, methods)))
	return p
}

func (p *reportPane) content() fyne.CanvasObject { return p.root }

func (p *reportPane) file() (string, []string) { return "report", report.Formats }

func (p *reportPane) job() job {
	study := *p.Project
	study.Data = withSides(study.Data, p.sides)
	source := report.Source{Project: &study, Style: p.Project.View.Style, Layout: p.Project.View.Layout}
	if p.grey {
		source.Style.Theme = figure.Greyscale
	}
	return func(ctx context.Context, path string, _ func(float64)) ([]string, error) {
		return report.Save(ctx, path, source)
	}
}
