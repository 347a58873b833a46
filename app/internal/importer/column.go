package importer

import (
	"strconv"
	"strings"

	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/importer/value"
)

// column is a column of a sheet, and what its sample holds.
type column struct {
	heading
	name  string
	index int
	role  Role
	// cells are those that are not empty, and distinct counts each of them.
	cells    []string
	distinct map[string]int
	// numbers and texts count the cells that are values, and that are neither values nor missing.
	numbers, texts int
}

func newColumn(index int, name string, rows []table.Row) *column {
	c := &column{heading: parseHeading(name), name: name, index: index, distinct: map[string]int{}}
	for i := range rows {
		cell := rows[i].Cell(index)
		if cell == "" {
			continue
		}
		c.cells = append(c.cells, cell)
		c.distinct[cell]++
		if isValue(cell) {
			c.numbers++
		} else if !value.Missing(cell) && !value.Dash(cell) {
			c.texts++
		}
	}
	return c
}

// isValue reports whether a cell is a number, a yes or a no.
func isValue(cell string) bool {
	if value.IsNumber(cell) {
		return true
	}
	_, ok := value.Truth(cell)
	return ok
}

func (c *column) title() string {
	if c.name == "" {
		return "Column " + strconv.Itoa(c.index+1)
	}
	return c.name
}

func (c *column) empty() bool  { return len(c.cells) == 0 }
func (c *column) unique() bool { return len(c.distinct) == len(c.cells) }

// numeric allows for a few slips, so that they are reported rather than change the guess.
func (c *column) numeric() bool { return c.texts == 0 || c.numbers >= 2*c.texts }

// most reports whether most of the first cells pass a test.
func (c *column) most(test func(string) bool) bool {
	cells, n := c.cells[:min(len(c.cells), 40)], 0
	for _, cell := range cells {
		if test(cell) {
			n++
		}
	}
	return 2*n > len(cells)
}

func (c *column) binary() bool { return c.distinct["0"]+c.distinct["1"] == len(c.cells) }

func (c *column) dated() bool { return c.most(value.IsDate) }

// clocked reports whether the column holds times of day other than midnight.
func (c *column) clocked() bool {
	var dates value.Dates
	for _, cell := range c.cells {
		if strings.Contains(cell, ":") {
			if seconds, ok := dates.Read(cell); ok && seconds%value.Day != 0 {
				return true
			}
		}
	}
	return false
}

// climb describes a column of numbers: whether it never falls, and its ends.
func (c *column) climb() (sorted bool, least, most float64) {
	numbers := value.Numbers{Mark: '.'}
	sorted = !c.empty()
	for i, cell := range c.cells {
		v, ok := numbers.Read(cell)
		if i == 0 {
			least, most = v, v
		}
		sorted = sorted && ok && v >= most
		least, most = min(least, v), max(most, v)
	}
	return sorted, least, most
}

// countsRows reports whether the column runs 1, 2, 3… or 0, 1, 2….
func (c *column) countsRows() bool {
	sorted, least, most := c.climb()
	return sorted && c.unique() && (least == 0 || least == 1) && int(most-least) == len(c.cells)-1
}

// shared counts the distinct cells that another column has too.
func (c *column) shared(d *column) int {
	n := 0
	for cell := range c.distinct {
		if d.distinct[cell] > 0 {
			n++
		}
	}
	return n
}

// likeness is the share of two columns' distinct cells that both have.
func (c *column) likeness(d *column) float64 {
	n := c.shared(d)
	return float64(n) / float64(max(1, len(c.distinct)+len(d.distinct)-n))
}
