package em

import (
	"math"
	"slices"

	"edgewise/engine/internal/shard"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	// depth is how many past iterations a leap draws on.
	depth = 8
	// shrink is the least share of a count's root that a leap leaves.
	shrink = 0.3
	// faint is the root of a count that is too small to steer a leap.
	faint = 0.03
)

// accelerator leaps toward the fixed point of the map from expected counts to
// expected counts, by the method of Anderson (1965). Leaping in counts, not in
// parameters, needs no knowledge of the models and no further call to them: the
// M-step turns any counts into valid parameters. It works on the counts' square
// roots, in which all have about the same uncertainty.
type accelerator struct {
	// wary is for a map with noise of its own, which can pass for a saddle.
	wary bool
	// image holds the roots that the last iteration returned, and residual how
	// far it moved them.
	image, residual []float64
	// past holds the changes in both from one iteration to the next, the oldest
	// first, and gram the products of the changes in the residual.
	past, spare []change
	gram        [depth][depth]float64
	// pull holds the product of the residual with each of those changes.
	pull [depth]float64

	leap   []float64
	counts []sdk.Table
}

type change struct{ image, residual []float32 }

// eachStretch cuts all the tables' values into stretches of whole cells that fit
// the cache, and gives them to the shards. at is a stretch's place among all values.
func eachStretch(tables []sdk.Table, shards int, work func(shard, table, from, to, at int)) {
	const stretch = 1024
	shard.Run(shards, shards, func(s, _, _ int) {
		offset := 0
		for t, table := range tables {
			for cell, end := table.Cells()*s/shards, table.Cells()*(s+1)/shards; cell < end; cell += stretch {
				from := cell * table.States
				work(s, t, from, min(cell+stretch, end)*table.States, offset+from)
			}
			offset += len(table.Values)
		}
	})
}

func (a *accelerator) shards() int { return shard.Count(len(a.image), 1<<14) }

// learn takes in an iteration that turned some counts into others.
func (a *accelerator) learn(from, to []sdk.Table) {
	first := a.image == nil
	if first {
		size := 0
		for _, table := range to {
			size += len(table.Values)
		}
		a.image, a.residual = make([]float64, size), make([]float64, size)
	}
	latest := a.makeRoom()
	sums := make([][2][depth]float64, a.shards())
	eachStretch(to, len(sums), func(s, t, lo, hi, at int) {
		before, after, n := from[t].Values[lo:hi], to[t].Values[lo:hi], hi-lo
		image, residual := a.image[at:at+n], a.residual[at:at+n]
		newImage, newResidual := latest.image[at:at+n], latest.residual[at:at+n]
		for i, count := range after {
			root := math.Sqrt(count)
			moved := root - math.Sqrt(before[i])
			newImage[i], newResidual[i] = float32(root-image[i]), float32(moved-residual[i])
			image[i], residual[i] = root, moved
		}
		for k, c := range a.past {
			var gram, pull float64
			for i, x := range c.residual[at : at+n] {
				gram += float64(x) * float64(newResidual[i])
				pull += float64(x) * residual[i]
			}
			sums[s][0][k] += gram
			sums[s][1][k] += pull
		}
	})
	last := len(a.past) - 1
	a.gram[last], a.pull = [depth]float64{}, [depth]float64{}
	for _, sum := range sums {
		floats.Add(a.gram[last][:], sum[0][:])
		floats.Add(a.pull[:], sum[1][:])
	}
	if first {
		a.forget()
	}
}

// makeRoom adds a change to the past, in place of the oldest if need be.
func (a *accelerator) makeRoom() change {
	if len(a.past) == depth {
		a.spare, a.past = append(a.spare, a.past[0]), slices.Delete(a.past, 0, 1)
		for k := range depth - 1 {
			copy(a.gram[k][:], a.gram[k+1][1:])
		}
	}
	if len(a.spare) == 0 {
		a.spare = append(a.spare, change{make([]float32, len(a.image)), make([]float32, len(a.image))})
	}
	last := len(a.spare) - 1
	a.past, a.spare = append(a.past, a.spare[last]), a.spare[:last]
	return a.past[len(a.past)-1]
}

// forget drops the past, so that the next iteration is a plain one.
func (a *accelerator) forget() { a.spare, a.past = append(a.spare, a.past...), a.past[:0] }

// mixture returns the combination of past changes that best cancels the residual.
func (a *accelerator) mixture() ([]float64, bool) {
	n := len(a.past)
	if n == 0 {
		return nil, false
	}
	// Scaled to a unit diagonal, a slight ridge keeps the equations solvable.
	scale, gram, pull := make([]float64, n), mat.NewSymDense(n, nil), mat.NewVecDense(n, nil)
	for k := range n {
		scale[k] = sdk.Ratio(1, math.Sqrt(a.gram[k][k]), 0)
		for l := range k {
			gram.SetSym(k, l, a.gram[k][l]*scale[k]*scale[l])
		}
		gram.SetSym(k, k, 1+1e-9)
		pull.SetVec(k, a.pull[k]*scale[k])
	}
	var cholesky mat.Cholesky
	if !cholesky.Factorize(gram) || cholesky.SolveVecTo(pull, pull) != nil {
		return nil, false
	}
	floats.Mul(scale, pull.RawVector().Data)
	return scale, !math.IsNaN(floats.Sum(scale))
}

// propose returns the counts for the next M-step, given those of the last
// iteration, and whether they are a leap. They last until the next call.
func (a *accelerator) propose(counts []sdk.Table) ([]sdk.Table, bool) {
	mixture, ok := a.mixture()
	if !ok {
		return counts, false
	}
	if a.leap == nil {
		a.leap, a.counts = make([]float64, len(a.image)), blank(counts)
	}
	along := make([]float64, a.shards())
	eachStretch(counts, len(along), func(s, _, lo, hi, at int) {
		leap, residual := a.leap[at:at+hi-lo], a.residual[at:at+hi-lo]
		clear(leap)
		for k, c := range a.past {
			for i, x := range c.image[at : at+len(leap)] {
				leap[i] -= mixture[k] * float64(x)
			}
		}
		along[s] += floats.Dot(leap, residual) + floats.Dot(residual, residual)
	})
	// A fixed point that lies behind is a saddle, which EM is slow to leave.
	direction := math.Copysign(1, floats.Sum(along))
	if direction < 0 && a.wary {
		return counts, false
	}
	eachStretch(counts, len(along), func(_, t, lo, hi, at int) {
		for states := counts[t].States; lo < hi; lo, at = lo+states, at+states {
			cell, total, sum := a.counts[t].Values[lo:lo+states], 0.0, 0.0
			for k := range cell {
				root := a.land(at+k, direction)
				cell[k] = root * root
				total, sum = total+counts[t].Values[lo+k], sum+cell[k]
			}
			for k := 0; k < len(cell) && sum > 0; k++ {
				cell[k] *= total / sum
			}
		}
	})
	return a.counts, true
}

// land returns one root after the leap. A count of 0 can be a trap that EM never
// leaves, so none gets there, and a faint one that is growing is not set back.
func (a *accelerator) land(i int, direction float64) float64 {
	root, step := a.image[i], direction*a.leap[i]
	switch {
	case step >= 0:
		return root + step
	case root < faint && a.residual[i] > 0:
		return root
	case step < (shrink-1)*root:
		return shrink * root
	}
	return root + step
}
