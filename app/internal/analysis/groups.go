package analysis

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/result"
	"edgewise/engine"
	"edgewise/sdk"
)

// MaxCommunities is the most communities that can be inferred.
const MaxCommunities = sdk.MaxCommunities

// noGroup holds the nodes whose cell in the column of groups is empty.
const noGroup = "(none)"

func checkGroups(s result.Settings) error {
	k, err := strconv.Atoi(s.Communities)
	switch {
	case s.Communities == "":
	case s.Groups != "":
		return errors.New("choose known groups or inferred communities, not both")
	case s.Communities != result.Auto && (err != nil || k < 1 || k > MaxCommunities):
		return fmt.Errorf("the communities must be %s or a number from 1 to %d, not %q", result.Auto, MaxCommunities, s.Communities)
	}
	return nil
}

// communities returns the number that checked settings ask to infer.
func communities(s result.Settings) int {
	if s.Communities == result.Auto {
		return engine.AutoCommunities
	}
	k, _ := strconv.Atoi(s.Communities) // empty gives 0
	return k
}

// addCommunities stores any inferred communities among the node values.
func addCommunities(res *result.Result, fit *engine.Result) {
	if res.Communities = len(fit.Communities); res.Communities == 0 {
		return
	}
	add := func(p sdk.Parameter, values []float64) {
		p.Index = sdk.PerNode
		res.NodeValues = append(res.NodeValues, result.Quantity{Parameter: p, Values: values, Derived: true})
	}
	likeliest := make([]float64, len(fit.Community))
	for node, c := range fit.Community {
		likeliest[node] = float64(c + 1)
	}
	add(sdk.Parameter{Name: result.Community, Title: "Community", Domain: sdk.Positive,
		Meaning: "The community that the node most probably belongs to. They are numbered from the largest down."}, likeliest)
	for c, name := range fit.Communities {
		add(sdk.Parameter{Name: "membership_" + name, Title: "Chance of community " + name, Domain: sdk.Probability,
			Meaning: "The probability that the node belongs to this community."}, fit.Membership[c])
	}
}

// groupsOf returns each node's known group or likeliest community in a run, or
// nil if it had neither.
func groupsOf(ds *dataset.Dataset, res *result.Result) (group []int32, err error) {
	if res.Settings.Groups != "" {
		_, group, _, err = knownGroups(ds, res.Settings.Groups)
	}
	for _, q := range res.NodeValues {
		for i := 0; q.Name == result.Community && res.Communities > 0 && i < len(q.Values); i++ {
			group = append(group, int32(q.Values[i])-1)
		}
	}
	return group, err
}

// knownGroups reads the groups from a column of the node list, and sorts them by name.
func knownGroups(ds *dataset.Dataset, column string) (names []string, group []int32, warnings []sdk.Warning, err error) {
	values, err := attribute(ds, column)
	if err != nil {
		return nil, nil, nil, err
	}
	if first := slices.Index(values, ""); first >= 0 {
		values = slices.Clone(values)
		missing := 0
		for node, value := range values {
			if value == "" {
				values[node] = noGroup
				missing++
			}
		}
		warnings = []sdk.Warning{{Code: "missing-group", Message: fmt.Sprintf(
			"The column %q is empty for %d of the nodes, such as %q, so they form the group %s. Fill it in if you know their groups.", column, missing, ds.Nodes[first], noGroup)}}
	}
	number := map[string]int32{}
	for _, value := range values {
		if _, known := number[value]; !known {
			number[value], names = 0, append(names, value)
		}
	}
	slices.Sort(names)
	for g, name := range names {
		number[name] = int32(g)
	}
	group = make([]int32, len(values))
	for node, value := range values {
		group[node] = number[value]
	}
	return names, group, warnings, nil
}

// attribute finds a column of the node list, in any letter case if no name is exact.
func attribute(ds *dataset.Dataset, column string) ([]string, error) {
	var names []string
	var alike []string
	for _, a := range ds.Attributes {
		if a.Name == column {
			return a.Values, nil
		}
		if strings.EqualFold(a.Name, column) {
			alike = a.Values
		}
		names = append(names, a.Name)
	}
	switch {
	case alike != nil:
		return alike, nil
	case len(names) == 0:
		return nil, fmt.Errorf("there is no column %q to take the groups from; add a node list that has it", column)
	}
	return nil, fmt.Errorf("the node list has no column %q to take the groups from; it has %s", column, strings.Join(names, ", "))
}
