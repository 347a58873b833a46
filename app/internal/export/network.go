package export

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"math"
	"slices"

	"edgewise/app/internal/figure/layout"
	"edgewise/app/internal/result"
	"edgewise/app/internal/wording"
	"edgewise/engine"
	"edgewise/sdk"
)

// network is nodes and ties, ready for any format.
type network struct {
	sdk.Shape
	names []string
	// description, if not empty, says what counts as a tie.
	description string
	// places is nil where there is no layout.
	places []layout.Point
	// nodes and ties hold the attributes. The first column of ties is the weight.
	nodes, ties table
	ends        func(tie int) (source, target int32)
}

// reservedNames are those that network formats, or their readers, use themselves.
var reservedNames = []string{"id", "label", "name", "node", "x", "y", "type", "viz", "pid", "start", "end", "parents"}

func newNetwork(job *Job) *network {
	// These formats give a column one type, so an "NA" among numbers becomes a gap.
	typed := *job.Data
	typed.Attributes = slices.Clone(typed.Attributes)
	for i, a := range typed.Attributes {
		if known := a.Known(); attribute(known).number != nil {
			typed.Attributes[i] = known
		}
	}
	n := &network{Shape: job.Data.Data.Shape, names: job.Data.Nodes, description: wording.TieMeaning(job.Result), nodes: nodeTable(&typed, job.Result, reservedNames...)}
	if job.Layout.Suits(n.Nodes) {
		n.places = job.Layout.Points
	}
	return n
}

// listed takes some rows of the result's ties, with their probabilities and evidence.
func (n *network) listed(job *Job, rows []int32, first ...column) {
	t, records := &job.Result.Ties, job.Data.Data.Records
	seen, trials := make([]float64, len(records)), make([]float64, len(records))
	for r, record := range records {
		seen[r], trials[r] = record.Total()
	}
	n.ends = func(i int) (int32, int32) { return t.Source[rows[i]], t.Target[rows[i]] }
	n.ties = table{len(rows), append(first,
		picked("probability", t.Probability, rows),
		column{name: "seen", number: func(i int) float64 { return seen[t.Record[rows[i]]] }},
		column{name: "trials", number: func(i int) float64 { return trials[t.Record[rows[i]]] }})}
	for _, c := range job.Result.TieColumns(job.Data.Data) {
		n.ties.add(picked(c.Name, c.Values, rows))
	}
}

// picked is a column of some rows of the result's ties.
func picked(name string, values []float64, rows []int32) column {
	return column{name: name, number: func(i int) float64 { return values[rows[i]] }}
}

// edgeList returns the ties with the names of their ends.
func (n *network) edgeList(before ...column) table {
	end := func(name string, which int) column {
		return column{name: name, text: func(i int) string {
			source, target := n.ends(i)
			return n.names[[2]int32{source, target}[which]]
		}}
	}
	return table{n.ties.rows, slices.Concat(before, []column{end("source", 0), end("target", 1)}, n.ties.columns)}
}

func (n *network) write(to io.Writer, format string) (warnings []string, err error) {
	w := &printer{bufio.NewWriter(to)}
	switch format {
	case ".graphml":
		n.writeGraphML(w)
	case ".gexf":
		n.writeGEXF(w)
	case ".net", ".paj":
		warnings = n.writePajek(w, format == ".paj")
	default:
		return nil, n.edgeList().writeCSV(to, true)
	}
	return warnings, w.Flush()
}

// printer leaves errors to Flush, which reports the first.
type printer struct{ *bufio.Writer }

func (w *printer) printf(format string, args ...any) { _, _ = fmt.Fprintf(w, format, args...) }

// probableRows returns the rows of the ties that reach the threshold.
func probableRows(job *Job) (rows []int32) {
	for row, p := range job.Result.Ties.Probability {
		if p >= job.Threshold {
			rows = append(rows, int32(row))
		}
	}
	return rows
}

func writeProbable(_ context.Context, w io.Writer, job *Job, format string) ([]string, error) {
	n, rows := newNetwork(job), probableRows(job)
	weights := job.Result.Ties.Probability
	if job.Result.Network.Graded {
		weights = job.Result.Ties.Strength
	}
	n.listed(job, rows, picked("weight", weights, rows))
	return n.write(w, format)
}

// stateColumns give each tie its entry in the adjacency matrix and, where there
// are several kinds of tie, the name of its kind. A grade gives only its strength.
func stateColumns(res *result.Result, state func(tie int) int32) []column {
	states := res.States
	if res.Network.Graded {
		strengths := engine.Strengths(states, res.Grading.Unbounded)
		return []column{{name: "weight", number: func(i int) float64 { return strengths[state(i)] }}}
	}
	columns := []column{{name: "weight", number: func(i int) float64 { return states[state(i)].Value }}}
	if len(states) > 2 {
		columns = append(columns, column{name: "state", text: func(i int) string { return states[state(i)].Name }})
	}
	return columns
}

// likeliestInDyads returns 1 for each row that has a tie in the most probable joint state of its pair and the reverse, and 0 for the others.
// Of two directions that are equally likely, that from the lower node is taken.
func likeliestInDyads(t *result.Ties) []float64 {
	chances, tied := map[[2]int32]float64{}, make([]float64, t.Len())
	for row, p := range t.Probability {
		chances[[2]int32{t.Source[row], t.Target[row]}] = p
	}
	for row, p := range t.Probability {
		source, target, either := t.Source[row], t.Target[row], t.Either[row]
		back := max(chances[[2]int32{target, source}], either-p) // The reverse may be too improbable to be listed.
		alone, backAlone, both := either-back, either-p, p+back-either
		if max(alone+math.Copysign(1e-9, float64(target-source)), both) > max(backAlone, 1-either) {
			tied[row] = 1
		}
	}
	return tied
}

// writeMostProbable puts each pair, or each dyad where a mode sees no direction, in its most probable
// state. These are independent given the parameters, so that is the most probable network.
// Of a graded result it keeps the pairs that probably count as ties, with their strengths.
func writeMostProbable(_ context.Context, w io.Writer, job *Job, format string) ([]string, error) {
	t := &job.Result.Ties
	chances, byState := t.Probability, t.ByState
	if len(t.Either) > 0 {
		chances = likeliestInDyads(t)
	}
	if len(byState) == 0 {
		byState = [][]float64{chances}
	}
	var rows, states []int32
	for row, p := range chances {
		state, best := 0, 1-p
		for k, values := range byState {
			if values[row] > best {
				state, best = k+1, values[row]
			}
		}
		if state > 0 {
			rows, states = append(rows, int32(row)), append(states, int32(state))
		}
	}
	n := newNetwork(job)
	if job.Result.Network.Graded {
		n.listed(job, rows, picked("weight", t.Strength, rows))
	} else {
		n.listed(job, rows, stateColumns(job.Result, func(i int) int32 { return states[i] })...)
	}
	warnings, err := n.write(w, format)
	for _, warning := range job.Result.Warnings {
		if warning.Code == "unseen-cut" {
			warnings = append(warnings, "This network may lack some probable ties. "+warning.Message)
		}
	}
	return warnings, err
}
