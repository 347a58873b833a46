package importview

import (
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"edgewise/app/internal/importer"
	"edgewise/app/internal/ui/grid"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/workspace/importing"
)

// preview shows the top of the table, with each column's role above it.
type preview struct {
	content fyne.CanvasObject
	canvas  fyne.Canvas
	im      *importing.Import
	shown   importer.Preview
	grid    *grid.Grid
	table   fyne.CanvasObject
	empty   fyne.CanvasObject
	reading fyne.CanvasObject
}

func newPreview(c fyne.Canvas, im *importing.Import) *preview {
	p := &preview{canvas: c, im: im, empty: kit.Empty("No table to show", "See below for what went wrong.")}
	p.grid = grid.New(p.cell)
	p.grid.OnHeader = p.offerRoles
	hint := kit.Note("The top of your table. Each button says what its column is taken to hold: press it to change that.")
	p.table = kit.Frame(kit.Inset(14, 7, hint), nil, nil, nil, p.grid)
	p.table.Hide()
	p.empty.Hide()
	p.reading = kit.Empty("Reading the file…", "A large one takes a few seconds.")
	p.content = container.NewStack(p.table, p.empty, p.reading)
	return p
}

func (p *preview) update() {
	p.reading.Hide()
	p.shown = p.im.Outcome.Preview
	columns := []grid.Column{{Title: "Line", Width: 52, Number: true, Muted: true}}
	for i, name := range p.shown.Columns {
		role := roleAt(p.im.Outcome.Options.Columns, i)
		c := grid.Column{Title: name, Tag: titleOf(importer.Roles, role), Muted: role == importer.Ignore || role == ""}
		if role == "" {
			c.Tag = "Choose"
		}
		var texts []string
		// Measuring every cell of a large matrix would take seconds.
		for row := range min(len(p.shown.Rows), 2000/len(p.shown.Columns)) {
			if row >= p.shown.FirstData {
				texts = append(texts, p.cell(row, i+1).Text)
			}
		}
		c.Width = max(grid.WidthFor(name, texts...), grid.WidthFor(c.Tag)+4)
		columns = append(columns, c)
	}
	p.grid.Set(columns, len(p.shown.Rows))
	kit.SetVisible(p.table, len(p.shown.Columns) > 0)
	kit.SetVisible(p.empty, len(p.shown.Columns) == 0)
}

func (p *preview) cell(row, column int) grid.Cell {
	switch r := p.shown.Rows[row]; {
	case column == 0:
		return grid.Cell{Text: strconv.Itoa(r.Line)}
	case column <= len(r.Cells):
		return grid.Cell{Text: r.Cells[column-1], Muted: row < p.shown.FirstData}
	}
	return grid.Cell{}
}

func (p *preview) offerRoles(column int, below fyne.Position) {
	if column--; column < 0 {
		return
	}
	menu := fyne.NewMenu("")
	for _, role := range importer.Roles {
		item := fyne.NewMenuItem(role.Title, func() { p.im.SetRole(column, role.Value) })
		item.Checked = role.Value == roleAt(p.im.Outcome.Options.Columns, column)
		menu.Items = append(menu.Items, item)
	}
	if roleAt(p.im.Chosen.Columns, column) != "" {
		menu.Items = append(menu.Items, fyne.NewMenuItemSeparator(), fyne.NewMenuItem("Guess again", func() { p.im.SetRole(column, "") }))
	}
	widget.ShowPopUpMenuAtPosition(menu, p.canvas, below)
}

func roleAt(roles []importer.Role, column int) importer.Role {
	if column < len(roles) {
		return roles[column]
	}
	return ""
}

// titleOf returns the words for a value, or the value itself if it is not listed.
func titleOf[T ~string](choices []importer.Choice[T], value T) string {
	for _, c := range choices {
		if c.Value == value {
			return c.Title
		}
	}
	return string(value)
}
