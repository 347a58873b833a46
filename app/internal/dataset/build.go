package dataset

import (
	"context"
	"errors"
	"fmt"
	"math"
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
	// Mirrored lists the undirected modes whose two orders of each pair were taken as one.
	Mirrored []int
	// Excess is the earliest count above its trials in an open design.
	Excess *Conflict
}

// Build joins the observations of each pair. The error is a [*Conflict] where
// they contradict each other or the design.
func (b *Builder) Build(ctx context.Context, design Design) (*sdk.Data, Findings, error) {
	data := &sdk.Data{
		Shape: design.Shape, Modes: design.Modes, Categories: design.Categories, UndirectedModes: design.UndirectedModes,
		Reported: design.Reported, Unbounded: design.Unbounded,
	}
	if len(data.Modes) == 0 {
		data.Modes = []string{""}
	}
	records := &recordSet{index: map[string]int32{}}
	if err := design.classify(data, records); err != nil {
		return nil, Findings{}, err
	}
	mirrored := slices.DeleteFunc(slices.Clone(design.UndirectedModes), func(mode int) bool { return !design.MayMirror || !b.isMirrored(&design, int32(mode)) })
	starts, keys, err := b.bySource(&design, mirrored)
	if err != nil {
		return nil, Findings{}, err
	}
	j := newJoiner(b, &design, len(data.Modes))
	j.findings.Named, j.findings.Mirrored = countPairs(starts, keys), mirrored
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

// addends returns what an observation would add to its pair's count, and to its trials, if it were repeated.
func (d *Design) addends(o Observation) (sums [2]float64) {
	if o.Count > 0 {
		sums[0] = o.Count
	}
	if d.Pool && o.OwnTrials && o.Count >= 0 {
		sums[1] = o.Trials
	}
	return sums
}

// isMirrored reports whether a mode has some pairs, and adds as much to each in one order as in the other.
func (b *Builder) isMirrored(d *Design, mode int32) bool {
	balance := map[[3]int32]float64{}
	b.Each(func(o Observation) {
		for k, x := range d.addends(o) {
			if o.Mode == mode && x > 0 && o.Source != o.Target {
				balance[[3]int32{min(o.Source, o.Target), max(o.Source, o.Target), int32(k)}] += math.Copysign(x, float64(o.Source-o.Target))
			}
		}
	})
	for _, difference := range balance {
		if math.Abs(difference) > 1e-9 {
			return false
		}
	}
	return len(balance) > 0
}

// bySource sorts the observations by pair, and within a pair as they were added. Those
// of source i are keys[starts[i]:starts[i+1]]. One of an undirected mode goes to both directions.
func (b *Builder) bySource(design *Design, mirrored []int) (starts []int32, keys []key, err error) {
	shape := design.Shape
	each := func(visit func(source int32, k key)) error {
		for i := range b.n {
			source, target, k := b.source.get(i), b.target.get(i), key(i)<<1
			if !shape.Directed && source > target {
				source, target, k = target, source, k|1
			}
			if !shape.Has(int(source), int(target)) {
				return fmt.Errorf("the nodes %d and %d are not a pair", source, target)
			}
			if len(design.UndirectedModes) > 0 && source != target && slices.Contains(design.UndirectedModes, int(b.mode.get(i))) {
				if source > target && slices.Contains(mirrored, int(b.mode.get(i))) && design.addends(b.values(i)) != [2]float64{} {
					continue
				}
				visit(target, key(source)<<32|k|1)
			}
			visit(source, key(target)<<32|k)
		}
		return nil
	}
	starts = make([]int32, shape.Nodes+2)
	if err := each(func(source int32, _ key) { starts[source+2]++ }); err != nil {
		return nil, nil, err
	}
	for i := 2; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	keys = make([]key, starts[shape.Nodes+1])
	_ = each(func(source int32, k key) {
		keys[starts[source+1]] = k
		starts[source+1]++
	})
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
