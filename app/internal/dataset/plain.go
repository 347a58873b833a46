package dataset

import (
	"bufio"
	"cmp"
	"encoding/json"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"edgewise/app/internal/csvtext"
	"edgewise/app/internal/safefile"
	"edgewise/sdk"
)

// mostSpelledOut is the most tallies for which the observations also list the
// unseen pairs whose trials the description gives, for readers that do not know it.
const mostSpelledOut = 2_000_000

// PlainFolder is the folder of [PlainFiles]. Users write its two tables themselves too.
var PlainFolder = safefile.Folder{
	{Name: ObservationsFile, Ours: safefile.Begins(`source,target(,mode)?,count(,trials)?(,category)?(,reporter)?\r?\n`), Common: true},
	{Name: NodesFile, Ours: safefile.Begins(`node[,\r\n]`), Common: true},
	{Name: PairValuesFile, Ours: safefile.Begins(`source,target,`), Common: true, Optional: true},
	{Name: DescriptionFile, Ours: safefile.Begins(`\{\s*"edgewise_design":`)},
}

// WritePlain writes [PlainFiles] into a folder, replacing whatever has the same names.
func WritePlain(dir string, ds *Dataset) error { return safefile.WriteFolder(dir, PlainFiles(ds)...) }

// PlainFiles returns a dataset in the plain form, from which the importer reads the same dataset back.
func PlainFiles(ds *Dataset) []safefile.File {
	description, silent := ds.describe()
	w := plainWriter{Dataset: ds, description: description, silent: silent, ids: make([][]byte, len(ds.Nodes))}
	for i, name := range ds.Nodes {
		w.ids[i] = appendText(nil, name)
	}
	files := []safefile.File{
		{Name: ObservationsFile, Fill: w.observations},
		{Name: NodesFile, Fill: w.nodes},
		{Name: DescriptionFile, Fill: func(out io.Writer) error { return json.NewEncoder(out).Encode(description) }},
	}
	if description.PairValues = len(w.usableColumns()) > 0; description.PairValues {
		files = append(files, safefile.File{Name: PairValuesFile, Fill: w.pairValues})
	}
	return files
}

type plainWriter struct {
	*Dataset
	description *Description
	silent      []bool
	ids         [][]byte
}

// appendText appends a field, in quotes if it could be taken for a comment.
func appendText(row []byte, s string) []byte {
	field := csvtext.AppendField(nil, s)
	if s != "" && strings.IndexByte("#%/", field[0]) >= 0 {
		return append(append(append(row, '"'), field...), '"')
	}
	return append(row, field...)
}

func (w plainWriter) nodes(out io.Writer) error {
	b := bufio.NewWriterSize(out, 1<<16)
	row := []byte("node")
	for _, a := range w.Attributes {
		name := a.Name
		for name == "node" || name != a.Name && slices.ContainsFunc(w.Attributes, func(b Attribute) bool { return b.Name == name }) {
			name += " 2"
		}
		row = csvtext.AppendField(append(row, ','), name)
	}
	for i, id := range w.ids {
		row = append(append(row, '\n'), id...)
		for _, a := range w.Attributes {
			row = csvtext.AppendField(append(row, ','), a.Values[i])
		}
		_, _ = b.Write(row) // Flush reports the error.
		row = row[:0]
	}
	_ = b.WriteByte('\n')
	return b.Flush()
}

func (w plainWriter) usableColumns() []PairColumn {
	return slices.DeleteFunc(slices.Clone(w.PairColumns), func(c PairColumn) bool { return c.Unusable != "" })
}

// pairValues writes a row for each pair that some column lists. Its cell is empty in any other column.
func (w plainWriter) pairValues(out io.Writer) error {
	b, columns, row := bufio.NewWriterSize(out, 1<<16), w.usableColumns(), []byte("source,target")
	var pairs []sdk.PairValue
	for _, c := range columns {
		row, pairs = csvtext.AppendField(append(row, ','), c.Name), append(pairs, c.Pairs...)
	}
	slices.SortFunc(pairs, ComparePairs)
	next := make([]int, len(columns))
	for _, p := range slices.CompactFunc(pairs, func(a, b sdk.PairValue) bool { return ComparePairs(a, b) == 0 }) {
		_, _ = b.Write(append(row, '\n')) // Flush reports the error.
		row = append(append(append(row[:0], w.ids[p.Source]...), ','), w.ids[p.Target]...)
		for k, c := range columns {
			row = append(row, ',')
			if i := next[k]; i < len(c.Pairs) && ComparePairs(c.Pairs[i], p) == 0 {
				if next[k]++; math.IsNaN(c.Pairs[i].Value) {
					row = csvtext.AppendField(row, cmp.Or(c.Text(i), "NA"))
				} else {
					row = appendNumber(row, c.Pairs[i].Value)
				}
			}
		}
	}
	_, _ = b.Write(append(row, '\n'))
	return b.Flush()
}

// eachRow visits the tallies that need a row: those with a sighting or with unusual trials.
func (w plainWriter) eachRow(visit func(source, target int, t sdk.Tally)) {
	d := w.Data
	pair := func(source, target int, record sdk.Record, listed bool) {
		w.eachPlace(record, func(t sdk.Tally) {
			if directed := d.SeesDirection(t.Mode); !directed && source > target || Unheard(d.Directed && directed, d.Reported, w.silent[source], w.silent[target], t.Reporter) {
				return
			}
			if t.Seen > 0 || t.Trials != w.description.Trials || listed && w.description.Classes != nil {
				visit(source, target, t)
			}
		})
	}
	if w.description.Classes == nil || d.PairCount()*float64(len(d.Modes)) > mostSpelledOut {
		for _, p := range d.Pairs {
			pair(int(p.Source), int(p.Target), d.Records[p.Record], true)
		}
		return
	}
	for source := range d.Nodes {
		for target := range d.Nodes {
			if d.Has(source, target) {
				_, listed := d.Find(source, target)
				pair(source, target, d.RecordOf(source, target), listed)
			}
		}
	}
}

func (w plainWriter) observations(out io.Writer) error {
	d, b := w.Data, bufio.NewWriterSize(out, 1<<16)
	withMode, withCategory, withReporter := w.description.Modes != nil, len(d.Categories) > 0, d.Directed && d.Reported
	withTrials := w.description.Classes != nil
	w.eachRow(func(_, _ int, t sdk.Tally) { withTrials = withTrials || t.Trials != w.description.Trials })
	header := "source,target"
	for _, c := range []struct {
		name string
		has  bool
	}{{",mode", withMode}, {",count", true}, {",trials", withTrials}, {",category", withCategory}, {",reporter", withReporter}} {
		if c.has {
			header += c.name
		}
	}
	_, _ = b.WriteString(header + "\n") // Flush reports the error.
	write := func(source, target int, t sdk.Tally, count float64, category string) {
		reporter := source
		if t.Reporter == sdk.TargetEnd {
			if reporter = target; !d.Directed {
				source, target = target, source
			}
		}
		row := append(append(append(b.AvailableBuffer(), w.ids[source]...), ','), w.ids[target]...)
		if withMode {
			row = csvtext.AppendField(append(row, ','), d.Modes[t.Mode])
		}
		if row = appendNumber(append(row, ','), count); withTrials {
			row = appendNumber(append(row, ','), t.Trials)
		}
		if withCategory {
			row = csvtext.AppendField(append(row, ','), category)
		}
		if withReporter {
			row = append(append(row, ','), w.ids[reporter]...)
		}
		_, _ = b.Write(append(row, '\n'))
	}
	w.eachRow(func(source, target int, t sdk.Tally) {
		if !withCategory || t.Seen == 0 {
			write(source, target, t, t.Seen, "")
		}
		for c, count := range t.ByCategory {
			if count > 0 {
				write(source, target, t, count, d.Categories[c])
			}
		}
	})
	return b.Flush()
}

func appendNumber(row []byte, v float64) []byte {
	if whole := int64(v); float64(whole) == v {
		return strconv.AppendInt(row, whole, 10)
	}
	return strconv.AppendFloat(row, v, 'f', -1, 64)
}
