// Package result holds what a run found, as plain data that need no plugin
// to be shown, drawn or stored.
package result

import (
	"math"

	"edgewise/engine"
	"edgewise/sdk"
)

// Settings are the choices that, with the data, decide a run.
type Settings struct {
	Network string `json:"network"`
	Data    string `json:"data"`
	// Options holds the values chosen for either model's options.
	Options map[string]string `json:"options,omitempty"`
	// Fixed holds parameters at known values.
	Fixed map[string]float64 `json:"fixed,omitempty"`
	// Groups names the node attribute that gives the known groups.
	Groups string `json:"groups,omitempty"`
	// Communities asks for the groups to be inferred: their number, or Auto.
	Communities string `json:"communities,omitempty"`
	// Effects holds the terms whose effects on the ties are asked for, such as "same(sex)".
	Effects []string `json:"effects,omitempty"`
	// Priors is Pooled or Flat.
	Priors string `json:"priors"`
	Seed   uint64 `json:"seed"`
	// Restarts is the number of starts; 0 leaves it to the models.
	Restarts      int     `json:"restarts"`
	Tolerance     float64 `json:"tolerance"`
	MaxIterations int     `json:"max_iterations"`
}

// The values of Settings.Priors.
const (
	Pooled = "pooled"
	Flat   = "flat"
)

// Auto leaves a setting to the data: the number of communities, the network model or,
// together with that, the data model.
const Auto = "auto"

// Result is one finished run. Node numbers are those of its dataset.
type Result struct {
	Settings Settings
	// Network and Data describe the two models as they were at the time.
	Network, Data sdk.Description

	// NodeStatistics holds the expected degree and any centralities.
	NodeStatistics []Quantity
	Metrics        []Metric
	Ties           Ties
	Grading        Grading
	Trust          Trust
	// EffectTerms describes the covariates of Effects.
	EffectTerms []Term
	// Traits relates statistics of the nodes to their attributes.
	Traits []Trait

	// Snapshot is the fit as the engine gave it, with the run's further warnings.
	// [Result.Parameters] and [Result.NodeValues] list its estimates for users.
	engine.Snapshot `json:",inline"`
}

// Converged reports whether the best start settled.
func (r *Result) Converged() bool { return r.Stop == engine.Converged }

// Sampled reports whether the fit averages over draws of the node values, and so has no optimum.
func (r *Result) Sampled() bool { return len(r.Draws) > 0 }

// Optimum is an [engine.Optimum] as files give it, with a mean degree for its ties.
type Optimum struct {
	Starts        int     `json:"starts"`
	Objective     float64 `json:"objective"`
	LogLikelihood float64 `json:"log_likelihood"`
	MeanDegree    float64 `json:"mean_degree"`
}

// OptimaByDegree returns the optima as files give them.
func (r *Result) OptimaByDegree(shape sdk.Shape) (optima []Optimum) {
	for _, o := range r.Optima {
		optima = append(optima, Optimum{o.Starts, o.Objective, o.LogLikelihood, DegreePerTie(shape) * o.Ties})
	}
	return optima
}

// DegreePerTie is what one tie adds to the mean degree.
func DegreePerTie(shape sdk.Shape) float64 {
	if shape.Directed {
		return 1 / float64(shape.Nodes)
	}
	return 2 / float64(shape.Nodes)
}

// Metric is a statistic of the whole network, over the posterior.
type Metric struct {
	// Name is its key in result files, such as "mean_degree".
	Name    string
	Title   string
	Meaning string
	Mean    float64
	// SD holds the parameters fixed.
	SD float64
	// Interval covers the parameters' error too. It is nil if it was not computed.
	Interval *Interval
	// Samples is how many networks were drawn; 0 for a closed form.
	Samples int
	// Range, if there is no Interval, holds 95% of the sampled networks. It leaves out the parameters' error.
	Range *Interval
	// Observed is the statistic of the raw data, and Null what chance makes of that. Either may be empty.
	Observed *float64
	Null     engine.Null
	// Curve has, for a statistic that judges the sampling, what it would be with more effort.
	Curve []engine.AtEffort
}

// Metric returns the statistic of the whole network that has a name, and whether the run has it.
func (r *Result) Metric(name string) (Metric, bool) {
	for _, m := range r.Metrics {
		if m.Name == name {
			return m, true
		}
	}
	return Metric{Mean: math.NaN()}, false
}

// Model returns the field that names the model of a kind.
func (s *Settings) Model(kind sdk.Kind) *string {
	if kind == sdk.DataModel {
		return &s.Data
	}
	return &s.Network
}
