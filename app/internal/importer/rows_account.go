package importer

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/prose"
)

// The reasons for which rows are left out.
const (
	emptyRow    = "empty"
	titleRow    = "title"
	headerRow   = "header"
	commentRow  = "comment"
	remarkRow   = "total or remark"
	excluded    = "not a node"
	edited      = "left out by an edit"
	selfPair    = "a node paired with itself"
	noSource    = "no first node"
	noTarget    = "a value but no second node"
	noMember    = "nobody named"
	noGroup     = "no group"
	noOccasion  = "no occasion or time"
	noMode      = "no mode"
	noReporter  = "no reporter"
	notAnswered = "from a non-respondent"
)

const mostExamples = 100

// count adds a row to those left out for a reason. The account is passed on with the data, so it does not quote what an edit left out.
func count(counts *[]RowCount, reason string, l *layout, row *table.Row) {
	i := slices.IndexFunc(*counts, func(c RowCount) bool { return c.Reason == reason })
	if i < 0 {
		i, *counts = len(*counts), append(*counts, RowCount{Reason: reason})
	}
	c := &(*counts)[i]
	if c.Count++; len(c.Examples) < mostExamples {
		example := Example{File: l.place, Line: row.Line}
		if reason != edited {
			example.Text = strings.Clone(clip(strings.Join(row.Cells[:min(row.Extent(), 40)], ", "), 120))
		}
		c.Examples = append(c.Examples, example)
	}
}

// eachRow visits a sheet's rows of data and accounts for all its rows. The visit
// returns the reason for setting its row aside, or "".
func (s *nodeSet) eachRow(l *layout, report *Report, visit func(*table.Row) (reason string, err error)) error {
	l.base, l.started = s.lines, true
	names, width := l.names(), len(l.columns)
	if l.shifted {
		names = names[1:]
	}
	ragged := l.header == NoHeader && (l.shape == Nominations || l.shape == Sightings && !l.isGrid() || l.shape == Matrix || l.shape == "")
	err := s.lookingAhead(l)(func(row *table.Row) error {
		if report.Rows++; report.Rows%4096 == 0 && s.ctx.Err() != nil {
			return s.ctx.Err()
		}
		if s.lines = max(s.lines, l.base+row.Line); s.lines > math.MaxInt32 {
			return problemf(l.place, "the files together have too many lines")
		}
		skip := ""
		switch {
		case l.level != nil:
		case row.Extent() == 0:
			skip = emptyRow
		case row.Line == l.header || !l.exact && repeats(row, names):
			skip = headerRow
		case l.isComment(row):
			skip = commentRow
		case row.Line < l.first:
			skip = titleRow
		case l.isRemark(row) && !s.has(row.Cells[0]) && !slices.Contains(s.o.Keep, row.Cells[0]) && l.margins[row.Line] == "", l.isWordy(row):
			count(&report.SetAside, remarkRow, l, row)
			return nil
		case len(row.Cells) > width && row.Extent() > width && !ragged:
			return problemf(l.at(row.Line), "this row has %s where the table has %d; a name that holds the separator must stand in quotation marks",
				prose.Of(row.Extent(), "cell"), width).try(correctIt, nameSeparator)
		}
		if skip != "" {
			count(&report.Skipped, skip, l, row)
			return nil
		}
		if len(l.filters) > 0 && !l.keeps(row) {
			count(&report.SetAside, edited, l, row)
			return nil
		}
		reason, err := visit(row)
		if reason != "" {
			count(&report.SetAside, reason, l, row)
		} else if err == nil {
			report.Used++
		}
		return err
	})
	return l.fault(err)
}

const batchRows = 128

// lookingAhead gives a list's rows in batches once there are many nodes, and prefetches the index for each batch.
func (s *nodeSet) lookingAhead(l *layout) table.Rows {
	source, target := l.one(Source), l.one(Target)
	if source < 0 {
		return l.rows
	}
	return func(visit func(*table.Row) error) error {
		batch, ends := make([]table.Row, batchRows), make([]string, 0, 2*batchRows)
		var numbers []int32
		flush := func() error {
			n := len(ends) / 2
			numbers, ends = s.prefetch(ends, numbers[:0]), ends[:0]
			for _, node := range numbers {
				s.sink |= s.facts[node]
			}
			for i := range n {
				if err := visit(&batch[i]); err != nil {
					return err
				}
			}
			return nil
		}
		err := l.rows(func(row *table.Row) error {
			if !s.exceedsCache() {
				return visit(row)
			}
			held := &batch[len(ends)/2]
			held.Line, held.Marked, held.Cells = row.Line, row.Marked, append(held.Cells[:0], row.Cells...)
			if ends = append(ends, row.Cell(source), row.Cell(target)); len(ends) == cap(ends) {
				return flush()
			}
			return nil
		})
		return cmp.Or(flush(), err)
	}
}

// isWordy reports whether a row is a sentence among rows of numbers that are parted by spaces.
func (l *layout) isWordy(row *table.Row) bool {
	return l.separator == " " && len(row.Cells) != l.typical && row.Cells[0] >= "A" && l.sample[len(l.sample)/2].Cells[0] < "A" &&
		isProse(strings.Join(row.Cells, " "))
}

// position names a row among those of all the sheets.
func (l *layout) position(row *table.Row) int32 { return int32(l.base + row.Line) }

// rowCount counts the rows of data.
func (l *layout) rowCount() int {
	if l.complete {
		return len(l.data)
	}
	n := 0
	_ = l.rows(func(row *table.Row) error { // A fault shows when the rows are read.
		if row.Line >= l.first && row.Extent() > 0 && !l.isComment(row) && !l.isRemark(row) {
			n++
		}
		return nil
	})
	return n
}

// joined returns the cells of some columns as one text, which is empty if they all are.
func joined(row *table.Row, columns []int, between string) string {
	if len(columns) == 1 {
		return row.Cell(columns[0])
	}
	cells := make([]string, len(columns))
	for i, at := range columns {
		cells[i] = row.Cell(at)
	}
	if !slices.ContainsFunc(cells, func(cell string) bool { return cell != "" }) {
		return ""
	}
	return strings.Join(cells, between)
}
