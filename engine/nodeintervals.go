package engine

import (
	"slices"

	"edgewise/engine/internal/curvature"
	"edgewise/engine/internal/em"
	"edgewise/engine/internal/interval"
	"edgewise/engine/internal/latent"
	"edgewise/sdk"

	"gonum.org/v1/gonum/stat"
)

// takeNodeIntervals gives a model's per-node parameters the ends that it has derived for them, and returns its other findings.
func (result *Result) takeNodeIntervals(model int, found []sdk.Estimate) []sdk.Estimate {
	for at := range result.Estimates {
		e := &result.Estimates[at]
		end := func(suffix string) int {
			return slices.IndexFunc(found, func(f sdk.Estimate) bool { return f.Index == sdk.PerNode && f.Name == e.Name+suffix })
		}
		low, high := end("_low"), end("_high")
		if e.Model != kinds[model] || e.Index != sdk.PerNode || low < 0 || high < 0 {
			continue
		}
		for node, value := range e.Values {
			if e.Fixed == nil || !e.Fixed[node] {
				e.setInterval(node, interval.Holding([2]float64{found[low].Values[node], found[high].Values[node]}, value))
			}
		}
		found = slices.Delete(found, max(low, high), max(low, high)+1)
		found = slices.Delete(found, min(low, high), min(low, high)+1)
	}
	return found
}

// eachNodeValue visits the values of the models' own per-node parameters.
func (result *Result) eachNodeValue(s *em.Study, visit func(curvature.Value, *Estimate)) {
	for m, layout := range s.Layouts {
		for p, parameter := range layout.Parameters {
			at := result.find(m, parameter.Name, s.Data.Nodes)
			for node := 0; parameter.Index == sdk.PerNode && at >= 0 && node < s.Data.Nodes; node++ {
				visit(curvature.Value{Model: m, Parameter: p, Index: node}, &result.Estimates[at])
			}
		}
	}
}

// widenNodeIntervals adds a standard error to each interval that a model gave with
// the other parameters held. If those are not settled, the intervals go.
func (result *Result) widenNodeIntervals(s *em.Study, se func(curvature.Value) float64) {
	result.eachNodeValue(s, func(v curvature.Value, e *Estimate) {
		if result.Stop != Converged || len(result.Undetermined) > 0 {
			e.Intervals = nil
		} else if e.Intervals != nil {
			ends := &e.Intervals[v.Index]
			*ends = interval.Widen(e.Domain, e.Values[v.Index], *ends, se(v))
		}
	})
}

// setNodeIntervals gives per-node values beside a predictor the intervals of their draws or, if they were fitted, widens their models' own.
func (result *Result) setNodeIntervals(s *em.Study, sampled *em.Sampled) {
	column := make([]float64, len(sampled.Thetas))
	drawsOf := func(v curvature.Value) []float64 {
		for i, theta := range sampled.Thetas {
			column[i] = *v.In(theta)
		}
		return column
	}
	if !sampled.Integrated {
		result.widenNodeIntervals(s, func(v curvature.Value) float64 { return stat.StdDev(drawsOf(v), nil) })
		return
	}
	result.eachNodeValue(s, func(v curvature.Value, e *Estimate) {
		if e.Fixed == nil {
			e.setInterval(v.Index, latent.Summarise(drawsOf(v)).Interval)
		}
	})
}
