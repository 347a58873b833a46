package cli

import (
	"fmt"
	"io"
	"math"
	"strings"
	"text/tabwriter"

	"edgewise/app/internal/importer"
	"edgewise/app/internal/result"
)

// printResult gives the gist of a run. The folder has the rest.
func printResult(w io.Writer, imported *importer.Outcome, res *result.Result, dir string) error {
	const mostValues = 24
	ending := map[string]string{"converged": "converged after", "limit": "did not converge in", "objective-fell": "failed after"}[res.Search.Stop]
	lines := []string{
		imported.Dataset.Name + ": " + imported.Report.Summary,
		fmt.Sprintf("%s × %s %s %d iterations; %d of %d starts agree; log-likelihood %.3f\n",
			res.Network.Name, res.Data.Name, ending, res.Search.Iterations, res.Search.Optima[0].Starts, res.Search.Starts, res.LogLikelihood),
	}
	for _, m := range res.Metrics {
		lines = append(lines, fmt.Sprintf("%s\t%s\t%.6g ± %.2g", m.Title, m.Name, m.Mean, m.SD))
	}
	for _, q := range res.Parameters {
		if len(q.Values) > mostValues {
			lines = append(lines, fmt.Sprintf("%s\t%s\t%d values in summary.json", q.Title, q.Name, len(q.Values)))
			continue
		}
		for i, value := range q.Values {
			if !math.IsNaN(value) {
				lines = append(lines, fmt.Sprintf("%s\t%s\t%.6g", q.Title, q.Key(i), value))
			}
		}
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	if _, err := fmt.Fprintf(table, "%s\n\nThe results are in %s\n", strings.Join(lines, "\n"), dir); err != nil {
		return err
	}
	return table.Flush()
}
