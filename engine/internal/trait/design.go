package trait

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// design is a least-squares problem whose response changes from network to network.
type design struct {
	// nodes has the node of each row.
	nodes []int
	// basis has orthonormal columns that span those of the design matrix, and contrasts weigh their coefficients.
	basis     *mat.Dense
	contrasts [][]float64
}

// ErrSingular says that some coefficient, or its error, rests on too few nodes.
var ErrSingular = errors.New("too few nodes differ in the attribute")

// tiny is what rounding may leave of a 0, as a share of the numbers that were added.
const tiny = 1e-8

func newDesign(nodes []int, x *mat.Dense, contrasts [][]float64) (*design, error) {
	n, p := x.Dims()
	var svd mat.SVD
	if n <= p || !svd.Factorize(x, mat.SVDThin) || !(svd.Cond() < 1/tiny) {
		return nil, ErrSingular
	}
	d := &design{nodes: nodes, basis: new(mat.Dense)}
	var v mat.Dense
	svd.UTo(d.basis)
	svd.VTo(&v)
	for row := range n {
		if d.leverage(row) > 1-tiny {
			return nil, ErrSingular
		}
	}
	for _, a := range contrasts {
		var turned mat.VecDense
		turned.MulVec(v.T(), mat.NewVecDense(p, a))
		d.contrasts = append(d.contrasts, floats.DivTo(make([]float64, p), turned.RawVector().Data, svd.Values(nil)))
	}
	return d, nil
}

func (d *design) leverage(row int) float64 {
	return floats.Dot(d.basis.RawRowView(row), d.basis.RawRowView(row))
}

// fit estimates the contrasts from each node's value, but for those who are gone. They are NaN if too many are.
func (d *design) fit(values []float64, gone []bool) []float64 {
	_, p := d.basis.Dims()
	gram, moments := mat.NewSymDense(p, nil), make([]float64, p)
	for i := range p {
		gram.SetSym(i, i, 1)
	}
	for row, node := range d.nodes {
		if gone[node] {
			gram.SymRankOne(gram, -1, d.basis.RowView(row))
		} else {
			floats.AddScaled(moments, values[node], d.basis.RawRowView(row))
		}
	}
	estimates := slices.Repeat([]float64{math.NaN()}, len(d.contrasts))
	var factors mat.Cholesky
	var coefficients mat.VecDense
	if factors.Factorize(gram) && factors.Cond() < 1/tiny && factors.SolveVecTo(&coefficients, mat.NewVecDense(p, moments)) == nil {
		for k, a := range d.contrasts {
			estimates[k] = floats.Dot(a, coefficients.RawVector().Data)
		}
	}
	return estimates
}

// freedom returns the degrees of freedom of a contrast's variance, after Bell and McCaffrey (2002): tr(DM)² / tr((DM)²).
// M makes the residuals, and D has c² / (1 − h) on its diagonal, where c is a row's weight in the estimate and h its leverage.
// They are few where the estimate rests on a few nodes, as it does for a small level.
func (d *design) freedom(contrast int) float64 {
	n, p := d.basis.Dims()
	inner := mat.NewSymDense(p, nil)
	var trace, square float64
	for row := range n {
		c, h := floats.Dot(d.contrasts[contrast], d.basis.RawRowView(row)), d.leverage(row)
		diagonal := c * c / (1 - h)
		trace, square = trace+c*c, square+diagonal*diagonal*(1-2*h)
		inner.SymRankOne(inner, diagonal, d.basis.RowView(row))
	}
	norm := mat.Norm(inner, 2)
	return trace * trace / (square + norm*norm)
}
