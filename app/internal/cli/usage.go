package cli

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// Cobra keeps its templates' functions in one map, so this is added once.
func init() { cobra.AddTemplateFunc("flagsByTopic", flagsByTopic) }

// listImportFlagsApart has a command's help give the many flags for reading data
// under a heading of their own, after those that most users need.
func listImportFlagsApart(root *cobra.Command) {
	root.SetUsageTemplate(strings.Replace(root.UsageTemplate(), ".LocalFlags.FlagUsages", "flagsByTopic .LocalFlags", 1))
}

func flagsByTopic(all *pflag.FlagSet) string {
	const width = 120
	reader := &cobra.Command{}
	new(importFlags).addTo(reader)
	own, reading := &pflag.FlagSet{}, &pflag.FlagSet{}
	all.VisitAll(func(flag *pflag.Flag) {
		if all.Lookup("shape") != nil && reader.Flags().Lookup(flag.Name) != nil {
			reading.AddFlag(flag)
		} else {
			own.AddFlag(flag)
		}
	})
	if !reading.HasFlags() {
		return own.FlagUsagesWrapped(width)
	}
	return own.FlagUsagesWrapped(width) + "\nFlags for reading the data, each of which overrides a guess:\n" + reading.FlagUsagesWrapped(width)
}
