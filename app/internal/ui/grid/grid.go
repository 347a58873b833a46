// Package grid is a table that asks only for the cells in view, and so costs the
// same at any number of rows. Fyne's own table keeps its offset in a float32,
// which cannot tell pixels apart past about half a million rows.
package grid

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

const (
	rowHeight  = 25
	tagHeight  = 28
	barWidth   = 12
	cellMargin = 8
	narrowest  = 36
)

// Column describes a column.
type Column struct {
	Title string
	// Tag is shown above the title as a button, which OnHeader answers.
	Tag   string
	Width float32
	// Grow is the most that the column takes of any spare width.
	Grow float32
	// Number aligns the column to the right.
	Number bool
	// Muted marks a column that plays no part.
	Muted bool
	// Order is 1 if the rows ascend by this column, and -1 if they descend.
	Order int
}

// Cell is what one row has in one column.
type Cell struct {
	Text string
	Icon fyne.Resource
	// Bar, from 0 to 1, shades that share of the cell.
	Bar         float64
	Muted, Bold bool
}

// Grid is a table with a header and a selected range of rows. Every callback may be nil.
type Grid struct {
	widget.BaseWidget
	// OnHeader gets a column whose header was pressed, and the place below it
	// on the canvas.
	OnHeader func(column int, below fyne.Position)
	// OnSelect gets the row that the user moved to, and OnActivate the one that
	// was pressed twice or entered.
	OnSelect, OnActivate func(row int)
	// OnTap gets a row that was pressed once, after OnSelect.
	OnTap  func(row int)
	OnCopy func()
	// OnMenu gets the cell that was right-clicked, whose row is then among those selected or -1 for the header, and the place on the canvas.
	OnMenu func(row, column int, at fyne.Position)
	// OnKey gets the keys, and OnRune the letters, that the grid does not use.
	OnKey  func(*fyne.KeyEvent)
	OnRune func(rune)

	cell    func(row, column int) Cell
	columns []Column
	rows    int
	// top and left are how far the rows are scrolled.
	top, left float64
	// The selection runs from anchor to cursor, which are -1 without one.
	anchor, cursor int
	// column is the header that the keyboard is on, or -1.
	column         int
	focused, shift bool
	drag           func(*fyne.DragEvent)
	hover          fyne.Position
	lastTap        time.Time
}

// New returns an empty grid that gets its contents from cell.
func New(cell func(row, column int) Cell) *Grid {
	g := &Grid{cell: cell, anchor: -1, cursor: -1, column: -1}
	g.ExtendBaseWidget(g)
	return g
}

// Set replaces the columns and the number of rows, and drops the selection. A
// column with the same title as before keeps its width.
func (g *Grid) Set(columns []Column, rows int) {
	for i := range min(len(columns), len(g.columns)) {
		if old := g.columns[i]; old.Title == columns[i].Title && old.Tag == columns[i].Tag {
			columns[i].Width, columns[i].Grow = old.Width, old.Grow
		}
	}
	g.columns, g.rows, g.anchor, g.cursor = columns, rows, -1, -1
	g.column = min(g.column, len(columns)-1)
	g.scrollTo(g.left, 0)
}

// Columns returns the columns, which the caller must not change.
func (g *Grid) Columns() []Column { return g.columns }

// Rows returns the number of rows.
func (g *Grid) Rows() int { return g.rows }

// At returns a cell.
func (g *Grid) At(row, column int) Cell { return g.cell(row, column) }

// Selection returns the selected rows, from the first to before the last.
func (g *Grid) Selection() (from, to int) {
	if g.cursor < 0 {
		return 0, 0
	}
	return min(g.anchor, g.cursor), max(g.anchor, g.cursor) + 1
}

// Row returns the row that was last moved to, or -1.
func (g *Grid) Row() int { return g.cursor }

// Select selects a row and brings it into view without calling back. A row of
// -1 drops the selection.
func (g *Grid) Select(row int) {
	g.anchor, g.cursor = row, row
	g.reveal()
}

// moveTo is the user's move to a row, which with Shift extends the selection.
func (g *Grid) moveTo(row int) {
	if g.rows == 0 {
		return
	}
	if g.cursor = min(max(row, 0), g.rows-1); !g.shift || g.anchor < 0 {
		g.anchor = g.cursor
	}
	g.reveal()
	if g.OnSelect != nil {
		g.OnSelect(g.cursor)
	}
}

func (g *Grid) reveal() {
	top := g.top
	if y := float64(g.cursor) * rowHeight; g.cursor >= 0 {
		top = min(max(top, y+rowHeight+barWidth-g.bodyHeight()), y)
	}
	g.scrollTo(g.left, top)
}

func (g *Grid) scrollTo(left, top float64) {
	across, down := g.maxScroll()
	g.left, g.top = min(max(left, 0), across), min(max(top, 0), down)
	g.Refresh()
}

// maxScroll returns how far the grid can be scrolled.
func (g *Grid) maxScroll() (across, down float64) {
	edges := g.edges()
	across = max(0, float64(edges[len(edges)-1]+barWidth-g.Size().Width)-0.5)
	return across, max(0, float64(g.rows)*rowHeight+barWidth-g.bodyHeight())
}

// edges returns where each column starts, and last where they end.
func (g *Grid) edges() []float32 {
	spare, growing := g.Size().Width-barWidth, float32(0)
	for _, c := range g.columns {
		if spare -= c.Width; c.Grow > 0 {
			growing++
		}
	}
	edges := make([]float32, len(g.columns)+1)
	for i, c := range g.columns {
		if edges[i+1] = edges[i] + c.Width; spare > 0 && c.Grow > 0 {
			edges[i+1] += float32(int(min(spare/growing, c.Grow)))
		}
	}
	return edges
}

func (g *Grid) headerHeight() float32 {
	for _, c := range g.columns {
		if c.Tag != "" {
			return rowHeight + 3 + tagHeight
		}
	}
	return rowHeight + 3
}

func (g *Grid) bodyHeight() float64 { return float64(g.Size().Height - g.headerHeight()) }

// thumb returns the start and the length of a scroll bar's handle on a track.
func thumb(offset, spare, track float64) (start, length float64) {
	length = min(track, max(28, track*track/(track+spare)))
	return (track - length) * offset / spare, length
}
