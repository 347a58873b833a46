package engine

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"edgewise/engine/internal/curvature"
	"edgewise/sdk"

	"gonum.org/v1/gonum/stat"
)

// addWarnings puts the engine's warnings before the models' own.
func (result *Result) addWarnings(d *sdk.Data, l estimands, report *curvature.Report) {
	models := result.Warnings
	result.Warnings = nil
	if len(result.Undetermined) > 0 {
		result.warnOfRidge(d, report.Derived[len(report.Derived)-1].Undetermined)
	}
	result.warnOfStop()
	// On a ridge, or short of the top, starts end apart and estimates anywhere.
	if len(result.Warnings) == 0 {
		result.warnOfStarts()
		result.warnOfBoundary(l, report)
		result.warnOfNodeBoundaries()
	}
	result.warnOfDirection(d)
	result.Warnings = append(result.Warnings, models...)
}

func (result *Result) warnOfDirection(d *sdk.Data) {
	sees := func(t sdk.Tally) bool { return t.Seen > 0 && d.SeesDirection(t.Mode) }
	if len(d.UndirectedModes) > 0 && !slices.ContainsFunc(d.Records, func(r sdk.Record) bool { return slices.ContainsFunc(r, sees) }) {
		result.warn("no-direction", "No mode that sees direction saw anything, so the data cannot settle which way a tie points, nor how many are returned. "+
			"Rely only on whether a pair has a tie in either direction. Add evidence that sees direction, or read the network as undirected.")
	}
}

func (result *Result) warn(code, format string, args ...any) {
	result.Warnings = append(result.Warnings, sdk.Warning{Code: code, Message: fmt.Sprintf(format, args...)})
}

// list joins the first few of some names.
func list(names []string) string {
	const most = 6
	last := len(names) - 1
	switch {
	case last == 0:
		return names[0]
	case last >= most:
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most-1], ", "), len(names)-most+1)
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}

func (result *Result) warnOfRidge(d *sdk.Data, tiesToo bool) {
	most := 0.0
	for _, record := range d.Records {
		_, trials := record.Total()
		most = max(most, trials)
	}
	effect := "so do not report them"
	if tiesToo {
		effect = "and give other ties, so this result is only one of many"
	}
	const fix = "fix a rate at a value that you know from elsewhere"
	remedy := "Measure the pairs more often, choose models with fewer parameters, or " + fix
	switch {
	case d.Unbounded:
	case most == 1:
		remedy = "Each pair was measured only once, and a tie that was missed looks like no tie. Use at least three trials or modes, or fix the rates at values that you know from elsewhere"
	case most == 2:
		remedy = "Two measurements of a pair are too few. Use at least three trials or modes, choose a network model with more structure (degrees or groups), or " + fix
	}
	result.warn("not-identifiable", "The data cannot settle %s: very different values fit equally well, %s. %s.", list(result.Undetermined), effect, remedy)
}

func (result *Result) warnOfStop() {
	switch result.Stop {
	case Limit:
		result.warn("not-converged", "The estimates were still moving when the limit of %d iterations was reached. Raise the limit, and run again.", result.Iterations)
	case ObjectiveFell:
		result.warn("objective-fell", "The fit got worse in iteration %d, which a correct model never allows, so it was stopped there. Do not rely on this result; tell the model's author.", result.Iterations)
	}
}

// warnOfStarts speaks of another optimum only if it gives another network, and
// either fits about as well, or most starts missed the best, so that all may
// have missed a better one.
func (result *Result) warnOfStarts() {
	best, starts := result.Optima[0], len(result.Traces)
	rare := best.Starts == 1 || 2*best.Starts <= starts
	for _, other := range result.Optima[1:] {
		gap, differs := best.Objective-other.Objective, (math.Abs(other.Ties-best.Ties)-1)/best.Ties
		if gap >= 0 && (gap < 3 && differs > 0.03 || rare && differs > 0.05) {
			quality := "nearly as well"
			if gap >= 3 {
				quality = "less well"
			}
			remedy := "Rely only on what such fits share, or choose a simpler model."
			if rare {
				remedy = "A better fit may exist: run again with more restarts."
			}
			result.warn("starts-disagree", "%d of %d starts reached the best fit, which has about %.0f ties. Another, which explains the data %s, has about %.0f. %s",
				best.Starts, starts, best.Ties, quality, other.Ties, remedy)
			return
		}
	}
}

func (result *Result) warnOfBoundary(l estimands, report *curvature.Report) {
	var ends []string
	for i, estimate := range report.Globals {
		if s := l.positions[i]; estimate.Boundary && s.estimate >= 0 {
			ends = append(ends, fmt.Sprintf("%s at %.0f", result.Estimates[s.estimate].Key(s.index), estimate.Value))
		}
	}
	if len(ends) > 0 {
		result.warn("boundary", "The fit puts %s, the very end of what is possible. The true value may well lie a little inside, "+
			"and probabilities that rest on it are too sure. Report its interval, or fix it at a value that you know from elsewhere.", list(ends))
	}
}

// warnOfNodeBoundaries speaks of per-node parameters of which many are at an end.
func (result *Result) warnOfNodeBoundaries() {
	const many, near = 0.2, 1e-5
	var shares []string
	for _, e := range result.Estimates {
		if e.Index != sdk.PerNode || e.Derived || e.Domain == sdk.Real || slices.Contains(e.Fixed, true) {
			continue
		}
		mean, atEnd := stat.Mean(e.Values, nil), 0.0
		for _, x := range e.Values {
			if x <= near*mean || e.Domain == sdk.Probability && 1-x <= near*(1-mean) {
				atEnd++
			}
		}
		if share := atEnd / float64(len(e.Values)); share > many {
			shares = append(shares, fmt.Sprintf("%s for %.0f%% of the nodes", e.Name, 100*share))
		}
	}
	if len(shares) > 0 {
		result.warn("boundary", "The fit puts %s at the very end of what is possible. Each node has too few measurements for a value of its own, "+
			"so the probabilities are too sure. Use pooled priors.", list(shares))
	}
}
