package table

import (
	"encoding/xml"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// maxCells is the most cells in a workbook, counting the empty ones before the last of each row.
const maxCells = 50_000_000

// worksheet collects the cells of a sheet.
type worksheet struct {
	*workbook
	rows [][]string
	// last is the last cell that was read.
	last   place
	merged []string
	// notNumbers marks the cells whose text looks like a number that they do not hold.
	notNumbers map[place]bool

	// formulas lists those that may have no value, and pending holds those that still need one.
	formulas []formula
	pending  map[place]formula
	// calculated says that some formula came with a value that is no placeholder.
	calculated bool
	// visits counts the cells that formulas have read, and gaveUp says that one could not be calculated.
	visits int
	gaveUp bool
	// uncalculated is about that formula.
	uncalculated error
}

// cell is a cell as it is stored.
type cell struct {
	Place   string    `xml:"r,attr"`
	Style   uint      `xml:"s,attr"`
	Type    string    `xml:"t,attr"`
	Formula *string   `xml:"f"`
	Value   *string   `xml:"v"`
	Inline  *richText `xml:"is"`
}

func (s *worksheet) visit(visit func(*Row) error) error {
	if s.uncalculated != nil {
		return s.uncalculated
	}
	for i, cells := range s.rows {
		if err := visit(&Row{Line: i + 1, Cells: cells, Marked: len(cells) > 0 && marked(cells[0])}); err != nil {
			return err
		}
	}
	return nil
}

// read takes in a whole part. One that holds a chart has no cells.
func (s *worksheet) read(d *xml.Decoder) error {
	for depth := 0; ; {
		token, err := d.Token()
		if err != nil {
			return err
		}
		switch t := token.(type) {
		case xml.EndElement:
			if depth--; depth > 0 {
				continue
			}
			s.uncalculated = s.calculate()
			return s.fillMerged()
		case xml.StartElement:
			switch name := t.Name.Local; {
			case depth < 2 && (depth == 0 || name == "sheetData" || name == "mergeCells"):
				depth++
			case depth == 2 && name == "row":
				depth, err = depth+1, s.startRow(attribute(t, "r"))
			case depth == 2 && name == "mergeCell":
				s.merged, err = append(s.merged, attribute(t, "ref")), d.Skip()
			case depth == 3 && name == "c":
				var c cell
				if err = d.DecodeElement(&c, &t); err == nil {
					err = s.add(c)
				}
			default:
				err = d.Skip()
			}
		}
		if err != nil {
			return err
		}
	}
}

func attribute(t xml.StartElement, name string) string {
	for _, a := range t.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// startRow goes to a row. Rows and cells that give no place follow those before them.
func (s *worksheet) startRow(number string) (err error) {
	if s.last = (place{s.last.row + 1, 0}); number != "" {
		s.last.row, err = strconv.Atoi(number)
	}
	return err
}

func (s *worksheet) add(c cell) (err error) {
	p := &s.last
	if p.column++; c.Place != "" {
		p.column, p.row, err = excelize.CellNameToCoordinates(c.Place)
	}
	if err != nil || p.row < 1 || p.row > excelize.TotalRows || p.column > excelize.MaxColumns {
		return errDamaged
	}
	stored := ""
	if c.Value != nil {
		stored = Trim(*c.Value)
	}
	if stored == "" && c.Inline == nil && c.Formula == nil {
		return nil
	}
	if c.Style >= uint(len(s.formats)) || s.at(*p) != "" {
		return errDamaged
	}
	switch {
	case c.Formula == nil:
	case c.Inline != nil || stored != "" && stored != "0":
		s.calculated = true
	default: // Only a formula whose value is text can have an empty one.
		s.formulas = append(s.formulas, formula{*p, *c.Formula, s.formats[c.Style], stored != "" || c.Value != nil && c.Type == "str"})
	}
	text, err := s.text(c, stored)
	if err != nil || text == "" {
		return err
	}
	if c.Type != "" && c.Type != "n" && strings.Trim(text, "0123456789.eE+-") == "" {
		s.notNumbers[*p] = true
	}
	return s.put(*p, text)
}

// text returns what a cell holds, as a table of text would have it.
func (s *worksheet) text(c cell, stored string) (string, error) {
	switch format := s.formats[c.Style]; {
	case c.Inline != nil:
		return format.text(c.Inline.String()), nil
	case stored == "":
		return "", nil
	case c.Type == "s":
		i, err := strconv.ParseUint(stored, 10, 64)
		if err != nil || i >= uint64(len(s.strings)) {
			return "", errDamaged
		}
		return format.text(s.strings[i]), nil
	case c.Type == "d":
		return isoMoment(stored), nil
	case c.Type == "n" || c.Type == "":
		return format.number(stored, s.from1904), nil
	case c.Type == "b" || c.Type == "e":
		return stored, nil
	default:
		return format.text(Trim(unescape(stored))), nil
	}
}

func (s *worksheet) at(p place) string {
	if p.row > len(s.rows) || p.column > len(s.rows[p.row-1]) {
		return ""
	}
	return s.rows[p.row-1][p.column-1]
}

func (s *worksheet) put(p place, text string) error {
	more := max(0, p.row-len(s.rows))
	s.rows = append(s.rows, make([][]string, more)...)
	cells := &s.rows[p.row-1]
	gap := max(0, p.column-len(*cells))
	if s.left -= more + max(1, gap); s.left < 0 {
		return Errorf(0, "the workbook has more than the limit of %d million cells; save the table as .csv", maxCells/1_000_000)
	}
	*cells = append(*cells, make([]string, gap)...)
	(*cells)[p.column-1] = text
	return nil
}

// fillMerged repeats each cell that is merged down a column, as a group's name often is.
func (s *worksheet) fillMerged() error {
	for _, area := range s.merged {
		from, to, _ := strings.Cut(area, ":")
		column, top, err := excelize.CellNameToCoordinates(from)
		last, bottom, _ := excelize.CellNameToCoordinates(to)
		for row := top + 1; err == nil && column == last && row <= min(bottom, len(s.rows)) && s.at(place{top, column}) != ""; row++ {
			if err := s.put(place{row, column}, s.at(place{top, column})); err != nil {
				return err
			}
		}
	}
	return nil
}
