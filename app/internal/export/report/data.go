package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"edgewise/app/internal/importer"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/wording"
)

// kind names the sort of network.
func (w *writer) kind() string {
	switch d := w.ds.Data; {
	case d.TwoMode():
		return "two-mode"
	case d.Directed:
		return "directed"
	default:
		return "undirected"
	}
}

// pairing tells of self-pairs and of modes without direction, in sentences for the methods.
func (w *writer) pairing() string {
	var sentences []string
	if w.ds.Data.SelfPairs {
		sentences = append(sentences, "Each node’s pair with itself was measured and estimated too.")
	}
	if modes := w.ds.UndirectedModes(); len(modes) > 0 {
		sentences = append(sentences, "We took "+prose.List(modes, 30)+" to respond to a tie in either direction, and estimated the two directions of each pair together.")
	}
	return strings.Join(sentences, " ")
}

// trials words how often pairs were measured, over all modes and reporters.
func (w *writer) trials() string {
	d := w.ds.Data
	if d.Unbounded {
		return "counts with no upper limit"
	}
	used := make([]bool, len(d.Records))
	for _, p := range d.Pairs {
		used[p.Record] = true
	}
	for _, r := range slices.Concat(d.Unlisted...) {
		used[r] = used[r] || float64(len(d.Pairs)) < d.PairCount()
	}
	var totals []float64
	for r, record := range d.Records {
		if _, trials := record.Total(); used[r] {
			totals = append(totals, trials)
		}
	}
	if len(totals) == 0 {
		return "no measurements"
	}
	low, high := int(slices.Min(totals)), int(slices.Max(totals))
	if low == high {
		return prose.Of(high, "measurement") + " of each pair"
	}
	return prose.Count(low) + " to " + prose.Of(high, "measurement") + " of each pair"
}

func data(w *writer) []section {
	d, t := w.ds.Data, &wording.Table{}
	row := func(name, value string) {
		if value != "" {
			t.Add(name, value)
		}
	}
	row("Data", w.ds.Name)
	row("Network", w.kind())
	row("Nodes", prose.Count(d.Nodes))
	if d.TwoMode() {
		row("Sides", fmt.Sprintf("%s (%s) and %s (%s)", w.ds.Sides[0], prose.Count(d.FirstSide), w.ds.Sides[1], prose.Count(d.Nodes-d.FirstSide)))
	}
	row("Pairs seen", prose.Count(w.ds.PairsSeen())+" of "+wording.Digits(d.PairCount(), 12))
	row("Measurements", w.trials())
	if d.Reported {
		row("Reports", "each end of a pair answers for itself")
	}
	if len(d.Modes) > 1 {
		row("Modes", prose.List(d.Modes, 30))
	}
	if len(d.UndirectedModes) > 0 {
		row("Modes that see no direction", prose.List(w.ds.UndirectedModes(), 30))
	}
	if d.SelfPairs {
		row("Self-pairs", "each node’s pair with itself was measured")
	}
	row("Answers", prose.List(d.Categories, 30))
	var attributes []string
	for _, a := range w.ds.Attributes {
		attributes = append(attributes, a.Name)
	}
	row("Node attributes", prose.List(attributes, 30))
	blocks := append(append([]block{{Table: t}}, w.editList()...), block{Heading: "How they were read"})

	read := w.Project.Import
	if read == nil {
		return []section{{"Data", append(blocks, block{Text: "The project holds no record of a file that these data were read from."})}}
	}
	options := shortened(read.Used)
	reading := &wording.Table{}
	t = reading
	row("Files", cmp.Or(strings.Join(options.Files, ", "), "pasted text"))
	row("Node list", options.Nodes)
	row("Shape", choice(importer.Shapes, options.Shape))
	row("Direction", choice(importer.Directions, options.Direction))
	var roles []string
	for i, role := range options.Columns {
		if role != "" && role != importer.Cells {
			roles = append(roles, fmt.Sprintf("%s (%d)", role, i+1))
		}
	}
	row("Columns", prose.List(roles, 20))
	row("Values", string(options.Values))
	row("Encoding", options.Encoding)
	return []section{{"Data", append(blocks, block{Table: reading}, block{List: read.Report.Details()})}}
}

func choice[T ~string](choices []importer.Choice[T], value T) string {
	for _, c := range choices {
		if c.Value == value {
			return c.Title
		}
	}
	return string(value)
}
