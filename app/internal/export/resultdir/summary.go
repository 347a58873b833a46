package resultdir

import (
	"encoding/json"
	"io"
	"math"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/result"
	"edgewise/app/internal/wording"
	"edgewise/sdk"
)

// summary is summary.json. Keys may be added, but none may change or go.
type summary struct {
	Format          int                     `json:"format"`
	Nodes           int                     `json:"nodes"`
	Directed        bool                    `json:"directed"`
	SelfPairs       bool                    `json:"self_pairs,omitempty"`
	UndirectedModes []string                `json:"undirected_modes,omitempty"`
	PairsSeen       int                     `json:"pairs_seen"`
	Edits           []edit                  `json:"edits,omitempty"`
	Models          map[sdk.Kind]model      `json:"models"`
	Settings        result.Settings         `json:"settings"`
	Converged       bool                    `json:"converged"`
	Stop            string                  `json:"stop"`
	Iterations      int                     `json:"iterations"`
	Starts          int                     `json:"starts"`
	StartsAgreed    int                     `json:"starts_agreed"`
	Optima          []result.Optimum        `json:"optima"`
	LogLikelihood   float64                 `json:"log_likelihood"`
	Draws           int                     `json:"draws,omitempty"`
	Graded          *graded                 `json:"graded,omitempty"`
	Tie             sdk.TieWords            `json:"tie,omitzero"`
	Parameters      map[string]parameter    `json:"parameters"`
	Metrics         map[string]metric       `json:"metrics"`
	Traits          map[string]traitSummary `json:"traits,omitempty"`
	Warnings        []sdk.Warning           `json:"warnings"`
	effectSummary
	trustSummary
}

// graded says what the strengths of a graded result are, and what it counts as a tie.
type graded struct {
	Unit      string  `json:"unit"`
	Threshold float64 `json:"threshold"`
	AtMean    bool    `json:"threshold_is_mean"`
	Meaning   string  `json:"meaning"`
}

type edit struct {
	dataset.Step
	Sentence string `json:"sentence"`
}

type model struct {
	Name    string `json:"name"`
	Version string `json:"version"`
}

type parameter struct {
	Value        float64              `json:"value"`
	Interval     *result.Interval     `json:"interval,omitempty"`
	Fixed        bool                 `json:"fixed,omitempty"`
	Derived      bool                 `json:"derived,omitempty"`
	Disagreement wording.Disagreement `json:"disagreement,omitzero"`
}

type metric struct {
	Mean         float64              `json:"mean"`
	SD           float64              `json:"sd"`
	Interval     *result.Interval     `json:"interval,omitempty"`
	Samples      int                  `json:"samples,omitempty"`
	Disagreement wording.Disagreement `json:"disagreement,omitzero"`
	Range        *result.Interval     `json:"range,omitempty"`
	Observed     *float64             `json:"observed,omitempty"`
	Null         *null                `json:"null,omitempty"`
	Curve        []atEffort           `json:"curve,omitempty"`
}

// null is what chance makes of a statistic of the raw data.
type null struct {
	Model      string           `json:"model"`
	Mean       float64          `json:"mean"`
	SD         float64          `json:"sd"`
	Interval   result.Interval  `json:"interval"`
	P          float64          `json:"p"`
	OfEstimate *result.Interval `json:"of_estimate,omitempty"`
}

type atEffort struct {
	Effort   float64         `json:"effort"`
	Mean     float64         `json:"mean"`
	Interval result.Interval `json:"interval"`
}

func summariseMetric(res *result.Result, m result.Metric) metric {
	s := metric{Mean: m.Mean, SD: m.SD, Interval: m.Interval, Samples: m.Samples, Disagreement: wording.OnMetric(res, m), Range: m.Range, Observed: m.Observed}
	if n := m.Null; n.Model != "" {
		s.Null = &null{n.Model, n.Mean[0], n.SD[0], result.Interval{n.Low[0], n.High[0]}, n.P, n.OfEstimate}
	}
	for _, point := range m.Curve {
		s.Curve = append(s.Curve, atEffort(point))
	}
	return s
}

// WriteSummary writes summary.json. A value that is not defined is left out.
func WriteSummary(w io.Writer, ds *dataset.Dataset, res *result.Result) error {
	s := summary{
		Format: 1, Nodes: len(ds.Nodes), Directed: ds.Data.Directed, SelfPairs: ds.Data.SelfPairs, UndirectedModes: ds.UndirectedModes(), PairsSeen: ds.PairsSeen(), Settings: res.Settings,
		Models:    map[sdk.Kind]model{sdk.NetworkModel: {res.Network.Name, res.Network.Version}, sdk.DataModel: {res.Data.Name, res.Data.Version}},
		Converged: res.Converged(), Stop: string(res.Stop), Iterations: res.Iterations,
		Starts: len(res.Traces), Optima: res.OptimaByDegree(ds.Data.Shape), LogLikelihood: res.LogLikelihood,
		Parameters: map[string]parameter{}, Metrics: map[string]metric{}, Traits: summariseTraits(res), Tie: res.OwnTie(),
		Warnings: append([]sdk.Warning{}, res.Warnings...), effectSummary: summariseEffects(res), trustSummary: summariseTrust(ds, res),
	}
	if s.Draws = len(res.Draws); res.Network.Graded {
		g := res.Grading
		s.Graded = &graded{map[bool]string{false: "share-of-trials", true: "count-per-effort"}[g.Unbounded], g.TieAbove, g.AtMean, wording.TieMeaning(res)}
	}
	for _, step := range ds.Edits {
		s.Edits = append(s.Edits, edit{step, step.String()})
	}
	if len(s.Optima) > 0 {
		s.StartsAgreed = s.Optima[0].Starts
	}
	for _, q := range res.Parameters() {
		for i, value := range q.Values {
			p := parameter{Value: value, Fixed: q.Fixed != nil && q.Fixed[i], Derived: q.Derived, Disagreement: wording.OnParameter(res, q, i, wording.Usual(sdk.Real))}
			if ends, ok := q.Interval(i); ok {
				p.Interval = &ends
			}
			if !math.IsNaN(value) {
				s.Parameters[q.Key(i)] = p
			}
		}
	}
	for _, m := range res.Metrics {
		s.Metrics[m.Name] = summariseMetric(res, m)
	}
	return writeJSON(w, s)
}

func writeJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}
