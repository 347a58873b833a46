package visits

import (
	"fmt"
	"math"
	"slices"

	"edgewise/sdk"
)

var (
	abundanceColumn = sdk.Option{
		Name: "abundance", Title: "Abundances measured apart", Type: sdk.ColumnOption,
		Help: "A column of the node list, such as flower counts, for one side or both. Each side may have a unit of its own.",
	}
	abundanceError = sdk.Option{
		Name: "abundance-error", Title: "Their relative error", Type: sdk.NumberOption, Default: "0.1", Min: 0.01, Max: 1,
		Help: "How far a species’ effective abundance may lie from its measured one: 0.1 is about 10%.",
	}
)

// census holds abundances that were measured apart. A species with the count x has a prior on the log of its
// abundance a, by which a / (u x) is Gamma with the mean 1. The unit u of its side is estimated.
type census struct {
	// counts is 0 for a species whose abundance is left to its visits.
	counts []float64
	shape  float64
}

func (f *fit) readCensus() error {
	f.census = census{make([]float64, f.Nodes), math.Pow(f.Options.Number(abundanceError.Name), -2)}
	column := f.Columns[abundanceColumn.Name]
	for node, x := range column {
		if x < 0 {
			return fmt.Errorf("the column %q has the abundance %g; leave the cell empty if it is not known", f.Options[abundanceColumn.Name], x)
		} else if x > 0 {
			f.counts[node] = x
		}
	}
	if column != nil && slices.Max(f.counts) == 0 {
		return fmt.Errorf("the column %q has no abundance above 0; choose another", f.Options[abundanceColumn.Name])
	}
	return nil
}

func (f *fit) counted(node int) bool { return f.counts[node] > 0 }

func (f *fit) side(node int) int { return min(1, node/f.FirstSide) }

// units returns the best unit of each side.
func (f *fit) units(a []float64) (units [2]float64) {
	var species [2]float64
	for node, x := range f.counts {
		if x > 0 {
			units[f.side(node)] += a[node] / x
			species[f.side(node)]++
		}
	}
	return [2]float64{sdk.Ratio(units[0], species[0], 0), sdk.Ratio(units[1], species[1], 0)}
}

func (f *fit) logPrior(a []float64) (sum float64) {
	units := f.units(a)
	for node, x := range f.counts {
		if x > 0 {
			ratio := sdk.Ratio(a[node], x*units[f.side(node)], 1)
			sum += f.shape * (math.Log(ratio) - ratio + 1)
		}
	}
	return sum
}

// abundance returns a species' best, given the visits that it would have at an abundance of 1.
func (f *fit) abundance(node int, exposure float64, units [2]float64) float64 {
	if !f.counted(node) {
		return sdk.Ratio(f.visits[node], exposure, 0)
	}
	return (f.visits[node] + f.shape) / (exposure + f.shape/(f.counts[node]*units[f.side(node)]))
}

// follow puts the abundances that were measured in proportion to their counts.
func (f *fit) follow(a []float64) {
	units := f.units(a)
	for node, x := range f.counts {
		if x > 0 {
			a[node] = x * max(units[f.side(node)], 1e-12)
		}
	}
}

// uncounted says which species of a side that was counted have no count.
func (f *fit) uncounted() (findings sdk.Findings) {
	name, counted := f.Options[abundanceColumn.Name], f.units(f.counts)
	var missing, zero int
	for node, x := range f.Columns[abundanceColumn.Name] {
		if math.IsNaN(x) && counted[f.side(node)] > 0 {
			missing++
		} else if x == 0 && f.visits[node] > 0 {
			zero++
		}
	}
	warn := func(species int, format string) {
		if species > 0 {
			findings.Warnings = append(findings.Warnings, sdk.Warning{Code: "abundance-unknown", Message: fmt.Sprintf(format, name, species) + " Their abundances are estimated from their visits alone."})
		}
	}
	warn(missing, "The column %q has no value for %d of the species on a side that was counted.")
	warn(zero, "The column %q has 0 for %d of the species that had visits, so they were there but missed by the count.")
	return findings
}
