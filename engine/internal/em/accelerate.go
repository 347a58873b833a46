package em

import (
	"math"

	"edgewise/sdk"
)

// accelerator is SQUAREM.
type accelerator struct {
	history [][]sdk.Table
	reach   float64
	leaping bool
	full    bool
}

func (a *accelerator) propose(counts []sdk.Table, _ float64) ([]sdk.Table, bool) {
	if len(a.history) < 2 {
		return counts, false
	}
	x0, x1, x2 := a.history[0], a.history[1], counts
	a.history = nil
	var rr, vv float64
	for t := range x0 {
		for i, x := range x0[t].Values {
			r := x1[t].Values[i] - x
			v := x2[t].Values[i] - x1[t].Values[i] - r
			w := 1 / (x + 1e-3)
			rr, vv = rr+w*r*r, vv+w*v*v
		}
	}
	a.reach = max(a.reach, 2)
	step := min(math.Sqrt(rr/vv), a.reach)
	if !(step > 1) {
		return counts, false
	}
	a.full = step == a.reach
	out := blank(counts)
	for t := range x0 {
		for i, x := range x0[t].Values {
			r := x1[t].Values[i] - x
			v := x2[t].Values[i] - x1[t].Values[i] - r
			out[t].Values[i] = x + 2*step*r + step*step*v
		}
		keepInside(x2[t], out[t])
	}
	a.leaping = true
	return out, true
}

func keepInside(from, to sdk.Table) {
	for c := range from.Cells() {
		old, cell := from.Cell(c), to.Cell(c)
		share := 1.0
		for k, x := range cell {
			if x < 0.05*old[k] {
				share = min(share, 0.95*old[k]/(old[k]-x))
			}
		}
		if share < 1 {
			for k, x := range cell {
				cell[k] = max(0, old[k]+share*(x-old[k]))
			}
		}
	}
}

func (a *accelerator) reject() { a.reach, a.leaping = a.reach/4, false }

func (a *accelerator) accept(from, _ []sdk.Table, _ float64) {
	if a.leaping {
		if a.leaping = false; a.full {
			a.reach *= 4
		}
		return
	}
	a.history = append(a.history, from)
}
