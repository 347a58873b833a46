package importer

import (
	"slices"
	"strings"

	"edgewise/app/internal/importer/table"
)

// layOut settles the layout of each sheet of data.
func (p *plan) layOut() error {
	var failed error
	var left []*sheet
	var why []string
	for _, s := range p.data {
		l, err := p.layOutSheet(s)
		if len(p.layouts) == 0 && (err == nil || failed == nil) {
			p.show(l)
		}
		if err == nil && len(p.layouts) > 0 && !p.layouts[0].like(l) {
			err = problemf(s.place, "it is not laid out like %s, so the two cannot be read together", p.layouts[0].place).try(nameSheet)
		}
		switch {
		case err == nil:
			l.layer, p.layouts = len(p.layouts), append(p.layouts, l)
		case len(p.given.Sheets) > 0 || len(p.given.Files) > 1 || p.ctx.Err() != nil:
			return err
		default:
			if problem, ok := asProblem(err); ok {
				why = append(why, strings.TrimPrefix(problem.Text(), p.name+", "))
			}
			if left = append(left, s); failed == nil {
				failed = err
			}
		}
	}
	if len(p.layouts) == 0 {
		return failed
	}
	if len(left) > 0 {
		p.report.warn(problemf(p.name, "not all its tables were read: %s", several(why)).try(nameSheet))
		p.o.Sheets = slices.DeleteFunc(slices.Clone(p.o.Sheets), func(name string) bool { return slices.Contains(sheetNames(left), name) })
	}
	for _, l := range p.layouts {
		p.admit(l)
	}
	return nil
}

func (p *plan) layOutSheet(s *sheet) (*layout, error) {
	l, err := newLayout(s, p.given.Separator)
	l.exact = p.plain != nil
	if headerErr := l.findHeader(p.given.Header); err == nil {
		err = headerErr
	}
	if err == nil {
		err = l.fillDown(p.given.FillDown)
	}
	if err != nil {
		return l, err
	}
	o := p.given
	if len(p.layouts) > 0 && !slices.Equal(l.names(), p.layouts[0].names()) {
		o.Columns = nil
	}
	if p.revised.oneKind {
		o.Shape = List
	}
	if o.Shape == "" && p.plain != nil && len(p.plain.FirstSide) > 0 {
		o.Shape = TwoMode
	}
	return l, guesser{l, &o}.findRoles()
}

// show fills in the preview and the guesses from the first sheet.
func (p *plan) show(l *layout) {
	v, o := &p.preview, &p.o
	v.Columns, v.Rows, v.FirstData, o.Columns = nil, nil, 0, nil
	for _, c := range l.columns {
		v.Columns, o.Columns = append(v.Columns, c.title()), append(o.Columns, c.role)
	}
	for _, row := range l.sample[:min(len(l.sample), previewRows)] {
		cells := make([]string, len(l.columns))
		if i, ok := slices.BinarySearchFunc(l.data, row.Line, func(row table.Row, line int) int { return row.Line - line }); ok && l.level == nil {
			row = l.data[i] // as it was rewritten
		}
		if copy(cells, row.Cells); l.shifted && row.Line == l.header {
			cells = l.names()
		}
		if v.Rows = append(v.Rows, PreviewRow{row.Line, cells}); row.Line < l.first {
			v.FirstData++
		}
	}
	if l.text != nil {
		o.Encoding = l.text.Encoding
	}
	if o.Separator = l.separator; l.separator == table.Whole {
		o.Separator = None
	}
	if l.level == nil {
		o.Header = l.header
	}
	if o.Shape, o.Split = l.shape, l.split; l.split == "" && (l.shape == Nominations || l.shape == Sightings) && !l.isGrid() {
		o.Split = None
	}
}

// admit reports a sheet's doubts. A guess that differs between sheets is left unresolved.
func (p *plan) admit(l *layout) {
	first := p.layouts[0]
	if l.separator != first.separator {
		p.o.Separator = p.given.Separator
	}
	if l.header != first.header {
		p.o.Header = p.given.Header
	}
	if l.split != first.split {
		p.o.Split = p.given.Split
	}
	if l.text != nil && l.text.Encoding != p.o.Encoding {
		p.o.Encoding = p.given.Encoding
	}
	p.raise(l)
	if l.network != nil {
		for _, w := range l.network.Warnings {
			p.report.warn(problemf(l.at(w.Line), "%s", w.Message))
		}
	}
}

func (p *plan) raise(l *layout) {
	for _, doubt := range l.doubts {
		p.report.warn(doubt)
	}
	if l.text != nil && l.text.Example != "" {
		p.report.warn(problemf(l.place, "the file does not name its encoding, and was read as %s; check that %s is spelled right",
			l.text.Encoding, quote(l.text.Example)).try(nameEncoding))
	}
}
