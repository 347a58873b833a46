package wording

import (
	"edgewise/app/internal/result"
	"edgewise/sdk"
)

// StrengthDomain is that of a graded result's strengths, for [Value] and [Within].
func StrengthDomain(res *result.Result) sdk.Domain {
	if res.Grading.Unbounded {
		return sdk.Positive
	}
	return sdk.Probability
}

// StrongerThan says in short what a graded result counts as a tie: "stronger than 4.2%".
func StrongerThan(res *result.Result) string {
	return "stronger than " + Value(StrengthDomain(res), res.Grading.TieAbove)
}

// tieRule is [StrongerThan] with the unit, and with where the threshold comes from.
func tieRule(res *result.Result) string {
	rule := StrongerThan(res) + " of trials"
	if res.Grading.Unbounded {
		rule = StrongerThan(res) + " per unit of effort"
	}
	if res.Grading.AtMean {
		rule += ", the study’s mean"
	}
	return rule
}

// TieMeaning says what the ties and probabilities of a graded result are. It is empty for any other.
func TieMeaning(res *result.Result) string {
	if !res.Network.Graded {
		return ""
	}
	return "Every pair has a strength. Where ties are counted or given a probability, a tie is a pair " + tieRule(res) + "."
}
