package export

import (
	"bufio"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"edgewise/app/internal/csvtext"
	"edgewise/app/internal/dataset"
	"edgewise/app/internal/result"
)

// table is named columns of equal length.
type table struct {
	rows    int
	columns []column
}

// column holds either text or numbers. Empty text and NaN are missing values.
type column struct {
	name   string
	text   func(row int) string
	number func(row int) float64
}

func texts(name string, values []string) column {
	return column{name: name, text: func(row int) string { return values[row] }}
}

func numbers(name string, values []float64) column {
	return column{name: name, number: func(row int) float64 { return values[row] }}
}

// cell returns a value as text, which is empty if it is missing.
func (c column) cell(row int) string {
	if c.text != nil {
		return c.text(row)
	}
	return digits(c.number(row))
}

// digits writes nine significant digits. Some readers refuse numbers near underflow.
func digits(v float64) string {
	switch {
	case math.IsNaN(v) || math.IsInf(v, 0):
		return ""
	case math.Abs(v) < 1e-300:
		return "0"
	case v == math.Trunc(v) && math.Abs(v) < 1e15:
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
	return strconv.FormatFloat(v, 'g', 9, 64)
}

// add appends a column, with "input_" before a name that is taken or reserved.
func (t *table) add(c column, reserved ...string) {
	same := func(name string) bool { return strings.EqualFold(name, c.name) }
	for slices.ContainsFunc(reserved, same) || slices.ContainsFunc(t.columns, func(o column) bool { return same(o.name) }) {
		c.name = "input_" + c.name
	}
	t.columns = append(t.columns, c)
}

func (t table) writeCSV(to io.Writer, header bool) error {
	w := bufio.NewWriter(to)
	var line []byte
	for row := -1; row < t.rows; row++ {
		line = line[:0]
		for _, c := range t.columns {
			switch {
			case row < 0:
				line = csvtext.AppendField(line, c.name)
			case c.text != nil:
				line = csvtext.AppendField(line, c.text(row))
			default:
				line = append(line, c.cell(row)...)
			}
			line = append(line, ',')
		}
		if line[len(line)-1] = '\n'; row >= 0 || header {
			if _, err := w.Write(line); err != nil {
				return err
			}
		}
	}
	return w.Flush()
}

// nodeTable holds each node's estimates and attributes, without its id.
func nodeTable(ds *dataset.Dataset, res *result.Result, reserved ...string) table {
	t := table{rows: len(ds.Nodes)}
	for _, c := range res.NodeColumns(ds) {
		t.add(numbers(c.Name, c.Values), reserved...)
	}
	if d := ds.Data; d.TwoMode() && !slices.ContainsFunc(ds.Attributes, func(a dataset.Attribute) bool { return a.Name == "side" }) {
		t.add(column{name: "side", text: func(node int) string { return ds.Sides[min(1, node/d.FirstSide)] }})
	}
	for _, a := range ds.Attributes {
		t.add(attribute(a), reserved...)
	}
	return t
}

// attribute gives numbers only where they lose nothing, so that a code such as
// 007 or 1e5 stays text.
func attribute(a dataset.Attribute) column {
	values := make([]float64, len(a.Values))
	for i, text := range a.Values {
		v, err := strconv.ParseFloat(text, 64)
		if strings.Contains(text, ".") {
			text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
		}
		if a.Values[i] == "" {
			v = math.NaN()
		} else if err != nil || digits(v) != text {
			return texts(a.Name, a.Values)
		}
		values[i] = v
	}
	return numbers(a.Name, values)
}
