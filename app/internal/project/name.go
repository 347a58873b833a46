package project

import (
	"fmt"
	"slices"

	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
)

const mostNamedColumns = 4

// NameRun returns a name for a result that tells it from the earlier runs.
func NameRun(earlier []Run, res *result.Result) string {
	base := res.Network.Title
	if slices.ContainsFunc(earlier, func(r Run) bool { return r.Result.Data.Name != res.Data.Name }) {
		base += ", " + res.Data.Title
	}
	var columns []string
	for _, term := range res.EffectTerms {
		if !slices.Contains(columns, term.Column) {
			columns = append(columns, term.Column)
		}
	}
	if columns != nil {
		base = "Effects of " + prose.List(columns, mostNamedColumns)
	}
	name := base
	for n := 2; slices.ContainsFunc(earlier, func(r Run) bool { return r.Name == name }); n++ {
		name = fmt.Sprintf("%s (%d)", base, n)
	}
	return name
}
