package resultdir

import (
	"edgewise/app/internal/result"
	"edgewise/app/internal/wording"
)

// traitSummary is a slope, or a level's difference from the reference.
type traitSummary struct {
	Value     float64         `json:"value"`
	Interval  result.Interval `json:"interval"`
	P         float64         `json:"p"`
	Level     string          `json:"level,omitempty"`
	Reference string          `json:"reference,omitempty"`
	Nodes     int             `json:"nodes"`
	LeftOut   int             `json:"left_out"`
	Samples   int             `json:"samples"`
	Thinned   bool            `json:"thinned"`
	Sentence  string          `json:"sentence"`
	Cautions  []string        `json:"cautions,omitempty"`
}

func summariseTraits(res *result.Result) map[string]traitSummary {
	all := map[string]traitSummary{}
	for _, t := range res.Traits {
		for _, e := range t.Effects {
			s := traitSummary{
				Value: e.Value, Interval: e.Interval, P: e.P, Level: e.Level, Nodes: t.Nodes, LeftOut: len(t.X) - t.Nodes, Samples: t.Samples,
				Thinned: t.Thinned(), Sentence: wording.TraitSentence(&t), Cautions: wording.TraitCautions(&t),
			}
			if len(t.Levels) > 0 {
				s.Reference = t.Levels[0].Name
			}
			all[e.Name] = s
		}
	}
	return all
}
