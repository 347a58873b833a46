package dataset

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"

	"edgewise/sdk"
)

// MaxClasses is the most classes of nodes that a design may have.
const MaxClasses = 4096

// ErrTooManyClasses says that a design has more than [MaxClasses] classes, or nearly as many in many modes.
var ErrTooManyClasses = errors.New("the nodes were measured in too many different ways")

// Design says how a study measured its pairs.
type Design struct {
	sdk.Shape
	// Modes may be empty when there is only one.
	Modes, Categories []string
	// UndirectedModes lists those of a directed network whose observations are of both directions. MayMirror
	// has such a mode's counts taken once if it gives every pair in both orders with the same count.
	UndirectedModes []int
	MayMirror       bool
	// Reported keeps apart what each end said.
	Reported bool
	// Unbounded lets counts exceed the trials.
	Unbounded bool
	// Open makes the data unbounded if some count does exceed its trials.
	Open bool
	// Stretch raises a pair's trials to its count, rather than refuse it.
	Stretch bool
	// Occasions makes each occasion one trial: an observation that is not
	// measured then takes one trial away.
	Occasions bool
	// Largest keeps the largest of the counts on one pair (and occasion), which
	// otherwise add. Pool adds their own trials too, which otherwise must agree.
	Largest, Pool bool

	// Trials returns how often a mode, and an end, measured a pair whose nodes
	// are in the classes r and s.
	Trials func(r, s int32, mode int, end sdk.End) float64
	// Class gives each node's class; nil puts all in class 0.
	Class []int32
	// PairTrials, if not nil, replaces Trials for the pairs that have observations.
	PairTrials func(source, target int32) float64
	// Silent marks the non-respondents; it may be nil.
	Silent []bool
}

// Uniform returns a [Design.Trials] that is the same for every pair.
func Uniform(trials float64) func(r, s int32, mode int, end sdk.End) float64 {
	return func(int32, int32, int, sdk.End) float64 { return trials }
}

// Unheard reports whether non-response leaves an end of a pair unmeasured.
// A report needs its reporter and a directed pair its source. Any other pair
// could have been named by either end.
func Unheard(directed, reported, sourceSilent, targetSilent bool, end sdk.End) bool {
	switch {
	case reported && end == sdk.TargetEnd:
		return targetSilent
	case reported || directed:
		return sourceSilent
	}
	return sourceSilent && targetSilent
}

// nodeClass is a class of the design, split by response.
type nodeClass struct {
	class  int32
	silent bool
}

func (d *Design) classOf(node int32) (c nodeClass) {
	if d.Class != nil {
		c.class = d.Class[node]
	}
	c.silent = d.Silent != nil && d.Silent[node]
	return c
}

// usualTrials returns those of a mode and an end for two classes, and whether anything was heard from them.
func (d *Design) usualTrials(r, s nodeClass, mode int, end sdk.End) (trials float64, heard bool) {
	if trials = d.Trials(r.class, s.class, mode, end); slices.Contains(d.UndirectedModes, mode) {
		return max(trials, d.Trials(s.class, r.class, mode, end)), !Unheard(false, false, r.silent, s.silent, end)
	}
	return trials, !Unheard(d.Directed, d.Reported, r.silent, s.silent, end)
}

func ends(reported bool) sdk.End {
	if reported {
		return 2
	}
	return 1
}

// classify fills in the classes and the records of unlisted pairs.
func (d *Design) classify(data *sdk.Data, records *recordSet) error {
	classes := []nodeClass{d.classOf(0)}
	if d.Class != nil || d.Silent != nil {
		index := map[nodeClass]int32{classes[0]: 0}
		data.Class = make([]int32, d.Nodes)
		for node := range data.Class {
			c := d.classOf(int32(node))
			i, ok := index[c]
			if !ok {
				i = int32(len(classes))
				index[c], classes = i, append(classes, c)
			}
			data.Class[node] = i
		}
	}
	if n := len(classes); n > MaxClasses || n*n*len(data.Modes) > 8*MaxClasses*MaxClasses {
		return ErrTooManyClasses
	}
	if len(classes) == 1 {
		data.Class = nil
	}
	nothing := make([]float64, len(d.Categories))
	var record sdk.Record
	data.Unlisted = make([][]int32, len(classes))
	for i, r := range classes {
		data.Unlisted[i] = make([]int32, len(classes))
		for j, s := range classes {
			record = record[:0]
			for mode := range data.Modes {
				for end := range ends(d.Reported) {
					if trials, heard := d.usualTrials(r, s, mode, end); trials > 0 && heard {
						record = append(record, sdk.Tally{Mode: mode, Reporter: end, Trials: trials, ByCategory: nothing})
					}
				}
			}
			data.Unlisted[i][j] = records.intern(record)
		}
	}
	return nil
}

// recordSet numbers the distinct records.
type recordSet struct {
	records []sdk.Record
	index   map[string]int32
	key     []byte
	tallies int
	// cached remembers 1 more than the number of the records that most pairs have: a
	// single tally with few sightings, in the trials of the first such record.
	cached       [64]int32
	cachedTrials float64
}

// intern returns the number of a record, which it copies if it is new.
func (s *recordSet) intern(record sdk.Record) int32 {
	if len(record) != 1 {
		return s.lookUp(record)
	}
	t := &record[0]
	if s.cachedTrials == 0 {
		s.cachedTrials = t.Trials
	}
	seen := int(min(t.Seen, float64(len(s.cached))))
	if t.Trials != s.cachedTrials || float64(seen) != t.Seen || seen == len(s.cached) || t.Mode != 0 || t.Reporter != sdk.SourceEnd || len(t.ByCategory) > 0 {
		return s.lookUp(record)
	}
	if s.cached[seen] == 0 {
		s.cached[seen] = s.lookUp(record) + 1
	}
	return s.cached[seen] - 1
}

func (s *recordSet) lookUp(record sdk.Record) int32 {
	key := s.key[:0]
	for _, t := range record {
		key = binary.AppendUvarint(key, uint64(2*t.Mode)+uint64(t.Reporter))
		key = binary.LittleEndian.AppendUint64(key, math.Float64bits(t.Trials))
		key = binary.LittleEndian.AppendUint64(key, math.Float64bits(t.Seen))
		for _, count := range t.ByCategory {
			key = binary.LittleEndian.AppendUint64(key, math.Float64bits(count))
		}
	}
	s.key = key
	if i, ok := s.index[string(key)]; ok {
		return i
	}
	own := append(sdk.Record(nil), record...)
	for i := range own {
		own[i].ByCategory = nil
		if len(record[i].ByCategory) > 0 {
			own[i].ByCategory = slices.Clone(record[i].ByCategory)
		}
		s.tallies += 1 + len(own[i].ByCategory)/4
	}
	i := int32(len(s.records))
	s.index[string(key)], s.records = i, append(s.records, own)
	return i
}
