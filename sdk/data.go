package sdk

import (
	"regexp"
	"sort"
)

// Shape says which pairs of nodes exist. Nodes are numbered from 0.
type Shape struct {
	Nodes int
	// Directed makes (i, j) and (j, i) two pairs. Otherwise a pair is written
	// with its lower node first.
	Directed bool
	// FirstSide, when above 0, makes the network two-mode: the nodes below it
	// are one side, the rest are the other, and only pairs from the first side
	// to the second exist. A two-mode network is not directed.
	FirstSide int
	// SelfPairs gives each node one pair with itself, which it has not otherwise. It is
	// set only for a model that declares [Description.SelfPairs], and never with two modes.
	SelfPairs bool
}

// TwoMode reports whether the network has two sides.
func (s Shape) TwoMode() bool { return s.FirstSide > 0 }

// PairCount returns how many pairs exist.
func (s Shape) PairCount() float64 {
	n, own := float64(s.Nodes), 0.0
	if s.SelfPairs {
		own = n
	}
	switch {
	case s.TwoMode():
		return float64(s.FirstSide) * (n - float64(s.FirstSide))
	case s.Directed:
		return n*(n-1) + own
	default:
		return n*(n-1)/2 + own
	}
}

// Has reports whether (source, target), in that order, is a pair.
func (s Shape) Has(source, target int) bool {
	switch {
	case source < 0 || target < 0 || source >= s.Nodes || target >= s.Nodes:
		return false
	case s.TwoMode():
		return source < s.FirstSide && target >= s.FirstSide
	case source == target:
		return s.SelfPairs
	default:
		return s.Directed || source < target
	}
}

// End is one of the two nodes of a pair.
type End uint8

// The ends of a pair.
const (
	SourceEnd End = iota
	TargetEnd
)

// Tally is what one mode, and in reported data one end, found of a pair.
type Tally struct {
	// Mode indexes [Data.Modes].
	Mode int
	// Reporter is the end that gave the answers. It is [SourceEnd] throughout
	// unless the data are [Data.Reported].
	Reporter End
	// Trials is how often the pair was measured, a whole number above 0. In
	// [Data.Unbounded] data it is the effort, and need not be whole.
	Trials float64
	// Seen is how many trials found a tie, of any category.
	Seen float64
	// ByCategory splits Seen over [Data.Categories], when there are any.
	ByCategory []float64
}

// Record is all that was measured of a pair, ordered by mode and then by
// reporter. What was not measured has no tally, so an empty record is no evidence.
type Record []Tally

// Total returns the sightings and the trials, summed over modes and reporters.
func (r Record) Total() (seen, trials float64) {
	for _, t := range r {
		seen += t.Seen
		trials += t.Trials
	}
	return seen, trials
}

// Pair is a pair of nodes that the data list.
type Pair struct {
	Source, Target int32
	// Record indexes [Data.Records].
	Record int32
}

// Data holds the measurements of a network. Pairs that were measured alike
// share one record, and most pairs are not listed at all: they were never seen,
// and their record follows from the classes of their two nodes.
type Data struct {
	Shape
	// Modes names the ways of measuring. There is at least one, and an only
	// mode may have the name "".
	Modes []string
	// UndirectedModes lists, in order, the modes that see a pair of a directed network but not its direction. The pair and its reverse
	// have the same tallies of these modes. A model is not told of them: see [Description.UndirectedModes].
	UndirectedModes []int
	// Categories names the answers that a trial can return besides "nothing".
	// It is empty for yes-or-no data.
	Categories []string
	// Reported says that each end of a pair answers for itself, as in a survey.
	Reported bool
	// Unbounded says that the counts are not out of a number of trials.
	Unbounded bool
	// Records holds the distinct records.
	Records []Record
	// Pairs lists the pairs that were seen or have a record of their own, each
	// once, ordered by source and then by target.
	Pairs []Pair
	// Class sorts the nodes by how they were measured, such as respondents and
	// others. Nil puts all of them in class 0.
	Class []int32
	// Unlisted[r][s] indexes the record of an unlisted pair with its source in
	// class r and its target in class s. Nothing is seen in such a record. In an
	// undirected network [s][r] is [r][s] with the reporters exchanged, and
	// expected counts go to the one with the lower class first.
	Unlisted [][]int32
}

var negativeName = regexp.MustCompile(`(?i)^\s*([-−]|neg|dis(?:like|trust|esteem|agree|approv)|enem|foe|hostil|hate|avoid|aggress|agonis|blame|conflict|rival)`)

// NegativeAnswer reports whether a category has one of the usual names of hostile
// answers, such as "dislike" or "-1".
func NegativeAnswer(category string) bool { return negativeName.MatchString(category) }

// ClassOf returns the class of a node.
func (d *Data) ClassOf(node int) int {
	if d.Class == nil {
		return 0
	}
	return int(d.Class[node])
}

// Find returns the position of a pair in Pairs, and whether it is listed.
func (d *Data) Find(source, target int) (int, bool) {
	return sort.Find(len(d.Pairs), func(i int) int {
		if c := source - int(d.Pairs[i].Source); c != 0 {
			return c
		}
		return target - int(d.Pairs[i].Target)
	})
}

// RecordOf returns the record of any pair that the shape has, listed or not.
func (d *Data) RecordOf(source, target int) Record { return d.Records[d.recordNumber(source, target)] }

func (d *Data) recordNumber(source, target int) int32 {
	if i, ok := d.Find(source, target); ok {
		return d.Pairs[i].Record
	}
	return d.Unlisted[d.ClassOf(source)][d.ClassOf(target)]
}
