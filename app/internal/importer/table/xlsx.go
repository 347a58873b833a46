package table

import (
	"bytes"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// maxCells is the most cells in a workbook, counting the empty ones before the last of each row.
const maxCells = 50_000_000

// Sheet is a sheet of a workbook.
type Sheet struct {
	Name   string
	Hidden bool
	Rows   Rows
}

// Sheets reads the sheets of a workbook that are not empty.
func (f File) Sheets() (sheets []Sheet, err error) {
	content, err := f.Bytes()
	if err != nil {
		return nil, err
	}
	damaged := Errorf(0, "the workbook is damaged; open it in a spreadsheet and save it again")
	defer func() {
		if recover() != nil { // The library trusts the indices in a file.
			sheets, err = nil, damaged
		}
	}()
	book, err := excelize.OpenReader(bytes.NewReader(content), excelize.Options{UnzipSizeLimit: MaxDocumentBytes, UnzipXMLSizeLimit: MaxDocumentBytes})
	if err != nil {
		return nil, damaged
	}
	defer func() { _ = book.Close() }()
	w := workbook{File: book, file: f, left: maxCells}
	if props, err := book.GetWorkbookProps(); err == nil && props.Date1904 != nil {
		w.from1904 = *props.Date1904
	}
	for _, name := range book.GetSheetList() {
		rows, err := w.read(name)
		if _, own := errors.AsType[*Error](err); own || f.ctx.Err() != nil {
			return nil, errors.Join(err, f.ctx.Err())
		} else if err != nil {
			return nil, damaged
		}
		if visible, _ := book.GetSheetVisible(name); len(rows) > 0 {
			sheets = append(sheets, Sheet{Name: name, Hidden: !visible, Rows: stored(rows)})
		}
	}
	if len(sheets) == 0 {
		return nil, Errorf(0, "the workbook has no data in it")
	}
	return sheets, nil
}

func stored(rows [][]string) Rows {
	return func(visit func(*Row) error) error {
		for i, cells := range rows {
			if err := visit(&Row{Line: i + 1, Cells: cells, Marked: len(cells) > 0 && marked(cells[0])}); err != nil {
				return err
			}
		}
		return nil
	}
}

type workbook struct {
	*excelize.File
	file     File
	from1904 bool
	left     int
}

// read returns a sheet's cells as they are stored, which keeps every digit. Only
// the way a cell is shown tells a date, or an id padded with zeros, from a number.
func (w *workbook) read(name string) (rows [][]string, err error) {
	err = w.each(name, true, func(_ int, cells []string) {
		for i := range cells {
			cells[i] = plainNumber(Trim(cells[i]))
		}
		rows, w.left = append(rows, cells), w.left-len(cells)-1
	})
	if err == nil && w.formatted() {
		err = w.each(name, false, func(row int, shown []string) {
			for i := range min(len(shown), len(rows[row])) {
				rows[row][i] = w.reconcile(rows[row][i], shown[i])
			}
		})
	}
	for len(rows) > 0 && !slices.ContainsFunc(rows[len(rows)-1], func(cell string) bool { return cell != "" }) {
		rows = rows[:len(rows)-1]
	}
	if err == nil {
		w.fillMerged(name, rows)
	}
	return rows, err
}

func (w *workbook) each(name string, raw bool, visit func(row int, cells []string)) error {
	rows, err := w.Rows(name)
	if err != nil {
		return err
	}
	defer func() { _ = rows.Close() }()
	for i := 0; rows.Next() && w.file.ctx.Err() == nil; i++ {
		cells, err := rows.Columns(excelize.Options{RawCellValue: raw})
		if err != nil {
			return err
		}
		if visit(i, cells); w.left < 0 || i >= excelize.TotalRows {
			return Errorf(0, "the workbook has more than the limit of %d million cells; save the table as .csv", maxCells/1_000_000)
		}
	}
	return rows.Error()
}

// formatted reports whether any cell could have a number format.
func (w *workbook) formatted() bool {
	if w.Styles == nil || w.Styles.CellXfs == nil {
		return false
	}
	for _, style := range w.Styles.CellXfs.Xf {
		if style.NumFmtID != nil && *style.NumFmtID != 0 {
			return true
		}
	}
	return false
}

var (
	shownAsDate = regexp.MustCompile(`\d[-/:年]\d|\d\.\d+\.\d|\d[-/ .]+\pL{3,}[-/ .,]+\d|^\pL{3,}[-/ .]+\d|^\d+[-/]\pL{3,}$`)
	shownAsTime = regexp.MustCompile(`^\d+:[\d:. APM]+$`)
)

func (w *workbook) reconcile(raw, shown string) string {
	if raw == shown {
		return raw
	}
	v, err := strconv.ParseFloat(raw, 64)
	switch {
	case err != nil || v < 0:
	case strings.HasPrefix(shown, "0") && strings.TrimLeft(shown, "0") == raw:
		return shown
	case v < 1 && shownAsTime.MatchString(shown):
		return time.Unix(int64(v*86400+0.5), 0).UTC().Format(time.TimeOnly)
	case shownAsDate.MatchString(shown):
		if t, err := excelize.ExcelDateToTime(v, w.from1904); err == nil {
			return strings.TrimSuffix(t.Round(time.Second).Format(time.DateTime), " 00:00:00")
		}
	}
	return raw
}

// plainNumber spells out a whole number that is stored as 3E+5 or 17.0, and
// shortens one such as 1.1000000000000001.
func plainNumber(cell string) string {
	if len(cell) < 17 && !strings.Contains(cell, "E+") || !strings.ContainsAny(cell, ".E") {
		return cell
	}
	if v, err := strconv.ParseFloat(cell, 64); err == nil && v > -1e15 && v < 1e15 {
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return cell
}

// fillMerged repeats a cell that is merged down a column, as a group's name often is.
// Finding merged cells takes much memory, so it is done only where there are gaps in a small sheet.
func (w *workbook) fillMerged(name string, rows [][]string) {
	cells, gaps := 0, false
	for _, row := range rows {
		cells, gaps = cells+len(row), gaps || slices.Contains(row, "") || len(row) < len(rows[0])
	}
	if !gaps || cells > 1_000_000 {
		return
	}
	merged, _ := w.GetMergeCells(name, true)
	for _, m := range merged {
		column, top, err := excelize.CellNameToCoordinates(m.GetStartAxis())
		last, bottom, _ := excelize.CellNameToCoordinates(m.GetEndAxis())
		if err != nil || column != last || top > len(rows) || column > len(rows[top-1]) {
			continue
		}
		for i := top; i < min(bottom, len(rows)) && w.left > 0; i++ {
			missing := max(0, column-len(rows[i]))
			rows[i], w.left = append(rows[i], make([]string, missing)...), w.left-missing-1
			rows[i][column-1] = rows[top-1][column-1]
		}
	}
}
