package importer

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"edgewise/app/internal/importer/netfile"
	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/prose"
)

// sheet is one table: a text file, a sheet of a workbook or a level of a network file.
type sheet struct {
	// name picks it among the others, and place names it in messages.
	name, place string
	// whole names the sheet that it is, or is a part of.
	whole  string
	format string
	// One of these is set, unless the file could not be decoded.
	text  *table.Text
	cells table.Rows
	level *netfile.Level
	// separator is what cut the cells, if they came from the text.
	separator string
	// network is the file that holds the level.
	network *netfile.Network
	// aside says that it is not read unless it is asked for.
	aside bool
	err   error
}

// rowsBy returns the rows, and what separates their cells. An empty separator is guessed.
func (s *sheet) rowsBy(separator string) (table.Rows, string) {
	switch {
	case s.cells != nil:
		return s.cells, s.separator
	case separator == "":
		separator = s.text.Separator()
	case separator == None:
		separator = table.Whole
	}
	return s.text.Rows(separator), separator
}

// at names a line of the sheet, or the whole of it for line 0.
func (s *sheet) at(line int) string {
	switch {
	case line <= 0:
		return s.place
	case s.format == "xlsx":
		return fmt.Sprintf("%s, row %d", s.place, line)
	}
	return fmt.Sprintf("%s, line %d", s.place, line)
}

// fault turns an error in the sheet's file into a problem.
func (s *sheet) fault(err error) error {
	e, ok := errors.AsType[*table.Error](err)
	if !ok {
		return err
	}
	p := problemf(s.at(e.Line), "%s", e.Message)
	if e.Option == "encoding" {
		return p.try(nameEncoding)
	}
	return p
}

// stem is a file's name without its endings.
func stem(name string) string {
	if short := strings.TrimSuffix(name, filepath.Ext(name)); short != "" {
		return short
	}
	return name
}

// sheetsAt opens a file, once.
func (in *input) sheetsAt(path, encoding string) ([]*sheet, error) {
	if sheets, ok := in.opened[path]; ok {
		return sheets, nil
	}
	outer := &sheet{place: filepath.Base(path)}
	files, err := in.given.Kept.open(in.ctx, path)
	if err != nil {
		outer.place = path
		return nil, outer.fault(err)
	}
	var all []*sheet
	var unpacked int64
	for _, f := range files {
		whole := &sheet{name: stem(f.Name), place: outer.place}
		if len(files) > 1 {
			whole.name, whole.place = f.Member, outer.place+", "+printable(f.Member)
		}
		sheets, err := in.sheetsOf(f, whole, encoding)
		if err != nil && (len(files) == 1 || in.ctx.Err() != nil) {
			return nil, whole.fault(err)
		}
		if whole.text != nil {
			unpacked += whole.text.Size
		}
		if e, ok := errors.AsType[*table.Error](err); unpacked > table.MaxBytes || ok && e.TooLarge {
			return nil, problemf(outer.place, "the archive unpacks to more than the limits allow; unpack it, and name the files to read")
		}
		if err != nil {
			whole.err, sheets = whole.fault(err), []*sheet{whole}
		}
		for _, s := range sheets {
			s.aside = s.aside || len(files) > 1 && (isReadme(f.Name) || err != nil && !isDataFile(f.Name))
		}
		if all = append(all, sheets...); len(all) > MaxSheets {
			return nil, problemf(outer.place, "it holds more than the limit of %s tables", prose.Count(MaxSheets))
		}
	}
	in.opened[path] = all
	return all, nil
}

// sheetsOf tells a file's format by its contents, and returns its sheets.
func (in *input) sheetsOf(f table.File, whole *sheet, encoding string) ([]*sheet, error) {
	var sheets []*sheet
	part := func(kind, name string, of int) *sheet {
		s := *whole
		if of > 1 {
			s.name, s.place = name, fmt.Sprintf("%s, %s %s", whole.place, kind, quote(name))
		}
		sheets = append(sheets, &s)
		return &s
	}
	if f.Workbook {
		whole.format = "xlsx"
		pages, err := f.Sheets()
		for _, page := range pages {
			s := part("sheet", page.Name, len(pages))
			s.cells, s.aside = page.Rows, page.Hidden || isReadme(page.Name)
		}
		return sheets, err
	}
	text, err := f.Decode(encoding)
	if err != nil {
		return nil, err
	}
	whole.text = text
	if whole.format = netfile.Detect(text.Head); whole.format == "" {
		whole.format = "text"
		return []*sheet{whole}, nil
	}
	content, err := text.All()
	if err != nil {
		return nil, err
	}
	if whole.network, err = netfile.Parse(in.ctx, whole.format, content); err != nil {
		return nil, err
	}
	for _, level := range whole.network.Levels {
		s := part("level", level.Name, len(whole.network.Levels))
		s.level, s.cells = level, whole.network.Rows(level)
	}
	return sheets, nil
}
