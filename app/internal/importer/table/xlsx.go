package table

import (
	"archive/zip"
	"bytes"
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf16"

	"golang.org/x/text/encoding/htmlindex"
)

// Sheet is a sheet of a workbook.
type Sheet struct {
	Name   string
	Hidden bool
	// Rows fails if the sheet has a formula with no value that cannot be calculated here. The other sheets can still be read.
	Rows Rows
}

// workbook reads the parts of an xlsx file (ECMA-376, part 1, chapter 18). The library
// that writes our workbooks cannot serve: its rows have no formats, and end in silence at a fault.
type workbook struct {
	ctx context.Context
	// parts holds the archive's files by their paths in lower case.
	parts map[string]*zip.File
	// strings holds the shared strings, and formats the number format of each style.
	strings []string
	formats []numberFormat
	// from1904 says that days count from 1904, and stale that the writer left the formulas for a spreadsheet to calculate.
	from1904, stale bool
	// left is how many more cells may be kept.
	left int
}

var errDamaged = errors.New("damaged")

// Sheets reads the sheets of a workbook that are not empty.
func (f File) Sheets() ([]Sheet, error) {
	content, err := f.Bytes()
	if err != nil {
		return nil, err
	}
	w := &workbook{ctx: f.ctx, parts: map[string]*zip.File{}, left: maxCells}
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return nil, w.fault("the workbook", err)
	}
	for _, part := range archive.File {
		w.parts[partName(part.Name)] = part
	}
	var index struct {
		Properties struct {
			From1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Calculation struct {
			OnLoad bool `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			ID    string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	paths, err := w.readShared()
	if err = cmp.Or(err, w.decode("xl/workbook.xml", &index)); err != nil {
		return nil, w.fault("the workbook", err)
	}
	w.from1904, w.stale = index.Properties.From1904, index.Calculation.OnLoad
	var sheets []Sheet
	for _, entry := range index.Sheets {
		if entry.ID == "" && entry.State == "veryHidden" { // a module of macros
			continue
		}
		s := &worksheet{workbook: w, notNumbers: map[place]bool{}}
		if err := w.read(paths[entry.ID], s.read); err != nil {
			return nil, w.fault(fmt.Sprintf("the sheet %q", entry.Name), err)
		}
		if len(s.rows) > 0 || s.uncalculated != nil {
			sheets = append(sheets, Sheet{Name: unescape(entry.Name), Hidden: entry.State != "" && entry.State != "visible", Rows: s.visit})
		}
	}
	if len(sheets) == 0 {
		return nil, Errorf(0, "the workbook has no data in it")
	}
	return sheets, nil
}

// fault puts an error in reading a part into users' words.
func (w *workbook) fault(part string, err error) error {
	if _, own := errors.AsType[*Error](err); own || w.ctx.Err() != nil {
		return cmp.Or(w.ctx.Err(), err)
	}
	return Errorf(0, "%s is damaged or cut short; fetch the file again, or let a spreadsheet repair it and check that no row is lost", part)
}

func partName(name string) string {
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "/"))
}

// read hands a part to use, and then reads on to its end, where its checksum is tested.
func (w *workbook) read(name string, use func(*xml.Decoder) error) error {
	part := w.parts[partName(name)]
	if part == nil {
		return errDamaged
	}
	r, err := part.Open()
	if err != nil {
		return err
	}
	defer func() { _ = r.Close() }()
	d := xml.NewDecoder(&guarded{ctx: w.ctx, r: r, limit: MaxDocumentBytes})
	d.CharsetReader = func(label string, r io.Reader) (io.Reader, error) {
		e, err := htmlindex.Get(label)
		if err != nil {
			return nil, err
		}
		return e.NewDecoder().Reader(r), nil
	}
	if err := use(d); err != nil {
		return err
	}
	_, err = io.Copy(io.Discard, r)
	return err
}

func (w *workbook) decode(name string, into any) error {
	return w.read(name, func(d *xml.Decoder) error { return d.Decode(into) })
}

// readShared reads the strings and the styles, and returns the path of each part by its id.
func (w *workbook) readShared() (paths map[string]string, err error) {
	var links struct {
		Relationship []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:"Type,attr"`
			Target string `xml:"Target,attr"`
		}
	}
	err, paths = w.decode("xl/_rels/workbook.xml.rels", &links), map[string]string{}
	for _, link := range links.Relationship {
		if paths[link.ID] = link.Target; !path.IsAbs(link.Target) {
			paths[link.ID] = path.Join("xl", link.Target)
		}
		switch kind := path.Base(link.Type); {
		case w.parts[partName(paths[link.ID])] == nil: // Some writers name parts that they had no need of. A cell that needs one fails.
		case kind == "sharedStrings" && w.strings == nil:
			err = cmp.Or(err, w.readStrings(paths[link.ID]))
		case kind == "styles" && w.formats == nil:
			err = cmp.Or(err, w.readStyles(paths[link.ID]))
		}
	}
	if len(w.formats) == 0 {
		w.formats = []numberFormat{nil}
	}
	return paths, err
}

func (w *workbook) readStrings(name string) error {
	var shared struct {
		Items []richText `xml:"si"`
	}
	err := w.decode(name, &shared)
	w.strings = make([]string, len(shared.Items))
	for i, item := range shared.Items {
		w.strings[i] = item.String()
	}
	return err
}

func (w *workbook) readStyles(name string) error {
	type numbered struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Custom []numbered `xml:"numFmts>numFmt"`
		Cells  []numbered `xml:"cellXfs>xf"`
	}
	err := w.decode(name, &styles)
	formats := map[int]numberFormat{}
	for _, custom := range styles.Custom {
		formats[custom.ID] = parseFormat(custom.Code)
	}
	for _, style := range styles.Cells {
		if formats[style.ID] == nil {
			formats[style.ID] = parseFormat(builtInFormat(style.ID))
		}
		w.formats = append(w.formats, formats[style.ID])
	}
	return err
}

// richText is a string, whole or in runs of several fonts. Its guide to pronunciation is no part of it.
type richText struct {
	Whole string   `xml:"t"`
	Runs  []string `xml:"r>t"`
}

func (t richText) String() string { return Trim(unescape(t.Whole + strings.Join(t.Runs, ""))) }

var escapes = regexp.MustCompile(`(_x[[:xdigit:]]{4}_)+`)

// unescape reads the characters that XML cannot hold, which are written as _x000D_.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapes.ReplaceAllStringFunc(text, func(run string) string {
		var units []uint16
		for ; run != ""; run = run[len("_x0000_"):] {
			unit, _ := strconv.ParseUint(run[2:6], 16, 16)
			units = append(units, uint16(unit))
		}
		return string(utf16.Decode(units))
	})
}
