package latent

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"

	"edgewise/engine/internal/field"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// effects returns the part of a draw that holds them.
func (m *Model) effects(x Draw) []float64 { return x[1+m.Data.Nodes*m.width:] }

// covariateRows holds each covariate's values for one source and its [field.Plan.Partners].
type covariateRows [][]float64

func (m *Model) newRows() covariateRows {
	rows := make(covariateRows, len(m.Covariates))
	for k := range rows {
		rows[k] = make([]float64, m.Data.Nodes)
	}
	return rows
}

// fill gives the values of [sdk.Covariate.At], several times as fast.
func (m *Model) fill(rows covariateRows, source int32) {
	from, to := m.plan.Partners(source)
	for k := range rows {
		c, row := &m.Covariates[k], rows[k][:to-from]
		rows[k] = row
		switch c.Form {
		case sdk.OfPair:
			clear(row)
			first := sort.Search(len(c.Pairs), func(i int) bool { return c.Pairs[i].Source >= source })
			for i := first; i < len(c.Pairs) && c.Pairs[i].Source == source; i++ {
				row[c.Pairs[i].Target-from] = c.Pairs[i].Value
			}
		case sdk.OfSource:
			clear(row)
			floats.AddConst(c.Nodes[source], row)
		case sdk.OfTarget:
			copy(row, c.Nodes[from:to])
		case sdk.Sum:
			copy(row, c.Nodes[from:to])
			floats.AddConst(c.Nodes[source], row)
		case sdk.Difference:
			own := c.Nodes[source]
			for i, other := range c.Nodes[from:to] {
				row[i] = math.Abs(own - other)
			}
		case sdk.Same:
			own := c.Nodes[source]
			for i, other := range c.Nodes[from:to] {
				same := 0
				if own == other {
					same = 1
				}
				row[i] = float64(same) + 0*(own-other) // A NaN stays one.
			}
		}
		for i := 0; m.gaps[k] && i < len(row); i++ {
			if math.IsNaN(row[i]) {
				row[i] = c.Unknown
			}
		}
	}
}

func hasGaps(c sdk.Covariate) bool {
	return floats.HasNaN(c.Nodes) || slices.ContainsFunc(c.Pairs, func(p sdk.PairValue) bool { return math.IsNaN(p.Value) })
}

// addEffects fills the rows, and adds them times their effects to the predictors of a source's pairs.
func (m *Model) addEffects(x Draw, source int32, rows covariateRows, etas []float64) {
	m.fill(rows, source)
	for k, effect := range m.effects(x) {
		floats.AddScaled(etas, effect, rows[k])
	}
}

// design describes the covariates over all pairs.
type design struct {
	mean, low, high []float64
	// between marks those that also take values between their lowest and their highest.
	between    []bool
	covariance *mat.SymDense
}

func (d *design) sd(k int) float64 { return math.Sqrt(d.covariance.At(k, k)) }

func (m *Model) describe() *design {
	count, rows, pairs := len(m.Covariates), m.newRows(), m.Data.PairCount()
	d := &design{make([]float64, count), slices.Repeat([]float64{math.Inf(1)}, count), slices.Repeat([]float64{math.Inf(-1)}, count), make([]bool, count), mat.NewSymDense(count, nil)}
	eachRow := func(visit func()) {
		for source := range int32(m.Data.Nodes) {
			if from, to := m.plan.Partners(source); from < to {
				m.fill(rows, source)
				for k := 0; from <= source && k < count; k++ {
					rows[k] = slices.Delete(rows[k], int(source-from), int(source-from)+1)
				}
				visit()
			}
		}
	}
	eachRow(func() {
		for k, row := range rows {
			d.mean[k], d.low[k], d.high[k] = d.mean[k]+floats.Sum(row)/pairs, min(d.low[k], floats.Min(row)), max(d.high[k], floats.Max(row))
		}
	})
	eachRow(func() {
		for k, row := range rows {
			d.between[k] = d.between[k] || slices.ContainsFunc(row, func(x float64) bool {
				return x > d.low[k] && x < d.high[k] && !(m.gaps[k] && x == m.Covariates[k].Unknown)
			})
			floats.AddConst(-d.mean[k], row)
			for l := range k + 1 {
				d.covariance.SetSym(k, l, d.covariance.At(k, l)+floats.Dot(row, rows[l])/pairs)
			}
		}
	})
	return d
}

// Inestimable names a covariate that is constant, or that follows from earlier ones, and says what to do. It is empty if there is none.
func (m *Model) Inestimable() string {
	// A smaller share of a covariate's variance is rounding.
	const nothing = 1e-9
	for k, c := range m.Covariates {
		d := m.design()
		if d.high[k]-d.low[k] <= nothing*math.Abs(d.high[k]) {
			return fmt.Sprintf("%s is %g for every pair, so there is nothing to compare; leave this effect out", c.Name, d.high[k])
		}
		if sd := d.sd(k); !(sd > 1e-100 && sd < 1e100) {
			return fmt.Sprintf("the values of %s are too large or too small to work with; give them in another unit", c.Name)
		}
		if k == 0 {
			continue
		}
		var earlier mat.Cholesky
		var slopes mat.VecDense
		correlation, own := mat.NewSymDense(k, nil), mat.NewVecDense(k, nil)
		for i := range k {
			own.SetVec(i, d.covariance.At(i, k)/d.sd(i)/d.sd(k))
			for j := range i + 1 {
				correlation.SetSym(i, j, d.covariance.At(i, j)/d.sd(i)/d.sd(j))
			}
		}
		if earlier.Factorize(correlation) && earlier.SolveVecTo(&slopes, own) == nil && mat.Dot(&slopes, own) < 1-nothing {
			continue
		}
		var others []string
		for i, other := range m.Covariates[:k] {
			if slopes.IsEmpty() || math.Abs(slopes.AtVec(i)) > math.Sqrt(nothing) {
				others = append(others, other.Name)
			}
		}
		return fmt.Sprintf("%s follows exactly from %s, so their effects cannot be told apart; leave one of them out", c.Name, strings.Join(others, " and "))
	}
	return ""
}

// split is a weighted analysis of variance of the covariates. A pair's value is the centre, plus
// a part for its source and one for its target, plus a rest. A pair's weight is its information.
type split struct {
	centre []float64
	// parts has a row for each covariate, and it and weights a column for each side of each node, the sources first.
	parts   *mat.Dense
	weights []float64
	// rests holds the weighted sums of the products of the rests.
	rests *mat.Dense
}

func (m *Model) newSplit() *split {
	count, ends := len(m.Covariates), m.sides*m.Data.Nodes
	return &split{make([]float64, count), mat.NewDense(count, ends, nil), make([]float64, ends), mat.NewDense(count, count, nil)}
}

// splitAt takes each node's part to be its weighted mean, which is near enough to the least-squares one. The centre is 0 unless asked for.
func (f *Field) splitAt(ctx context.Context, x Draw, centred bool) *split {
	s := f.newSplit()
	sums := f.sumRests(ctx, x, s)
	s.weights = sums.weights
	for k := range s.centre {
		if centred {
			s.centre[k] = floats.Sum(sums.parts.RawRowView(k)) / (floats.Sum(s.weights) + tiny)
		}
		for end, weight := range s.weights {
			s.parts.Set(k, end, (sums.parts.At(k, end)-weight*s.centre[k])/(weight+tiny))
		}
	}
	s.rests = f.sumRests(ctx, x, s).rests
	return s
}

// sumRests returns, in the shape of a split, the sums of the weights, of the weighted rests and of their products.
func (f *Field) sumRests(ctx context.Context, x Draw, of *split) *split {
	shards, targets := make([]*split, f.shards()), int32((f.sides-1)*f.Data.Nodes)
	f.eachRow(ctx, func(s int) func(int32, []field.Lookup) {
		sums, rows, scratch, buffer := f.newSplit(), f.newRows(), make([]float64, f.states), make([]float64, 2*f.Data.Nodes)
		shards[s] = sums
		return func(source int32, row []field.Lookup) {
			from, to := f.plan.Partners(source)
			weights, weighted := f.predictRow(x, source, rows, buffer), buffer[f.Data.Nodes:][from:to]
			for i, eta := range weights {
				if weights[i] = 0; from+int32(i) != source {
					weights[i] = f.information(row[from+int32(i)], eta, scratch)
				}
			}
			both := func(byEnd, values []float64) {
				byEnd[source] += floats.Sum(values)
				floats.Add(byEnd[targets:][from:to], values)
			}
			both(sums.weights, weights)
			for k, rest := range rows {
				floats.AddConst(-of.centre[k]-of.parts.At(k, int(source)), rest)
				floats.Sub(rest, of.parts.RawRowView(k)[targets:][from:to])
				both(sums.parts.RawRowView(k), floats.MulTo(weighted, weights, rest))
				for l := range k + 1 {
					sums.rests.RawRowView(k)[l] += floats.Dot(weighted, rows[l])
				}
			}
		}
	})
	for _, part := range shards[1:] {
		shards[0].mix(1, 1, part)
	}
	return shards[0]
}

// mix replaces a split by a weighted sum of itself and another.
func (s *split) mix(own, share float64, other *split) {
	lists := func(s *split) [4][]float64 {
		return [4][]float64{s.centre, s.parts.RawMatrix().Data, s.weights, s.rests.RawMatrix().Data}
	}
	for i, list := range lists(s) {
		floats.Scale(own, list)
		floats.AddScaled(list, share, lists(other)[i])
	}
}
