package workspace

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"edgewise/app/internal/figure/numtext"
	"edgewise/app/internal/result"
	"edgewise/app/internal/workspace/words"
	"edgewise/sdk"
)

// Edges returns the result's number of ties.
func Edges(res *result.Result) result.Metric {
	for _, m := range res.Metrics {
		if m.Name == "edges" {
			return m
		}
	}
	return result.Metric{Mean: math.NaN()}
}

// Headline says how many ties a result finds.
func Headline(res *result.Result) string {
	n := math.Round(Edges(res).Mean)
	if n == 1 {
		return "About 1 tie"
	}
	return "About " + words.Number(n) + " ties"
}

// ValueName names one of a parameter's values. A label that is only a number
// becomes the name of that state, or gets the word for what it counts: "mode 3".
func ValueName(p sdk.Parameter, label string, states []sdk.State) string {
	if k, err := strconv.Atoi(label); err == nil && p.Index == "state" && k >= 0 && k < len(states) {
		return states[k].Name
	} else if err == nil {
		return p.Index + " " + label
	}
	return strings.ReplaceAll(label, ",", ", ")
}

var parameterKey = regexp.MustCompile(`\w+(\[[^\]]*\])?`)

// InWords calls the parameters in a message what the window calls them. It leaves
// a name that may be an ordinary word, which is one with no label or Greek symbol.
func InWords(res *result.Result, message string) string {
	all := slices.Concat(res.Parameters, res.NodeValues)
	return parameterKey.ReplaceAllStringFunc(message, func(key string) string {
		name, label, labelled := strings.Cut(key, "[")
		for _, q := range all {
			switch {
			case q.Name != name || q.Title == "":
			case labelled:
				return "“" + q.Title + "” (" + ValueName(q.Parameter, strings.TrimSuffix(label, "]"), res.States) + ")"
			case len(q.Symbol) > utf8.RuneCountInString(q.Symbol):
				return "“" + q.Title + "”"
			}
		}
		return key
	})
}

// Verdict says in a line how the search for the best fit went.
func Verdict(s result.Search) string {
	verdict := "Converged"
	if !s.Converged() {
		verdict = "Did not converge in " + numtext.Of(s.Iterations, "step")
	}
	switch {
	case s.Starts < 2 || len(s.Optima) == 0:
		return verdict
	case s.Optima[0].Starts == s.Starts:
		return fmt.Sprintf("%s; all %d starts agree", verdict, s.Starts)
	case s.Optima[0].Starts == 1:
		return fmt.Sprintf("%s; only 1 of %d starts found this fit", verdict, s.Starts)
	}
	return fmt.Sprintf("%s; %d of %d starts agree", verdict, s.Optima[0].Starts, s.Starts)
}
