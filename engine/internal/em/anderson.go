package em

import (
	"math"
	"slices"

	"edgewise/engine/internal/shard"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// These are heuristics. They steer the route, and no fixed point depends on them.
const (
	// depth is how many past iterations an extrapolation draws on.
	depth = 8
	// minShare is the least share of a count's root that an extrapolation leaves.
	minShare = 0.3
	// negligible is the root of about a thousandth of a pair: too little to steer by.
	negligible = 0.03
)

// accelerator extrapolates toward the fixed point of the map from expected counts
// to expected counts, by the method of Anderson (1965). Doing so in counts, not in
// parameters, needs no knowledge of the models and no further call to them: the
// M-step turns any counts into valid parameters. It works on the counts' square
// roots, in which all have about the same uncertainty.
type accelerator struct {
	// noisy is for a map with noise of its own, which can pass for a saddle.
	noisy bool
	// image holds the roots that the last iteration returned, and residual how
	// far it moved them.
	image, residual []float64
	// history holds the changes in both from one iteration to the next, the oldest
	// first, and gram the products of the changes in the residual.
	history, spare []difference
	gram           [depth][depth]float64
	// rhs holds the product of the residual with each of those changes.
	rhs [depth]float64

	step   []float64
	counts []sdk.Table
}

type difference struct{ image, residual []float32 }

// eachChunk cuts all the tables' values into chunks of whole cells that fit
// the cache, and gives them to the shards. at is a chunk's place among all values.
func eachChunk(tables []sdk.Table, shards int, work func(shard, table, from, to, at int)) {
	const chunk = 1024
	shard.Run(shards, shards, func(s, _, _ int) {
		offset := 0
		for t, table := range tables {
			for cell, end := table.Cells()*s/shards, table.Cells()*(s+1)/shards; cell < end; cell += chunk {
				from := cell * table.States
				work(s, t, from, min(cell+chunk, end)*table.States, offset+from)
			}
			offset += len(table.Values)
		}
	})
}

func (a *accelerator) shards() int { return shard.Count(len(a.image), 1<<14) }

// record takes in an iteration that turned some counts into others.
func (a *accelerator) record(from, to []sdk.Table) {
	first := a.image == nil
	if first {
		size := 0
		for _, table := range to {
			size += len(table.Values)
		}
		a.image, a.residual = make([]float64, size), make([]float64, size)
	}
	latest := a.push()
	sums := make([][2][depth]float64, a.shards())
	eachChunk(to, len(sums), func(s, t, lo, hi, at int) {
		before, after, n := from[t].Values[lo:hi], to[t].Values[lo:hi], hi-lo
		image, residual := a.image[at:at+n], a.residual[at:at+n]
		newImage, newResidual := latest.image[at:at+n], latest.residual[at:at+n]
		for i, count := range after {
			root := math.Sqrt(count)
			moved := root - math.Sqrt(before[i])
			newImage[i], newResidual[i] = float32(root-image[i]), float32(moved-residual[i])
			image[i], residual[i] = root, moved
		}
		for k, c := range a.history {
			var gram, rhs float64
			for i, x := range c.residual[at : at+n] {
				gram += float64(x) * float64(newResidual[i])
				rhs += float64(x) * residual[i]
			}
			sums[s][0][k] += gram
			sums[s][1][k] += rhs
		}
	})
	last := len(a.history) - 1
	a.gram[last], a.rhs = [depth]float64{}, [depth]float64{}
	for _, sum := range sums {
		floats.Add(a.gram[last][:], sum[0][:])
		floats.Add(a.rhs[:], sum[1][:])
	}
	if first {
		a.restart()
	}
}

// push adds a difference to the history, in place of the oldest if need be.
func (a *accelerator) push() difference {
	if len(a.history) == depth {
		a.spare, a.history = append(a.spare, a.history[0]), slices.Delete(a.history, 0, 1)
		for k := range depth - 1 {
			copy(a.gram[k][:], a.gram[k+1][1:])
		}
	}
	if len(a.spare) == 0 {
		a.spare = append(a.spare, difference{make([]float32, len(a.image)), make([]float32, len(a.image))})
	}
	last := len(a.spare) - 1
	a.history, a.spare = append(a.history, a.spare[last]), a.spare[:last]
	return a.history[len(a.history)-1]
}

// restart drops the history, so that the next iteration is a plain one.
func (a *accelerator) restart() { a.spare, a.history = append(a.spare, a.history...), a.history[:0] }

// coefficients returns the combination of past changes that best cancels the residual.
func (a *accelerator) coefficients() ([]float64, bool) {
	n := len(a.history)
	if n == 0 {
		return nil, false
	}
	// Scaled to a unit diagonal, a slight ridge keeps the equations solvable.
	scale, gram, rhs := make([]float64, n), mat.NewSymDense(n, nil), mat.NewVecDense(n, nil)
	for k := range n {
		scale[k] = sdk.Ratio(1, math.Sqrt(a.gram[k][k]), 0)
		for l := range k {
			gram.SetSym(k, l, a.gram[k][l]*scale[k]*scale[l])
		}
		gram.SetSym(k, k, 1+1e-9)
		rhs.SetVec(k, a.rhs[k]*scale[k])
	}
	var cholesky mat.Cholesky
	if !cholesky.Factorize(gram) || cholesky.SolveVecTo(rhs, rhs) != nil {
		return nil, false
	}
	floats.Mul(scale, rhs.RawVector().Data)
	return scale, !math.IsNaN(floats.Sum(scale))
}

// propose returns the counts for the next M-step, given those of the last
// iteration, and whether they are extrapolated. They last until the next call.
func (a *accelerator) propose(counts []sdk.Table) ([]sdk.Table, bool) {
	coefficients, ok := a.coefficients()
	if !ok {
		return counts, false
	}
	if a.step == nil {
		a.step, a.counts = make([]float64, len(a.image)), zeros(counts)
	}
	along := make([]float64, a.shards())
	eachChunk(counts, len(along), func(s, _, lo, hi, at int) {
		step, residual := a.step[at:at+hi-lo], a.residual[at:at+hi-lo]
		clear(step)
		for k, c := range a.history {
			for i, x := range c.image[at : at+len(step)] {
				step[i] -= coefficients[k] * float64(x)
			}
		}
		along[s] += floats.Dot(step, residual) + floats.Dot(residual, residual)
	})
	// A fixed point that lies behind is a saddle, which EM is slow to leave.
	direction := math.Copysign(1, floats.Sum(along))
	if direction < 0 && a.noisy {
		return counts, false
	}
	eachChunk(counts, len(along), func(_, t, lo, hi, at int) {
		for states := counts[t].States; lo < hi; lo, at = lo+states, at+states {
			cell, total, sum := a.counts[t].Values[lo:lo+states], 0.0, 0.0
			for k := range cell {
				root := a.safeguard(at+k, direction)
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

// safeguard returns one root after the step. A count of 0 can be a trap that EM
// never leaves, so none gets there, and a negligible one that is growing is not set back.
func (a *accelerator) safeguard(i int, direction float64) float64 {
	root, move := a.image[i], direction*a.step[i]
	switch {
	case move >= 0:
		return root + move
	case root < negligible && a.residual[i] > 0:
		return root
	case move < (minShare-1)*root:
		return minShare * root
	}
	return root + move
}
