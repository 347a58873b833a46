package project

import (
	"fmt"
	"slices"

	"edgewise/app/internal/result"
)

// NameRun returns a name for a result that tells it from the earlier runs.
func NameRun(earlier []Run, res *result.Result) string {
	base := res.Network.Title
	if slices.ContainsFunc(earlier, func(r Run) bool { return r.Result.Data.Name != res.Data.Name }) {
		base += ", " + res.Data.Title
	}
	name := base
	for n := 2; slices.ContainsFunc(earlier, func(r Run) bool { return r.Name == name }); n++ {
		name = fmt.Sprintf("%s (%d)", base, n)
	}
	return name
}
