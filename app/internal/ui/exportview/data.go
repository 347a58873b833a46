package exportview

import (
	"context"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"edgewise/app/internal/export"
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
	buttons []*kit.Button
	summary *kit.Text
	fault   *kit.Text
	formats *kit.Select[string]

	samplesField, eachField, thresholdField fyne.CanvasObject
}

func newDataPane(d *dialog) *dataPane {
	p := &dataPane{dialog: d, summary: kit.Body(""), fault: kit.Complaint()}
	p.form = newForm(p.refresh)
	list := kit.Column(2)
	var offered []string
	for _, c := range export.Contents {
		button := kit.NewButton(c.Title, nil, func() {
			d.contentName = c.Name
			p.refresh()
		})
		button.Alignment = widget.ButtonAlignLeading
		p.buttons = append(p.buttons, button)
		if c.Applies(d.Project.Result()) || c.OfParts() && d.Project.Parts != nil {
			list.Add(button)
			offered = append(offered, c.Name)
		}
	}
	if !slices.Contains(offered, d.contentName) {
		d.contentName = offered[0]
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
	details := kit.Column(10, p.summary, kit.Field("Format", p.formats), p.eachField, p.samplesField, p.thresholdField, p.fault)
	p.root = beside(list, kit.Page(440, details))
	p.refresh()
	return p
}

func (p *dataPane) refresh() {
	p.chosen, _ = export.FindContent(p.contentName)
	if !slices.Contains(p.chosen.Formats, p.dataFormat) {
		p.dataFormat = p.chosen.Formats[0]
	}
	p.formats.Offer(p.dataFormat, formatChoices(p.chosen.Formats)...)
	for i, button := range p.buttons {
		if button.Importance = widget.LowImportance; export.Contents[i].Name == p.chosen.Name {
			button.Importance = widget.MediumImportance
		}
		button.Refresh()
	}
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
	j := export.Job{Data: p.Project.Data, Result: res, Parts: p.Project.Compared(), Layout: p.Project.View.Layout, Threshold: p.threshold, Samples: p.samples, Each: p.each}
	if res != nil {
		j.Seed = res.Settings.Seed
	}
	return func(ctx context.Context, path string, progress func(float64)) ([]string, error) {
		j.Progress = func(done, total int) { progress(float64(done) / float64(total)) }
		return content.Write(ctx, path, j)
	}
}
