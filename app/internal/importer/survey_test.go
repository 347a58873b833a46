package importer

import (
	"fmt"
	"testing"
)

func TestGuessingThatEveryoneAnsweredWarnsIfManyHaveNoRow(t *testing.T) {
	// Each respondent names the next person, or else an outsider.
	survey := func(respondents, outsiders int) string {
		text := "ego,alter¶P1,P0¶"
		for i := range respondents {
			text += fmt.Sprintf("P%d,P%d¶", i, (i+1)%respondents)
		}
		for i := range outsiders {
			text += fmt.Sprintf("P%d,Q%d¶", i%respondents, i)
		}
		return text
	}
	runSamples(t, []sample{
		{name: "many", text: survey(12, 12), warns: "12 nodes without a row&named nobody&--respondents with-row"},
		{name: "a small share", text: survey(100, 12)},
		{name: "told so", text: survey(12, 12), options: Options{Respondents: Everyone}},
		{name: "directed", text: survey(12, 12), options: Options{Direction: Directed}},
	})
}
