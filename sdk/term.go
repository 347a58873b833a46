package sdk

// Selector says what chooses the cell of a term for a pair of nodes.
type Selector string

// The selectors.
const (
	// Constant gives every pair cell 0.
	Constant Selector = "constant"
	// ByRecord has a cell for each of [Data.Records]. Most data models need
	// no other term.
	ByRecord Selector = "record"
	// ByEnds has a cell for each node, and looks up both ends of a pair.
	ByEnds Selector = "ends"
	// BySource and ByTarget have a cell for each node, and look up one end.
	// They need a directed or two-mode network.
	BySource Selector = "source"
	ByTarget Selector = "target"
	// ByClassPair has cell r×C+s for a source in class r and a target in class
	// s, of C classes. In an undirected network the lower class comes first.
	ByClassPair Selector = "class-pair"
	// ByPair has the cell [Shape.PairCell] for each pair. It costs work for
	// every pair, so the network may have at most [MaxPairNodes] nodes.
	ByPair Selector = "pair"
	// BySelf has cell 1 for a node's pair with itself, and cell 0 for any other. In the
	// other terms such a pair is like the rest, so it looks up its node twice in [ByEnds].
	BySelf Selector = "self"
	// ByCommunityPair is ByClassPair with classes that the engine infers. A
	// network model may have one, as its first term, and then only terms that
	// are per node or [BySelf] besides. The counts that it receives end with one more table,
	// which has each node as a cell and its chance of each community as the states.
	ByCommunityPair Selector = "community-pair"
	// ByPredictor has a cell for each point of a [Predictor]'s grid. It is a network
	// model's only term, and each of its cells is a prior over the states that sums to 1.
	ByPredictor Selector = "predictor"
)

// MaxPairNodes is the most nodes that a [ByPair] term allows.
const MaxPairNodes = 2000

// Term is one table look-up in the log weight of a pair.
type Term struct {
	By Selector
	// Class gives the class of each node, from 0, in a [ByClassPair] term.
	Class []int32
	// Listed, if not nil, chooses the cells of [Data.Pairs] in place of By: one
	// cell for each pair or, in a [ByEnds] term, its source's and its target's.
	// These may lie beyond the cells that By uses.
	Listed []int32
	// Communities is the number of classes of a [ByCommunityPair] term.
	Communities int
	// Poisson says of such a term that each pair's weight also has the factor
	// exp(−μ), where μ is the odds of state 1 in the network model's tables. That
	// depends on the communities, so it cannot be left to [Offset.Remainder].
	Poisson bool
	// Predictor belongs to a [ByPredictor] term.
	Predictor *Predictor `json:",omitempty"`
}

// MaxCommunities is the most communities that can be inferred.
const MaxCommunities = 50

// Classes returns the number of classes of a [ByClassPair] or [ByCommunityPair] term.
func (t Term) Classes() int { return max(int(highest(t.Class))+1, t.Communities) }

// Cells returns the number of cells in the term's table.
func (t Term) Cells(d *Data) int {
	cells := 1
	switch t.By {
	case ByRecord:
		if cells = len(d.Records); len(d.UndirectedModes) > 0 {
			cells *= 2
		}
	case BySelf:
		cells = 2
	case ByEnds, BySource, ByTarget:
		cells = d.Nodes
	case ByClassPair, ByCommunityPair:
		cells = t.Classes() * t.Classes()
	case ByPredictor:
		if t.Predictor != nil { // A plugin counts its cells before the host has validated the term.
			cells = t.Predictor.Points
		}
	case ByPair:
		cells = d.Nodes * d.Nodes
		if d.TwoMode() {
			cells = d.FirstSide * (d.Nodes - d.FirstSide)
		}
	}
	return max(cells, int(highest(t.Listed))+1)
}

func highest(values []int32) int32 {
	top := int32(0)
	for _, v := range values {
		top = max(top, v)
	}
	return top
}

// PairCell returns the cell of a pair in a [ByPair] term: its place, row by row,
// in the adjacency matrix or in the two-mode table.
func (s Shape) PairCell(source, target int) int {
	return source*(s.Nodes-s.FirstSide) + target - s.FirstSide
}

// Table holds a number for each cell of a term and each state: log weights on
// the way to the engine, and expected numbers of look-ups on the way back.
type Table struct {
	States int
	// Values holds the cells one after another.
	Values []float64
}

// NewTables returns a table of zeros for each term.
func NewTables(terms []Term, d *Data, states int) []Table {
	tables := make([]Table, len(terms))
	for i, t := range terms {
		tables[i] = Table{States: states, Values: make([]float64, t.Cells(d)*states)}
	}
	return tables
}

// Cells returns the number of cells.
func (t Table) Cells() int { return len(t.Values) / t.States }

// Cell returns the numbers of one cell, by state. They are the table's own.
func (t Table) Cell(cell int) []float64 {
	return t.Values[cell*t.States : (cell+1)*t.States]
}
