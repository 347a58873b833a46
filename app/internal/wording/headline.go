package wording

import (
	"fmt"
	"math"

	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
)

// Edges returns the result's number of ties, whose mean is NaN if it has none.
func Edges(res *result.Result) result.Metric {
	m, _ := res.Metric("edges")
	return m
}

// Headline says how many ties a result finds.
func Headline(res *result.Result) string {
	n := math.Round(Edges(res).Mean)
	switch {
	case res.Network.Graded && (res.Grading.OnceIn == 0 || n == 1):
		return "About " + prose.Of(int(n), "pair") + " " + StrongerThan(res)
	case n == 1:
		return "About 1 " + Tie(res).Name
	}
	return "About " + Number(n) + " " + CountedTies(res)
}

// SearchVerdict says in a line how the search for the best fit went.
func SearchVerdict(s *result.Result) string {
	if s.Sampled() {
		return samplingVerdict(s)
	}
	verdict := "Converged"
	if !s.Converged() {
		verdict = "Did not converge in " + prose.Of(s.Iterations, "step")
	}
	switch {
	case len(s.Traces) < 2 || len(s.Optima) == 0:
		return verdict
	case s.Optima[0].Starts == len(s.Traces):
		return fmt.Sprintf("%s; all %d starts agree", verdict, len(s.Traces))
	case s.Optima[0].Starts == 1:
		return fmt.Sprintf("%s; only 1 of %d starts found this fit", verdict, len(s.Traces))
	}
	return fmt.Sprintf("%s; %d of %d starts agree", verdict, s.Optima[0].Starts, len(s.Traces))
}

func samplingVerdict(res *result.Result) string {
	if !res.Converged() {
		return "Had not settled after " + prose.Of(res.Iterations, "round")
	}
	return "Averaged over " + prose.Of(len(res.Draws), "draw") + " of the node values"
}
