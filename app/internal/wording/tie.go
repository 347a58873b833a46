package wording

import (
	"cmp"

	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/sdk"
)

// Tie returns what a run calls its tie. The result may be nil.
func Tie(res *result.Result) sdk.TieWords {
	plain := sdk.TieWords{Name: "tie", Plural: "ties"}
	if res == nil {
		return plain
	}
	return cmp.Or(res.OwnTie(), plain)
}

// ATie is "a tie", or what the run calls one.
func ATie(res *result.Result) string { return res.Reword("a tie") }

// RealTie is "a real tie", or what the run calls one.
func RealTie(res *result.Result) string { return "a real " + Tie(res).Name }

// CountedTies is [Ties] in short, for where its meaning is given too: the ties of a graded web are its links.
func CountedTies(res *result.Result) string {
	if res.Grading.OnceIn > 0 {
		return cmp.Or(res.OwnTie().Plural, "links")
	}
	return Ties(res)
}

// CountOf writes a number of a run's ties, with some words before the noun.
func CountOf(res *result.Result, n int, before string) string {
	if n == 1 {
		return "1 " + before + Tie(res).Name
	}
	return prose.Count(n) + " " + before + Tie(res).Plural
}
