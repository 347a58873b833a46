package gallery

import (
	"strings"
	"testing"

	"edgewise/app/internal/result"
	"edgewise/app/internal/runtest"
)

func TestTheRankingNamesModelsInFullAtAnyColumnWidth(t *testing.T) {
	run := runtest.Example(t, "flowers")
	res := *run.Result
	res.Trust.Comparison = &result.Comparison{}
	for i := range 9 {
		res.Trust.Comparison.Ranking = append(res.Trust.Comparison.Ranking, result.Candidate{
			Network: "poisson", NetworkTitle: "All pairs alike, with multiple edges", Data: "counts", DataTitle: "Counts with no upper limit", Behind: 200 * float64(i),
		})
	}
	run.Result = &res
	r := request(run, "ranking")
	for _, r.Width = range []float64{252, 385, 519} {
		s, words := draw(t, r)
		text := strings.Join(words, " ")
		if !strings.Contains(text, "9. All pairs alike, with multiple edges × Counts with no upper limit") || !strings.Contains(s.Caption, "logarithmic") || len(s.Warnings)+len(s.Overflowing()) > 0 {
			t.Errorf("at %v it reads %q, warns %q and cuts off %v", r.Width, text, s.Warnings, s.Overflowing())
		}
	}
}
