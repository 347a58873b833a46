package wording

import (
	"testing"

	"edgewise/app/internal/result"
	"edgewise/engine"
)

func TestATraitReadsAsASentence(t *testing.T) {
	effect := func(level string, value, p float64) result.TraitEffect {
		return result.TraitEffect{Level: level, Contrast: engine.Contrast{Value: value, Interval: [2]float64{value - 1.5, value + 1.5}, P: p}}
	}
	two, three := []result.TraitLevel{{Name: "0"}, {Name: "1"}}, []result.TraitLevel{{Name: "a"}, {Name: "b"}, {Name: "c"}}
	for want, trait := range map[string]result.Trait{
		"Degree falls by 2.0 (0.5–3.5) for each unit of class.":                                                          {Effects: []result.TraitEffect{effect("", -2, 0.01)}},
		"Degree is lower by 2.0 (0.5–3.5) where class is 1 than where class is 0.":                                       {Levels: two, Effects: []result.TraitEffect{effect("1", -2, 0.01)}},
		"Degree shows no clear difference by class: its mean for class 1, minus that for class 0, is 1.0 (−0.5 to 2.5).": {Levels: two, Effects: []result.TraitEffect{effect("1", 1, 0.2)}},
		"Compared with a, degree is higher by 3.0 (1.5–4.5) where class is c.":                                           {Levels: three, Effects: []result.TraitEffect{effect("b", 1.6, 0.07), effect("c", 3, 0.001)}},
	} {
		if trait.Statistic.Title, trait.Column = "Degree", "class"; TraitSentence(&trait) != want {
			t.Errorf("got  %s\nwant %s", TraitSentence(&trait), want)
		}
	}
}
