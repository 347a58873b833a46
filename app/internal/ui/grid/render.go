package grid

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"

	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/look"
)

// CreateRenderer implements [fyne.Widget].
func (g *Grid) CreateRenderer() fyne.WidgetRenderer { return &renderer{grid: g} }

// renderer draws the cells in view anew each time, into shapes that it reuses.
type renderer struct {
	grid    *Grid
	objects []fyne.CanvasObject
	boxes   pool[canvas.Rectangle]
	texts   pool[canvas.Text]
	icons   pool[canvas.Image]
}

type pool[T any] struct {
	items []*T
	used  int
}

func (p *pool[T]) take() *T {
	if p.used++; p.used > len(p.items) {
		p.items = append(p.items, new(T))
	}
	return p.items[p.used-1]
}

func (r *renderer) MinSize() fyne.Size           { return fyne.NewSize(120, 3*rowHeight) }
func (r *renderer) Objects() []fyne.CanvasObject { return r.objects }
func (r *renderer) Destroy()                     {}

func (r *renderer) Refresh() {
	r.Layout(r.grid.Size())
	canvas.Refresh(r.grid)
}

func (r *renderer) Layout(size fyne.Size) {
	g := r.grid
	r.objects, r.boxes.used, r.texts.used, r.icons.used = nil, 0, 0, 0
	across, down := g.maxScroll()
	g.left, g.top = min(g.left, across), min(g.top, down)
	edges, head := g.edges(), g.headerHeight()
	eachColumn := func(draw func(column int, x, width float32)) {
		for i := range g.columns {
			if x, width := edges[i]-float32(g.left), edges[i+1]-edges[i]; x+width > 0 && x < size.Width {
				draw(i, x, width)
			}
		}
	}
	from, to := g.Selection()
	for row := int(g.top / rowHeight); row < g.rows; row++ {
		y := head + float32(float64(row)*rowHeight-g.top)
		if y >= size.Height {
			break
		}
		if row >= from && row < to {
			r.box(theme.ColorNameSelection, 0, y, size.Width, rowHeight)
		} else if row%2 == 1 {
			r.box(look.Stripe, 0, y, size.Width, rowHeight)
		}
		eachColumn(func(column int, x, width float32) { r.cell(g.cell(row, column), g.columns[column], x, y, width) })
	}
	r.box(theme.ColorNameHeaderBackground, 0, 0, size.Width, head)
	eachColumn(r.header)
	if r.box(theme.ColorNameSeparator, 0, head-1, size.Width, 1); g.focused {
		r.box(theme.ColorNamePrimary, 0, head-1, size.Width, 1)
	}
	if down > 0 {
		start, length := thumb(g.top, down, g.bodyHeight())
		r.box(theme.ColorNameScrollBar, size.Width-9, head+float32(start)+2, 7, float32(length)-4).CornerRadius = 3.5
	}
	if across > 0 {
		start, length := thumb(g.left, across, float64(size.Width))
		r.box(theme.ColorNameScrollBar, float32(start)+2, size.Height-9, float32(length)-4, 7).CornerRadius = 3.5
	}
}

func (r *renderer) header(column int, x, width float32) {
	g := r.grid
	c, head := g.columns[column], g.headerHeight()
	if g.focused && column == g.column {
		r.box(theme.ColorNameFocus, x, 0, width, head)
	}
	r.box(theme.ColorNameSeparator, x+width-1, 5, 1, head-10)
	if c.Tag != "" {
		fill, ink := theme.ColorNamePrimary, theme.ColorNameForegroundOnPrimary
		if c.Muted {
			fill, ink = theme.ColorNameButton, theme.ColorNameForeground
		}
		r.box(fill, x+4, 5, width-9, tagHeight-4).CornerRadius = 4
		r.text(c.Tag, ink, false, false, x+10, 4.5, width-34)
		r.icon(theme.NewColoredResource(theme.MenuDropDownIcon(), ink), x+width-25, 4.5)
	}
	y := head - rowHeight - 2
	if c.Order != 0 {
		arrow := theme.MenuDropDownIcon()
		if c.Order > 0 {
			arrow = theme.MenuDropUpIcon()
		}
		width -= 12
		r.icon(arrow, x+width-cellMargin, y)
	}
	r.cell(Cell{Text: c.Title, Bold: true}, c, x, y, width)
}

func (r *renderer) cell(cell Cell, column Column, x, y, width float32) {
	if cell.Bar > 0 {
		r.box(theme.ColorNameSelection, x+4, y+4, (width-8)*float32(min(cell.Bar, 1)), rowHeight-8).CornerRadius = 2
	}
	x, width = x+cellMargin, width-2*cellMargin
	if cell.Icon != nil {
		r.icon(cell.Icon, x, y)
		x, width = x+24, width-24
	}
	ink := theme.ColorNameForeground
	if cell.Muted || column.Muted {
		ink = look.Muted
	}
	if cell.Text != "" {
		r.text(cell.Text, ink, cell.Bold, column.Number, x, y, width)
	}
}

func (r *renderer) place(o fyne.CanvasObject, x, y, width, height float32) {
	o.Move(fyne.NewPos(x, y))
	o.Resize(fyne.NewSize(width, height))
	r.objects = append(r.objects, o)
}

func (r *renderer) box(fill fyne.ThemeColorName, x, y, width, height float32) *canvas.Rectangle {
	box := r.boxes.take()
	box.FillColor, box.CornerRadius = theme.Color(fill), 0
	r.place(box, x, y, width, height)
	return box
}

func (r *renderer) text(s string, ink fyne.ThemeColorName, bold, right bool, x, y, width float32) {
	t := r.texts.take()
	t.Color, t.TextSize, t.TextStyle.Bold, t.Alignment = theme.Color(ink), theme.TextSize(), bold, fyne.TextAlignLeading
	if t.Text = kit.Shorten(s, width, t.TextSize, t.TextStyle); right {
		t.Alignment = fyne.TextAlignTrailing
	}
	r.place(t, x, y, width, rowHeight)
}

func (r *renderer) icon(picture fyne.Resource, x, y float32) {
	icon := r.icons.take()
	r.place(icon, x, y+(rowHeight-18)/2.0, 18, 18)
	// An icon's contents change with the theme.
	if icon.Resource == nil || string(icon.Resource.Content()) != string(picture.Content()) {
		icon.Resource = fyne.NewStaticResource(picture.Name(), picture.Content())
		icon.Refresh()
	}
}

// WidthFor returns the width of a column that shows all the texts, up to a limit.
func WidthFor(title string, texts ...string) float32 {
	width := fyne.MeasureText(kit.OneLine(title), theme.TextSize(), fyne.TextStyle{Bold: true}).Width + 14
	for _, s := range texts {
		width = max(width, fyne.MeasureText(kit.OneLine(s), theme.TextSize(), fyne.TextStyle{}).Width)
	}
	return min(max(width+2*cellMargin+2, narrowest), 280)
}
