package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"edgewise/engine/internal/netstat"
	"edgewise/engine/internal/trait"
	"edgewise/sdk"

	"gonum.org/v1/gonum/mat"
)

// NodeStatistics lists what [Posterior.Regress] can explain in a network of this shape.
func NodeStatistics(shape sdk.Shape) (list []Statistic) {
	for _, s := range netstat.OfNodes(shape) {
		list = append(list, describe(s))
	}
	return list
}

// Regression is a linear model of a statistic of the nodes.
type Regression struct {
	// Sampling names one of [NodeStatistics].
	Sampling
	// Nodes lists the nodes that take part, and each of Columns has a value for each of them.
	Nodes   []int
	Columns [][]float64
	// Contrasts are the sums of coefficients to estimate, each with a weight for every column.
	Contrasts [][]float64
}

// Regressed has the Estimates of the contrasts, and for every node the Mean of its statistic and the ends of its 95% interval, Low and High.
type Regressed = trait.Fit

// Contrast has a Value, its 95% Interval, and the two-sided p-value P.
type Contrast = trait.Estimate

// ErrSingular says that a coefficient of a [Regression], or its error, rests on too few nodes.
var ErrSingular = trait.ErrSingular

// mostRegressed bounds the nodes of a regression, which keeps each node's statistic in every network.
const mostRegressed = 100_000

// Regress fits a regression in each of many networks drawn from the posterior, and pools the fits by Rubin's
// rules. The error of each fit is from a jackknife that takes nodes out of the network, so it allows for their dependence.
func (p *Posterior) Regress(ctx context.Context, r Regression) (*Regressed, error) {
	chosen := slices.DeleteFunc(netstat.OfNodes(p.data.Shape), func(s netstat.Statistic) bool { return !slices.Contains(r.Names, s.Name) })
	other := func(n int) func([]float64) bool { return func(v []float64) bool { return len(v) != n } }
	switch {
	case p.data.Nodes > mostRegressed:
		return nil, fmt.Errorf("a statistic is related to an attribute for up to %d nodes, and this network has %d", mostRegressed, p.data.Nodes)
	case len(chosen) != 1:
		return nil, errors.New("a regression needs one statistic of the nodes")
	case len(r.Nodes) == 0 || len(r.Columns) == 0:
		return nil, ErrSingular
	case slices.Min(r.Nodes) < 0 || slices.Max(r.Nodes) >= p.data.Nodes || slices.ContainsFunc(r.Columns, other(len(r.Nodes))) || slices.ContainsFunc(r.Contrasts, other(len(r.Columns))):
		return nil, errors.New("a regression needs nodes of the network, a value for each in every column, and a weight for each column in every contrast")
	}
	job, err := p.job(ctx, r.Sampling, chosen)
	if err != nil {
		return nil, err
	}
	return trait.Regress(ctx, job, r.Nodes, mat.DenseCopyOf(mat.NewDense(len(r.Columns), len(r.Nodes), slices.Concat(r.Columns...)).T()), r.Contrasts)
}
