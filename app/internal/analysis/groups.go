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

// noGroup is what models call the nodes whose group is not known.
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

// groupsOf returns each node's known group or likeliest community in a run, or
// nil if it had neither. A node whose group is not known has -1.
func groupsOf(ds *dataset.Dataset, res *result.Result) (group []int32, err error) {
	if res.Settings.Groups == "" {
		return res.Community, nil
	}
	values, err := attribute(ds, res.Settings.Groups)
	_, group = number(values)
	for node, value := range values {
		if dataset.Missing(value) {
			group[node] = -1
		}
	}
	return group, err
}

// knownGroups reads a model's groups from a column of the node list. The nodes
// whose value is missing are kept apart, under a name that no real group has.
// The marks in kept stay groups of their own.
func knownGroups(ds *dataset.Dataset, column string, kept []string) (names []string, group []int32, warnings []sdk.Warning, err error) {
	values, err := attribute(ds, column)
	if err != nil {
		return nil, nil, nil, err
	}
	apart := noGroup
	for slices.Contains(values, apart) {
		apart = "(" + apart + ")"
	}
	values = slices.Clone(values)
	var missing, marks []string
	for node, value := range values {
		if dataset.Missing(value) && !slices.Contains(kept, value) {
			values[node], missing = apart, append(missing, ds.Nodes[node])
			if mark := strconv.Quote(value); value != "" && !slices.Contains(marks, mark) {
				marks = append(marks, mark)
			}
		}
	}
	if missing != nil {
		message := fmt.Sprintf("The column %q gives no group for %d of the %d nodes, such as %q. The model keeps them apart as %s, which stands for “not known” and is no real group. Fill in those that you know.",
			column, len(missing), len(values), missing[0], apart)
		if marks != nil {
			message += fmt.Sprintf(" If %s is the name of a group, write it another way.", strings.Join(marks, " or "))
		}
		warnings = []sdk.Warning{{Code: "missing-group", Message: message}}
	}
	names, group = number(values)
	return names, group, warnings, nil
}

// number returns the different values in order, and each value's place among them.
func number(values []string) (names []string, group []int32) {
	names = slices.Compact(slices.Sorted(slices.Values(values)))
	for _, value := range values {
		g, _ := slices.BinarySearch(names, value)
		group = append(group, int32(g))
	}
	return names, group
}

// marksAsGroups returns the marks of a missing value that label a run's
// parameters. A saved run may have taken "NA" for a group, and its estimates
// suit only the groups that it had.
func marksAsGroups(res *result.Result) (marks []string) {
	for _, q := range res.Estimates {
		for _, label := range q.Labels {
			if q.Index != "mode" && label != "" && dataset.Missing(label) {
				marks = append(marks, label)
			}
		}
	}
	return marks
}

// noteLeftOut warns if the run's modularity passes over nodes whose group is not known.
func noteLeftOut(res *result.Result, group []int32) {
	known := len(slices.DeleteFunc(slices.Clone(group), func(g int32) bool { return g < 0 }))
	warning := sdk.Warning{Code: "missing-group-statistic", Message: fmt.Sprintf(
		"Modularity is that of the ties among the %d nodes whose %q is known. It leaves out the other %d.", known, res.Settings.Groups, len(group)-known)}
	if known < len(group) && !slices.Contains(res.Warnings, warning) {
		res.Warnings = append(res.Warnings, warning)
	}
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
