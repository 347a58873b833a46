package resultdir

import (
	"edgewise/app/internal/result"
	"edgewise/engine"
)

// effectSummary is the part of summary.json that only a run with effects has.
type effectSummary struct {
	Effects     map[string]effect    `json:"effects,omitempty"`
	Variation   map[string]posterior `json:"variation,omitempty"`
	Reciprocity *posterior           `json:"reciprocity,omitempty"`
}

type posterior struct {
	Value    float64         `json:"value"`
	SD       float64         `json:"sd"`
	Interval result.Interval `json:"interval"`
}

type effect struct {
	posterior
	Above float64 `json:"probability_above_zero"`
	// Open names the ends of the interval that only the prior sets.
	Open      []string `json:"open,omitempty"`
	Reference string   `json:"reference,omitempty"`
	Missing   int      `json:"missing,omitempty"`
}

func posteriorOf(s engine.Summary) posterior { return posterior{s.Mean, s.SD, s.Interval} }

func summariseEffects(res *result.Result) (s effectSummary) {
	if res.Effects == nil {
		return s
	}
	s.Effects, s.Variation = map[string]effect{}, map[string]posterior{}
	for k, term := range res.Effects.Terms {
		e := effect{posterior: posteriorOf(term.Summary), Above: term.Above, Reference: res.EffectTerms[k].Reference, Missing: res.EffectTerms[k].Unknown}
		for i, end := range []string{"low", "high"} {
			if term.Open[i] {
				e.Open = append(e.Open, end)
			}
		}
		s.Effects[term.Name] = e
	}
	for _, share := range res.Shares() {
		s.Variation[share.Of] = posteriorOf(share.Summary)
	}
	if r := res.Effects.Reciprocity; r != nil {
		s.Reciprocity = new(posteriorOf(*r))
	}
	return s
}
