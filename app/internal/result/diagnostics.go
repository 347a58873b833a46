package result

import (
	"errors"
	"maps"
	"math"
	"slices"

	"edgewise/engine"
	"edgewise/sdk"
)

// Trust holds what is known of how far a result can be relied on. A part that
// was not computed is empty.
type Trust struct {
	// Method is how the intervals were found: Curvature, Bootstrap, Sampling, Posterior or "".
	Method string
	// Replicates is the number of simulated studies behind bootstrap intervals.
	Replicates int

	// Ours is, in the form of a baseline, the pairs that are probably tied.
	Ours      Baseline
	Baselines []Baseline

	Check      *Check
	Advice     *engine.Advice
	Comparison *Comparison
}

// The values of Trust.Method.
const (
	Curvature = "curvature"
	Bootstrap = "bootstrap"
	Sampling  = "sampling"
	Posterior = "posterior"
)

// Check sets the data beside studies that were simulated from the fitted models.
type Check struct {
	Simulations int       `json:"simulations"`
	Features    []Feature `json:"features"`
	// Richer lists, the most promising first, the models that allow for all that the
	// fitted ones do, and for something more that bears on a feature that does not fit.
	Richer []Alternative `json:"richer_models,omitempty"`
}

// Alternative is a pair of models that may reproduce some features better.
type Alternative struct {
	Network      string   `json:"network"`
	Data         string   `json:"data"`
	NetworkTitle string   `json:"network_title"`
	DataTitle    string   `json:"data_title"`
	Features     []string `json:"features"`
}

// The names of the features.
const (
	Sightings   = "sightings"
	Degrees     = "degrees"
	Triangles   = "triangles"
	Reciprocity = "reciprocity"
)

// Feature is an [engine.Feature] as files give it, bin by bin.
type Feature struct {
	Name string `json:"name"`
	// Bins is a histogram, or holds one bin for a feature that is one number.
	Bins []Bin `json:"bins"`
	// P is the share of simulated studies that stray as far as the data do.
	P float64 `json:"p"`
	// Gap is the size of the misfit: the share of a histogram that is in the
	// wrong bins, or the relative difference of a single number.
	Gap  float64 `json:"gap"`
	Fits bool    `json:"fits"`
}

// Bin counts the pairs or nodes with a value from From to To.
type Bin struct {
	From float64 `json:"from"`
	// To is the highest value in the bin. The last bin also takes any above it.
	To        float64 `json:"to"`
	Observed  float64 `json:"observed"`
	Predicted float64 `json:"predicted"`
	// Range holds 95% of the simulated studies.
	Range Interval `json:"range"`
}

// The values of Baseline.Rule.
const (
	SeenOnce      = "seen-once"
	SeenTwice     = "seen-twice"
	NamedByEither = "named-by-either"
	NamedByBoth   = "named-by-both"
)

// Probable is the Baseline.Rule of Trust.Ours.
const Probable = "probable"

// Baseline is the network that a rule of thumb gives.
type Baseline struct {
	Rule       string  `json:"rule"`
	Ties       int     `json:"ties"`
	MeanDegree float64 `json:"mean_degree"`
	// Doubted counts the rule's ties that have a probability below one half,
	// and Missed the pairs that it drops although they have more.
	Doubted int `json:"doubted"`
	Missed  int `json:"missed"`
	// Errors is how many pairs the rule is expected to get wrong, if the
	// fitted models are right.
	Errors float64 `json:"expected_errors"`
}

// Keeps reports whether a rule of thumb counts a pair with this record as tied.
func Keeps(rule string, record sdk.Record) bool {
	var named [2]float64
	for _, t := range record {
		named[t.Reporter] += t.Seen
	}
	switch rule {
	case SeenTwice:
		return named[0]+named[1] >= 2
	case NamedByBoth:
		return named[0] > 0 && named[1] > 0
	}
	return named[0]+named[1] > 0
}

// Comparison ranks pairs of models by how well they predict pairs of nodes that
// they were not fitted to.
type Comparison struct {
	Folds int `json:"folds"`
	// HeldOut is the share of all pairs of nodes that were predicted.
	HeldOut float64 `json:"held_out_share"`
	// Ranking has the best first.
	Ranking []Candidate `json:"ranking"`
	LeftOut []LeftOut   `json:"left_out"`
	// Choice is nil unless the models were left to Edgewise. Only a short list then took part.
	Choice *Choice `json:"choice,omitempty"`
}

// Choice is the pair of models that was chosen from a ranking, and why.
type Choice struct {
	// Rank counts from 1.
	Rank int `json:"rank"`
	// Reason is why it went before the first of the ranking, or Best.
	Reason string `json:"reason"`
	// HedgeWeight is the share in Ties.Expected of the forecast of the pair at HedgeRank or, if that is 0, of the study's mean rate.
	HedgeRank   int     `json:"hedge_rank,omitempty"`
	HedgeWeight float64 `json:"hedge_weight,omitempty"`
}

// The values of Choice.Reason.
const (
	Best    = "best"
	Settled = "settled"
	YesOrNo = "yes-or-no"
	NoRates = "no-rates"
	Suited  = "suited"
	Simpler = "simpler"
)

// Candidate is a pair of models with its scores. All likelihoods in one
// comparison are of the same data, in the same convention.
type Candidate struct {
	Network      string `json:"network"`
	Data         string `json:"data"`
	NetworkTitle string `json:"network_title"`
	DataTitle    string `json:"data_title"`
	// FormalName is what the literature calls the two.
	FormalName string `json:"formal_name,omitempty"`
	// HeldOut is the log-likelihood of the held-out pairs, with its standard error.
	HeldOut   float64 `json:"held_out"`
	HeldOutSE float64 `json:"held_out_se"`
	// Behind is how far HeldOut is below the best, with the standard error of
	// that difference. Tied says that chance could explain it.
	Behind   float64 `json:"behind"`
	BehindSE float64 `json:"behind_se"`
	Tied     bool    `json:"tied"`
	// DroppedAfter is the number of folds after which it left the race, or 0. The
	// figures above are then scaled up from those folds.
	DroppedAfter int `json:"dropped_after,omitempty"`
	// Sampled says that its node values were drawn. LogLikelihood, Parameters and BIC
	// then take them as known, and cannot be set beside those of other fits.
	Sampled bool `json:"sampled,omitempty"`

	LogLikelihood float64 `json:"log_likelihood"`
	Parameters    int     `json:"parameters"`
	BIC           float64 `json:"bic"`
	Ties          float64 `json:"ties"`
	// Graded says that its Ties are the pairs above some strength.
	Graded bool `json:"graded,omitempty"`
	// Values holds, if it is Tied and not the run itself, the parameters that it has [Result.Shared] with the run.
	Values map[string]float64 `json:"values,omitempty"`
	// Warnings holds the codes of the warnings of its fit to all the data.
	Warnings []string `json:"warnings"`
	Settings Settings `json:"settings"`
}

// LeftOut is a model or a pair of models that was not ranked. One name is empty
// if the reason holds with any partner.
type LeftOut struct {
	Network string `json:"network,omitempty"`
	Data    string `json:"data,omitempty"`
	Reason  string `json:"reason"`
	// Code is that of an [Obstacle], and Remedy the command line's words for it.
	Code   string `json:"code,omitempty"`
	Remedy string `json:"remedy,omitempty"`
}

// Validate reports a part that does not belong to the data, or cannot be shown.
func (t Trust) Validate(d *sdk.Data) error {
	if t.Check != nil && slices.ContainsFunc(t.Check.Features, func(f Feature) bool { return len(f.Bins) == 0 }) {
		return errors.New("a check of its fit is empty")
	}
	if t.Comparison != nil && len(t.Comparison.Ranking) == 0 {
		return errors.New("its comparison ranks no models")
	}
	if c := t.Comparison; c != nil && c.Choice != nil && (c.Choice.Rank < 1 || c.Choice.HedgeRank < 0 || max(c.Choice.Rank, c.Choice.HedgeRank) > len(c.Ranking)) {
		return errors.New("its chosen models are not in its ranking")
	}
	if c := t.Comparison; c != nil && slices.ContainsFunc(c.Ranking, func(c Candidate) bool {
		return slices.ContainsFunc(slices.Collect(maps.Values(c.Values)), func(x float64) bool { return math.IsNaN(x - x) })
	}) {
		return errors.New("a value in its comparison is no number")
	}
	if t.Advice != nil && slices.ContainsFunc(t.Advice.Pairs, func(p engine.Prospect) bool {
		return !d.Has(int(p.Source), int(p.Target)) || p.Mode < 0 || p.Mode >= len(d.Modes) || p.Reporter > sdk.TargetEnd
	}) {
		return errors.New("a pair to measure next is out of range")
	}
	return nil
}

// Unsettled reports whether the data leave some of the pair's parameters open.
func (c Candidate) Unsettled() bool { return slices.Contains(c.Warnings, "not-identifiable") }

// Arbitrary reports whether the data leave the network itself open, and not only
// some parameter that has little bearing on it.
func (r *Result) Arbitrary() bool {
	return len(r.Undetermined) > 0 && !slices.ContainsFunc(r.Metrics, func(m Metric) bool { return m.Name == "edges" && m.Interval != nil })
}
