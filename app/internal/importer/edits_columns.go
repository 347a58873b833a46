package importer

import (
	"context"
	"errors"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/importer/value"
	"edgewise/app/internal/prose"
)

// MaxValues is the most distinct values that a [Column] lists.
const MaxValues = 1000

// Column is what a filter can name: a column of the data, their sheets or questions, or an attribute of the nodes.
type Column struct {
	Name    string
	OfNodes bool
	// Time marks the one column that says when each row was recorded.
	Time bool
	// Role is empty unless it is a column of the data.
	Role Role
	// Values are the distinct texts in their natural order, and Counts how often each stands. Both are nil past [MaxValues].
	Values []string
	Counts []int
	// InOrder has the Values in the order of the file, if they are no dates and the rows of each stand together.
	InOrder []string
	// Least and Most are the ends of a column of numbers or dates.
	Least, Most string

	scale
	dated bool
	// number is its place among the data's columns, from 1, or 0.
	number int
	// unit is the seconds in a time of 1.
	unit   float64
	counts map[string]int
	last   string
	// ends are the least and the most so far, and points all those of the times.
	ends   [2]float64
	points []float64
}

// Columns describes the columns by which rows or nodes can be kept, as the edits have left them.
func Columns(ctx context.Context, options Options) ([]Column, error) {
	options.Pairs = nil
	_, r, err := read(ctx, options)
	if r == nil {
		return nil, err
	}
	var columns []Column
	timed := false
	for _, name := range r.rowColumns() {
		c, own := newTally(name, nil), r.layouts[0].filterable(name)
		if own != nil {
			c = newTally(name, own.cells)
			c.scale, _ = r.scaleOf(own, nil) // Only a range can fail.
			c.dated, c.unit, c.number = c.dated || c.epoch || c.serial, own.unit(&r.o), own.index+1
			c.Time = !timed && (own.role == Time || own.role == Occasion) && (c.dated && !own.most(isClock) || own.numeric() && (c.unit > 0 || own.role == Time))
			timed, c.Role = timed || c.Time, own.role
		}
		columns = append(columns, c)
	}
	if at := slices.IndexFunc(columns, func(c Column) bool { return c.dated && !r.layouts[0].filterable(c.Name).most(isClock) }); !timed && at >= 0 {
		columns[at].Time = true
	}
	for _, l := range r.layouts {
		if err := r.tallyRows(l, columns); err != nil {
			return nil, orCancelled(ctx, err)
		}
	}
	for i := range columns {
		columns[i].finish()
	}
	for _, a := range r.nodes.attributes {
		columns = append(columns, AttributeColumn(a))
	}
	return columns, nil
}

// AttributeColumn describes an attribute.
func AttributeColumn(a dataset.Attribute) Column {
	c := newTally(a.Name, a.Values[:min(len(a.Values), sampleRows)])
	for _, text := range a.Values {
		c.add(text)
	}
	c.finish()
	c.OfNodes = true
	return c
}

// Keeps counts the rows or nodes that a filter would keep, and all of them. Both are 0 if the column has too many values.
func (c *Column) Keeps(e dataset.Edit) (kept, all int, err error) {
	f := newFilter(e, "", c.scale)
	if len(e.Values) == 1 && strings.Contains(e.Values[0], "..") && len(f.spans) == 0 && !slices.Contains(c.Values, e.Values[0]) && c.Least != "" {
		return 0, 0, errors.New("write the ends like " + c.Least)
	}
	for i, v := range c.Values {
		if all += c.Counts[i]; f.keeps(v) {
			kept += c.Counts[i]
		}
	}
	return kept, all, nil
}

// Hint says how else the ends of a range may be written.
func (c *Column) Hint() string {
	switch {
	case c.dated && strings.Contains(c.Least+c.Most, ":"):
		return "A date alone means that whole day, and times alone, such as 09:00, mean every day."
	case c.seconds:
		return "These are seconds. You may write 7d or 36h."
	}
	return ""
}

// rowColumns names the columns that a filter of rows can name.
func (r *rowReader) rowColumns() (names []string) {
	first := r.layouts[0]
	for _, c := range first.columns {
		name := c.title()
		if c.name == "" && c.role != Ignore && first.filterable(string(c.role)) == c {
			name = string(c.role)
		}
		if c.name == "" && slices.Contains(r.preview.NodeColumns, name) {
			name = strconv.Itoa(c.index + 1)
		}
		if first.filterable(name) == c && (!c.empty() || !first.complete && c.name != "") {
			names = append(names, name)
		}
	}
	if len(r.data) > 1 && first.filterable(sheetColumn) == nil {
		names = append(names, sheetColumn)
	}
	if r.newLister(first).questions != nil && first.filterable(questionColumn) == nil {
		names = append(names, questionColumn)
	}
	return names
}

func (r *rowReader) tallyRows(l *layout, columns []Column) error {
	own := make([]*column, len(columns))
	for i, c := range columns {
		own[i] = l.filterable(c.Name)
	}
	questions := slices.Compact(slices.Sorted(slices.Values(r.newLister(l).questions)))
	questions = slices.DeleteFunc(questions, func(q string) bool { return !r.keepsQuestion(q) })
	return r.nodes.eachRow(l, new(Report), func(row *table.Row) (string, error) {
		for i := range columns {
			switch c := &columns[i]; {
			case own[i] != nil:
				c.add(row.Cell(own[i].index))
			case c.Name == sheetColumn:
				c.add(l.name)
			case c.Name == questionColumn:
				for _, q := range questions {
					c.add(q)
				}
			}
		}
		return "", nil
	})
}

func newTally(name string, sample []string) Column {
	c := Column{Name: name, counts: map[string]int{}, scale: scale{numbers: value.NumbersOf(sample)}, ends: [2]float64{math.Inf(1), math.Inf(-1)}}
	c.dated = (&column{cells: slices.DeleteFunc(slices.Clone(sample), dataset.Missing)}).dated()
	return c
}

func (c *Column) add(text string) {
	n, listed := c.counts[text]
	if !listed && c.counts == nil && text == c.last {
		return
	}
	if (text != c.last || c.InOrder == nil) && len(c.InOrder) <= MaxValues {
		c.InOrder = append(c.InOrder, strings.Clone(listedAs(text)))
	}
	if c.last = text; c.counts != nil {
		if c.counts[strings.Clone(text)] = n + 1; len(c.counts) > MaxValues {
			c.counts = nil
		}
	}
	if listed || dataset.Missing(text) || math.IsNaN(c.ends[0]) {
		return
	}
	if x, ok := c.point(text, c.dated); !ok && !c.Time {
		c.ends[0] = math.NaN()
	} else if ok {
		if c.ends = [2]float64{min(c.ends[0], x), max(c.ends[1], x)}; c.Time {
			c.points = append(c.points, x)
		}
	}
}

// listedAs returns the one of a column's Values that stands for a cell.
func listedAs(text string) string {
	if dataset.Missing(text) {
		return ""
	}
	return valueOf(text)
}

func (c *Column) finish() {
	counts := map[string]int{}
	for text, n := range c.counts {
		counts[listedAs(text)] += n
	}
	whole := len(c.InOrder) <= MaxValues
	if c.InOrder = slices.Compact(c.InOrder); !whole || c.dated || len(c.InOrder) != len(counts) {
		c.InOrder = nil
	}
	c.Values = slices.SortedFunc(maps.Keys(counts), func(a, b string) int {
		x, okA := c.point(a, true)
		y, okB := c.point(b, true)
		if c.dated && okA && okB && x != y {
			return int(math.Copysign(1, x-y))
		}
		return natural(a, b)
	})
	for _, v := range c.Values {
		c.Counts = append(c.Counts, counts[v])
	}
	if c.ends[0] <= c.ends[1] {
		c.Least, c.Most = c.write(c.ends[0]), c.write(c.ends[1])
	}
}

// write spells a number or a time as a filter reads it.
func (c *Column) write(x float64) string {
	switch t := time.Unix(int64(x), 0).UTC(); {
	case !c.dated:
		return strings.Replace(prose.Numeral(x), ".", string(c.numbers.Mark), 1)
	case c.ends[0] >= 0 && c.ends[1] < value.Day && x < value.Day:
		return t.Format(time.TimeOnly)
	case int64(x)%value.Day == 0:
		return t.Format(time.DateOnly)
	default:
		return t.Format(time.DateTime)
	}
}

// Periods cuts the times into stretches of a length such as "7d", from the midnight before
// the first. It returns those that hold a row, in order, as values for a filter.
func (c *Column) Periods(length string) ([]string, error) {
	seconds, ok := value.Length(length)
	if !ok {
		return nil, usagef("a period must be a length of time, such as 12h, 7d or 2w, not %s", quote(length))
	}
	unit := c.unit
	if c.dated || unit == 0 {
		unit = 1
	}
	origin, step := math.Floor(c.ends[0]*unit/value.Day)*value.Day/unit, float64(seconds)/unit
	held := map[float64]bool{}
	for _, x := range c.points {
		held[math.Floor((x-origin)/step)] = true
	}
	var periods []string
	for _, k := range slices.Sorted(maps.Keys(held)) {
		periods = append(periods, c.write(origin+k*step)+"..<"+c.write(origin+(k+1)*step))
	}
	return periods, nil
}

// FindColumn returns the column that a filter of this name would test.
func FindColumn(columns []Column, name string) (Column, error) {
	var names []string
	for _, c := range columns {
		names = append(names, c.Name)
	}
	at := findName(names, name)
	if n, ok := value.Whole(strings.TrimPrefix(name, "Column ")); at < 0 && ok && n > 0 {
		at = slices.IndexFunc(columns, func(c Column) bool { return c.number == int(n) })
	}
	if at < 0 {
		return Column{}, problemf("", "neither the data nor the nodes have a column %s%s", quote(name), offer(names, name, true))
	}
	return columns[at], nil
}
