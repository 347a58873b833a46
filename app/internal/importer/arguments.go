package importer

import (
	"maps"
	"slices"
	"strconv"

	"edgewise/app/internal/prose"
)

// Flag returns the name of the command-line flag that gives a column the role.
func (r Role) Flag() string {
	if r == Trials || r == Kind {
		return string(r) + "-column"
	}
	return string(r)
}

// Arguments returns the options as command-line flags, without the files. The
// user's own choices give the shortest command, and [Outcome.Options] one that
// leaves nothing to a guess but which columns are matrix cells.
func (o Options) Arguments() []string {
	var args []string
	add := func(flag string, values ...string) {
		for _, v := range values {
			if v != "" {
				args = append(args, "--"+flag, v)
			}
		}
	}
	line := func(n int) string {
		switch n {
		case NoHeader:
			return None
		case 0:
			return ""
		}
		return strconv.Itoa(n)
	}
	add("sheet", o.Sheets...)
	add("encoding", o.Encoding)
	if name, ok := map[string]string{"\t": "tab", " ": "space"}[o.Separator]; ok {
		o.Separator = name
	}
	add("separator", o.Separator)
	add("header", line(o.Header))
	add("decimal", o.Decimal)
	add("dates", o.Dates)
	add("shape", string(o.Shape))
	for i, role := range o.Columns {
		if role != "" && role != Cells && len(o.Named[role]) == 0 {
			add(role.Flag(), strconv.Itoa(i+1))
		}
	}
	for _, role := range slices.Sorted(maps.Keys(o.Named)) {
		add(role.Flag(), o.Named[role]...)
	}
	add("diagonal", o.Diagonal)
	add("missing", o.Missing...)
	add("split", o.Split)
	add("fill-down", o.FillDown...)
	add("exclude", o.Exclude...)
	add("keep", o.Keep...)
	add("spelling", string(o.Spelling))
	add("values", string(o.Values))
	add("blank", string(o.Blank))
	add("repeats", string(o.Repeats))
	add("layers", string(o.Layers))
	add("negative", o.Negative...)
	if o.Trials != nil {
		add("trials", prose.Numeral(*o.Trials))
	}
	add("window", o.Window)
	add("effort", string(o.Effort))
	add("effort-matrix", o.EffortMatrix)
	add("attendance", o.Attendance)
	add("mode-names", o.ModeNames)
	add("pairs", o.Pairs...)
	add("nodes", o.Nodes)
	add("node-header", line(o.NodeHeader))
	add("node-column", o.NodeColumn)
	add("attribute-name", o.AttributeNames...)
	add("responded", o.Responded)
	add("respondents", string(o.Respondents))
	if o.Direction != "" {
		args = append(args, "--"+string(o.Direction))
	}
	if add("undirected-mode", o.UndirectedModes...); o.SelfPairs {
		args = append(args, "--self-pairs")
	}
	if o.Transpose {
		args = append(args, "--transpose")
	}
	if o.Unbounded {
		args = append(args, "--unbounded")
	}
	for _, e := range o.Edits {
		args = append(args, e.Arguments()...)
	}
	return args
}
