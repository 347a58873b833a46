package field

import (
	"context"
	"math"

	"edgewise/engine/internal/shard"
	"edgewise/engine/internal/smooth"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// A mode that sees no direction joins the two directions of a pair into a dyad, with one more weight: that of a tie in
// either. If u and v are the odds of the two and c is the odds of that weight, the dyad's total weight is 1 + c (u + v + u v).

// dyad is the posterior of a pair and of its reverse: the chance of no tie, of one in the pair alone, in the reverse alone, and in both.
type dyad struct {
	q     [4]float64
	total float64
}

func (d dyad) forward() float64 { return d.q[1] + d.q[3] }
func (d dyad) either() float64  { return d.q[1] + d.q[2] + d.q[3] }

// Dyadic reports whether some mode sees no direction.
func (p *Plan) Dyadic() bool { return len(p.data.UndirectedModes) > 0 }

// dyadAt works in logs, so it takes any weights. The dyad's total weight is relative to that of its likeliest state, whose log it returns.
func (f *Field) dyadAt(source, target int32) (d dyad, top float64) {
	weigh := func(at Lookup) (w [2]float64) {
		f.logWeights(at.Pattern, at.Source, at.Target, w[:])
		return w
	}
	at := f.Find(source, target)
	there, back, either := weigh(at), [2]float64{0, math.Inf(-1)}, f.eitherTable.weights.Cell(int(at.Pattern))
	if source != target {
		back = weigh(f.Find(target, source))
	}
	for k := range d.q {
		d.q[k] = there[k%2] + back[k/2] + either[min(k, 1)]
	}
	top = max(d.q[0], d.q[1], d.q[2], d.q[3])
	for k, w := range d.q {
		if d.q[k] = 0; w > math.Inf(-1) {
			d.q[k] = math.Exp(w - top)
		}
		d.total += d.q[k]
	}
	for k := range d.q {
		d.q[k] /= max(d.total, 1)
	}
	return d, top
}

// Either returns the probability of a tie in at least one direction of a pair, in a [Plan.Dyadic] field.
func (f *Field) Either(source, target int32) float64 {
	d, _ := f.dyadAt(source, target)
	return min(d.either(), 1)
}

// dyadValues are numbers of an ordered pair that are to be summed.
type dyadValues [3]float64

func (v *dyadValues) add(times float64, other dyadValues) {
	for k, x := range other {
		v[k] += times * x
	}
}

// dyadSums holds their sums for each pattern and, for the first few values, for each node as a source and as a target.
type dyadSums struct {
	byPattern []dyadValues
	byNode    [2][]dyadValues
}

func (s dyadSums) add(source, target, pattern int32, times float64, v dyadValues) {
	s.byPattern[pattern].add(times, v)
	s.byNode[0][source].add(times, v)
	s.byNode[1][target].add(times, v)
}

// dyadJob is a sum over all ordered pairs.
type dyadJob struct {
	// value is given the part of the dyad that falls to the pair: a half, or all for a node with itself.
	// offset is the log of the factor by which the dyad's total weight falls short of that relative to the bases.
	value func(d dyad, share, offset float64) dyadValues
	// bases returns the log weight that the odds of a pair and of its share are relative to. It may be nil.
	bases  func(at Lookup, share float64) float64
	byNode int
}

// sumDyads sums as if no pair were listed, and then corrects for each listed pair. If some odds are infinite it visits every pair.
func (f *Field) sumDyads(ctx context.Context, job dyadJob) (dyadSums, error) {
	sums := dyadSums{make([]dyadValues, f.patterns.count), [2][]dyadValues{make([]dyadValues, f.data.Nodes), make([]dyadValues, f.data.Nodes)}}
	exact := func(source, target int32, at Lookup) {
		d, top := f.dyadAt(source, target)
		share := 0.5
		if source == target {
			share = 1
		}
		if top *= share; job.bases != nil {
			top -= job.bases(at, share)
		}
		sums.add(source, target, at.Pattern, 1, job.value(d, share, top))
	}
	odds := f.newDyadOdds()
	if !odds.finite() {
		return sums, f.visitAll(ctx, 1, func(int) func(_, _ int32, _ Lookup) { return exact })
	}
	odds.sumAsUnlisted(job, sums)
	takeOut := func(source, target int32) {
		if b := f.blockOf(source, target); b.pairs > 0 {
			d := odds.between(f.group[source], f.group[target]).dyad(odds.of(source), odds.of(target))
			sums.add(source, target, b.pattern, -1, job.value(d, 0.5, 0))
		}
	}
	for node := range int32(f.data.Nodes) {
		takeOut(node, node)
	}
	for i, pair := range f.pairs {
		if pair.Source == pair.Target {
			exact(pair.Source, pair.Target, f.listedLookup(i))
			continue
		}
		own := blockOdds{odds.ofPatterns[f.pattern[i]], odds.ofPatterns[f.reversePattern[i]], odds.ofEither[f.pattern[i]]}
		if d := own.dyad(odds.of(pair.Source), odds.of(pair.Target)); d.total <= math.MaxFloat64 {
			sums.add(pair.Source, pair.Target, f.pattern[i], 1, job.value(d, 0.5, 0))
		} else {
			exact(pair.Source, pair.Target, f.listedLookup(i))
		}
		takeOut(pair.Source, pair.Target)
	}
	return sums, ctx.Err()
}

// dyadOdds has those of each pattern, end and pattern's dyad.
type dyadOdds struct {
	*Plan
	ofPatterns, ofEnds, ofEither []float64
}

func (f *Field) newDyadOdds() dyadOdds {
	patterns, ends := f.tieOdds()
	return dyadOdds{f.Plan, patterns, ends, f.eitherTable.tieOdds(floats.Max)}
}

// of returns a node's odds as a source and as a target.
func (o dyadOdds) of(node int32) [2]float64 {
	return [2]float64{o.ofEnds[node], o.ofEnds[o.targetBase+node]}
}

// blockOdds are a dyad's, but for its nodes'.
type blockOdds struct{ there, back, either float64 }

func (b blockOdds) dyad(source, target [2]float64) dyad {
	u, v := b.there*source[0]*target[1], b.back*target[0]*source[1]
	total := 1 + b.either*(u+v+u*v)
	scale := b.either / total
	return dyad{[4]float64{1 / total, u * scale, v * scale, u * v * scale}, total}
}

// between returns those of the unlisted pairs between two groups.
func (o dyadOdds) between(r, s int32) blockOdds {
	groups := int32(len(o.members))
	pattern := o.blocks[r*groups+s].pattern
	return blockOdds{o.ofPatterns[pattern], o.ofPatterns[o.blocks[s*groups+r].pattern], o.ofEither[pattern]}
}

// most returns the highest odds of a block, with its dyad's where those raise it, and of a source and a target.
func (o dyadOdds) most() (blocks float64, ends [2]float64) {
	o.eachBlock(func(_, _ int, b block) { blocks = max(blocks, o.ofPatterns[b.pattern]*max(1, o.ofEither[b.pattern])) })
	for node := range int32(o.data.Nodes) {
		own := o.of(node)
		ends = [2]float64{max(ends[0], own[0]), max(ends[1], own[1])}
	}
	return blocks, ends
}

func (o dyadOdds) finite() bool {
	blocks, ends := o.most()
	return blocks+ends[0]+ends[1] <= math.MaxFloat64
}

// sumAsUnlisted takes in all pairs of the blocks that have unlisted ones, with each node's pair with itself.
func (o dyadOdds) sumAsUnlisted(job dyadJob, sums dyadSums) {
	blocks, ends := o.most()
	planes := make([]smooth.Plane, len(o.members))
	for g, members := range o.members {
		x, y := make([]float64, len(members)), make([]float64, len(members))
		for m, node := range members {
			x[m], y[m] = o.of(node)[0], o.of(node)[1]
		}
		planes[g].Build(x, y, [2]float64{blocks * ends[1], blocks * ends[0]})
	}
	o.eachBlock(func(r, s int, b block) {
		sources, targets, between := &planes[r], &planes[s], o.between(int32(r), int32(s))
		// Each shard has some of the sources, and sums of its own for the targets.
		shards := shard.Count(len(sources.Points)*len(targets.Points), 1<<14)
		bySource, byTarget := make([]dyadValues, len(sources.Points)), make([][]dyadValues, shards)
		shard.Run(shards, len(sources.Points), func(part, from, to int) {
			byTarget[part] = make([]dyadValues, len(targets.Points))
			for i := from; i < to; i++ {
				for j, target := range targets.Points {
					v := job.value(between.dyad(sources.Points[i], target), 0.5, 0)
					bySource[i].add(targets.Weights[j], v)
					byTarget[part][j].add(sources.Weights[i], v)
				}
			}
		})
		for i, v := range bySource {
			sums.byPattern[b.pattern].add(sources.Weights[i], v)
		}
		for end, parts := range [2][][]dyadValues{{bySource}, byTarget} {
			group := [2]int{r, s}[end]
			for k := range job.byNode {
				atPoints := make([]float64, len(planes[group].Points))
				for _, part := range parts {
					for i, v := range part {
						atPoints[i] += v[k]
					}
				}
				planes[group].Interpolate(atPoints, func(m int32, sum float64) { sums.byNode[end][o.members[group][m]][k] += sum })
			}
		}
	})
}

// expectDyads is the E-step of a [Plan.Dyadic] field.
func (f *Field) expectDyads(ctx context.Context) (float64, error) {
	logWeight := f.patternTable.findOdds(f.patternUses) + f.endTable.findOdds(f.endUses) + f.eitherTable.findOdds(f.eitherUses)
	if math.IsInf(logWeight, -1) {
		return logWeight, nil
	}
	job := dyadJob{
		value: func(d dyad, share, offset float64) dyadValues {
			if !f.countOnly {
				offset += share * math.Log(d.total)
			}
			return dyadValues{d.forward(), share * d.either(), offset}
		},
		bases: func(at Lookup, share float64) float64 {
			sum := f.patternTable.base(int(at.Pattern)) + share*f.eitherTable.base(int(at.Pattern))
			if f.HasEnds() {
				sum += f.endTable.base(int(at.Source)) + f.endTable.base(int(at.Target))
			}
			return sum
		},
	}
	if f.HasEnds() {
		job.byNode = 1
	}
	sums, err := f.sumDyads(ctx, job)
	ties, either, ends := make([]float64, f.patterns.count), make([]float64, f.patterns.count), make([]float64, f.ends.count)
	for pattern, v := range sums.byPattern {
		ties[pattern], either[pattern], logWeight = v[0], v[1], logWeight+v[2]
	}
	for node := 0; f.HasEnds() && node < f.data.Nodes; node++ {
		ends[node] += sums.byNode[0][node][0]
		ends[int(f.targetBase)+node] += sums.byNode[1][node][0]
	}
	f.patternTable.setCounts(ties, f.patternUses)
	f.eitherTable.setCounts(either, f.eitherUses)
	f.endTable.setCounts(ends, f.endUses)
	return logWeight, err
}

// sumDyadDegrees returns what the covariance of the two directions adds to the variance of the number of ties.
func (f *Field) sumDyadDegrees(ctx context.Context, out, in Moments) (covariance float64, err error) {
	sums, err := f.sumDyads(ctx, dyadJob{byNode: 2, value: func(d dyad, _, _ float64) dyadValues {
		q := d.forward()
		return dyadValues{q, q * (1 - q), d.q[3] - q*(d.q[2]+d.q[3])}
	}})
	for end, m := range [2]Moments{out, in} {
		for node, v := range sums.byNode[end] {
			m.Mean[node], m.Variance[node] = v[0], v[1]
		}
	}
	for _, v := range sums.byPattern {
		covariance += v[2]
	}
	return covariance, err
}

// findEither gives each pattern the cells of its record's undirected modes, which follow all those of the directed ones.
func (p *Plan) findEither() {
	p.either.count = p.patterns.count
	for k, t := range p.patterns.terms {
		if p.terms[t].By != sdk.ByRecord {
			continue
		}
		cells := make([]int32, p.patterns.count)
		for i, cell := range p.patterns.cells[k] {
			cells[i] = cell + int32(len(p.data.Records))
		}
		p.either.terms, p.either.cells = append(p.either.terms, t), append(p.either.cells, cells)
	}
	for _, uses := range p.patternUses {
		p.eitherUses = append(p.eitherUses, uses/2)
	}
	for i, pair := range p.pairs {
		if p.reversePattern = append(p.reversePattern, p.Find(pair.Target, pair.Source).Pattern); pair.Source == pair.Target {
			p.eitherUses[p.pattern[i]] += 0.5
		}
	}
}
