package cli

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"sync"

	"github.com/spf13/cobra"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/importer"
	"edgewise/sdk"
)

// importFlags are the options of every command that reads data.
type importFlags struct {
	options                       importer.Options
	directed, undirected, reports bool
	trials                        float64
	header, nodeHeader            string
	columns                       map[importer.Role]*[]string
	// originals gives the files that were read, for a project to hold. They are packed during the fit, unless there is to be noProject.
	originals func() *importer.Originals
	noProject bool
}

// columnFlags are the flags that give a column a role.
var columnFlags = []struct {
	role  importer.Role
	holds string
}{
	{importer.Source, "the first node, or the respondent"},
	{importer.Target, "the second node; repeat it for a survey's wide form"},
	{importer.Count, "counts or other values"},
	{importer.Trials, "each pair's trials"},
	{importer.Mode, "the method or the kind of evidence"},
	{importer.Category, "the answer given, such as like or dislike"},
	{importer.Occasion, "the day, wave or session"},
	{importer.Time, "times, as dates or seconds"},
	{importer.Reporter, "who reported"},
	{importer.Group, "the group that was sighted"},
	{importer.Member, "who was in the group; can be repeated"},
	{importer.Label, "the labels of a matrix's rows"},
	{importer.Cells, "cells of a matrix; can be repeated"},
	{importer.Kind, "the word directed or undirected"},
	{importer.Attribute, "a fact about the row's node; can be repeated"},
	{importer.Prefix, "the first part of the names in the next column, such as the genus; can be repeated"},
	{importer.Within, "the class or site in which the ids start again"},
	{importer.Ignore, "nothing of use; can be repeated"},
}

// addTo gives a command the import flags.
func (f *importFlags) addTo(cmd *cobra.Command) {
	flags, o := cmd.Flags(), &f.options
	flags.StringVar(&o.Nodes, "nodes", "", "`FILE` or sheet with all nodes and their attributes")
	flags.StringArrayVar(&o.Pairs, "pairs", nil, "`FILE`, sheet or results folder with values for pairs, as a list or a matrix; can be repeated")
	flags.Float64Var(&f.trials, "trials", 0, "an unlisted pair was measured `N` times (default: the occasions, or 1)")
	flags.BoolVar(&f.directed, "directed", false, "the true network is directed")
	flags.BoolVar(&f.undirected, "undirected", false, "join the two orders of each pair")
	flags.BoolVar(&f.reports, "reports", false, "a row is its source's report on one undirected tie")
	flags.StringArrayVar(&o.UndirectedModes, "undirected-mode", nil, "`NAME` of a mode of a directed network that sees a pair but not its direction; can be repeated")
	flags.BoolVar(&o.SelfPairs, "self-pairs", false, "a node's pair with itself is measured and estimated")
	flags.StringVar((*string)(&o.Shape), "shape", "", "`SHAPE` of the table: list, matrix, two-mode, nominations or sightings")
	f.columns = map[importer.Role]*[]string{}
	for _, c := range columnFlags {
		f.columns[c.role] = flags.StringArray(c.role.Flag(), nil, "`COLUMN` (name or number) with "+c.holds)
	}
	flags.StringVar(&o.Window, "window", "", "cut times into occasions of this `LENGTH`, such as 15m, 24h or 7d")
	flags.StringVar((*string)(&o.Effort), "effort", "", "`RULE` for which occasions are a pair's trials: all, either, both, mode or asked")
	flags.StringVar(&o.EffortMatrix, "effort-matrix", "", "`FILE` or sheet with each pair's trials")
	flags.BoolVar(&o.Unbounded, "unbounded", false, "trials are effort, such as hours, which counts may exceed")
	flags.StringVar((*string)(&o.Values), "values", "", "read values as this `KIND`: counts, presence, categories or signs")
	flags.StringVar((*string)(&o.Blank), "blank", "", "`MEANING` of an empty value: zero or missing")
	flags.StringVar((*string)(&o.Repeats), "repeats", "", "`RULE` for several rows on one pair: add, pool or largest")
	flags.StringArrayVar(&o.Sheets, "sheet", nil, "`NAME` or number of a sheet, archive member or level; can be repeated")
	flags.StringVar((*string)(&o.Layers), "layers", "", "`MEANING` of several files, sheets or levels: trials, modes, categories or one")
	flags.StringArrayVar(&o.Negative, "negative", nil, "`NAME` of a sheet or level of negative ties; can be repeated")
	flags.BoolVar(&o.Transpose, "transpose", false, "exchange the rows and the columns of a matrix")
	flags.StringVar(&o.Diagonal, "diagonal", "", "`WHETHER` a triangle without labels has its diagonal: present or absent")
	flags.StringArrayVar(&o.Missing, "missing", nil, "`CODE`, such as -99, for no name or no value; can be repeated")
	flags.StringArrayVar(&o.FillDown, "fill-down", nil, "`COLUMN` whose empty cells repeat the value above, or none; can be repeated")
	flags.StringArrayVar(&o.Keep, "keep", nil, "`NAME` that is a node, though it looks like a code or a total; can be repeated")
	flags.StringVar((*string)(&o.Spelling), "spelling", "", "`RULE` for ids that look alike, such as Ann and ann: exact or loose")
	flags.StringVar(&o.Attendance, "attendance", "", "`FILE` or sheet that says who was present on each occasion")
	flags.StringVar(&o.ModeNames, "mode-names", "", "`FILE` or sheet with each mode's code and name")
	flags.StringVar(&o.Split, "split", "", "`TEXT` between several names in one cell, or none")
	flags.StringVar((*string)(&o.Respondents), "respondents", "", "`RULE` for who answered: all, with-row or marked")
	flags.StringVar(&o.Responded, "responded", "", "node list's `COLUMN` that marks who answered, or none")
	flags.StringVar(&o.NodeColumn, "node-column", "", "node list's `COLUMN` of ids")
	flags.StringArrayVar(&o.AttributeNames, "attribute-name", nil, "`NAME` for the node list's next column besides the ids; can be repeated")
	flags.StringVar(&f.nodeHeader, "node-header", "", "`LINE` that names the node list's columns, or none")
	flags.StringVar(&f.header, "header", "", "`LINE` that names the columns, or none")
	flags.StringVar(&o.Encoding, "encoding", "", "`NAME` of the text's encoding, such as utf-8 or windows-1250")
	flags.StringVar(&o.Separator, "separator", "", "`CHARACTER` between cells, or tab or space")
	flags.StringVar(&o.Decimal, "decimal", "", "decimal `MARK`: . or ,")
	flags.StringVar(&o.Dates, "dates", "", "`ORDER` in dates such as 01/02/2024: dmy or mdy")
	addEditFlags(cmd, &o.Edits)
}

// read reads the files, or standard input for "-", and prints the warnings.
// It reads them as the models need.
func (f *importFlags) read(cmd *cobra.Command, files []string, models ...sdk.Description) (*importer.Outcome, error) {
	options, err := f.resolve(cmd, files)
	if err != nil {
		return nil, err
	}
	outcome, err := importer.Read(cmd.Context(), analysis.Reading(options, models...))
	if problem, ok := errors.AsType[importer.Problem](err); ok && problem.Usage {
		return nil, usageError{err}
	}
	if err == nil {
		if err := outcome.Missed(0); err != nil {
			return nil, err
		}
	}
	if read := outcome.Options; err == nil && !f.noProject {
		f.originals = sync.OnceValue(func() *importer.Originals { return importer.Keep(read) })
		go f.originals()
	}
	warnOfExchanges(cmd, options.Edits)
	for _, warning := range outcome.Report.Warnings {
		warn(cmd, warning.Error())
	}
	return outcome, err
}

func (f *importFlags) resolve(cmd *cobra.Command, files []string) (o importer.Options, err error) {
	o = f.options
	switch {
	case f.directed && f.undirected, f.directed && f.reports, f.undirected && f.reports:
		return o, usagef("choose one of --directed, --undirected and --reports")
	case f.directed:
		o.Direction = importer.Directed
	case f.reports:
		o.Direction = importer.Reports
	case f.undirected:
		o.Direction = importer.Undirected
	}
	if cmd.Flags().Changed("trials") {
		o.Trials = &f.trials
	}
	if o.Header, err = headerLine("header", f.header); err != nil {
		return o, err
	}
	if o.NodeHeader, err = headerLine("node-header", f.nodeHeader); err != nil {
		return o, err
	}
	o.Named = map[importer.Role][]string{}
	for role, columns := range f.columns {
		if len(*columns) > 0 {
			o.Named[role] = *columns
		}
	}
	if len(files) != 1 || files[0] != "-" {
		o.Files = files
		return o, nil
	}
	const most = 256 << 20
	text, err := io.ReadAll(io.LimitReader(cmd.InOrStdin(), most+1))
	if len(text) > most {
		err = fmt.Errorf("standard input is longer than %d MB; save it as a file", most>>20)
	}
	o.Text = string(text)
	return o, err
}

func headerLine(flag, value string) (int, error) {
	switch value {
	case "":
		return 0, nil
	case importer.None, "0":
		return importer.NoHeader, nil
	}
	line, err := strconv.Atoi(value)
	if err != nil || line < 0 {
		return 0, usagef("--%s takes a line number or none, not %q", flag, value)
	}
	return line, nil
}
