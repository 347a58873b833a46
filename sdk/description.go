package sdk

import (
	"slices"
	"strconv"
)

// Kind tells the two sorts of model apart.
type Kind string

// The kinds of model.
const (
	// NetworkModel is a prior over the true network.
	NetworkModel Kind = "network"
	// DataModel says how measurements arise from the true network.
	DataModel Kind = "data"
)

// Description is all that Edgewise knows of a model before it runs. The window
// builds its lists, forms and panels from it.
type Description struct {
	// Name is what scripts call the model: lower-case letters, digits and hyphens.
	Name string `json:"name"`
	Kind Kind   `json:"kind"`
	// Title names the model in a few plain words.
	Title string `json:"title"`
	// FormalName is what the literature calls it, for a methods text: "degree-corrected stochastic block model".
	FormalName string `json:"formal_name,omitempty"`
	// Summary says in a sentence what the model assumes.
	Summary  string   `json:"summary"`
	Version  string   `json:"version"`
	Author   string   `json:"author,omitempty"`
	Citation string   `json:"citation,omitempty"`
	Options  []Option `json:"options,omitempty"`
	// Parameters explains the model's quantities to users. The [Layout] of a
	// fit gives their number and order.
	Parameters []Parameter `json:"parameters,omitempty"`
	// States are a network model's states under its default options.
	States []State `json:"states,omitempty"`
	Needs  Needs   `json:"needs"`
	// Restarts raises the usual number of starts to this many, at most 1000. Fewer
	// are made where each takes long, and a number that the user sets overrides it.
	Restarts int `json:"restarts,omitempty"`
	// Simulates declares that the model's fits implement [Planter] and, for a
	// data model, [Measurer].
	Simulates bool `json:"simulates,omitempty"`
	// Infers declares that a network model which needs groups also takes
	// [Problem.Communities] in their place.
	Infers bool `json:"infers,omitempty"`
	// Suits lists the designs of study for which the model is a good first choice:
	// "two-mode-unbounded", "unbounded", "signs", "categories", "survey", "reported",
	// "modes", "few-trials" or "trials"; and the traits of real studies that it allows for:
	// "uneven-ties", "uneven-nodes", "clusters" or "linked-answers". docs/models.md defines
	// them. Others are ignored.
	Suits []string `json:"suits,omitempty"`
	// Graded declares that a network model's states are grades of strength, under a
	// [ByPredictor] term, or that a data model can take such states. Their values
	// ascend from 0. Each is the odds that a trial sees the pair or, in
	// [Data.Unbounded] data, the count expected from one unit of effort.
	Graded bool `json:"graded,omitempty"`
	// Effects declares that a network model has a [Predictor], to which the engine may add
	// an effect of each of [Problem.Covariates].
	Effects bool `json:"effects,omitempty"`
	// SelfPairs declares that the model can take data with [Shape.SelfPairs].
	SelfPairs bool `json:"self_pairs,omitempty"`
	// UndirectedModes declares that it can take data with [Data.UndirectedModes], with two states and terms that [Term.TakesDyads].
	// A network model must then have no [ByRecord] term. A data model must take a record's modes as independent given the state:
	// it is sent each record as two, and the one with the undirected modes is weighed by whether either direction has a tie.
	UndirectedModes bool `json:"undirected_modes,omitempty"`
	// Exact holds, by name, the values of a data model's parameters at which it makes no errors.
	Exact map[string]float64 `json:"exact,omitempty"`
	// Tie says what a tie is under this model, if it is more than simply a tie. Users then read that word wherever
	// ties are counted or given a probability. If both models of a run declare one, the data model's is used.
	Tie TieWords `json:"tie,omitzero"`
}

// TieWords names a model's tie. All three are given, or none.
type TieWords struct {
	// Name and Plural are in lower case, such as "preference" and "preferences".
	Name   string `json:"name"`
	Plural string `json:"plural"`
	// Meaning says in a sentence or two what it is.
	Meaning string `json:"meaning"`
}

// Needs declares what a model asks of the data and of the other model. A run
// that does not meet them is refused before it starts, with the reason.
type Needs struct {
	// Groups asks for a group for every node.
	Groups bool `json:"groups,omitempty"`
	// Trials asks for counts that are out of a known number of trials.
	Trials bool `json:"trials,omitempty"`
	// Reports asks for measurements that say which end of a pair made them.
	Reports bool `json:"reports,omitempty"`
	// Categories asks for trials that return one of several answers.
	Categories bool `json:"categories,omitempty"`
	// TwoMode asks for a network with two sides.
	TwoMode bool `json:"two_mode,omitempty"`
	// Pairs asks for [Data.Pairs], which are otherwise not sent.
	Pairs bool `json:"pairs,omitempty"`
	// Covariates asks for the values of [Problem.Covariates], which are otherwise not sent.
	Covariates bool `json:"covariates,omitempty"`
	// MaxStates is the most states that a data model takes; 0 means any number.
	// It does not limit the grades of one that is [Description.Graded].
	MaxStates int `json:"max_states,omitempty"`
	// Unsigned declares that a data model cannot tell a negative tie from a
	// positive one.
	Unsigned bool `json:"unsigned,omitempty"`
	// Graded asks for a network model whose states are grades of strength.
	Graded bool `json:"graded,omitempty"`
}

// State is one condition that a pair of nodes can truly be in. State 0 is
// always "no tie", and every other state is a tie, but see [Predictor.FirstTie].
type State struct {
	Name string `json:"name"`
	// Value is the entry of the adjacency matrix: a sign, a type or a
	// multiplicity. It is 0 in state 0.
	Value float64 `json:"value"`
}

// StateLabels returns the labels of a parameter with a value for each state: the
// states' numbers or, if any is a negative tie, their names.
func StateLabels(states []State) []string {
	signed := slices.ContainsFunc(states, func(s State) bool { return s.Value < 0 })
	labels := make([]string, len(states))
	for k, state := range states {
		if labels[k] = strconv.Itoa(k); signed {
			labels[k] = state.Name
		}
	}
	return labels
}

// Domain is the set of values that a parameter can take.
type Domain string

// The domains.
const (
	// Probability is the interval from 0 to 1.
	Probability Domain = "probability"
	// Positive is 0 and above.
	Positive Domain = "positive"
	// Real is any finite number.
	Real Domain = "real"
	// Simplex holds probabilities that sum to 1 in each row; see [Parameter.Row].
	Simplex Domain = "simplex"
)

// PerNode is the [Parameter.Index] of a parameter with one value for each node.
const PerNode = "node"

// Parameter is a named quantity with one value or several.
type Parameter struct {
	// Name is what scripts call it, such as "alpha".
	Name string `json:"name"`
	// Title names it in a few plain words, such as "Real ties seen".
	Title   string `json:"title"`
	Symbol  string `json:"symbol,omitempty"`
	Meaning string `json:"meaning,omitempty"`
	Domain  Domain `json:"domain"`
	// Index says what the values run over: [PerNode], or a word such as
	// "mode" or "state". It is empty for a single value.
	Index string `json:"index,omitempty"`
	// Labels names each value, unless there is only one or one per node.
	Labels []string `json:"labels,omitempty"`
	// Row is how many consecutive values of a [Simplex] sum to 1; 0 means all.
	Row int `json:"row,omitempty"`
	// Constrained marks values that the model ties together or derives, so that
	// users cannot hold them fixed. In a [Description.Graded] model, the intervals
	// of a list of such values take their sum as known.
	Constrained bool `json:"constrained,omitempty"`
}

// Over returns the parameter with one value for each label.
func (p Parameter) Over(index string, labels []string) Parameter {
	p.Index, p.Labels = index, labels
	return p
}

// Len returns how many values the parameter has in a network of that many nodes.
func (p Parameter) Len(nodes int) int {
	if p.Index == PerNode {
		return nodes
	}
	return max(1, len(p.Labels))
}

// Key returns the name of value i in result files, such as "alpha[email]".
func (p Parameter) Key(i int) string {
	if i >= len(p.Labels) {
		return p.Name
	}
	return p.Name + "[" + p.Labels[i] + "]"
}
