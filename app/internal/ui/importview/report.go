package importview

import (
	"fmt"
	"path/filepath"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"edgewise/app/internal/importer"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/ui/grid"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/look"
	"edgewise/app/internal/workspace/importing"
)

// report says what was understood, or what is wrong and how to settle it.
type report struct {
	summary, details fyne.CanvasObject

	im    *importing.Import
	line  *kit.Text
	show  *kit.Button
	notes *fyne.Container
}

func newReport(c fyne.Canvas, im *importing.Import) *report {
	r := &report{im: im, line: kit.Body("").Bold().Limit(2), notes: kit.Column(6)}
	r.show = kit.NewButton("", theme.ListIcon(), func() { ShowAccount(c, im.Outcome.Report) }).Quiet()
	r.show.Hide()
	r.summary, r.details = kit.Sides(r.line, r.show), kit.Capped(190, r.notes)
	return r
}

func (r *report) update() {
	found := r.im.Outcome.Report
	switch {
	case r.im.Busy():
		r.line.In(look.Muted).SetText("Reading…")
		return
	case r.im.Problem != nil:
		r.line.In(theme.ColorNameError).SetText("The data cannot be used as they are read now.")
	default:
		r.line.In(theme.ColorNameForeground).SetText(found.Summary)
	}
	r.show.SetText(map[bool]string{true: "Show the rows set aside", false: "Account of the rows"}[found.RowsSetAside() > 0])
	kit.SetVisible(r.show, r.im.Problem == nil)

	var parts []fyne.CanvasObject
	if r.im.Problem != nil {
		parts = append(parts, r.problem(*r.im.Problem))
	}
	for _, warning := range found.Warnings {
		parts = append(parts, r.problem(warning))
	}
	for _, note := range found.Notes {
		parts = append(parts, kit.Body(kit.Sentence(note)).In(look.Muted))
	}
	kit.Fill(r.notes, parts...)
	kit.SetVisible(r.details, len(parts) > 0)
}

// problem gives each remedy as a button, or as advice if it needs a value.
func (r *report) problem(p importer.Problem) fyne.CanvasObject {
	text, buttons := kit.Sentence(p.Text()), kit.Flow(6)
	for _, remedy := range p.Remedies {
		if remedy.Apply == nil {
			text += " " + kit.Sentence(remedy.Text)
		} else {
			buttons.Add(kit.NewButton(kit.Shorten(remedy.Text, 420, theme.TextSize(), fyne.TextStyle{Bold: true}), nil, func() { r.im.Change(remedy.Apply) }))
		}
	}
	kit.SetVisible(buttons, len(buttons.Objects) > 0)
	return kit.Caution(kit.Column(6, kit.Body(text), buttons))
}

// ShowAccount shows what became of every row, and lists those that were left out.
func ShowAccount(c fyne.Canvas, found importer.Report) {
	lines := kit.Column(4, kit.Body(found.Summary).Bold())
	for _, line := range found.Details() {
		lines.Add(kit.Body(kit.Sentence(line)))
	}
	for _, warning := range found.Warnings {
		lines.Add(kit.Caution(kit.Body(kit.Sentence(warning.Text()))))
	}
	var rows [][]string
	for _, counts := range [][]importer.RowCount{found.SetAside, found.Skipped} {
		for _, count := range counts {
			for _, e := range count.Examples {
				rows = append(rows, []string{filepath.Base(e.File), strconv.Itoa(e.Line), count.Reason, e.Text})
			}
			if more := count.Count - len(count.Examples); more > 0 {
				rows = append(rows, []string{"", "", count.Reason, fmt.Sprintf("and %s", prose.Of(more, "more row"))})
			}
		}
	}
	body, size := fyne.CanvasObject(lines), fyne.NewSize(620, 0)
	if len(rows) > 0 {
		table := grid.New(func(row, column int) grid.Cell { return grid.Cell{Text: rows[row][column]} })
		table.Set([]grid.Column{
			{Title: "File", Width: 130}, {Title: "Line", Width: 70, Number: true},
			{Title: "Why it was left out", Width: 250}, {Title: "Row", Width: 200, Grow: 1000},
		}, len(rows))
		body, size = container.NewBorder(kit.Inset(0, 4, kit.Capped(200, lines)), nil, nil, nil, table), fyne.NewSize(820, 520)
	}
	d := kit.NewDialog(c, "How the data were read", size, body)
	d.Open(d.AddButton("Close", nil).Primary())
}
