// Package bayes draws the parameters of two models from their posterior, with the ties summed out.
//
// It takes models whose log weights are linear in log θ and log(1 − θ), for a probability, or in log θ and
// θ, for a rate, as those of binomial, multinomial and Poisson data are. It finds the coefficients by asking for
// the weights at a few points, so that a model needs to do nothing, and the chain never waits for a plugin.
package bayes

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"edgewise/engine/internal/em"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// ErrUnsuited says that the models are not of that form, or have a prior of their own on a global parameter.
var ErrUnsuited = errors.New("the parameters of these models cannot be drawn")

// Model is the log-linear form of two models. Their values are numbered in a row, and so are their
// weights, which end with the data model's remainder. It does not change once made.
type Model struct {
	*em.Study
	blocks []block
	// base has the fixed values, and some values for the others.
	base     []float64
	constant []float64
	entries  []entry
}

// block is values that are probed together: a single one, a row of a simplex, or those of all nodes.
type block struct {
	sdk.Parameter
	model, parameter int
	from, to         int
	// groups lists values that are scaled to a fixed sum: 1 in a simplex, and otherwise their number.
	groups [][]int
	// prior has the coefficients of the model's own log prior of one node's value.
	prior [2]float64
}

func (b *block) perNode() bool { return b.Index == sdk.PerNode }

// entry adds a value's two features, times these coefficients, to a weight.
type entry struct {
	weight, value int32
	coefficients  [2]float64
}

func (b *block) features(theta float64) [2]float64 {
	if b.Domain == sdk.Probability {
		return [2]float64{math.Log(theta), math.Log1p(-theta)}
	}
	return [2]float64{math.Log(theta), theta}
}

func (b *block) normalise(values []float64) {
	for _, group := range b.groups {
		mean := 0.0
		for _, v := range group {
			mean += values[v]
		}
		if b.Domain != sdk.Simplex {
			mean /= float64(len(group))
		}
		for _, v := range group {
			values[v] /= mean
		}
	}
}

func (b *block) scramble(rng *rand.Rand, values []float64, low, high float64) {
	for v := b.from; v < b.to; v++ {
		values[v] = low + (high-low)*rng.Float64()
	}
	b.normalise(values)
}

func flatten(theta [2]sdk.Values) []float64 { return slices.Concat(slices.Concat(theta[:]...)...) }

// Theta cuts a row of values into the two models' parameters, which share its memory.
func (m *Model) Theta(values []float64) (theta [2]sdk.Values) {
	for model, layout := range m.Layouts {
		theta[model] = sdk.Values{}
		for _, p := range layout.Parameters {
			n := p.Len(m.Data.Nodes)
			theta[model], values = append(theta[model], values[:n:n]), values[n:]
		}
	}
	return theta
}

// tables cuts a row of weights, or of counts, into a table for each term.
func (m *Model) tables(row []float64) (tables []sdk.Table) {
	for _, term := range m.Terms {
		n := len(m.States()) * term.Cells(m.Data)
		tables, row = append(tables, sdk.Table{States: len(m.States()), Values: row[:n:n]}), row[n:]
	}
	return tables
}

func (m *Model) weigh(features [][2]float64, weights []float64) {
	copy(weights, m.constant)
	for _, e := range m.entries {
		weights[e.weight] += e.coefficients[0]*features[e.value][0] + e.coefficients[1]*features[e.value][1]
	}
}

func (m *Model) featuresAt(values []float64) [][2]float64 {
	features := make([][2]float64, len(values))
	for _, b := range m.blocks {
		for v := b.from; v < b.to; v++ {
			features[v] = b.features(values[v])
		}
	}
	return features
}

// prober asks the models for their weights.
type prober struct {
	*Model
	runner *em.Runner
	rng    *rand.Rand
	// points holds the answers at the base, and owners the node that each weight belongs to, or −1.
	points [2]sdk.Point
	owners []int32
}

// NewModel finds the form of the runner's models, given any values of their parameters.
func NewModel(ctx context.Context, r *em.Runner, theta [2]sdk.Values) (*Model, error) {
	// The mass of the global values is a matrix, which takes an E-step for each.
	const mostGlobals = 150
	p := &prober{Model: &Model{Study: r.Study, base: flatten(theta)}, runner: r, rng: rand.New(rand.NewPCG(0, 0))}
	if !p.findBlocks() || len(p.blocks) == 0 || len(p.base)-p.nodeValues() > mostGlobals {
		return nil, ErrUnsuited
	}
	p.findOwners()
	for i := range p.blocks {
		p.blocks[i].scramble(p.rng, p.base, 0.4, 0.5)
	}
	err := p.findGroups(ctx)
	for i := 0; err == nil && i < len(p.blocks); i++ {
		err = p.solve(ctx, &p.blocks[i])
	}
	if err != nil {
		return nil, err
	}
	varying := make([]float64, len(p.owners))
	p.weigh(p.featuresAt(p.base), varying)
	p.constant = floats.SubTo(varying, row(p.points), varying)
	return p.Model, p.verify(ctx)
}

func (m *Model) nodeValues() (count int) {
	for _, b := range m.blocks {
		if b.perNode() {
			count += b.to - b.from
		}
	}
	return count
}

// findBlocks reports false for values without a log-linear form, and for blocks that are fixed in part.
func (p *prober) findBlocks() bool {
	first := 0
	for model, layout := range p.Layouts {
		for k, parameter := range layout.Parameters {
			n, width := parameter.Len(p.Data.Nodes), 1
			if parameter.Domain == sdk.Simplex && parameter.Row > 0 {
				width = parameter.Row
			} else if parameter.Domain == sdk.Simplex || parameter.Index == sdk.PerNode {
				width = n
			}
			for i := 0; i < n; i += width {
				b, free := block{Parameter: parameter, model: model, parameter: k, from: first + i, to: first + i + width}, []int{}
				for v := b.from; v < b.to; v++ {
					if !p.runner.Sessions[model].Fixed(k, v-first) {
						free = append(free, v)
					}
				}
				if len(free) == 0 {
					continue
				}
				if b.Domain == sdk.Simplex {
					b.groups = [][]int{free}
				}
				if p.blocks = append(p.blocks, b); len(free) < width || b.Domain == sdk.Real || b.Domain == sdk.Simplex && b.perNode() {
					return false
				}
			}
			first += n
		}
	}
	return true
}

func (p *prober) findOwners() {
	for _, term := range p.Terms {
		cells := slices.Repeat([]int32{-1}, term.Cells(p.Data))
		if term.By == sdk.ByEnds || term.By == sdk.BySource || term.By == sdk.ByTarget {
			for node := range p.Data.Nodes {
				cells[node] = int32(node)
			}
			for i, cell := range term.Listed {
				pair := p.Data.Pairs[i*len(p.Data.Pairs)/len(term.Listed)]
				if cells[cell] = pair.Source; term.By == sdk.ByTarget || term.By == sdk.ByEnds && i%2 == 1 {
					cells[cell] = pair.Target
				}
			}
		}
		for _, node := range cells {
			for range p.States() {
				p.owners = append(p.owners, node)
			}
		}
	}
	p.owners = append(p.owners, -1)
}

func row(points [2]sdk.Point) (weights []float64) {
	for _, table := range slices.Concat(points[em.Network].Weights, points[em.Data].Weights) {
		weights = append(weights, table.Values...)
	}
	return append(weights, points[em.Data].Remainder)
}

// ask returns the answers at values that differ from the base only for some of the models.
// A model may fail at values that its own steps would never reach, and that must not cost the user the fit.
func (p *prober) ask(ctx context.Context, values []float64, models ...int) (points [2]sdk.Point, err error) {
	points = p.points
	for _, model := range models {
		if points[model], err = p.runner.Sessions[model].Weigh(ctx, p.Theta(slices.Clone(values))[model]); err != nil {
			return points, cmp.Or(ctx.Err(), ErrUnsuited)
		}
	}
	return points, nil
}

// same allows for the rounding of the coefficients.
func same(a, b float64) bool {
	return a == b || math.Abs(a-b) <= 1e-7*(1+min(math.Abs(a), math.Abs(b)))
}

// findGroups looks for per-node factors whose scale does not matter. They average 1 on each side, in each of the model's classes.
func (p *prober) findGroups(ctx context.Context) (err error) {
	p.points, err = p.ask(ctx, p.base, em.Network, em.Data)
	for i := 0; err == nil && i < len(p.blocks); i++ {
		b := &p.blocks[i]
		if !b.perNode() || b.Domain != sdk.Positive {
			continue
		}
		var doubled [2]sdk.Point
		values := slices.Clone(p.base)
		floats.Scale(2, values[b.from:b.to])
		if doubled, err = p.ask(ctx, values, b.model); err != nil || !slices.EqualFunc(row(doubled), row(p.points), same) {
			continue
		}
		numbers, classes := map[[2]int32]int{}, p.Layouts[b.model].Terms[0].Class
		for node := range p.Data.Nodes {
			var key [2]int32
			if node < p.Data.FirstSide {
				key[0] = 1
			}
			if classes != nil {
				key[1] = classes[node]
			}
			if _, known := numbers[key]; !known {
				numbers[key], b.groups = len(b.groups), append(b.groups, nil)
			}
			b.groups[numbers[key]] = append(b.groups[numbers[key]], b.from+node)
		}
		b.normalise(p.base)
	}
	return err
}

// solve probes a block once for each feature that a weight can have of it, and adds the entries.
func (p *prober) solve(ctx context.Context, b *block) error {
	if b.Constrained && b.groups == nil { // The model ties its values in some way that the draws would ignore.
		return ErrUnsuited
	}
	probes := 2
	if b.Domain == sdk.Simplex {
		probes = b.to - b.from
	}
	base, changes, values, priors := row(p.points), make([][]float64, probes), make([][]float64, probes), make([]float64, probes)
	for k := range probes {
		values[k] = slices.Clone(p.base)
		b.scramble(p.rng, values[k], 0.05+0.7*float64(k%2), 0.2+0.7*float64(k%2))
		if b.groups != nil {
			b.scramble(p.rng, values[k], 0.05, 1)
		}
		points, err := p.ask(ctx, values[k], b.model)
		if err != nil {
			return err
		}
		if changes[k], priors[k] = row(points), points[b.model].LogPrior-p.points[b.model].LogPrior; !b.perNode() && !same(priors[k], 0) {
			return ErrUnsuited
		}
	}
	moved := func(k, v, feature int) float64 {
		return b.features(values[k][v])[feature] - b.features(p.base[v])[feature]
	}
	var simplex mat.LU
	if b.Domain == sdk.Simplex {
		logs := mat.NewDense(probes, probes, nil)
		logs.Apply(func(k, i int, _ float64) float64 { return moved(k, b.from+i, 0) }, logs)
		simplex.Factorize(logs)
	}
	y, used := make([]float64, probes), make([]bool, b.to-b.from)
	for w, weight := range base {
		if !slices.ContainsFunc(changes, func(c []float64) bool { return math.Abs(c[w]-weight) > 1e-12*(1+math.Abs(weight)) }) {
			continue
		}
		for k := range y {
			y[k] = changes[k][w] - weight
		}
		v := b.from
		if b.perNode() {
			v += int(p.owners[w])
		}
		if v < b.from || b.Domain == sdk.Simplex && simplex.SolveVecTo(mat.NewVecDense(probes, y), false, mat.NewVecDense(probes, slices.Clone(y))) != nil {
			return ErrUnsuited
		}
		for i := 0; b.Domain == sdk.Simplex && i < probes; i++ {
			p.add(w, v+i, [2]float64{y[i], 0})
		}
		if used[v-b.from] = true; b.Domain != sdk.Simplex {
			p.add(w, v, cramer([2][2]float64{{moved(0, v, 0), moved(0, v, 1)}, {moved(1, v, 0), moved(1, v, 1)}}, y))
		}
	}
	if b.perNode() && b.groups == nil {
		var sums [2][2]float64
		for v := b.from; v < b.to; v++ {
			for i := 0; used[v-b.from] && i < 4; i++ {
				sums[i/2][i%2] += moved(i/2, v, i%2)
			}
		}
		// Coefficients of other signs are not those of a Beta or a Gamma density.
		if c := cramer(sums, priors); c[0] > 0 && c[1] > 0 == (b.Domain == sdk.Probability) {
			b.prior = c
		}
	}
	return nil
}

func cramer(a [2][2]float64, y []float64) [2]float64 {
	determinant := a[0][0]*a[1][1] - a[0][1]*a[1][0]
	return [2]float64{(y[0]*a[1][1] - y[1]*a[0][1]) / determinant, (y[1]*a[0][0] - y[0]*a[1][0]) / determinant}
}

// add rounds coefficients that are whole numbers but for their own error, which values far from the probes would magnify.
func (p *prober) add(weight, value int, coefficients [2]float64) {
	e := entry{int32(weight), int32(value), coefficients}
	for k, c := range e.coefficients {
		if math.Abs(c-math.Round(c)) < 1e-6*floats.Norm(coefficients[:], 1) {
			e.coefficients[k] = math.Round(c)
		}
	}
	p.entries = append(p.entries, e)
}

// verify tries the form at a point where all values are new, and far apart.
func (p *prober) verify(ctx context.Context) error {
	values, weights := slices.Clone(p.base), make([]float64, len(p.constant))
	for _, b := range p.blocks {
		b.scramble(p.rng, values, 0.001, 0.999)
	}
	points, err := p.ask(ctx, values, em.Network, em.Data)
	if p.weigh(p.featuresAt(values), weights); err == nil && !slices.EqualFunc(weights, row(points), func(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-4*(1+math.Abs(a)) }) {
		return ErrUnsuited
	}
	return err
}
