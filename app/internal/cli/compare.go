package cli

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/export/resultdir"
	"edgewise/app/internal/result"
	"edgewise/app/internal/wording"
)

func init() { commands = append(commands, compareCommand) }

type compareFlags struct {
	importFlags
	*modelFlags
	out      outFolder
	allPairs allPairsFlag
}

func compareCommand() *cobra.Command {
	f := &compareFlags{modelFlags: newModelFlags()}
	cmd := &cobra.Command{
		Use:   "compare FILE... --out DIR",
		Short: "Rank every pair of models that suits the data",
		Long: "Fit every pair of models that suits the data, and rank them by how well they predict pairs of nodes that were held out. Clear losers are dropped early.\n" +
			"The folder gets comparison.csv, comparison.json, and the results of the winner in " + resultdir.BestFolder + ".",
		Example: "  edgewise-cli compare contacts.csv --nodes people.csv --groups department --out ranking",
		Args:    cobra.MinimumNArgs(1),
		RunE:    f.run,
	}
	cmd.Flags().SortFlags = false
	f.out.addTo(cmd, resultdir.Comparison, "`DIR` for the ranking")
	f.addSearch(cmd)
	f.allPairs.addTo(cmd)
	f.addTo(cmd)
	return cmd
}

func (f *compareFlags) run(cmd *cobra.Command, files []string) error {
	if f.out.dir == "" {
		return usagef("name a folder for the ranking with --out")
	}
	settings, err := f.modelFlags.resolve(cmd)
	if err != nil {
		return err
	}
	if err := f.out.checkFor(cmd, &f.importFlags, files); err != nil {
		return err
	}
	imported, err := f.read(cmd, files)
	if err != nil {
		return err
	}
	if err := cmp.Or(f.allPairs.check(imported.Dataset), checkColumns(imported, settings.Effects)); err != nil {
		return err
	}
	catalog := discover(cmd)
	defer catalog.Close()
	catalog.Prepare()
	bar := newProgressBar(cmd)
	best, err := analysis.Compare(cmd.Context(), catalog, imported.Dataset, settings, bar.race)
	if err == nil {
		best, err = f.allPairs.apply(cmd.Context(), catalog, imported.Dataset, best)
	}
	if bar.clear(); err != nil {
		return err
	}
	if err := f.out.write(resultdir.ComparisonFiles(f.project(cmd, imported, best))); err != nil {
		return err
	}
	if caution := wording.WinnersMisfit(imported.Dataset, best, resultdir.ModelNames); caution != "" {
		warn(cmd, caution)
	}
	return printComparison(cmd.OutOrStdout(), imported.Dataset.Name+": "+imported.Report.Summary, best, f.out.dir)
}

// race shows how far a comparison has come.
func (b *progressBar) race(p analysis.CompareProgress) {
	b.show(int(1000*p.Done), 1000, "%d of %d pairs of models left: %s × %s", p.Left, p.Pairs, p.Network.Name, p.Data.Name)
}

func printComparison(w io.Writer, about string, best *result.Result, dir string) error {
	c := best.Trust.Comparison
	lines := []string{about, "", "\tnetwork\tdata\theld-out\tbehind the best\tBIC\tties\t"}
	for rank, r := range c.Ranking {
		lines = append(lines, fmt.Sprintf("%d\t%s\t%s\t%.1f ± %.1f\t%.1f ± %.1f\t%s\t%.0f%s\t%s",
			rank+1, r.Network, r.Data, r.HeldOut, r.HeldOutSE, r.Behind, r.BehindSE, wording.BIC(r), r.Ties, map[bool]string{true: "*"}[r.Graded], wording.Standing(c, rank)))
	}
	lines = slices.Concat(lines, wording.GradedTies(c), []string{"", wording.ComparisonVerdict(c, resultdir.ModelNames)}, wording.Disagreements(best), []string{""})
	var left []string
	for _, l := range c.LeftOut {
		left = append(left, strings.Trim(l.Network+" × "+l.Data, " ×"))
	}
	if len(left) > 0 {
		lines = append(lines, "Not ranked, for the reasons in comparison.json: "+strings.Join(left, ", "))
	}
	return printAligned(w, append(lines, fmt.Sprintf("The ranking is in %s, and the winner's results are in %s", dir, filepath.Join(dir, resultdir.BestFolder))))
}
