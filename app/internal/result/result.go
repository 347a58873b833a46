// Package result holds what a run found, as plain data that need neither the
// engine nor a plugin to be shown, drawn or stored.
package result

import (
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

// Auto is the Settings.Communities that leaves their number to the data.
const Auto = "auto"

// Community is the node value that holds each node's likeliest community, from 1.
const Community = "community"

// Result is one finished run. Node numbers are those of its dataset.
type Result struct {
	Settings Settings
	// Network and Data describe the two models as they were at the time.
	Network, Data sdk.Description
	States        []sdk.State

	// Communities is how many were inferred, or 0. The node values [Community]
	// and "membership_1" and so on then tell which nodes are in them.
	Communities int

	Search        Search
	LogLikelihood float64
	// Parameters holds the network model's quantities and then the data
	// model's, without those that exist once per node.
	Parameters []Quantity
	// NodeValues holds the per-node quantities: parameters, expected degree,
	// and any centralities. A value is NaN where it is not defined.
	NodeValues []Quantity
	Metrics    []Metric
	Ties       Ties
	Warnings   []sdk.Warning
	Trust      Trust

	// Terms and Weights are the two models' final tables, from which the whole
	// posterior can be had again without the plugins.
	Terms   []sdk.Term
	Weights []sdk.Table
}

// Search tells how the optimum was found.
type Search struct {
	// Stop is why the best start ended: "converged", "limit" or "objective-fell".
	Stop       string
	Iterations int
	Starts     int
	// Optima lists the distinct optima. The first is the one reported.
	Optima []Optimum
	// Traces holds the objective after each iteration, for each start.
	Traces [][]float64
	// Best indexes the reported start in Traces.
	Best int
}

// Converged reports whether the best start settled.
func (s Search) Converged() bool { return s.Stop == "converged" }

// Optimum is a place where one or more starts ended.
type Optimum struct {
	Starts        int     `json:"starts"`
	Objective     float64 `json:"objective"`
	LogLikelihood float64 `json:"log_likelihood"`
	MeanDegree    float64 `json:"mean_degree"`
}

// Quantity is a parameter, or something derived, with one value or several.
type Quantity struct {
	sdk.Parameter
	// Model is the kind of model that it belongs to, or empty for a statistic.
	Model  sdk.Kind
	Values []float64
	// SD is the posterior's spread of each value of a statistic, or nil.
	SD []float64
	// Intervals is nil, or has an entry for each value; read it with [Quantity.Interval].
	Intervals []Interval
	// Fixed marks the values that the user held; nil if none.
	Fixed []bool
	// Derived marks a quantity that was computed from the parameters.
	Derived bool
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
}

// Ties lists every pair that was seen and every other pair that is probable
// enough, in columns, ordered by source and then by target.
type Ties struct {
	Source, Target []int32
	// Record indexes the dataset's records: the evidence about the pair.
	Record []int32
	// Probability is that of a tie of any kind.
	Probability []float64
	// ByState holds, with more than two states, a column for each state from 1.
	ByState [][]float64
}

// Len returns the number of pairs.
func (t *Ties) Len() int { return len(t.Source) }
