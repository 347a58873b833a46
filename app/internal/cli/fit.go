package cli

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/dataset"
	"edgewise/app/internal/export/resultdir"
	"edgewise/app/internal/host"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/project"
	"edgewise/app/internal/result"
	"edgewise/sdk"
)

func init() { commands = append(commands, fitCommand) }

type fitFlags struct {
	importFlags
	*modelFlags
	out        outFolder
	statistics []string
	all        bool
	mixing     []string
	traits     traitFlags
	samples    int
	bootstrap  int
	checkFit   bool
	allPairs   allPairsFlag
	split      splitFlags
}

func fitCommand() *cobra.Command {
	f := &fitFlags{modelFlags: newModelFlags()}
	cmd := &cobra.Command{
		Use:     "fit FILE... --out DIR",
		Short:   "Estimate the true network and the error rates",
		Example: "  edgewise-cli fit contacts.csv --nodes people.csv --check --out results",
		Args:    cobra.MinimumNArgs(1),
		RunE:    f.run,
	}
	cmd.Flags().SortFlags = false
	f.out.addTo(cmd, resultdir.Results, "`DIR` for the results")
	f.addChoice(cmd)
	cmd.Flags().Lookup("network").Usage += ". auto chooses it, and the data model unless that is named, by how well they predict"
	f.addSearch(cmd)
	cmd.Flags().StringSliceVar(&f.statistics, "statistics", nil, "`NAMES` of statistics to sample, or all that suit the data: "+strings.Join(statisticNames(), ", "))
	cmd.Flags().StringArrayVar(&f.mixing, "assortativity", nil, "node list's `COLUMN` by which to give the assortativity, and the ratio of ties within groups to ties between; can be repeated")
	f.traits.addTo(cmd)
	cmd.Flags().IntVar(&f.samples, "samples", analysis.DefaultSamples, "`NUMBER` of networks to draw for the statistics and traits")
	cmd.Flags().IntVar(&f.bootstrap, "bootstrap", 0, "get the intervals from this `NUMBER` of simulated studies, each fitted again; 200 is usual")
	cmd.Flags().BoolVar(&f.checkFit, "check", false, "check the fit by simulation, and find what to measure next, however large the data")
	f.allPairs.addTo(cmd)
	f.split.addTo(cmd)
	f.addTo(cmd)
	return cmd
}

func statisticNames() (names []string) {
	for _, s := range analysis.Statistics {
		names = append(names, s.Name)
	}
	return names
}

func (f *fitFlags) check() error {
	if f.all = slices.Contains(f.statistics, "all"); f.all {
		f.statistics = nil
	}
	for _, name := range f.statistics {
		if !slices.Contains(statisticNames(), name) {
			return usagef("there is no statistic %q; there are %s", name, strings.Join(statisticNames(), ", "))
		}
	}
	switch {
	case f.out.dir == "":
		return usagef("name a folder for the results with --out")
	case f.samples < 2 || f.samples > analysis.MaxSamples:
		return usagef("--samples must be from 2 to %d", analysis.MaxSamples)
	case f.bootstrap != 0 && (f.bootstrap < 2 || f.bootstrap > analysis.MaxReplicates):
		return usagef("--bootstrap must be 0, or from 2 to %d", analysis.MaxReplicates)
	}
	more, err := f.traits.statistics()
	f.statistics = append(f.statistics, more...)
	return err
}

// completeStatistics adds those that depend on the data, and refuses before the fit what cannot be answered after it.
func (f *fitFlags) completeStatistics(ds *dataset.Dataset) error {
	for _, s := range analysis.SuitableStatistics(ds) {
		if f.all {
			f.statistics = append(f.statistics, s.Name)
		}
	}
	for _, column := range f.mixing {
		if err := analysis.CheckAttribute(ds, column); err != nil {
			return err
		}
		f.statistics = append(f.statistics, result.ByAttribute(column))
	}
	return nil
}

func (f *fitFlags) run(cmd *cobra.Command, files []string) error {
	if err := cmp.Or(f.check(), f.checkSplit()); err != nil {
		return err
	}
	settings, err := f.modelFlags.resolve(cmd)
	if err != nil {
		return err
	}
	if err := f.out.checkFor(cmd, &f.importFlags, files); err != nil {
		return err
	}
	catalog := discover(cmd)
	defer catalog.Close()
	catalog.Prepare()
	settings = matchPartner(cmd, catalog, settings)
	models, err := namedModels(cmd, catalog, &settings)
	if err != nil {
		return err
	}
	if f.split.asked() {
		return f.runParts(cmd, files, catalog, settings, models)
	}
	imported, err := f.read(cmd, files, models...)
	if err != nil {
		return err
	}
	if err := cmp.Or(f.allPairs.check(imported.Dataset), checkColumns(imported, settings.Effects)); err != nil {
		return err
	}
	if err := cmp.Or(f.traits.check(imported.Dataset), f.completeStatistics(imported.Dataset)); err != nil {
		return err
	}
	res, err := f.analyse(cmd.Context(), newProgressBar(cmd), catalog, imported.Dataset, settings)
	if err != nil {
		return err
	}
	if settings.Network != result.Auto && res.Settings.Communities != settings.Communities {
		warn(cmd, "no groups were given, so communities were inferred. Say that this is right (--communities auto), or "+remedies[result.NeedsGroups])
	}
	if err := f.out.write(resultdir.Files(f.project(cmd, imported, res))); err != nil {
		return err
	}
	return printResult(cmd.OutOrStdout(), imported, res, f.out.dir)
}

// project prints a run's warnings, and keeps the run with its data and how they were read.
func (f *importFlags) project(cmd *cobra.Command, imported *importer.Outcome, res *result.Result) *project.Project {
	for _, warning := range res.Warnings {
		warn(cmd, warning.Message)
	}
	for _, problem := range imported.Report.Warnings {
		res.Warnings = append(res.Warnings, sdk.Warning{Code: "import", Message: problem.Error()})
	}
	if c := res.Trust.Comparison; c != nil {
		for i, l := range c.LeftOut {
			c.LeftOut[i].Remedy = remedies[l.Code]
		}
	}
	p := project.New(imported.Dataset, res)
	p.Import = &project.Import{Chosen: imported.Options, Used: imported.Options.Absolute(), Report: imported.Report}
	p.Source = f.originals()
	return p
}

func (f *fitFlags) analyse(ctx context.Context, bar *progressBar, catalog *host.Catalog, ds *dataset.Dataset, settings result.Settings) (res *result.Result, err error) {
	defer bar.clear()
	if settings.Network == result.Auto {
		res, err = analysis.Choose(ctx, catalog, ds, settings, bar.race)
	} else {
		res, err = analysis.Run(ctx, catalog, ds, settings, func(p analysis.Progress) {
			bar.show(p.Finished, p.Starts, "start %d of %d, iteration %d", p.Start+1, p.Starts, p.Iteration)
		})
	}
	if err != nil {
		return nil, err
	}
	return f.extend(ctx, bar, catalog, ds, res)
}

// extend adds to a run all that the flags ask for.
func (f *fitFlags) extend(ctx context.Context, bar *progressBar, catalog *host.Catalog, ds *dataset.Dataset, res *result.Result) (*result.Result, error) {
	res, err := f.allPairs.apply(ctx, catalog, ds, res)
	if err == nil && len(f.statistics) > 0 {
		res, err = analysis.AddStatistics(ctx, ds, res, f.statistics, f.samples, bar.count("network"))
	}
	if err == nil {
		res, err = f.traits.apply(ctx, bar, catalog, ds, res, f.samples)
	}
	if err == nil && f.bootstrap > 0 {
		res, err = analysis.Bootstrap(ctx, catalog, ds, res, f.bootstrap, bar.count("bootstrap: study"))
	}
	if err == nil && f.checkFit {
		res, err = analysis.CheckFit(ctx, catalog, ds, res, bar.count("check: study"))
	}
	return res, err
}
