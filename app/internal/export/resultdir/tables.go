package resultdir

import (
	"io"
	"slices"

	"edgewise/app/internal/csvtext"
	"edgewise/app/internal/dataset"
	"edgewise/app/internal/result"
)

// WriteEdges writes edges.csv: each pair's probability and its evidence, and then
// the [result.Result.TieColumns].
func WriteEdges(w io.Writer, ds *dataset.Dataset, res *result.Result) error {
	t, columns := &res.Ties, res.TieColumns(ds.Data)
	header := []byte("source,target,probability,seen,trials")
	for _, column := range columns {
		header = csvtext.AppendField(append(header, ','), column.Name)
	}
	var names []byte
	ends := make([]int, 1, len(ds.Nodes)+1)
	for _, name := range ds.Nodes {
		names = csvtext.AppendField(names, name)
		ends = append(ends, len(names))
	}
	// Pairs with one record often have the same numbers, so each record keeps the text of its latest row.
	type text struct {
		row              int
		evidence, digits []byte
	}
	texts := make([]text, len(ds.Data.Records))
	for r, record := range ds.Data.Records {
		seen, trials := record.Total()
		texts[r].evidence = appendNumber(appendNumber(nil, seen), trials)
	}
	return writeRows(w, header, t.Len(), func(row []byte, i int) []byte {
		row = append(row, names[ends[t.Source[i]]:ends[t.Source[i]+1]]...)
		row = append(append(row, ','), names[ends[t.Target[i]]:ends[t.Target[i]+1]]...)
		known := &texts[t.Record[i]]
		if known.digits == nil || t.Probability[known.row] != t.Probability[i] ||
			slices.ContainsFunc(columns, func(c result.Column) bool { return c.Values[known.row] != c.Values[i] }) {
			known.row, known.digits = i, append(appendNumber(known.digits[:0], t.Probability[i]), known.evidence...)
			for _, column := range columns {
				known.digits = appendNumber(known.digits, column.Values[i])
			}
		}
		return append(row, known.digits...)
	})
}

// WriteNodes writes nodes.csv: the [result.Result.NodeColumns], and then the user's attributes.
// An attribute whose name is still taken gets "input_" before it.
func WriteNodes(w io.Writer, ds *dataset.Dataset, res *result.Result) error {
	names := []string{"node"}
	var numbers [][]float64
	for _, c := range res.NodeColumns(ds) {
		names, numbers = append(names, c.Name), append(numbers, c.Values)
	}
	attributes := ds.Attributes
	if d := ds.Data; d.TwoMode() && !slices.ContainsFunc(attributes, func(a dataset.Attribute) bool { return a.Name == "side" }) {
		sides := slices.Concat(slices.Repeat(ds.Sides[:1], d.FirstSide), slices.Repeat(ds.Sides[1:], d.Nodes-d.FirstSide))
		attributes = slices.Concat([]dataset.Attribute{{Name: "side", Values: sides}}, attributes)
	}
	for _, a := range attributes {
		for slices.Contains(names, a.Name) {
			a.Name = "input_" + a.Name
		}
		names = append(names, a.Name)
	}
	var header []byte
	for _, name := range names {
		header = append(csvtext.AppendField(header, name), ',')
	}
	return writeRows(w, header[:len(header)-1], len(ds.Nodes), func(row []byte, node int) []byte {
		row = csvtext.AppendField(row, ds.Nodes[node])
		for _, column := range numbers {
			row = appendNumber(row, column[node])
		}
		for _, a := range attributes {
			row = csvtext.AppendField(append(row, ','), a.Values[node])
		}
		return row
	})
}
