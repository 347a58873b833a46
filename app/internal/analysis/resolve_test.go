package analysis

import (
	"errors"
	"slices"
	"testing"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/result"
	"edgewise/plugins"
	"edgewise/sdk"
)

func bundledAnd(others ...sdk.Description) (all []sdk.Description) {
	for _, model := range plugins.All() {
		all = append(all, model.Describe())
	}
	return append(all, others...)
}

func measured(trials float64, d sdk.Data) *dataset.Dataset {
	d.Records = []sdk.Record{{{Trials: trials}}}
	return &dataset.Dataset{Data: &d}
}

// The cases are the rows of the table in docs/models.md.
func TestSuggestionsFollowTheManual(t *testing.T) {
	if s := Defaults(); s.Network != "random-graph" || s.Data != "independent" {
		t.Errorf("the defaults are %s and %s", s.Network, s.Data)
	}
	for i, c := range []struct {
		ds   *dataset.Dataset
		want string
	}{
		{measured(1, sdk.Data{Unbounded: true, Shape: sdk.Shape{Nodes: 2000, FirstSide: 9}}), "random-graph visits"},
		{measured(1, sdk.Data{Unbounded: true, Shape: sdk.Shape{Nodes: 2001, FirstSide: 9}}), "random-graph counts"},
		{measured(1, sdk.Data{Unbounded: true, Reported: true}), "random-graph counts"},
		{measured(1, sdk.Data{Categories: []string{"negative", "positive"}}), "signed typed"},
		{measured(1, sdk.Data{Categories: []string{"like", "Dislike"}, Reported: true}), "signed typed"},
		{measured(1, sdk.Data{Categories: []string{"kin", "friend"}}), "edge-types typed"},
		{measured(8, sdk.Data{Reported: true, Modes: []string{"a", "b"}}), "configuration reporter"},
		{measured(8, sdk.Data{Reported: true, Unlisted: make([][]int32, 3)}), "random-graph reports"},
		{measured(2, sdk.Data{Reported: true, Shape: sdk.Shape{Directed: true}}), "configuration reports"},
		{measured(2, sdk.Data{Modes: []string{"a", "b"}}), "configuration multimodal"},
		{measured(3, sdk.Data{Modes: []string{"a", "b"}}), "random-graph multimodal"},
		{measured(2, sdk.Data{}), "configuration independent"},
		{measured(3, sdk.Data{}), "random-graph independent"},
	} {
		if s := Suggest(c.ds, bundledAnd(), ""); s.Network+" "+s.Data != c.want {
			t.Errorf("case %d gets %s %s, and should get %s", i, s.Network, s.Data, c.want)
		}
	}
}

func TestAThirdPartyModelIsSuggestedWhereItSaysAndCanRun(t *testing.T) {
	survey, counts := measured(2, sdk.Data{Reported: true}), measured(1, sdk.Data{Unbounded: true})
	data := func(needs sdk.Needs, suits ...string) sdk.Description {
		return sdk.Description{Name: "mine", Kind: sdk.DataModel, Needs: needs, Suits: suits}
	}
	network := func(states int, needs sdk.Needs) sdk.Description {
		return sdk.Description{Name: "mine", Kind: sdk.NetworkModel, Needs: needs, States: make([]sdk.State, states), Suits: []string{"survey"}}
	}
	for name, c := range map[string]struct {
		ds    *dataset.Dataset
		model sdk.Description
		want  string
	}{
		"the same design":       {survey, data(sdk.Needs{}, "survey"), "configuration mine"},
		"plain trials":          {measured(5, sdk.Data{}), data(sdk.Needs{}, "yet-to-come", "trials"), "random-graph mine"},
		"a less telling design": {survey, data(sdk.Needs{}, "trials"), "configuration reporter"},
		"another design":        {counts, data(sdk.Needs{}, "survey"), "random-graph counts"},
		"no design":             {measured(5, sdk.Data{}), data(sdk.Needs{}), "random-graph independent"},
		"unmet needs":           {counts, data(sdk.Needs{Trials: true}, "unbounded"), "random-graph counts"},
		"a network model":       {survey, network(2, sdk.Needs{}), "mine reporter"},
		"too many states":       {survey, network(3, sdk.Needs{}), "configuration reporter"},
		"no groups to give":     {survey, network(2, sdk.Needs{Groups: true}), "configuration reporter"},
	} {
		if s := Suggest(c.ds, bundledAnd(c.model), ""); s.Network+" "+s.Data != c.want {
			t.Errorf("%s: got %s %s, want %s", name, s.Network, s.Data, c.want)
		}
	}
}

func TestMissingGroupsAreInferredOnlyWhereBothModelsAllow(t *testing.T) {
	grouped, ds := sdk.Description{Needs: sdk.Needs{Groups: true}}, measured(3, sdk.Data{})
	infers := sdk.Description{Needs: grouped.Needs, Infers: true}
	for i, c := range []struct {
		pair        Pair
		given, want []string
		barred      bool
	}{
		{Pair{Network: infers}, []string{"", ""}, []string{"", result.Auto}, false},
		{Pair{Network: infers}, []string{"", "4"}, []string{"", "4"}, false},
		{Pair{Network: infers}, []string{"team", ""}, []string{"team", ""}, false},
		{Pair{}, []string{"team", ""}, []string{"", ""}, false},
		{Pair{Network: grouped}, []string{"", "4"}, []string{"", ""}, true},
		{Pair{infers, grouped}, []string{"", ""}, []string{"", ""}, true},
		{Pair{Data: grouped}, []string{"team", ""}, []string{"team", ""}, false},
	} {
		s, err := c.pair.Resolve(ds, c.pair.Relevant(result.Settings{Groups: c.given[0], Communities: c.given[1]}))
		obstacle, barred := errors.AsType[*result.Obstacle](err)
		if !slices.Equal([]string{s.Groups, s.Communities}, c.want) || barred != c.barred || barred && obstacle.Code != result.NeedsGroups {
			t.Errorf("case %d: groups %q, communities %q, error %v", i, s.Groups, s.Communities, err)
		}
	}
}
