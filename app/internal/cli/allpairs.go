package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/dataset"
	"edgewise/app/internal/host"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
)

// allPairsFlag asks for every pair in the table of ties.
type allPairsFlag bool

func (f *allPairsFlag) addTo(cmd *cobra.Command) {
	cmd.Flags().BoolVar((*bool)(f), "all-pairs", false, "list every pair in edges.csv, however improbable; for up to "+prose.Count(analysis.MaxAllPairs)+" pairs")
}

// check refuses, before any fit, data with too many pairs.
func (f allPairsFlag) check(ds *dataset.Dataset) error {
	if err := analysis.CheckAllPairs(ds); err != nil && f {
		return fmt.Errorf("%w; leave out --all-pairs to list those that were seen or are probable", err)
	}
	return nil
}

func (f allPairsFlag) apply(ctx context.Context, catalog *host.Catalog, ds *dataset.Dataset, res *result.Result) (*result.Result, error) {
	if !f {
		return res, nil
	}
	return analysis.ListAllPairs(ctx, catalog, ds, res)
}
