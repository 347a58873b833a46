package resultdir

import (
	"cmp"
	"io"
	"path/filepath"
	"strconv"
	"strings"

	"edgewise/app/internal/csvtext"
	"edgewise/app/internal/project"
	"edgewise/app/internal/result"
	"edgewise/app/internal/safefile"
	"edgewise/app/internal/wording"
)

// BestFolder is the results folder of the winner, inside that of a comparison.
const BestFolder = "best"

// comparisonSummary is comparison.json. Keys may be added, but none may change or go.
type comparisonSummary struct {
	Format  int    `json:"format"`
	Verdict string `json:"verdict"`
	*result.Comparison
}

// ModelNames names a pair of models as the command line does.
func ModelNames(c result.Candidate) string { return c.Network + " × " + c.Data }

func summariseComparison(c *result.Comparison) *comparisonSummary {
	if c == nil {
		return nil
	}
	return &comparisonSummary{1, wording.ComparisonVerdict(c, ModelNames), c}
}

// ComparisonFiles returns the files for a project whose current run won a comparison.
func ComparisonFiles(p *project.Project) []safefile.File {
	c := p.Result().Trust.Comparison
	files := []safefile.File{
		{Name: rankingFile, Fill: func(w io.Writer) error { return WriteRanking(w, c) }},
		{Name: comparisonFile, Fill: func(w io.Writer) error { return writeJSON(w, summariseComparison(c)) }},
	}
	for _, file := range Files(p) {
		files = append(files, safefile.File{Name: filepath.Join(BestFolder, file.Name), Fill: file.Fill})
	}
	return files
}

// WriteRanking writes comparison.csv.
func WriteRanking(w io.Writer, c *result.Comparison) error {
	header := []byte("rank,network,data,held_out,held_out_se,behind,behind_se,bic,log_likelihood,parameters,ties,tied,warnings,folds,sampled")
	return writeRows(w, header, len(c.Ranking), func(row []byte, i int) []byte {
		r := c.Ranking[i]
		row = strconv.AppendInt(row, int64(i+1), 10)
		row = csvtext.AppendField(append(row, ','), r.Network)
		row = csvtext.AppendField(append(row, ','), r.Data)
		for _, x := range []float64{r.HeldOut, r.HeldOutSE, r.Behind, r.BehindSE, r.BIC, r.LogLikelihood, float64(r.Parameters), r.Ties} {
			row = appendNumber(row, x)
		}
		row = strconv.AppendBool(append(row, ','), r.Tied)
		row = csvtext.AppendField(append(row, ','), strings.Join(r.Warnings, " "))
		row = strconv.AppendInt(append(row, ','), int64(cmp.Or(r.DroppedAfter, c.Folds)), 10)
		return strconv.AppendBool(append(row, ','), r.Sampled)
	})
}
