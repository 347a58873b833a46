package cli

import (
	"fmt"
	"slices"
	"strings"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/importer"
)

// checkSpare refuses the effect of a column of the data that was read as a part of the measurements.
func checkSpare(imported *importer.Outcome, terms []string) error {
	for _, term := range terms {
		at := slices.IndexFunc(imported.Preview.Columns, func(name string) bool { return strings.EqualFold(name, term) })
		if at < 0 || analysis.CheckEffects(imported.Dataset, []string{term}) == nil {
			continue
		}
		switch role := imported.Options.Columns[at]; role {
		case importer.Count, importer.Trials, importer.Mode, importer.Category, importer.Occasion, importer.Time:
			return fmt.Errorf("the effect %s cannot be estimated: that column was read as the %s; if it is a value for each pair instead, say so (--ignore %q)", term, role, term)
		}
	}
	return nil
}
