package cli

import (
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"
	"text/tabwriter"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/export/resultdir"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/project"
	"edgewise/app/internal/result"
	"edgewise/app/internal/wording"
	"edgewise/engine"
	"edgewise/sdk"
)

// printResult gives the gist of a run. The folder has the rest.
func printResult(w io.Writer, imported *importer.Outcome, res *result.Result, dir string) error {
	const mostValues = 24
	lines := []string{imported.Dataset.Name + ": " + imported.Report.Summary, ending(res), ""}
	if edits := editLines(imported.Dataset); edits != nil {
		lines = slices.Insert(lines, 1, append(edits, project.FileName+" also holds the data as they were before these edits.")...)
	}
	if effects := wording.EffectLines(imported.Dataset, res); len(effects) > 0 {
		lines = slices.Concat(lines, []string{res.Reword(wording.EffectsTitle)}, effects, []string{""})
	}
	lines = slices.Concat(lines, traitLines(res), indexLines(imported.Dataset, res))
	if res.Network.Graded {
		const mostPairs = 5
		strongest := wording.Strongest(imported.Dataset, res, mostPairs)
		lines = append(lines, "Strongest pairs\t"+strings.Join(strongest.Header[1:], "\t"))
		for _, row := range strongest.Rows {
			lines = append(lines, strings.Join(row, "\t"))
		}
		lines = append(lines, "", wording.TieMeaning(res), "")
	} else if meaning := wording.TieMeaning(res); meaning != "" {
		lines = append(lines, meaning, "")
	}
	if choice := wording.Choice(res.Trust.Comparison, resultdir.ModelNames); choice != "" {
		lines = slices.Insert(lines, 1, choice)
	}
	span := func(ends result.Interval) string {
		write := wording.Format(func(x float64, more int) string { return plain(x, 4+more) }).For(ends)
		return "95%: " + write(ends[0]) + " to " + write(ends[1]) // both, for scripts
	}
	for _, m := range res.Metrics {
		if lines = append(lines, fmt.Sprintf("%s\t%s\t%s ± %s\t", wording.MetricTitle(res, m), m.Name, plain(m.Mean, 6), plain(m.SD, 2))); m.Interval != nil {
			lines[len(lines)-1] += span(*m.Interval)
		}
		lines[len(lines)-1] += "\t" + wording.OnMetric(res, m).Sentence
	}
	for _, q := range res.Parameters() {
		if len(q.Values) > mostValues {
			lines = append(lines, fmt.Sprintf("%s\t%s\t%d values in summary.json", q.Title, q.Name, len(q.Values)))
			continue
		}
		for i, value := range q.Values {
			line := fmt.Sprintf("%s\t%s\t%.6g\t", q.Title, q.Key(i), wording.Shown(q, i))
			if ends, ok := q.Interval(i); ok && ends[0] < ends[1] {
				line += span(ends)
			} else if slices.Contains(res.Undetermined, q.Key(i)) {
				line += "not settled by the data"
			} else if q.Fixed != nil && q.Fixed[i] {
				line += "held fixed"
			}
			if !math.IsNaN(value) {
				lines = append(lines, line+"\t"+wording.OnParameter(res, q, i, wording.Usual(sdk.Real)).Sentence)
			}
		}
	}
	return printAligned(w, slices.Concat(lines, []string{""}, verdicts(imported.Dataset, res), []string{"", "The results are in " + dir}))
}

// indexLines gives the indices that were asked for, and says whether the sampling was enough.
func indexLines(ds *dataset.Dataset, res *result.Result) (lines []string) {
	if s := wording.Indices(ds, res); len(s.Table.Rows) > 0 {
		lines = append(lines, s.Verdict, strings.Join(s.Table.Header, "\t"))
		for _, row := range s.Table.Rows {
			lines = append(lines, strings.Join(row, "\t"))
		}
		lines = append(lines, "")
	}
	if s := wording.Sampling(ds, res); s.Verdict != "" {
		lines = append(lines, s.Verdict, "")
	}
	return lines
}

// plain writes so many significant digits, or a large number's whole part, in a form that scripts can read.
func plain(x float64, digits int) string {
	if math.Abs(x) >= math.Pow10(digits-1) && math.Abs(x) < 1e15 {
		return fmt.Sprintf("%.0f", x)
	}
	return fmt.Sprintf("%.*g", digits, x)
}

// ending names the models, and tells how their fit ended.
func ending(res *result.Result) string {
	models := res.Network.Name + " × " + res.Data.Name
	if res.Sampled() {
		return models + ": " + strings.ToLower(wording.SearchVerdict(res))
	}
	how := map[engine.Stop]string{engine.Converged: "converged after", engine.Limit: "did not converge in", engine.ObjectiveFell: "failed after"}[res.Stop]
	return fmt.Sprintf("%s %s %d iterations; %d of %d starts agree; log-likelihood %.3f", models, how, res.Iterations, res.Optima[0].Starts, len(res.Traces), res.LogLikelihood)
}

// verdicts says how far to trust a run, and how to learn more.
func verdicts(ds *dataset.Dataset, res *result.Result) (lines []string) {
	const bootstrap = "--bootstrap 200"
	intervals := wording.Bias(res, bootstrap)
	if res.Trust.Method == "" {
		intervals = wording.IntervalVerdict(res, bootstrap)
	}
	if intervals != "" {
		lines = append(lines, intervals)
	}
	for _, s := range []wording.Section{wording.Fit(ds, res), wording.Baselines(res), wording.Advice(ds, res)} {
		if s.Verdict != "" {
			lines = append(lines, s.Verdict)
		}
	}
	if step := wording.NextStep(ds, res, resultdir.ModelNames); step != "" {
		lines = append(lines, step)
	}
	if res.Trust.Check == nil && res.Network.Simulates && res.Data.Simulates {
		lines = append(lines, "Add --check to see whether the models fit the data.")
	}
	return lines
}

// printAligned aligns the cells between tabs.
func printAligned(w io.Writer, lines []string) error {
	var aligned strings.Builder
	table := tabwriter.NewWriter(&aligned, 0, 0, 2, ' ', 0)
	_, _ = fmt.Fprintln(table, strings.Join(lines, "\n")) // a builder does not fail
	_ = table.Flush()
	_, err := io.WriteString(w, regexp.MustCompile(` +\n`).ReplaceAllString(aligned.String(), "\n"))
	return err
}
