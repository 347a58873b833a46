package sdktest

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"edgewise/sdk"
)

// scale says how ties and sightings are measured. A model may have other equations for each.
type scale struct{ graded, unbounded bool }

// scenario is a kind of study to try a model on.
type scenario struct {
	sdk.Shape
	scale
	// states is the number that a data model is given.
	states int
	pooled bool
	// gaps leaves some pairs unmeasured.
	gaps bool
	// reported has each end of a pair answer for itself.
	reported bool
}

func (s scenario) String() string {
	words := "an undirected network"
	if s.Directed {
		words = "a directed network"
	} else if s.TwoMode() {
		words = "a two-mode network"
	}
	words += fmt.Sprintf(" of %d nodes", s.Nodes)
	if s.SelfPairs {
		words += " that pair with themselves"
	}
	if s.graded {
		words += ", ties of every strength"
	} else if s.states > 2 {
		words += fmt.Sprintf(", %d states", s.states)
	}
	if s.unbounded {
		words += ", counts with no upper limit"
	}
	if s.reported {
		words += ", reports by each end"
	}
	if s.gaps {
		words += ", some pairs not measured"
	}
	if s.pooled {
		words += ", pooled priors"
	}
	return words
}

// scenarios returns those that a model's description allows, the plainest first.
func scenarios(d sdk.Description, nodes int) []scenario {
	undirected, directed := sdk.Shape{Nodes: nodes}, sdk.Shape{Nodes: nodes, Directed: true}
	twoMode := sdk.Shape{Nodes: nodes, FirstSide: 2 * nodes / 5}
	many := 3
	if d.Kind == sdk.NetworkModel || d.Needs.MaxStates == 2 {
		many = 2
	}
	all := []scenario{
		{Shape: undirected, states: 2}, {Shape: twoMode, states: 2}, {Shape: directed, states: 2},
		{Shape: undirected, states: many, pooled: true, gaps: true}, {Shape: twoMode, states: many, pooled: true, gaps: true},
		{Shape: directed, states: 2, pooled: true, gaps: true},
	}
	if d.Graded {
		plain := all
		if d.Kind == sdk.NetworkModel || d.Needs.Graded {
			all = nil
		}
		for _, unbounded := range []bool{false, true} {
			for _, s := range plain {
				s.scale, s.states, s.reported = scale{true, unbounded}, grades, s.gaps && !s.Directed
				all = append(all, s)
			}
		}
	}
	if undirected.SelfPairs, directed.SelfPairs = true, true; d.SelfPairs && !d.Needs.Reports && !d.Needs.Graded {
		all = append(all, scenario{Shape: undirected, states: many, gaps: true}, scenario{Shape: directed, states: 2})
	}
	return slices.DeleteFunc(all, func(s scenario) bool {
		return d.Needs.TwoMode && !s.TwoMode() || d.Needs.Reports && s.Directed || d.Needs.Trials && s.unbounded
	})
}

// eachScenario calls try on a simulated study of each scenario that the model
// does not refuse, up to a number of them on each scale, and returns how many there were.
func eachScenario(ctx context.Context, model *sdk.Client, nodes, most int, try func(*study) error) (tried int, err error) {
	var refused error
	done := map[scale]int{}
	for _, sc := range scenarios(model.Description, nodes) {
		if most > 0 && done[sc.scale] == most {
			continue
		}
		s, err := newStudy(ctx, model, sc, 1)
		if err == nil {
			err = try(s)
			s.close()
		}
		if _, ok := errors.AsType[*sdk.Refusal](err); ok {
			refused = err
			continue
		} else if err != nil {
			return tried, fmt.Errorf("on %v, %w", sc, err)
		}
		tried++
		done[sc.scale]++
	}
	if tried == 0 {
		return 0, fmt.Errorf("it refused every study that its description allows: %w", refused)
	}
	return tried, nil
}

// problem returns a study in which nothing is seen yet: two modes of 4 and 5
// trials, two groups, and whatever else the model needs.
func (s scenario) problem(needs sdk.Needs) sdk.Problem {
	d := &sdk.Data{Shape: s.Shape, Modes: []string{"first", "second"}, Reported: needs.Reports || s.reported, Unbounded: s.unbounded}
	if needs.Categories {
		d.Categories = []string{"like", "dislike"}
	}
	record := func(ends ...sdk.End) int32 {
		var r sdk.Record
		for mode := range d.Modes {
			for _, end := range ends {
				if d.Reported || end == sdk.SourceEnd && len(ends) == 2 {
					r = append(r, sdk.Tally{Mode: mode, Reporter: end, Trials: float64(4 + mode), ByCategory: make([]float64, len(d.Categories))})
				}
			}
		}
		d.Records = append(d.Records, r)
		return int32(len(d.Records) - 1)
	}
	d.Unlisted = [][]int32{{record(sdk.SourceEnd, sdk.TargetEnd)}}
	if s.gaps {
		d.Class = make([]int32, s.Nodes)
		d.Class[0], d.Class[s.Nodes-1] = 1, 1
		d.Unlisted = [][]int32{{0, record(sdk.SourceEnd)}, {record(sdk.TargetEnd), record()}}
	}
	p := sdk.Problem{Data: d, Pooled: s.pooled}
	if needs.Groups {
		p.Groups = []string{"even", "odd"}
		for node := range s.Nodes {
			p.Group = append(p.Group, int32(node%2))
		}
	}
	if needs.Covariates {
		p.Covariates = s.covariates()
	}
	return p
}

// covariates returns one of nodes and one of pairs, each with an unknown value.
func (s scenario) covariates() []sdk.Covariate {
	same, kin := sdk.Covariate{Name: "same(sex)", Form: sdk.Same, Unknown: 0.5}, sdk.Covariate{Name: "kin", Form: sdk.OfPair, Unknown: 0.25}
	for source := range s.Nodes {
		same.Nodes = append(same.Nodes, float64(source/2%2))
		for target := range s.Nodes {
			if s.Has(source, target) && source%3 == target%3 {
				kin.Pairs = append(kin.Pairs, sdk.PairValue{Source: int32(source), Target: int32(target), Value: 1})
			}
		}
	}
	if same.Nodes[1] = math.NaN(); len(kin.Pairs) > 0 {
		kin.Pairs[0].Value = math.NaN()
	}
	return []sdk.Covariate{same, kin}
}
