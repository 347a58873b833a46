// Package dataset holds measurements as users know them: with names for the
// nodes, their attributes, and a note of where they came from.
package dataset

import (
	"sync/atomic"

	"edgewise/sdk"
)

// Dataset is a study's measurements, ready to fit. It is not changed once built.
type Dataset struct {
	// Name is what to call the data, usually the name of their file.
	Name string
	// Nodes holds the id of each node.
	Nodes      []string
	Attributes []Attribute
	// PairColumns holds what is known of pairs besides their measurements, such as kinship.
	PairColumns []PairColumn
	Data        *sdk.Data
	// Sides names the two sides of a two-mode network.
	Sides [2]string
	// WhyUnbounded says, for unbounded data, which value showed that the counts
	// are not out of a known number of trials, naming the file and the line.
	WhyUnbounded string
	// Edits are those that the data were read with.
	Edits []Step

	pairsSeen atomic.Value
}

// PairsSeen returns how many pairs were seen at least once. They are counted at the first call.
func (ds *Dataset) PairsSeen() int {
	n, counted := ds.pairsSeen.Load().(int)
	if counted {
		return n
	}
	seen := make([]float64, len(ds.Data.Records))
	for i, record := range ds.Data.Records {
		seen[i], _ = record.Total()
	}
	for _, p := range ds.Data.Pairs {
		if seen[p.Record] > 0 {
			n++
		}
	}
	ds.pairsSeen.Store(n)
	return n
}

// UndirectedModes returns the names of the modes that see no direction.
func (ds *Dataset) UndirectedModes() (names []string) {
	for _, mode := range ds.Data.UndirectedModes {
		names = append(names, ds.Data.Modes[mode])
	}
	return names
}

// Attribute is a column of the node list.
type Attribute struct {
	Name string
	// Values holds each node's text as the user wrote it, which is empty where the
	// list has none. See [Attribute.Known].
	Values []string
}
