package cli

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/dataset"
	"edgewise/app/internal/export/resultdir"
	"edgewise/app/internal/host"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/project"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/app/internal/safefile"
	"edgewise/app/internal/wording"
	"edgewise/sdk"
)

// splitFlags ask for a study's parts to be fitted and compared.
type splitFlags struct{ analysis.Split }

func (s *splitFlags) addTo(cmd *cobra.Command) {
	cmd.Flags().StringVar(&s.By, "by", "", "fit and compare the parts that a `COLUMN` of the data or of the node list makes; sheet makes one of each file or sheet")
	cmd.Flags().StringVar(&s.Period, "period", "", "fit and compare periods of this `LENGTH`, such as 7d")
	cmd.Flags().BoolVar(&s.Share, "share-rates", false, "the parts have the same error rates")
}

func (s *splitFlags) asked() bool { return s.By+s.Period != "" }

func (f *fitFlags) checkSplit() error {
	switch s := f.split; {
	case s.By != "" && s.Period != "":
		return usagef("choose one of --by and --period")
	case s.Share && !s.asked():
		return usagef("--share-rates needs --by or --period")
	case s.Share && (f.bootstrap > 0 || f.settings.Priors == result.Flat):
		return usagef("--share-rates takes its intervals from the posterior, so it goes with neither --bootstrap nor --priors flat")
	case s.asked():
		f.out.kind = resultdir.Parts(nil)
	}
	return nil
}

// readWhole reads the study that is to be split. The rows of different parts need not agree, nor add up to no more than the trials.
func readWhole(ctx context.Context, o importer.Options) (*importer.Outcome, error) {
	whole, err := importer.Read(ctx, o)
	for _, o.Repeats = range []importer.Repeats{importer.Pool, importer.Largest} {
		if err == nil {
			break
		}
		if again, failure := importer.Read(ctx, o); failure == nil {
			whole, err = again, nil
		}
	}
	if err != nil {
		return nil, err
	}
	return whole, whole.Missed(0)
}

func (f *fitFlags) runParts(cmd *cobra.Command, files []string, catalog *host.Catalog, settings result.Settings, models []sdk.Description) error {
	ctx, bar := cmd.Context(), newProgressBar(cmd)
	defer bar.clear()
	options, err := f.importFlags.resolve(cmd, files)
	if err != nil {
		return err
	}
	options = analysis.Reading(options, models...)
	whole, err := readWhole(ctx, options)
	var parts *result.Parts
	var outcomes []*importer.Outcome
	if err == nil {
		parts, outcomes, err = f.split.Read(ctx, options, whole.Options, bar.count("reading part"))
	}
	if problem, ok := errors.AsType[importer.Problem](err); ok && problem.Usage {
		return usageError{err}
	} else if err != nil {
		return err
	}
	f.out.kind = resultdir.Parts(parts)
	if err := cmp.Or(f.out.check(), checkColumns(whole, settings.Effects), f.traits.check(whole.Dataset), f.completeStatistics(whole.Dataset)); err != nil {
		return err
	}
	job := analysis.PartsJob{
		Catalog: catalog, Settings: settings,
		Progress: func(done float64, what string) { bar.show(int(100*done), 100, "%s", prose.OneLine(what)) },
		Then: func(ctx context.Context, ds *dataset.Dataset, res *result.Result) (*result.Result, error) {
			if err := f.allPairs.check(ds); err != nil {
				return nil, err
			}
			return f.extend(ctx, bar, catalog, ds, res)
		},
	}
	if err := job.Run(ctx, parts); err != nil {
		return err
	}
	p := project.New(whole.Dataset)
	p.Import = &project.Import{Chosen: options, Used: whole.Options.Absolute(), Report: whole.Report}
	p.Parts, p.Source, p.Next = project.NewParts(parts, p.Import, outcomes), importer.Keep(whole.Options), settings
	bar.clear()
	for _, message := range append(wording.PartWarnings(parts), wording.PartCautions(parts, false)...) {
		warn(cmd, prose.OneLine(message))
	}
	earlier := resultdir.ListedParts(f.out.dir)
	if err := f.out.write(resultdir.PartsFiles(p)); err != nil {
		return err
	}
	current := resultdir.ListedParts(f.out.dir)
	for _, folder := range earlier { // One may be current in another letter case.
		if safefile.Spare(folder, current) == nil && resultdir.Results.Remove(folder, f.out.inputs) != nil {
			warn(cmd, folder+" is from an earlier split, and is no part of this one. It stays, since it holds an input or your own changes, or is in use.")
		}
	}
	return printAligned(cmd.OutOrStdout(), slices.Concat(editLines(whole.Dataset), partLines(whole.Dataset.Name, parts), []string{"The results are in " + f.out.dir}))
}

// partLines gives the gist of a comparison.
func partLines(name string, p *result.Parts) []string {
	lines := []string{name + ", split " + wording.Split(p) + ": " + p.Settings.Network + " × " + p.Settings.Data, wording.Choice(p.Choice, resultdir.ModelNames), prose.OneLine(wording.PartsVerdict(p))}
	lines = slices.DeleteFunc(lines, func(line string) bool { return line == "" })
	for _, t := range wording.PartTables(p) {
		lines = append(lines, "")
		for _, row := range append([][]string{t.Header}, t.Rows...) {
			lines = append(lines, prose.OneLine(row[0])+"\t"+strings.Join(row[1:], "\t"))
		}
	}
	return slices.Concat(lines, []string{""}, wording.PartNotes(p), []string{prose.OneLine(wording.Similarity(p).Verdict), ""})
}
