package cli

import (
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/dataset"
	"edgewise/app/internal/host"
	"edgewise/app/internal/result"
	"edgewise/app/internal/wording"
)

// traitFlags holds each --trait, as STATISTIC~COLUMN.
type traitFlags []string

func (f *traitFlags) addTo(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar((*[]string)(f), "trait", nil,
		"`STATISTIC~COLUMN`: whether a statistic of the nodes, such as strength, degree or betweenness, differs with a column of the node list; may be repeated")
}

func (f traitFlags) each(do func(statistic, column string) error) error {
	for _, trait := range f {
		statistic, column, _ := strings.Cut(trait, "~")
		if statistic, column = strings.TrimSpace(statistic), strings.TrimSpace(column); statistic == "" || column == "" {
			return usagef("--trait needs a statistic and a column, as in \"strength~sex\", not %q", trait)
		}
		if err := do(statistic, column); err != nil {
			return err
		}
	}
	return nil
}

// check refuses, before the fit, what cannot be answered after it.
func (f traitFlags) check(ds *dataset.Dataset) error {
	return f.each(func(statistic, column string) error { return analysis.CheckTrait(ds, statistic, column) })
}

// statistics returns those of the traits that nodes.csv does not have unless they are asked for.
func (f traitFlags) statistics() (names []string, err error) {
	err = f.each(func(statistic, _ string) error {
		if name := strings.TrimPrefix(strings.ToLower(statistic), "in_"); slices.Contains(statisticNames(), name) {
			names = append(names, name)
		}
		return nil
	})
	return names, err
}

func (f traitFlags) apply(ctx context.Context, bar *progressBar, catalog *host.Catalog, ds *dataset.Dataset, res *result.Result, samples int) (*result.Result, error) {
	err := f.each(func(statistic, column string) (err error) {
		res, err = analysis.AddTrait(ctx, catalog, ds, res, statistic, column, samples, bar.count(statistic+"~"+column+": network"))
		return err
	})
	return res, err
}

// traitLines answers each trait's question, with its cautions below.
func traitLines(res *result.Result) (lines []string) {
	for _, t := range res.Traits {
		lines = append(lines, wording.TraitSentence(&t))
		for _, caution := range wording.TraitCautions(&t) {
			lines = append(lines, "  "+caution)
		}
	}
	if lines != nil {
		lines = append(lines, "")
	}
	return lines
}
