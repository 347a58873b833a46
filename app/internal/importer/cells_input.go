package importer

import (
	"context"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/prose"
)

// input is the opened files. Every pass over the data shares it.
type input struct {
	ctx    context.Context
	given  Options
	opened map[string][]*sheet
	// name is what to call the data.
	name string
	// all holds the sheets of the data's files, and data those to be read as data.
	all, data []*sheet
	// The sheets that go with the data. Each may be nil.
	nodeSheet, effortSheet, attendanceSheet, modeSheet *sheet
	// pairSheets holds the tables of each file of values for pairs, and plainPairs is that of the plain form.
	pairSheets [][]*sheet
	plainPairs *sheet
	// plain describes data that are in the plain form, or is nil.
	plain *dataset.Description
	// classed says that the description's classes of nodes apply.
	classed bool
	// partly holds the study as it is after some number of its edits.
	partly map[int]*dataset.Dataset
	// whole is nil until [rowReader.allNodes] has read it.
	whole *wholeStudy

	picked               []string
	nodeName, effortName string
	notes                []string
	warnings             []Problem
}

func (in *input) open() (err error) {
	o := &in.given
	if err := o.check(); err != nil {
		return err
	}
	if err := in.openData(); err != nil {
		return err
	}
	in.nameSheets()
	if in.nodeSheet, in.nodeName, err = in.companion(o.Nodes, nodeSheetWords); err != nil {
		return err
	}
	effortWords := effortSheetWords
	if o.Trials != nil {
		effortWords = nil
	}
	if in.effortSheet, in.effortName, err = in.companion(o.EffortMatrix, effortWords); err != nil {
		return err
	}
	if in.attendanceSheet, _, err = in.companion(o.Attendance, nil); err != nil {
		return err
	}
	if in.modeSheet, _, err = in.companion(o.ModeNames, nil); err != nil {
		return err
	}
	for _, name := range o.Pairs {
		sheets, err := in.pairSheetsOf(name)
		if err != nil {
			return err
		}
		in.pairSheets = append(in.pairSheets, sheets)
	}
	return in.pick()
}

func (in *input) openData() (err error) {
	o := &in.given
	if len(o.Files) == 0 {
		in.name = "Pasted text"
		whole := &sheet{name: "pasted text", place: "pasted text"}
		encoding := o.Encoding
		if encoding == "" && utf8.ValidString(o.Text) { // whatever pasted XML declares
			encoding = "utf-8"
		}
		if in.all, err = in.sheetsOf(table.Pasted(in.ctx, whole.name, o.Text), whole, encoding); err != nil {
			return whole.fault(err)
		}
		return nil
	}
	paths := o.Files
	if in.name = filepath.Base(paths[0]); len(paths) > 1 {
		in.name += " and " + prose.Count(len(paths)-1) + " more"
	} else if path := in.plainPath(); path != "" {
		paths = []string{path}
		if err := in.openPlain(path); err != nil {
			return err
		}
	}
	for i, path := range paths {
		if slices.Contains(paths[:i], path) {
			return usagef("%s is named twice", path)
		}
		sheets, err := in.sheetsAt(path, o.Encoding)
		if err != nil {
			return err
		}
		in.all = append(in.all, sheets...)
	}
	if len(paths) == 1 {
		return in.openPlainArchive()
	}
	return nil
}

// nameSheets makes a sheet of each of the matrices that share one, and gives each sheet a name of its own.
func (in *input) nameSheets() {
	var all []*sheet
	for _, s := range in.all {
		parts := unstack(s, in.given.Separator)
		for _, part := range parts {
			if part != s && len(in.all) > 1 {
				part.name = s.name + ", " + part.name
			}
			part.whole = s.name
		}
		all = append(all, parts...)
	}
	in.all = all
	taken := map[string]int{}
	for _, s := range in.all {
		if taken[s.name]++; taken[s.name] > 1 {
			s.name += " (" + strconv.Itoa(taken[s.name]) + ")"
		}
	}
}

// findSheet returns the sheet with a name or a number, or nil.
func (in *input) findSheet(name string) *sheet {
	for _, matches := range []func(*sheet) bool{
		func(s *sheet) bool { return s.name == name },
		func(s *sheet) bool {
			return strings.EqualFold(s.name, name) || strings.EqualFold(filepath.Base(s.name), name)
		},
		func(s *sheet) bool { return strings.EqualFold(stem(filepath.Base(s.name)), name) },
	} {
		if i := slices.IndexFunc(in.all, matches); i >= 0 {
			return in.all[i]
		}
	}
	if n, err := strconv.Atoi(name); err == nil && n >= 1 && n <= len(in.all) {
		return in.all[n-1]
	}
	return nil
}

// companion finds a table that goes with the data: the sheet or the file that is
// named, or else a sheet whose name holds one of the words.
func (in *input) companion(name string, words wordSet) (*sheet, string, error) {
	called := func(s *sheet) bool {
		return s.level == nil && s.err == nil && slices.ContainsFunc(tokens(filepath.Base(s.name)), words.has)
	}
	if name == None {
		return nil, name, nil
	}
	if name == "" {
		i := slices.IndexFunc(in.all, called)
		if i < 0 || slices.ContainsFunc(in.all[i+1:], called) || len(in.all) == 1 ||
			slices.ContainsFunc(in.given.Sheets, func(n string) bool { return in.findSheet(n) == in.all[i] }) {
			return nil, "", nil
		}
		return in.all[i], in.all[i].name, nil
	}
	if !in.given.Kept.exists(name) && len(in.all) > 1 {
		if s := in.findSheet(name); s != nil {
			return s, name, s.err
		}
	}
	sheets, err := in.sheetsAt(name, in.companionEncoding(name))
	if err != nil {
		return nil, name, err
	}
	s := sheets[max(0, slices.IndexFunc(sheets, func(s *sheet) bool { return !s.aside }))]
	if i := slices.IndexFunc(sheets, called); i >= 0 {
		s = sheets[i]
	}
	if len(sheets) > 1 {
		in.notes = append(in.notes, "Of the tables in "+filepath.Base(name)+", "+quote(s.name)+" was read.")
	}
	return s, name, s.err
}

// companionEncoding lends the data's code page to a file that is not in Unicode either.
func (in *input) companionEncoding(path string) string {
	own := in.all[0].text
	if own == nil || strings.HasPrefix(own.Encoding, "utf") && in.given.Encoding == "" {
		return ""
	}
	if files, err := in.given.Kept.open(in.ctx, path); err == nil && !files[0].Workbook {
		if text, err := files[0].Decode(""); err == nil && text.Example != "" && !strings.HasPrefix(own.Encoding, "utf") {
			return own.Encoding
		}
	}
	return ""
}

// pick chooses the sheets that hold the data.
func (in *input) pick() error {
	for _, name := range in.given.Sheets {
		named := []*sheet{in.findSheet(name)}
		if named[0] == nil {
			named = slices.DeleteFunc(slices.Clone(in.all), func(s *sheet) bool { return !strings.EqualFold(s.whole, name) })
		}
		if len(named) == 0 {
			return problemf(in.name, "there is no sheet or level %s; there are %s", quote(name), some(sheetNames(in.all))).try(nameSheet)
		}
		in.data = append(in.data, slices.DeleteFunc(named, func(s *sheet) bool { return slices.Contains(in.data, s) })...)
	}
	if len(in.data) == 0 {
		var left []*sheet
		for _, s := range in.all {
			switch {
			case slices.Contains([]*sheet{in.nodeSheet, in.effortSheet, in.attendanceSheet, in.modeSheet}, s) && len(in.all) > 1:
			case len(in.all) > 1 && slices.ContainsFunc(in.pairSheets, func(sheets []*sheet) bool { return len(sheets) == 1 && sheets[0] == s }):
			case len(in.all) > 1 && (s.aside || in.given.Nodes == None && slices.ContainsFunc(tokens(s.name), nodeSheetWords.has)):
				left = append(left, s)
			default:
				in.data = append(in.data, s)
			}
		}
		if len(left) > 0 {
			in.notes = append(in.notes, "Not read, being hidden or no data: "+some(sheetNames(left))+".")
		}
	}
	if len(in.data) == 0 {
		return problemf(in.name, "none of %s looks like data", some(sheetNames(in.all))).try(nameSheet)
	}
	if len(in.all) > 1 {
		in.picked = sheetNames(in.data)
	}
	for _, s := range in.data {
		if s.err != nil {
			return s.err
		}
	}
	return nil
}

func sheetNames(sheets []*sheet) []string {
	names := make([]string, len(sheets))
	for i, s := range sheets {
		names[i] = s.name
	}
	return names
}

func (in *input) preview() (p Preview) {
	if len(in.all) > 1 {
		p.Sheets = sheetNames(in.all)
	}
	return p
}
