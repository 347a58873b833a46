package export

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"edgewise/app/internal/wording"
)

// sheetRows is the most rows under the header of a sheet.
var sheetRows = excelize.TotalRows - 1

// sheet is a table under its name in a workbook.
type sheet struct {
	name string
	table
}

func writeWorkbook(ctx context.Context, w io.Writer, job *Job, _ string) (warnings []string, err error) {
	all := *job
	all.Threshold = 0
	n := newNetwork(&all)
	n.listed(&all, probableRows(&all))
	nodes := nodeTable(job.Data, job.Result, "node")
	nodes.columns = slices.Insert(nodes.columns, 0, texts("node", job.Data.Nodes))
	sheets := []sheet{{"Ties", n.edgeList()}, {"Nodes", nodes}, {"Parameters", parameterTable(job.Result)}, {"Run", runTable(job)}}
	if effects := effectTable(job); effects.rows > 0 {
		sheets = slices.Insert(sheets, 2, sheet{"Effects", effects})
	}
	return writeSheets(ctx, w, sheets...)
}

func writeSheets(ctx context.Context, w io.Writer, sheets ...sheet) (warnings []string, err error) {
	book := excelize.NewFile()
	defer func() { err = errors.Join(err, book.Close()) }()
	bold, err := book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	if err != nil {
		return nil, err
	}
	if err := book.SetSheetName(book.GetSheetName(0), sheets[0].name); err != nil {
		return nil, err
	}
	for _, s := range sheets {
		warnings = append(warnings, s.cutCells(s.name)...)
		for part := 0; part == 0 || part*sheetRows < s.rows; part++ {
			name := s.name
			if part > 0 {
				name += " " + strconv.Itoa(part+1)
				warnings = append(warnings, fmt.Sprintf("A sheet cannot hold all the rows of %q, so they go on in %q.", s.name, name))
			}
			if err := s.fillSheet(ctx, book, name, part*sheetRows, bold); err != nil {
				return nil, err
			}
		}
	}
	return warnings, book.Write(w)
}

// cutCells warns of each column with text that is too long for a cell.
func (t table) cutCells(sheet string) (warnings []string) {
	for k, c := range t.columns {
		var rows []int // as a spreadsheet numbers them
		if tooLong(c.name) {
			rows = append(rows, 1)
		}
		for row := 0; c.text != nil && row < t.rows; row++ {
			if tooLong(c.text(row)) {
				rows = append(rows, row+2)
			}
		}
		if len(rows) > 0 {
			letters, _ := excelize.ColumnNumberToName(k + 1) // too many columns are refused later
			where := fmt.Sprintf("cell %s%d of %q", letters, rows[0], sheet)
			if len(rows) > 1 {
				where += fmt.Sprintf(" and %d more below it", len(rows)-1)
			}
			warnings = append(warnings, fmt.Sprintf("A cell holds at most 32,767 characters, so the text of %.40q was cut in %s. A CSV export keeps it whole.", c.name, where))
		}
	}
	return warnings
}

// tooLong counts as Excel does, in units of UTF-16, which never outnumber the bytes.
func tooLong(text string) bool {
	return len(text) > excelize.TotalCellChars && len(utf16.Encode([]rune(text))) > excelize.TotalCellChars
}

// fillSheet writes a header that stays in view and the rows from first on.
// Text goes in string cells, which a spreadsheet never runs.
func (t table) fillSheet(ctx context.Context, book *excelize.File, name string, first, bold int) error {
	if _, err := book.NewSheet(name); err != nil {
		return err
	}
	sheet, err := book.NewStreamWriter(name)
	if err != nil {
		return err
	}
	cells := make([]any, len(t.columns))
	for k, c := range t.columns {
		cells[k] = excelize.Cell{StyleID: bold, Value: c.name}
		err = errors.Join(err, sheet.SetColWidth(k+1, k+1, c.width(t.rows)))
	}
	err = errors.Join(err, sheet.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}), sheet.SetRow("A1", cells))
	for row := first; row < min(t.rows, first+sheetRows) && err == nil; row++ {
		for k, c := range t.columns {
			cells[k] = c.value(row)
		}
		err = errors.Join(ctx.Err(), sheet.SetRow("A"+strconv.Itoa(row-first+2), cells))
	}
	return errors.Join(err, sheet.Flush())
}

func (c column) value(row int) any {
	if c.text != nil {
		if text := c.text(row); text != "" {
			return text
		}
	} else if v := c.number(row); math.Abs(v) < 1e-300 {
		return 0
	} else if math.Abs(v) <= math.MaxFloat64 {
		return v
	}
	return nil
}

// width returns a width, in characters, that suits the top of the column.
func (c column) width(rows int) float64 {
	width := max(10, utf8.RuneCountInString(c.name))
	for row := range min(rows, 200) {
		width = max(width, utf8.RuneCountInString(c.cell(row)))
	}
	return float64(min(width, 80) + 2)
}

// runTable says where the numbers came from.
func runTable(job *Job) table {
	var items, values []string
	add := func(item string, value any) { items, values = append(items, item), append(values, fmt.Sprint(value)) }
	res, s := job.Result, job.Result.Settings
	add("data", job.Data.Name)
	for _, step := range job.Data.Edits {
		add("edit", step.Line(100))
	}
	add("nodes", len(job.Data.Nodes))
	add("directed", job.Data.Data.Directed)
	add("network model", res.Network.Name+" "+res.Network.Version+": "+res.Network.Title)
	add("data model", res.Data.Name+" "+res.Data.Version+": "+res.Data.Title)
	for _, name := range slices.Sorted(maps.Keys(s.Options)) {
		add(name, s.Options[name])
	}
	if s.Groups != "" {
		add("groups", s.Groups)
	}
	if s.Communities != "" {
		add("communities", s.Communities)
	}
	for _, term := range s.Effects {
		add("effect", term)
	}
	add("priors", s.Priors)
	add("seed", s.Seed)
	if res.Sampled() {
		add("fit", wording.SearchVerdict(res))
	} else {
		add("starts", len(res.Traces))
		add("converged", res.Converged())
		add("log-likelihood", digits(res.LogLikelihood))
	}
	if res.Network.Graded {
		add("strengths", wording.StrengthMeaning(res))
	}
	if meaning := wording.TieMeaning(res); meaning != "" {
		add("probabilities", meaning)
	}
	for _, warning := range res.Warnings {
		add("warning", warning.Message)
	}
	return table{len(items), []column{texts("item", items), texts("value", values)}}
}
