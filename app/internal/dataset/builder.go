package dataset

import (
	"fmt"
	"math"

	"edgewise/sdk"
)

// Observation is one statement about a pair, such as a row of a list.
type Observation struct {
	// Source and Target are the nodes, in the order given.
	Source, Target int32
	Mode, Category int32
	// Occasion matters when the design has occasions. It is -1 in a statement of trials alone.
	Occasion int32
	// Reporter is the end, of the two as given, that answered.
	Reporter sdk.End
	// Count is how often the pair was seen. NaN says that it was not measured.
	Count float64
	// Trials is how often it was measured, if OwnTrials is set.
	Trials    float64
	OwnTrials bool
	// Line is where the statement stands, for errors.
	Line int32
}

// Builder collects observations, in any order, and joins them into [sdk.Data].
// The zero value is ready to use.
type Builder struct {
	n                        int
	source, target, line     column[int32]
	mode, category, occasion column[int32]
	reporter                 column[sdk.End]
	count, trials            column[uint64]
}

// Add records an observation.
func (b *Builder) Add(o Observation) {
	i := b.n
	b.n++
	b.source.set(i, o.Source)
	b.target.set(i, o.Target)
	b.line.set(i, o.Line)
	b.mode.set(i, o.Mode)
	b.category.set(i, o.Category)
	b.occasion.set(i, o.Occasion)
	b.reporter.set(i, o.Reporter)
	b.count.set(i, encode(o.Count, o.Count == 1))
	b.trials.set(i, encode(o.Trials, !o.OwnTrials))
}

// Len returns the number of observations.
func (b *Builder) Len() int { return b.n }

// Each visits the observations in the order in which they were added.
func (b *Builder) Each(visit func(Observation)) {
	for i := range b.n {
		visit(b.at(i))
	}
}

func (b *Builder) at(i int) Observation {
	o := b.values(i)
	o.Source, o.Target, o.Line = b.source.get(i), b.target.get(i), b.line.get(i)
	return o
}

// values returns an observation without its nodes and its line.
func (b *Builder) values(i int) Observation {
	o := Observation{
		Mode: b.mode.get(i), Category: b.category.get(i), Occasion: b.occasion.get(i),
		Reporter: b.reporter.get(i), Count: 1,
	}
	if bits := b.count.get(i); bits != 0 {
		o.Count = math.Float64frombits(^bits)
	}
	if bits := b.trials.get(i); bits != 0 {
		o.Trials, o.OwnTrials = math.Float64frombits(^bits), true
	}
	return o
}

// prefetch touches the values of some observations in tight loops, so that the
// processor fetches them from memory together rather than in turn.
func (b *Builder) prefetch(keys []key) {
	b.mode.prefetch(keys)
	b.category.prefetch(keys)
	b.occasion.prefetch(keys)
	b.reporter.prefetch(keys)
	b.count.prefetch(keys)
	b.trials.prefetch(keys)
}

// Renumbering gives the new number for each old one. A nil list changes nothing.
type Renumbering struct {
	Nodes, Modes, Categories, Occasions []int32
}

// Renumber changes the numbers in all the observations so far.
func (b *Builder) Renumber(r Renumbering) {
	renumber := func(c *column[int32], to []int32) {
		if len(to) > 0 {
			for i := range b.n {
				if old := c.get(i); old >= 0 {
					c.set(i, to[old])
				}
			}
		}
	}
	renumber(&b.source, r.Nodes)
	renumber(&b.target, r.Nodes)
	renumber(&b.mode, r.Modes)
	renumber(&b.category, r.Categories)
	renumber(&b.occasion, r.Occasions)
}

// encode stores the usual value as zero, which takes no room in a column.
func encode(v float64, usual bool) uint64 {
	if usual {
		return 0
	}
	return ^math.Float64bits(v)
}

// column grows in blocks, so it is never copied, and a block of zeros is not stored.
type column[T int32 | uint64 | sdk.End] struct {
	blocks []*[blockSize]T
	// sink keeps the loop in prefetch from being optimised away.
	sink T
}

const blockSize = 1 << 12

func (c *column[T]) get(i int) (v T) {
	if k := uint(i) / blockSize; k < uint(len(c.blocks)) && c.blocks[k] != nil {
		return c.blocks[k][uint(i)%blockSize]
	}
	return v
}

func (c *column[T]) prefetch(keys []key) {
	if c.blocks == nil {
		return
	}
	var sum T
	for _, k := range keys {
		sum += c.get(k.row())
	}
	c.sink = sum
}

func (c *column[T]) set(i int, v T) {
	var zero T
	k := uint(i) / blockSize
	if k < uint(len(c.blocks)) && c.blocks[k] != nil {
		c.blocks[k][uint(i)%blockSize] = v
	} else if v != zero {
		c.allocate(k)[uint(i)%blockSize] = v
	}
}

func (c *column[T]) allocate(k uint) *[blockSize]T {
	for uint(len(c.blocks)) <= k {
		c.blocks = append(c.blocks, nil)
	}
	c.blocks[k] = new([blockSize]T)
	return c.blocks[k]
}

// Conflict is the error for observations of one pair that cannot all be true.
type Conflict struct {
	Source, Target int32
	// Line is where the conflict arose, and First where the pair first stood.
	Line, First int32
	// Seen is above Trials, unless OtherTrials is set.
	Seen, Trials float64
	// OtherTrials is a second, different number of trials, or 0.
	OtherTrials float64
	// BothOrders says that the pair was given in both orders.
	BothOrders bool

	row int
}

func (c *Conflict) Error() string {
	if c.OtherTrials > 0 {
		return fmt.Sprintf("line %d: a pair has both %g and %g trials", c.Line, c.Trials, c.OtherTrials)
	}
	return fmt.Sprintf("line %d: a pair was seen %g times in %g trials", c.Line, c.Seen, c.Trials)
}
