package dataset

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"edgewise/sdk"
)

// maxTallies bounds the memory that the distinct records take, at about 1.5 GB.
const maxTallies = 20_000_000

// ErrTooVaried says that the distinct records would not fit in memory.
var ErrTooVaried = errors.New("there are too many modes or categories for this many pairs")

// Findings are what joining the observations brought to light.
type Findings struct {
	// Named counts the pairs that have observations, even if these say no more than no row would.
	Named int
	// Repeated counts the observations that were joined to an earlier one of the
	// same pair, mode, reporter, category and occasion.
	Repeated int
	// BothOrders counts the pairs whose two orders were joined.
	BothOrders int
	// Lopsided counts the pairs whose two orders, as given, differ in their counts.
	Lopsided int
	// Stretched counts the pairs whose trials were raised to their count.
	Stretched int
	// Excess is the earliest count above its trials in an open design.
	Excess *Conflict
}

// Build joins the observations of each pair. The error is a [*Conflict] where
// they contradict each other or the design.
func (b *Builder) Build(ctx context.Context, design Design) (*sdk.Data, Findings, error) {
	data := &sdk.Data{
		Shape: design.Shape, Modes: design.Modes, Categories: design.Categories,
		Reported: design.Reported, Unbounded: design.Unbounded,
	}
	if len(data.Modes) == 0 {
		data.Modes = []string{""}
	}
	records := &recordSet{index: map[string]int32{}}
	if err := design.classify(data, records); err != nil {
		return nil, Findings{}, err
	}
	starts, keys, err := b.bySource(design.Shape)
	if err != nil {
		return nil, Findings{}, err
	}
	j := newJoiner(b, &design, len(data.Modes))
	j.findings.Named = countPairs(starts, keys)
	pairs := make([]sdk.Pair, 0, j.findings.Named)
	prefetched := 0
	for source := range int32(design.Nodes) {
		for own := keys[starts[source]:starts[source+1]]; len(own) > 0; {
			if at := int(starts[source+1]) - len(own); at >= prefetched {
				prefetched = min(at+256, len(keys))
				b.prefetch(keys[at:prefetched])
			}
			n := 1
			for n < len(own) && own[n].target() == own[0].target() {
				n++
			}
			target := own[0].target()
			record := records.intern(j.join(source, target, own[:n]))
			if record != data.Unlisted[data.ClassOf(int(source))][data.ClassOf(int(target))] {
				pairs = append(pairs, sdk.Pair{Source: source, Target: target, Record: record})
			}
			if records.tallies > maxTallies {
				return nil, Findings{}, ErrTooVaried
			}
			own = own[n:]
		}
		if source%256 == 0 && ctx.Err() != nil {
			return nil, Findings{}, ctx.Err()
		}
	}
	if j.conflict != nil {
		return nil, j.findings, j.conflict
	}
	data.Pairs, data.Records = pairs, records.records
	data.Unbounded = data.Unbounded || j.findings.Excess != nil
	return data, j.findings, data.Validate()
}

// key places an observation among those of one source: it holds the target,
// the observation's number, and whether its ends were exchanged.
type key uint64

func (k key) target() int32 { return int32(k >> 32) }
func (k key) row() int      { return int(uint32(k) >> 1) }
func (k key) flipped() bool { return k&1 == 1 }

// bySource sorts the observations by pair, and within a pair as they were added.
// Those of source i are keys[starts[i]:starts[i+1]].
func (b *Builder) bySource(shape sdk.Shape) (starts []int32, keys []key, err error) {
	pair := func(i int) (source, target int32, flipped key) {
		source, target = b.source.get(i), b.target.get(i)
		if !shape.Directed && source > target {
			return target, source, 1
		}
		return source, target, 0
	}
	starts = make([]int32, shape.Nodes+2)
	for i := range b.n {
		source, target, _ := pair(i)
		if !shape.Has(int(source), int(target)) {
			return nil, nil, fmt.Errorf("the nodes %d and %d are not a pair", source, target)
		}
		starts[source+2]++
	}
	for i := 2; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	keys = make([]key, b.n)
	for i := range b.n {
		source, target, flipped := pair(i)
		keys[starts[source+1]] = key(target)<<32 | key(i)<<1 | flipped
		starts[source+1]++
	}
	for source := range shape.Nodes {
		slices.Sort(keys[starts[source]:starts[source+1]])
	}
	return starts[:shape.Nodes+1], keys, nil
}

func countPairs(starts []int32, keys []key) int {
	n := 0
	for source := range len(starts) - 1 {
		for i := starts[source]; i < starts[source+1]; i++ {
			if i == starts[source] || keys[i].target() != keys[i-1].target() {
				n++
			}
		}
	}
	return n
}
