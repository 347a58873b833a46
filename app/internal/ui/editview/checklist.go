package editview

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"edgewise/app/internal/ui/grid"
	"edgewise/app/internal/ui/kit"
)

// checklist is a table of any length whose rows can be ticked, with a search.
type checklist struct {
	content *fyne.Container
	grid    *grid.Grid
	search  *kit.Entry
	changed func()

	columns []grid.Column
	cell    func(item, column int) string
	ticked  []bool
	// shown holds the items that the search leaves.
	shown []int
}

func newChecklist(changed func()) *checklist {
	c := &checklist{changed: changed}
	c.grid = grid.New(func(row, column int) grid.Cell {
		cell := grid.Cell{Text: c.cell(c.shown[row], column)}
		if column == 0 {
			cell.Icon = map[bool]fyne.Resource{false: theme.CheckButtonIcon(), true: theme.NewPrimaryThemedResource(theme.CheckButtonCheckedIcon())}[c.ticked[c.shown[row]]]
		}
		return cell
	})
	c.grid.OnActivate = func(row int) { c.tick(!c.ticked[c.shown[row]], c.shown[row]) }
	c.grid.OnTap = c.grid.OnActivate
	c.search = kit.NewEntry("", "Search", func(string) { c.show() })
	c.search.OnSubmitted = func(string) { kit.Focus(c.grid) }
	bar := kit.Sides(c.search, kit.NewButton("Tick all", nil, func() { c.tick(true, c.shown...) }).Quiet(), kit.NewButton("Tick none", nil, func() { c.tick(false, c.shown...) }).Quiet())
	c.content = container.NewBorder(kit.Inset(0, 2, bar), nil, nil, nil, c.grid)
	return c
}

func (c *checklist) set(columns []grid.Column, ticked []bool, cell func(item, column int) string) {
	c.columns, c.ticked, c.cell = columns, ticked, cell
	c.search.Display("")
	c.show()
}

func (c *checklist) show() {
	word := strings.ToLower(strings.TrimSpace(c.search.Text))
	c.shown = nil
	for item := range c.ticked {
		if word == "" || strings.Contains(strings.ToLower(c.cell(item, 0)), word) {
			c.shown = append(c.shown, item)
		}
	}
	c.grid.Set(c.columns, len(c.shown))
}

func (c *checklist) tick(on bool, items ...int) {
	for _, item := range items {
		c.ticked[item] = on
	}
	c.grid.Refresh()
	c.changed()
}

func (c *checklist) chosen() (items []int) {
	for item, on := range c.ticked {
		if on {
			items = append(items, item)
		}
	}
	return items
}
