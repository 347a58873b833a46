package analysis

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/result"
	"edgewise/sdk"
)

// MaxCommunities is the most communities that can be inferred.
const MaxCommunities = 50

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
