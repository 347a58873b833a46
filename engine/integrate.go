package engine

import (
	"context"
	"math"
	"slices"

	"edgewise/engine/internal/bayes"
	"edgewise/engine/internal/em"
	"edgewise/engine/internal/interval"
	"edgewise/sdk"

	"gonum.org/v1/gonum/stat"
)

// The size of the sampling of the parameters. The costs are in the units of [em.Study.Cost].
const (
	// samplingCost is that of all the steps of a chain that count: about a third of a second.
	samplingCost = 8e6
	// stepCost is what a step costs besides its E-step, if there are values for each node.
	stepCost              = 3000
	leastSteps, mostSteps = 200, 4000
	leastDraws, mostDraws = 16, 100
	// mostSampled is the cost of an iteration past which even the least steps would take too long.
	mostSampled = 500_000
	// drawsCost bounds the numbers of all draws together, since they are saved.
	drawsCost = 300_000
)

// integrate averages a fit over the posterior of its parameters, if it can. Global parameters keep the values that fit best, unless
// there are values for each node. Those would bias the others if they were fitted, so all are then replaced by their posterior means.
// The runner takes any inferred communities as known groups.
func (result *Result) integrate(ctx context.Context, r *em.Runner, best *em.State, seed uint64) error {
	if result.Stop != Converged || len(result.Undetermined) > 0 || r.Cost() > mostSampled || slices.ContainsFunc(result.Estimates, lacksScale) {
		return nil
	}
	cost := r.Cost()
	if r.PerNode() {
		cost += stepCost
	}
	numbers := 0
	for _, table := range result.Posterior.weights {
		numbers += len(table.Values)
	}
	steps, draws := min(max(int(samplingCost/cost), leastSteps), mostSteps), min(max(drawsCost/numbers, leastDraws), mostDraws)
	sampled, err := bayes.Sample(ctx, r, best.Theta(), steps, draws, seed)
	if sampled == nil {
		return err
	}
	return bayes.UnlessUnsuited(result.adopt(ctx, r, best, sampled))
}

// lacksScale reports whether all of a parameter's rates were fitted at 0, which leaves their prior no unit.
func lacksScale(e Estimate) bool {
	return e.Domain == sdk.Positive && !e.Derived && slices.ContainsFunc(e.Intervals, func(ends [2]float64) bool { return slices.Max(e.Values) < 1e-3*ends[1] })
}

// adopt changes nothing unless it succeeds.
func (result *Result) adopt(ctx context.Context, r *em.Runner, best *em.State, sampled *bayes.Sampled) error {
	draws, derived, err := weighAll(ctx, r, sampled.Draws)
	if err != nil {
		return err
	}
	next, reported, inferred := *result, best, len(result.Communities) > 1
	if r.HasNodeValues(em.Network) || r.HasNodeValues(em.Data) {
		if reported, err = r.At(ctx, sampled.Mean); err != nil {
			return err
		}
	}
	weights := reported.Weights()
	if inferred {
		if r.Terms[0].By != sdk.ByClassPair || len(r.Terms) != len(result.Posterior.terms) {
			return bayes.ErrUnsuited
		}
		for _, tables := range append(drawnWeights(draws), weights) {
			tables[0] = result.shiftCommunities(best.Weights()[0], tables[0])
		}
	} else if next.LogLikelihood, err = r.LogLikelihood(ctx, reported); err != nil {
		return err
	} else {
		next.theta = reported.Theta()
	}
	if next.Posterior, err = restoreMixture(r.Data, result.Posterior.terms, weights, draws); err != nil {
		return err
	}
	next.Estimates, next.NoIntervals = slices.Clone(next.Estimates), ""
	next.Warnings = slices.DeleteFunc(slices.Clone(result.Warnings), func(w sdk.Warning) bool {
		// An average rests on no end of a range, and its means on no sparse approximation.
		return w.Code == "boundary" || w.Code == "too-dense" && reported != best
	})
	for model := range r.Sessions {
		var own Result
		if err := own.addModel(ctx, r, model, reported); err != nil {
			return err
		}
		for p, e := range own.Estimates {
			// The shares of inferred communities are better known from the memberships.
			at := next.find(model, e.Name, len(e.Values))
			if at < 0 || inferred && e.Derived && model == em.Network {
				continue
			}
			if e.Derived {
				derived.summarise(&e, reported != best)
			}
			for i := 0; !e.Derived && i < len(e.Values); i++ {
				if e.Fixed == nil || !e.Fixed[i] {
					e.setInterval(i, interval.Holding([2]float64{sampled.Low[model][p][i], sampled.High[model][p][i]}, e.Values[i]))
				}
			}
			next.Estimates[at].Values, next.Estimates[at].Intervals = e.Values, e.Intervals
		}
	}
	mean := stat.Mean(sampled.Ties, nil)
	next.tiesSE = &[2]float64{max(0, mean-interval.Quantile(sampled.Ties, 0.025)) / interval.Z, max(0, interval.Quantile(sampled.Ties, 0.975)-mean) / interval.Z}
	*result = next
	return nil
}

// shiftCommunities returns the posterior's table of communities, which allows for the doubt about each node's. Each cell
// is moved by as much as the table of the likeliest communities, taken as known, has moved from the best fit to a draw.
func (result *Result) shiftCommunities(best, drawn sdk.Table) sdk.Table {
	d, term, table := result.Posterior.data, result.Posterior.terms[0], result.Posterior.weights[0]
	table.Values = slices.Clone(table.Values)
	communities, of := int32(math.Sqrt(float64(best.Cells()))), make([]int32, term.Classes())
	for node, class := range term.Class {
		of[class] = result.Community[node]
	}
	shift := func(cell int, r, s int32) {
		if !d.Directed && !d.TwoMode() {
			r, s = min(r, s), max(r, s)
		}
		for state, w := range best.Cell(int(r*communities + s)) {
			// A weight that the best fit has all but ruled out gives no ratio, so no cell rises far past the drawn one.
			own, now := &table.Cell(cell)[state], drawn.Cell(int(r*communities + s))[state]
			if *own += min(now-w, max(0, now-*own)+1); math.IsNaN(*own) {
				*own = now
			}
		}
	}
	for cell := range len(of) * len(of) {
		shift(cell, of[cell/len(of)], of[cell%len(of)])
	}
	for i, cell := range term.Listed {
		shift(int(cell), result.Community[d.Pairs[i].Source], result.Community[d.Pairs[i].Target])
	}
	return table
}

// weighAll asks the models for their weights and findings at each draw. It gives up if the states often change places,
// since "no tie" would then no longer mean that.
func weighAll(ctx context.Context, r *em.Runner, thetas [][2]sdk.Values) (draws []Draw, derived *derivations, err error) {
	swapped, derived := 0, new(derivations)
	for _, theta := range thetas {
		state, err := r.At(ctx, theta)
		if err == nil {
			err = derived.add(ctx, r, state)
		}
		if err != nil {
			return nil, nil, err
		}
		if !slices.IsSorted(state.Points[em.Data].Order) {
			if swapped++; swapped > len(thetas)/20 {
				return nil, nil, bayes.ErrUnsuited
			}
		}
		draws = append(draws, Draw{Theta: theta, Weights: state.Weights()})
	}
	return draws, derived, nil
}
