// Package common holds what the bundled models share besides their mathematics.
package common

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"edgewise/sdk"
)

const newman = "M. E. J. Newman, Estimating network structure from unreliable measurements, Phys. Rev. E 98, 062321 (2018)"

// Model makes a bundled model from its own part of the description.
func Model(d sdk.Description, bind func(*sdk.Problem) (sdk.Fit, error)) sdk.Model {
	d.Version, d.Author, d.Citation, d.Simulates = "1.0.0", "Edgewise", cmp.Or(d.Citation, newman), true
	return model{d, bind}
}

type model struct {
	description sdk.Description
	bind        func(*sdk.Problem) (sdk.Fit, error)
}

func (m model) Describe() sdk.Description            { return m.description }
func (m model) Bind(p *sdk.Problem) (sdk.Fit, error) { return m.bind(p) }

// TwoStates returns the states of a network whose pairs are tied or not.
func TwoStates() []sdk.State { return []sdk.State{{Name: "no tie"}, {Name: "tie", Value: 1}} }

// Signed reports whether any state is a negative tie.
func Signed(states []sdk.State) bool {
	return slices.ContainsFunc(states, func(s sdk.State) bool { return s.Value < 0 })
}

// StateLabels returns the labels of a parameter with a value for each state: the
// states' numbers or, in a signed network, their names.
func StateLabels(states []sdk.State) []string {
	labels := make([]string, len(states))
	for k, state := range states {
		labels[k] = strconv.Itoa(k)
		if Signed(states) {
			labels[k] = state.Name
		}
	}
	return labels
}

// Cross returns the label "row,column" for each entry of a table.
func Cross(rows, columns []string) []string {
	var labels []string
	for _, row := range rows {
		for _, column := range columns {
			labels = append(labels, row+","+column)
		}
	}
	return labels
}

// Ascending returns the positions of the scores, from the lowest score up.
func Ascending(scores []float64) []int {
	order := make([]int, len(scores))
	for k := range order {
		order[k] = k
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(scores[a], scores[b]) })
	return order
}

// Uniform draws a number from low to high.
func Uniform(rng *rand.Rand, low, high float64) float64 { return low + (high-low)*rng.Float64() }

// LogUniform draws a number from low to high whose logarithm is uniform.
func LogUniform(rng *rand.Rand, low, high float64) float64 {
	return low * math.Pow(high/low, rng.Float64())
}

// StartDensity draws a first guess at the share of pairs that are tied.
func StartDensity(rng *rand.Rand, p *sdk.Problem) float64 {
	return min(max(p.SeenShare(), 1/p.PairCount()), 0.7) * LogUniform(rng, 0.2, 1)
}

// TypicalDensity is that of a simulated network: eight ties a node, where there
// is room for them.
func TypicalDensity(s sdk.Shape) float64 { return min(0.25, 4*float64(s.Nodes)/s.PairCount()) }

// Times returns k w, which is 0 when k is 0 even if w is infinite.
func Times(k, w float64) float64 {
	if k == 0 {
		return 0
	}
	return k * w
}

// LogFactorial returns log x!, for any x from 0.
func LogFactorial(x float64) float64 {
	value, _ := math.Lgamma(x + 1)
	return value
}
