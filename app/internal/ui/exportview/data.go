package exportview

import (
	"context"
	"slices"

	"fyne.io/fyne/v2"

	"edgewise/app/internal/export"
	"edgewise/app/internal/figure"
	"edgewise/app/internal/report"
	"edgewise/app/internal/ui/kit"
)

const (
	samplesLabel   = "Networks to draw"
	thresholdLabel = "Least probability"
)

// dataPane chooses a table or a network, and its format.
type dataPane struct {
	*dialog
	root    fyne.CanvasObject
	form    *form
	chosen  export.Content
	summary *kit.Text
	fault   *kit.Text
	formats *kit.Select[string]

	samplesField, eachField, thresholdField fyne.CanvasObject
}

func newDataPane(d *dialog) *dataPane {
	p := &dataPane{dialog: d, summary: kit.Body(""), fault: kit.Complaint()}
	p.form = newForm(p.refresh)
	var contents []kit.Choice[string]
	for _, c := range export.Contents {
		contents = append(contents, kit.Choice[string]{Value: c.Name, Label: c.Title})
	}
	choose := func(choice *string) *kit.Select[string] {
		return kit.NewSelect(func(value string) {
			*choice = value
			p.refresh()
		})
	}
	p.formats = choose(&d.dataFormat)
	p.samplesField = kit.Field(samplesLabel, p.form.number(samplesLabel, float64(d.samples), limits{low: 1, high: export.MostSamples, whole: true}, func(v float64) { d.samples = int(v) }))
	p.thresholdField = kit.Field(thresholdLabel, p.form.number(thresholdLabel, d.threshold, limits{high: 1, blank: "all ties"}, func(v float64) { d.threshold = v }))
	p.eachField = kit.Field("Each network as", choose(&d.each).Offer(d.each, formatChoices(export.NetworkFormats)...))
	p.root = kit.Page(480, kit.Column(10, kit.Field("What to save", choose(&d.Choices.content).Offer(d.Choices.content, contents...)), p.summary,
		kit.Field("Format", p.formats), p.eachField, p.samplesField, p.thresholdField, p.fault))
	p.refresh()
	return p
}

func (p *dataPane) refresh() {
	p.chosen, _ = export.FindContent(p.Choices.content)
	if !slices.Contains(p.chosen.Formats, p.dataFormat) {
		p.dataFormat = p.chosen.Formats[0]
	}
	p.formats.Offer(p.dataFormat, formatChoices(p.chosen.Formats)...)
	p.summary.SetText(p.chosen.Summary)
	applies := map[string]bool{samplesLabel: p.chosen.Name == "samples", thresholdLabel: p.chosen.Name == "network"}
	kit.SetVisible(p.samplesField, applies[samplesLabel])
	kit.SetVisible(p.eachField, applies[samplesLabel] && p.dataFormat == ".zip")
	kit.SetVisible(p.thresholdField, applies[thresholdLabel])
	p.fault.Say(p.form.fault(func(label string) bool { return applies[label] }))
	p.root.Refresh()
	p.update()
}

func (p *dataPane) content() fyne.CanvasObject { return p.root }

func (p *dataPane) file() (string, []string) {
	return p.chosen.Name, first(p.dataFormat, p.chosen.Formats)
}

func (p *dataPane) job() job {
	if p.fault.Visible() {
		return nil
	}
	res, content := p.Project.Result(), p.chosen
	j := export.Job{Data: p.Project.Data, Result: res, Layout: p.Project.View.Layout, Threshold: p.threshold, Samples: p.samples, Seed: res.Settings.Seed, Each: p.each}
	return func(ctx context.Context, path string, progress func(float64)) ([]string, error) {
		j.Progress = func(done, total int) { progress(float64(done) / float64(total)) }
		return content.Write(ctx, path, j)
	}
}

// reportPane says what the report holds.
type reportPane struct {
	*dialog
	root fyne.CanvasObject
	grey bool
}

func newReportPane(d *dialog) *reportPane {
	p := &reportPane{dialog: d}
	column := kit.Column(6, kit.Body("One web page, which opens in any browser and can be sent to colleagues. It holds:"))
	for _, part := range []string{
		"the data, and how they were read", "the models, and what they assume", "the estimates, every figure and any warnings",
		"a methods paragraph with citations, ready to paste", "the command that gives the same run again",
	} {
		column.Add(kit.Inset(12, 0, kit.Body("•  "+part)))
	}
	column.Add(kit.NewCheck("Figures in greyscale", false, func(on bool) { p.grey = on }))
	p.root = kit.Page(480, column)
	return p
}

func (p *reportPane) content() fyne.CanvasObject { return p.root }

func (p *reportPane) file() (string, []string) { return "report", report.Formats }

func (p *reportPane) job() job {
	source := report.Source{Project: p.Project, Style: p.Project.View.Style, Layout: p.Project.View.Layout}
	if p.grey {
		source.Style.Theme = figure.Greyscale
	}
	return func(ctx context.Context, path string, _ func(float64)) ([]string, error) {
		return report.Save(ctx, path, source)
	}
}
