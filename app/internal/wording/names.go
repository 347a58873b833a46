package wording

import (
	"cmp"
	"strconv"
	"strings"

	"edgewise/app/internal/dataset"
	"edgewise/sdk"
)

// Heading names a parameter with words first and its symbol second.
func Heading(p sdk.Parameter) string {
	if title := cmp.Or(p.Title, p.Name); p.Symbol == "" || p.Symbol == title {
		return title
	}
	return cmp.Or(p.Title, p.Name) + ", " + p.Symbol
}

// ValueName names one of a parameter's values. A label that is only a number
// becomes the name of that state, or gets the word for what it counts: "mode 3".
func ValueName(p sdk.Parameter, label string, states []sdk.State) string {
	k, err := strconv.Atoi(label)
	first, second, _ := strings.Cut(label, ",")
	switch {
	case err == nil && p.Index == "state" && k >= 0 && k < len(states):
		return states[k].Name
	case err == nil:
		return p.Index + " " + label
	case p.Index == "groups" && first == second:
		return "within " + first
	}
	return strings.ReplaceAll(label, ",", ", ")
}

// PairName names a pair by its two nodes.
func PairName(ds *dataset.Dataset, source, target int) string {
	if ds.Data.Directed {
		return ds.Nodes[source] + " to " + ds.Nodes[target]
	}
	return ds.Nodes[source] + " – " + ds.Nodes[target]
}
