package importer

import (
	"cmp"
	"math"
	"slices"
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
	// pinned says that the user chose the role.
	pinned bool
	// caption is the question that a survey's export writes below the name.
	caption string
	// In a roster, the column asks a question about a person.
	asks, person string
	// cells are those that are not empty, and distinct counts each of them.
	cells    []string
	distinct map[string]int
	// numbers and texts count the cells that are values, and that are neither values nor missing.
	numbers, texts int
}

func newColumn(index int, name string, rows []table.Row) *column {
	c := &column{heading: parseHeading(name), name: name, index: index}
	c.sample(rows)
	return c
}

// sample looks at what the column holds in some rows.
func (c *column) sample(rows []table.Row) {
	c.cells, c.distinct, c.numbers, c.texts = nil, map[string]int{}, 0, 0
	for i := range rows {
		cell := rows[i].Cell(c.index)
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

// wording is the column's heading at its fullest.
func (c *column) wording() string { return cmp.Or(c.caption, c.name) }

func titles(columns []*column) []string {
	all := make([]string, len(columns))
	for i, c := range columns {
		all[i] = c.title()
	}
	return all
}

func positions(columns []*column) []int {
	at := make([]int, len(columns))
	for i, c := range columns {
		at[i] = c.index
	}
	return at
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

// saysNo reports whether the column holds answers of yes and no, or counts, of which a tenth or more are no or 0.
func (c *column) saysNo() bool {
	no, yes := 0, false
	for cell, n := range c.distinct {
		v, ok := value.Truth(cell)
		if !ok {
			v, ok = (&value.Numbers{Mark: '.'}).Read(cell)
		}
		if v < 0 || v != math.Trunc(v) {
			return false
		} else if ok && v == 0 {
			no += n
		}
		yes = yes || v > 0
	}
	return no > 0 && c.numeric() && (yes || c.texts == 0) && (10*no >= len(c.cells) || len(c.distinct) <= 3)
}

// yesOrNo reports whether the column has two answers at most, and no is one of them.
func (c *column) yesOrNo() bool { return len(c.distinct) <= 2 && c.texts == 0 && c.saysNo() }

// isClock reports whether a cell is a time of day with no date.
func isClock(cell string) bool {
	seconds, ok := new(value.Dates).Read(cell)
	return ok && seconds >= 0 && seconds <= value.Day
}

// isSerial reports whether a number could be a spreadsheet's count of days, from 1954 to 2119.
func isSerial(v float64) bool { return v >= 20_000 && v < 80_000 }

// serial reports whether the column holds a spreadsheet's counts of days, with times of day as their fractions.
func (c *column) serial() bool {
	_, least, most := c.climb()
	return isSerial(least) && most-least < 10*365 && c.word != "seconds" && c.word != "t" && slices.ContainsFunc(c.cells, func(cell string) bool {
		return len(cell) > len("45000.0") // Seconds are seldom given so finely.
	})
}

// absolute reports whether the column's times or occasions stand by themselves, as dates do.
func (c *column) absolute(o *Options) bool {
	_, least, most := c.climb()
	return c.dated() && !c.most(isClock) || c.role == Occasion && isSerial(least) || c.role == Time && (most > value.Day || c.serial() || c.unit(o) >= value.Day)
}

// unit is the seconds in a time of 1, or 0 if the numbers are taken as they are.
func (c *column) unit(o *Options) float64 {
	if _, bare := value.Whole(o.Window); bare {
		return 0
	}
	if c.serial() {
		return value.Day
	}
	return timeUnits[c.word]
}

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
