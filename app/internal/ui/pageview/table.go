package pageview

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"edgewise/app/internal/ui/grid"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/look"
	"edgewise/app/internal/wording"
)

const cellGap = 14

// Table returns a few rows as part of a page, which scrolls as a whole. Its
// cells wrap where the room is short. pressed, if not nil, makes each row a button.
func Table(t wording.Table, pressed func(row int)) fyne.CanvasObject {
	cells := &cells{wanted: make([]float32, len(t.Header))}
	row := func(texts []string, style func(string) *kit.Text, weight float32) fyne.CanvasObject {
		line := container.New(cells)
		for column, text := range texts {
			cell := style(text).Limit(3)
			if t.Numeric[column] {
				cell.Align = fyne.TextAlignTrailing
			}
			width := fyne.MeasureText(kit.OneLine(text), theme.Size(cell.Scale), cell.Style).Width
			cells.wanted[column] = max(cells.wanted[column], min(weight*width+3, 330))
			line.Add(cell)
		}
		return kit.Inset(6, 3, line)
	}
	// A title may take two lines, so that it does not widen a column of short numbers.
	table := kit.Column(0, row(t.Header, kit.Note, 0.7))
	for i, texts := range t.Rows {
		line := row(texts, kit.Body, 1)
		switch {
		case pressed != nil:
			line = kit.NewTile(line, func() { pressed(i) })
			if i%2 == 0 {
				line.(*kit.Tile).On(look.Stripe, "")
			}
		case i%2 == 0:
			line = container.NewStack(kit.NewBox(look.Stripe, "", 3), line)
		}
		table.Add(line)
	}
	for column, title := range t.Header {
		cells.wanted[column] = max(cells.wanted[column], longestWord(title))
	}
	return table
}

func longestWord(title string) (longest float32) {
	start := 0
	for i, r := range title + " " {
		if r == ' ' {
			longest, start = max(longest, fyne.MeasureText(title[start:i], theme.TextSize(), fyne.TextStyle{}).Width), i+1
		}
	}
	return longest
}

// cells lays out every row of a table alike.
type cells struct{ wanted []float32 }

// widths shares spare room evenly, and takes missing room from the widest columns.
func (c *cells) widths(room float32) []float32 {
	room -= cellGap * float32(len(c.wanted)-1)
	widths, total := make([]float32, len(c.wanted)), float32(0)
	for limit := float32(330); limit > 10; limit -= 4 {
		total = 0
		for column, wanted := range c.wanted {
			widths[column] = min(wanted, limit)
			total += widths[column]
		}
		if total <= room {
			break
		}
	}
	for column := range widths {
		widths[column] += max(0, room-total) / float32(len(widths))
	}
	return widths
}

func (c *cells) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	x := float32(0)
	for column, width := range c.widths(size.Width)[:len(objects)] {
		kit.FitHeight(objects[column], float32(int(width)))
		objects[column].Move(fyne.NewPos(float32(int(x)), 0))
		x += width + cellGap
	}
}

func (*cells) MinSize(objects []fyne.CanvasObject) (size fyne.Size) {
	for _, o := range objects {
		size.Height = max(size.Height, o.MinSize().Height)
	}
	return size
}

// ShowRows opens a table of any length in a dialog. selected may be nil.
func ShowRows(c fyne.Canvas, title string, header wording.Table, rows int, row func(int) []string, selected func(int)) {
	table := grid.New(func(i, column int) grid.Cell { return grid.Cell{Text: row(i)[column]} })
	columns := make([]grid.Column, len(header.Header))
	for column, name := range header.Header {
		var sample []string
		for i := range min(rows, 40) {
			sample = append(sample, row(i)[column])
		}
		columns[column] = grid.Column{Title: name, Width: grid.WidthFor(name, sample...), Grow: 200, Number: header.Numeric[column]}
	}
	table.Set(columns, rows)
	table.OnSelect = selected
	d := kit.NewDialog(c, title, fyne.NewSize(680, 540), table)
	d.AddButton("Copy", func() { fyne.CurrentApp().Clipboard().SetContent(AsText(header.Header, rows, row)) })
	d.AddButton("Close", nil).Primary()
	d.Open(table)
}
