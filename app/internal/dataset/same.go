package dataset

import (
	"slices"

	"edgewise/sdk"
)

// SameMeasurements reports whether every pair has the same record in two sets of data, however each numbers its records and classes.
func SameMeasurements(a, b *sdk.Data) bool {
	if a.Shape != b.Shape || a.Reported != b.Reported || a.Unbounded != b.Unbounded || !slices.Equal(a.Modes, b.Modes) || !slices.Equal(a.Categories, b.Categories) {
		return false
	}
	same := func(x, y sdk.Record) bool {
		return slices.EqualFunc(x, y, func(x, y sdk.Tally) bool {
			return x.Mode == y.Mode && x.Reporter == y.Reporter && x.Seen == y.Seen && x.Trials == y.Trials && slices.Equal(x.ByCategory, y.ByCategory)
		})
	}
	differs := func(p sdk.Pair) bool {
		return !same(a.RecordOf(int(p.Source), int(p.Target)), b.RecordOf(int(p.Source), int(p.Target)))
	}
	if slices.ContainsFunc(a.Pairs, differs) || slices.ContainsFunc(b.Pairs, differs) {
		return false
	}
	classes := map[[2]int]bool{}
	for node := range a.Nodes {
		classes[[2]int{a.ClassOf(node), b.ClassOf(node)}] = true
	}
	for r := range classes {
		for s := range classes {
			if !same(a.Records[a.Unlisted[r[0]][s[0]]], b.Records[b.Unlisted[r[1]][s[1]]]) {
				return false
			}
		}
	}
	return true
}
