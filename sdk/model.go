package sdk

import "math/rand/v2"

// Model is a network model or a data model.
type Model interface {
	// Describe returns the same description at every call.
	Describe() Description
	// Bind prepares the model for one problem. Its error goes to the user, so it
	// should say what to change.
	Bind(*Problem) (Fit, error)
}

// Problem is what a model is asked to fit.
type Problem struct {
	*Data
	// Frequency holds how many pairs, listed or not, have each of [Data.Records].
	// The host fills it in.
	Frequency []float64
	// Groups names the known groups, and Group gives each node's. Both are
	// empty unless the user chose groups.
	Groups []string
	Group  []int32
	// Communities, when above 0, asks for that many groups to be inferred, by a
	// [ByCommunityPair] term. Groups then names them, and Group is empty.
	Communities int
	// States are the network model's states. Only a data model receives them.
	States []State
	// Graded says that those states are grades of strength; see [Description.Graded].
	Graded bool
	// Pooled asks a model to draw its per-node parameters toward a population
	// value. Otherwise all priors are flat.
	Pooled  bool
	Options Options
	// Fixed holds parameters at known values, by name or by [Parameter.Key].
	// The host applies them after every Start, Plant and Update, so a model
	// needs them only where one of its updates reads the result of another.
	Fixed map[string]float64
	// Covariates are those whose effects the user asked for. They have their values
	// only for a model that declares [Needs.Covariates].
	Covariates []Covariate
	// Columns holds, by the name of each [ColumnOption] that is set, a number for every node, or NaN where it has none.
	Columns map[string][]float64
}

// Values holds a slice of values for each parameter of a [Layout], in order.
type Values [][]float64

// Fit is a model's mathematics, bound to one problem. The parameter values are
// always passed in, and need not be those of the previous call: the engine
// restarts and extrapolates. Calls are never concurrent.
type Fit interface {
	// Layout is called once, before the other methods.
	Layout() Layout
	// Start sets theta to a random starting point.
	Start(rng *rand.Rand, theta Values)
	// Weigh writes the log weights under theta into the tables, one for each
	// term, which arrive as zeros. A weight may be -Inf.
	Weigh(theta Values, weights []Table) Offset
	// Update is the M-step. It moves theta to values that raise
	// Σ counts × weights + Remainder + LogPrior, and should maximise it.
	Update(theta Values, counts []Table)
}

// Layout gives the form of a fit's parameters and tables.
type Layout struct {
	Parameters []Parameter
	Terms      []Term
	// States are the states of a network model.
	States []State
}

// Offset is the part of the EM objective that depends on no pair's state.
type Offset struct {
	// Remainder is the part of the log probability that the tables leave out.
	Remainder float64
	// LogPrior is the log prior of the parameters, up to a constant.
	LogPrior float64
}

// Orderer is a data model's [Fit] that knows which state should carry which label.
type Orderer interface {
	// Order returns, for each state, the state that now plays its part. Under
	// well-ordered parameters that is 0, 1, 2….
	Order(theta Values) []int
}

// Deriver is a [Fit] that has more to say about its result.
type Deriver interface {
	// Derive returns the derived quantities and the warnings at theta.
	Derive(theta Values, outcome Outcome) Findings
}

// Outcome is what the engine knows at the end of a fit.
type Outcome struct {
	// Counts are the expected counts of the model's terms.
	Counts []Table
	// Prior is the network model's probability of a tie for each of
	// [Data.Pairs]. It is sent only to a model that needs the pairs.
	Prior []float64
}

// Findings are derived quantities and warnings.
type Findings struct {
	Estimates []Estimate
	Warnings  []Warning
}

// Estimate is a parameter or a derived quantity with its values. A derived
// value is NaN where it is not defined.
type Estimate struct {
	Parameter
	Values []float64
}

// Warning is something that users should know before they trust a result.
type Warning struct {
	// Code is a stable name for scripts, such as "not-converged".
	Code string `json:"code"`
	// Message says what is wrong and what to do next.
	Message string `json:"message"`
}

// Planter is a [Fit] that can make up parameters for a simulation.
type Planter interface {
	// Plant sets theta to values that are typical of real studies.
	Plant(rng *rand.Rand, theta Values)
}

// Measurer is a data model's [Fit] that can simulate measurements.
type Measurer interface {
	// Measure observes a true network with the trials of the problem's data.
	// [Data.DrawTrials] does the work for most models.
	Measure(rng *rand.Rand, theta Values, truth []Tie) []Sighting
}

// Tie is a pair in a state other than 0. Lists of ties are ordered like [Data.Pairs].
type Tie struct {
	Source, Target, State int32
}

// Sighting is a number of simulated trials that found a tie. Sightings of the
// same pair, mode, reporter and category add up.
type Sighting struct {
	Source, Target, Mode, Category int32
	Reporter                       End
	Count                          float64
}
