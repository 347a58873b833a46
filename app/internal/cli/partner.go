package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"edgewise/app/internal/host"
	"edgewise/app/internal/result"
	"edgewise/sdk"
)

// matchPartner replaces the default partner of the one model that was named, where one of
// the two has strengths and the other cannot go with that. It takes the first model that can,
// and that asks nothing of the data.
func matchPartner(cmd *cobra.Command, catalog *host.Catalog, s result.Settings) result.Settings {
	named, open := sdk.NetworkModel, sdk.DataModel
	if cmd.Flags().Changed(string(open)) {
		named, open = open, named
	}
	model, err := catalog.Find(named, *s.Model(named))
	if err != nil || s.Network == result.Auto || cmd.Flags().Changed(string(open)) || !model.Needs.Graded && (named == sdk.DataModel || !model.Graded) {
		return s
	}
	for _, d := range catalog.Models() {
		if needs := d.Needs; d.Kind == open && d.Graded && !needs.Reports && !needs.Categories && !needs.TwoMode && !needs.Trials && !needs.Groups {
			warn(cmd, fmt.Sprintf("%s does not go with the default %s model, so %s is used. Say that this is right (--%[2]s %[3]s), or name another", model.Name, open, d.Name))
			*s.Model(open) = d.Name
			break
		}
	}
	return s
}
