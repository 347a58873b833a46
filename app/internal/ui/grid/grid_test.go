package grid

import (
	"strconv"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"
)

const manyRows = 5_000_000

// numbered returns a large grid, and the rows that it has asked for.
func numbered(t testing.TB) (*Grid, map[int]bool) {
	test.NewTempApp(t)
	asked := map[int]bool{}
	g := New(func(row, _ int) Cell { asked[row] = true; return Cell{Text: strconv.Itoa(row)} })
	w := test.NewTempWindow(t, g)
	w.SetPadded(false)
	w.Resize(fyne.NewSize(700, 600))
	g.Set([]Column{{Title: "a", Width: 100}, {Title: "b", Width: 100}, {Title: "c", Width: 100}, {Title: "d", Width: 100}, {Title: "e", Width: 100}}, manyRows)
	return g, asked
}

func drag(g *Grid, from, to fyne.Position) {
	g.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: to}, Dragged: fyne.NewDelta(to.X-from.X, to.Y-from.Y)})
	g.DragEnd()
}

func TestTheLastOfMillionsOfRowsIsAsNearAsTheFirst(t *testing.T) {
	g, asked := numbered(t)
	drag(g, fyne.NewPos(695, 35), fyne.NewPos(695, 900))
	if !asked[manyRows-1] || len(asked) > 60 {
		t.Errorf("%d rows were asked for, the last: %v", len(asked), asked[manyRows-1])
	}
	for up := range 3 {
		g.Tapped(&fyne.PointEvent{Position: fyne.NewPos(50, 600-barWidth-1-float32(up)*rowHeight)})
		if g.Row() != manyRows-1-up {
			t.Errorf("a tap %d rows from the end selected row %d", up, g.Row())
		}
	}
}

func TestShiftExtendsTheSelection(t *testing.T) {
	g, _ := numbered(t)
	g.Select(10)
	shift := &fyne.KeyEvent{Name: desktop.KeyShiftLeft}
	g.KeyDown(shift)
	g.TypedKey(&fyne.KeyEvent{Name: fyne.KeyUp})
	g.TypedKey(&fyne.KeyEvent{Name: fyne.KeyUp})
	if from, to := g.Selection(); from != 8 || to != 11 {
		t.Errorf("rows %d to %d are selected", from, to)
	}
	g.KeyUp(shift)
	g.TypedKey(&fyne.KeyEvent{Name: fyne.KeyHome})
	if from, to := g.Selection(); from != 0 || to != 1 {
		t.Errorf("rows %d to %d are selected", from, to)
	}
}

func TestAColumnIsWidenedByItsBorder(t *testing.T) {
	g, _ := numbered(t)
	pressed := -1
	g.OnHeader = func(column int, _ fyne.Position) { pressed = column }
	drag(g, fyne.NewPos(101, 10), fyne.NewPos(181, 10))
	if g.Tapped(&fyne.PointEvent{Position: fyne.NewPos(170, 10)}); pressed != 0 || g.Columns()[0].Width != 180 {
		t.Errorf("column %d was pressed, and the first is %g wide", pressed, g.Columns()[0].Width)
	}
}

func BenchmarkScrollingAPage(b *testing.B) {
	g, _ := numbered(b)
	g.Select(manyRows / 2)
	for b.Loop() {
		g.TypedKey(&fyne.KeyEvent{Name: fyne.KeyPageDown})
	}
}
