package latent

import (
	"fmt"
	"math"
	"strconv"

	"edgewise/engine/internal/interval"
	"edgewise/sdk"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// The quantities that every predictor has. The first three can be held fixed.
var (
	intercept = sdk.Parameter{Name: "intercept", Title: "Baseline", Domain: sdk.Real,
		Meaning: "The predictor of two nodes of ordinary sociability, before any distance between them is taken off."}
	sociabilitySD = sdk.Parameter{Name: "sociability_sd", Title: "Spread of sociability", Domain: sdk.Positive,
		Meaning: "How much nodes differ in their readiness to form ties, as a standard deviation on the log scale."}
	placeSD = sdk.Parameter{Name: "place_sd", Title: "Spread of hidden places", Domain: sdk.Positive,
		Meaning: "How far apart the nodes lie in the hidden space, as a standard deviation in each of its dimensions. Near 0, ties do not cluster."}
	sociability = sdk.Parameter{Name: "sociability", Title: "Sociability", Domain: sdk.Real, Index: sdk.PerNode,
		Meaning: "How much more readily than the ordinary node this one forms ties, on the log scale."}
)

// Fixable names the quantities that [HeldBy] reads.
func Fixable(p *sdk.Predictor) []string {
	if p.Dimensions == 0 {
		return []string{intercept.Name, sociabilitySD.Name}
	}
	return []string{intercept.Name, sociabilitySD.Name, placeSD.Name}
}

// CheckFixed refuses values of those quantities that are impossible, or far past any grid of the predictor.
func CheckFixed(fixed map[string]float64) error {
	const most = 100.0
	for _, p := range []sdk.Parameter{intercept, sociabilitySD, placeSD} {
		least, _ := interval.Bounds(p.Domain)
		if value, least := fixed[p.Name], max(least, -most); !(value >= least && value <= most) {
			return fmt.Errorf("%s is on the log scale, and can be fixed from %g to %g, not at %g", p.Name, least, most, value)
		}
	}
	return nil
}

// HeldBy picks a problem's fixed values that belong to the predictor.
func HeldBy(fixed map[string]float64) Held {
	get := func(p sdk.Parameter) float64 {
		if value, ok := fixed[p.Name]; ok {
			return value
		}
		return math.NaN()
	}
	return Held{get(intercept), get(sociabilitySD), get(placeSD)}
}

// Estimate is a quantity's posterior mean, with a 95% interval for each value, or nil.
type Estimate struct {
	sdk.Estimate
	Intervals [][2]float64
}

// summarise takes each value's draws from a function.
func summarise(p sdk.Parameter, size, draws int, value func(draw, i int) float64) Estimate {
	e, column := Estimate{Estimate: sdk.Estimate{Parameter: p}}, make([]float64, draws)
	for i := range size {
		for draw := range column {
			column[draw] = value(draw, i)
		}
		s := Summarise(column)
		e.Values, e.Intervals = append(e.Values, s.Mean), append(e.Intervals, s.Interval)
	}
	return e
}

// Estimates summarises draws of the node values and of their variances.
func (m *Model) Estimates(draws []Draw, steps []Step) []Estimate {
	spread, kinds := sociabilitySD, len(m.kinds())-m.Dimensions
	perNode := []sdk.Parameter{sociability}
	if m.Data.Directed {
		spread, perNode = spread.Over("direction", []string{"out", "in"}), []sdk.Parameter{sociability, sociability}
		perNode[0].Name, perNode[0].Title = "sociability_out", "Readiness to send ties"
		perNode[1].Name, perNode[1].Title = "sociability_in", "Readiness to receive ties"
	} else if m.Data.TwoMode() {
		spread = spread.Over("side", []string{"first", "second"})
	}
	all := []Estimate{
		summarise(intercept, 1, len(draws), func(draw, _ int) float64 { return draws[draw][0] }),
		summarise(spread, kinds, len(steps), func(draw, k int) float64 { return math.Sqrt(steps[draw].Variances[k]) }),
	}
	if m.Dimensions > 0 {
		all = append(all, summarise(placeSD, 1, len(steps), func(draw, _ int) float64 { return math.Sqrt(stat.Mean(steps[draw].Variances[kinds:], nil)) }))
	}
	for side, p := range perNode {
		all = append(all, summarise(p, m.Data.Nodes, len(draws), func(draw, node int) float64 { return m.values(draws[draw], int32(node))[side] }))
	}
	places := m.alignPlaces(draws)
	for k := range m.Dimensions {
		place := sdk.Parameter{
			Name: PlaceName(k), Title: "Hidden place " + strconv.Itoa(k+1), Domain: sdk.Real, Index: sdk.PerNode,
			Meaning: "A coordinate of the node's place in the hidden space. Only distances matter; the first dimensions spread the nodes most.",
		}
		all = append(all, summarise(place, m.Data.Nodes, len(draws), func(draw, node int) float64 { return places[draw].At(node, k) }))
	}
	return all
}

// PlaceName names the estimate that holds a dimension of the places, counted from 0.
func PlaceName(dimension int) string { return "place_" + strconv.Itoa(dimension+1) }

// alignPlaces turns the places of every draw to match the last (orthogonal Procrustes), and then all to the principal axes of their mean.
func (m *Model) alignPlaces(draws []Draw) (aligned []*mat.Dense) {
	if m.Dimensions == 0 {
		return nil
	}
	places := func(x Draw) mat.Matrix {
		return mat.NewDense(m.Data.Nodes, m.width, x[1:][:m.Data.Nodes*m.width]).Slice(0, m.Data.Nodes, m.sides, m.width)
	}
	var svd mat.SVD
	var product, u, v mat.Dense
	sum := mat.NewDense(m.Data.Nodes, m.Dimensions, nil)
	for _, x := range draws {
		turned := mat.DenseCopyOf(places(x))
		if product.Mul(places(x).T(), places(draws[len(draws)-1])); svd.Factorize(&product, mat.SVDFull) {
			svd.UTo(&u)
			svd.VTo(&v)
			turned.Product(places(x), &u, v.T())
		}
		sum.Add(sum, turned)
		aligned = append(aligned, turned)
	}
	if product.Mul(sum.T(), sum); svd.Factorize(&product, mat.SVDFull) {
		svd.VTo(&v)
		for _, turned := range aligned {
			turned.Mul(turned, &v)
		}
	}
	return aligned
}
