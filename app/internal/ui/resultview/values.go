package resultview

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"edgewise/app/internal/result"
	"edgewise/app/internal/ui/grid"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/wording"
)

// showValues shows all those of a parameter, as a matrix if each has two labels.
func (v *View) showValues(q result.Quantity) {
	d := v.work.Data().Data
	rows, columns, places := crossed(q.Labels, q.Index == "groups" && !d.Directed && !d.TwoMode())
	text := func(row, column int) string {
		if column == 0 {
			return rows[row]
		} else if i, ok := places[[2]string{rows[row], columns[column-1]}]; ok {
			return v.parameterValue(q, i)
		}
		return ""
	}
	table := grid.New(func(row, column int) grid.Cell { return grid.Cell{Text: text(row, column), Bold: column == 0} })
	layout, size := []grid.Column{}, fyne.NewSize(40, 150+30*float32(len(rows)))
	corner := q.Index
	if corner == "groups" && d.Directed && len(columns) > 1 {
		corner = "From (row) to (column)"
	}
	for column, title := range slices.Concat([]string{corner}, columns) {
		const sampled, widest, padding = 50, 320, 28
		c := grid.Column{Title: title, Number: column > 0, Grow: 1000, Width: fyne.MeasureText(title, theme.TextSize(), fyne.TextStyle{Bold: true}).Width}
		for row := range min(len(rows), sampled) {
			c.Width = max(c.Width, fyne.MeasureText(text(row, column), theme.TextSize(), fyne.TextStyle{Bold: column == 0}).Width)
		}
		c.Width = min(c.Width, widest) + padding
		layout, size.Width = append(layout, c), size.Width+c.Width
	}
	table.Set(layout, len(rows))
	dialog := kit.NewDialog(v.canvas, wording.Heading(q.Parameter), size.Max(fyne.NewSize(420, 0)), table)
	dialog.AddButton("Close", nil).Primary()
	dialog.Open(table)
}

// crossed returns the rows and the columns of labels such as "north,south", and the position of each cell's. Any others make one column.
func crossed(labels []string, symmetric bool) (rows, columns []string, places map[[2]string]int) {
	places = map[[2]string]int{}
	single := slices.ContainsFunc(labels, func(label string) bool { return strings.Count(label, ",") != 1 })
	add := func(row, column string, i int) {
		if places[[2]string{row, column}] = i; !slices.Contains(columns, column) {
			columns = append(columns, column)
		}
		if single || !slices.Contains(rows, row) {
			rows = append(rows, row)
		}
	}
	for i, label := range labels {
		if row, column, _ := strings.Cut(label, ","); single {
			add(label, "Value", i)
		} else if add(row, column, i); symmetric {
			add(column, row, i)
		}
	}
	if symmetric && !single {
		columns = rows
	}
	return rows, columns, places
}
