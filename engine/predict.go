package engine

import (
	"context"
	"math"

	"edgewise/engine/internal/em"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// Predictions has a value for each of some pairs.
type Predictions struct {
	// Expected is the chance that one more trial sees the pair, or the count expected from one
	// unit of effort, as a mean over the modes. Where each end reports, it is by the source's
	// report, and ExpectedBack by the target's. They are nil if the data model's tables do not tell.
	Expected, ExpectedBack []float64 `json:",omitempty"`
	// Either is the probability of a tie in at least one direction, if some mode sees no direction.
	Either []float64 `json:",omitempty"`
	// Strength is, under a graded model, the pair's mean strength, as a share of trials or
	// a count for each unit of effort. StrengthLow and StrengthHigh bound its 95% interval.
	Strength, StrengthLow, StrengthHigh []float64 `json:",omitempty"`
}

// Predict tells what further measurement of some pairs would see. They are in the order of
// [sdk.Data.Pairs]. Strengths need no model, so they are returned even if the data model fails.
func (f Fitted) Predict(ctx context.Context, pairs []sdk.Pair) (p Predictions, err error) {
	if err := f.check(); err != nil {
		return p, err
	}
	var values []float64
	if f.Study.Network.Description.Graded {
		p.Strength, p.StrengthLow, p.StrengthHigh = make([]float64, len(pairs)), make([]float64, len(pairs)), make([]float64, len(pairs))
		values = Strengths(f.Result.States, f.Study.Problem.Unbounded)
	}
	for i := 0; len(f.Study.Problem.UndirectedModes) > 0 && i < len(pairs); i++ {
		p.Either = append(p.Either, f.Result.Posterior.Either(int(pairs[i].Source), int(pairs[i].Target)))
	}
	states := func(i int) []float64 {
		q := f.Result.Posterior.States(int(pairs[i].Source), int(pairs[i].Target))
		if values != nil {
			p.Strength[i], p.StrengthLow[i], p.StrengthHigh[i] = MeanStrength(values, q)
		}
		return q
	}
	var expected [2][]float64
	job, err := f.adviceJob(ctx, f.Result.dataTheta())
	if err == nil {
		expected, err = job.Expected(ctx, pairs, states)
	}
	if err == nil {
		p.Expected, p.ExpectedBack = expected[sdk.SourceEnd], expected[sdk.TargetEnd]
	}
	for i := 0; err != nil && ctx.Err() == nil && i < len(p.Strength); i++ {
		states(i)
	}
	return p, err
}

// dataTheta returns the data model's parameters as they are reported.
func (result *Result) dataTheta() (theta sdk.Values) {
	for _, e := range result.Estimates {
		if e.Model == sdk.DataModel && !e.Derived {
			theta = append(theta, e.Values)
		}
	}
	return theta
}

// Strengths returns the values of a graded model's states on the users' scale.
func Strengths(states []sdk.State, unbounded bool) []float64 {
	values := make([]float64, len(states))
	for k, state := range states {
		if values[k] = state.Value; !unbounded {
			values[k] /= 1 + state.Value
		}
	}
	return values
}

// TieAbove returns the strength, on the users' scale, above which a pair of a graded fit counts
// as a tie: the model's [sdk.TieThreshold] or, without one, halfway to the first tie's grade.
func (s Snapshot) TieAbove(unbounded bool) float64 {
	if at := s.find(em.Network, sdk.TieThreshold.Name, 1); at >= 0 {
		return s.Estimates[at].Values[0]
	}
	values, first := Strengths(s.States, unbounded), s.Terms[0].Predictor.FirstTie
	return (values[first-1] + values[first]) / 2
}

// MeanStrength returns a pair's strength and the ends of its 95% interval, from the
// [Strengths] of the states and the probability of each.
func MeanStrength(values, q []float64) (mean, low, high float64) {
	mean = floats.Dot(q, values)
	return mean, min(mean, gradeQuantile(values, q, 0.025)), max(mean, gradeQuantile(values, q, 0.975))
}

// gradeQuantile spreads each grade's probability evenly, in logs, to halfway to its neighbours.
func gradeQuantile(values, q []float64, level float64) float64 {
	k := 0
	for ; k < len(q)-1 && level > q[k]; k++ {
		level -= q[k]
	}
	offset := min(sdk.Ratio(level, q[k], 0), 1) - 0.5
	neighbour := k + int(math.Copysign(1, offset))
	if k == 0 || neighbour == 0 || neighbour == len(q) {
		return values[k]
	}
	return values[k] * math.Pow(values[neighbour]/values[k], math.Abs(offset))
}
