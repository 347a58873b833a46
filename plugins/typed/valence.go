package typed

import (
	"fmt"
	"slices"
	"strings"

	"edgewise/sdk"
)

// valences returns −1 for each category that signals a negative tie, and 1 for
// the others. chosen is a list with commas; if it is empty the names decide.
func valences(categories []string, chosen string) ([]float64, error) {
	valence := slices.Repeat([]float64{1}, len(categories))
	if strings.TrimSpace(chosen) == "" {
		for c, name := range categories {
			if sdk.NegativeAnswer(name) {
				valence[c] = -1
			}
		}
	} else {
		for name := range strings.SplitSeq(chosen, ",") {
			c := slices.Index(categories, strings.TrimSpace(name))
			if c < 0 {
				return nil, fmt.Errorf("the option negative names %q, but the answers are %s", name, strings.Join(categories, ", "))
			}
			valence[c] = -1
		}
	}
	return valence, nil
}
