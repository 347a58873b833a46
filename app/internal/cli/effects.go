package cli

import (
	"fmt"
	"slices"
	"strings"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/importer"
	"edgewise/sdk"
)

// checkColumns refuses an effect whose column needs a flag of the import: one
// of a node list without a header, or one that was read as a part of the measurements.
func checkColumns(imported *importer.Outcome, terms []string) error {
	for _, term := range terms {
		err, o := analysis.CheckEffects(imported.Dataset, []string{term}), imported.Options
		if form, _ := analysis.ParseTerm(term); err != nil && form != sdk.OfPair && o.NodeHeader == importer.NoHeader && o.AttributeNames == nil {
			return fmt.Errorf("%w. The node list has no header, so you may name its columns (--attribute-name NAME)", err)
		}
		at := slices.IndexFunc(imported.Preview.Columns, func(name string) bool { return strings.EqualFold(name, term) })
		if at < 0 || err == nil {
			continue
		}
		switch role := o.Columns[at]; role {
		case importer.Count, importer.Trials, importer.Mode, importer.Category, importer.Occasion, importer.Time:
			return fmt.Errorf("the effect %s cannot be estimated: that column was read as the %s; if it is a value for each pair instead, say so (--ignore %q)", term, role, term)
		}
	}
	return nil
}
