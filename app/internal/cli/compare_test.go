package cli

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"edgewise/app/internal/result"
	"edgewise/app/internal/sharedtest"
)

// trustFolder is the part of summary.json that says how far to trust the rest.
type trustFolder struct {
	Parameters, Metrics map[string]struct{ Interval []float64 }
	Intervals           struct {
		Method       string
		Undetermined []string
	}
	Fit *struct {
		Verdict  string
		Fits     bool
		Features []result.Feature
	}
	Baselines []struct {
		result.Baseline
		Differences []struct{ Source, Target string }
	}
	MeasureNext *struct {
		Pairs []struct {
			Source, Target, Ask string
			Probability         float64
		}
	} `json:"measure_next"`
	Comparison *result.Comparison
}

func readJSON[T any](t testing.TB, path ...string) (value T) {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(path...))
	if err == nil {
		err = json.Unmarshal(text, &value)
	}
	if err != nil {
		t.Fatal(err)
	}
	return value
}

func trusted(t *testing.T, args ...string) (folder, trustFolder) {
	t.Helper()
	f := fitted(t, args...)
	return f, readJSON[trustFolder](t, f.dir, "summary.json")
}

func plantedFiles(t *testing.T, name string, more ...string) []string {
	dir := sharedtest.Path(t, "data/planted/"+name)
	return append([]string{filepath.Join(dir, "observations.csv"), "--nodes", filepath.Join(dir, "nodes.csv")}, more...)
}

// The mean degrees and the probability of a pair seen once are those in the shared data's README.
func TestRealityMiningGetsIntervalsBaselinesAndAdvice(t *testing.T) {
	args := []string{sharedtest.Path(t, "data/reality-mining/wednesdays.csv"), "--nodes", sharedtest.Path(t, "data/reality-mining/people.csv")}
	f, usual := trusted(t, args...)
	_, again := trusted(t, append(args, "--bootstrap", "200", "--statistics", "clustering", "--samples", "20")...)
	if len(f.Warnings) > 0 || usual.Intervals.Method != "posterior" || again.Intervals.Method != "bootstrap" || len(again.Metrics["clustering"].Interval) != 2 {
		t.Errorf("the warnings are %v, and the intervals %+v and %+v", f.Warnings, usual, again)
	}
	usual.Parameters["mean_degree"], again.Parameters["mean_degree"] = usual.Metrics["mean_degree"], again.Metrics["mean_degree"]
	for key, p := range usual.Parameters {
		a, b := p.Interval, again.Parameters[key].Interval
		if len(a) != 2 || len(b) != 2 || math.Abs(a[0]-b[0])+math.Abs(a[1]-b[1]) > 0.35*(a[1]-a[0]) {
			t.Errorf("%s has %v by curvature, and %v by bootstrap", key, a, b)
		}
	}
	once, twice := usual.Baselines[1], usual.Baselines[2]
	if math.Abs(once.MeanDegree-6.23) > 0.005 || math.Abs(twice.MeanDegree-2.96) > 0.005 || once.Doubted != once.Ties-twice.Ties || twice.Doubted+twice.Missed > 0 || len(once.Differences) == 0 {
		t.Errorf("the baselines are %+v", usual.Baselines)
	}
	if q := usual.MeasureNext.Pairs[0].Probability; math.Abs(q-0.066) > 0.001 {
		t.Errorf("the pair to measure next has the probability %g", q)
	}
}

func TestTwoTrialsAreNotIdentifiableAndFiveAre(t *testing.T) {
	f, s := trusted(t, plantedFiles(t, "two-trials", "--trials", "2", "--check")...)
	if len(f.Warnings) != 1 || f.Warnings[0].Code != "not-identifiable" || len(s.Intervals.Undetermined) != 3 || s.Metrics["mean_degree"].Interval != nil || !strings.Contains(s.Fit.Verdict, "cannot vouch") {
		t.Errorf("two trials give %v and %+v", f.Warnings, s)
	}
	for _, args := range [][]string{
		plantedFiles(t, "two-trials", "--trials", "2", "--fix", "beta=0.005"),
		plantedFiles(t, "communities", "--trials", "5"),
		plantedFiles(t, "communities", "--trials", "5", "--network", "dc-block", "--communities", "3"),
	} {
		if f, s := trusted(t, args...); len(f.Warnings) > 0 || s.Parameters["alpha"].Interval == nil {
			t.Errorf("%v warns %v, and alpha has %v", args[3:], f.Warnings, s.Parameters["alpha"])
		}
	}
}

func TestASurveyIsSetBesideEitherAndBoth(t *testing.T) {
	_, s := trusted(t, sharedtest.Path(t, "data/add-health/edgelist38.dat"), "--values", "presence", "--network", "configuration", "--data", "reporter", "--restarts", "1")
	// The shared data's README counts 1,925 pairs, of which 415 are mutual.
	if either, both := s.Baselines[1], s.Baselines[2]; either.Rule != "named-by-either" || either.Ties != 1925 || both.Rule != "named-by-both" || both.Ties != 415 {
		t.Errorf("the baselines are %+v", s.Baselines)
	}
	if next := s.MeasureNext.Pairs[0]; next.Ask != next.Source && next.Ask != next.Target {
		t.Errorf("the advice is %+v", next)
	}
}

func TestDolphinsNeedThreeEdgeTypes(t *testing.T) {
	file := sharedtest.Path(t, "data/dolphins/dolphin.csv")
	for types, fits := range map[string]bool{"2": false, "3": true} {
		if _, s := trusted(t, file, "--network", "edge-types", "--set", "types="+types, "--data", "counts"); s.Fit.Fits != fits {
			t.Errorf("with %s types: %s", types, s.Fit.Verdict)
		}
	}
	dir := t.TempDir()
	code, stdout, stderr := edgewiseCLI(t, "compare", file, "--out", dir, "--communities", "2", "--restarts", "5")
	if code != 0 || !strings.Contains(stdout, "“graded × strength” predicts unseen pairs best, clearly") {
		t.Fatalf("exit %d: %s%s", code, stdout, stderr)
	}
	c, rows := readJSON[result.Comparison](t, dir, "comparison.json"), plainRows(t, filepath.Join(dir, "comparison.csv"))
	// Of the models with kinds of tie, edge-types is best. Its log-likelihood is that of the reference, with five free values and 78 pairs.
	if types := c.Ranking[1]; math.Abs(types.BIC-(2*149.079+5*math.Log(78))) > 0.01 || len(rows) != len(c.Ranking) || rows[1]["network"] != "edge-types" || rows[1]["tied"] != "false" {
		t.Errorf("the ranking is %+v, and as a table %v", c.Ranking, rows)
	}
	if !slices.ContainsFunc(c.LeftOut, func(l result.LeftOut) bool { return l.Data == "independent" && strings.Contains(l.Reason, "trials") }) {
		t.Errorf("left out are %+v", c.LeftOut)
	}
	// A known miss: the winner expects a few pairs that were seen once, and there are none. That must be said.
	if best := readJSON[trustFolder](t, dir, "best", "summary.json"); len(best.Comparison.Ranking) != len(c.Ranking) || best.Fit.Verdict == "" ||
		best.Fit.Fits == strings.Contains(stderr, "The winner fails the check") {
		t.Errorf("the winner's folder has %+v", best)
	}
}

func TestCompareReadsASurveyAsReportsAndSaysSo(t *testing.T) {
	dir := t.TempDir()
	code, _, stderr := edgewiseCLI(t, append([]string{"compare", "--out", dir, "--restarts", "1", "--communities", "1", "--max-iterations", "30"}, plantedFiles(t, "small-survey")...)...)
	if code != 0 || !strings.Contains(stderr, "--reports") {
		t.Fatalf("exit %d: %s", code, stderr)
	}
	if !slices.ContainsFunc(readJSON[result.Comparison](t, dir, "comparison.json").Ranking, func(c result.Candidate) bool {
		return c.Network == "configuration" && c.Data == "reporter" && c.Tied
	}) {
		t.Error("the generating models neither win nor tie")
	}
}

func TestWrongUsageOfCompareAndBootstrapWritesNothing(t *testing.T) {
	good, out := tempFile(t, "good.csv", "source,target,count\na,b,3\nb,c,1\nc,d,4\n"), filepath.Join(t.TempDir(), "out")
	for _, c := range []struct {
		code int
		says string
		args []string
	}{
		{2, "--out", []string{"compare", good}},
		{2, "--bootstrap", []string{"fit", good, "--out", out, "--bootstrap", "-3"}},
		{1, `no column "team"`, []string{"compare", good, "--out", out, "--groups", "team"}},
		{1, "unseen.csv", []string{"compare", tempFile(t, "unseen.csv", "source,target,count\na,b,0\n"), "--out", out}},
	} {
		code, _, stderr := edgewiseCLI(t, c.args...)
		if _, err := os.Stat(out); code != c.code || !strings.Contains(stderr, c.says) || err == nil {
			t.Errorf("%v: exit %d: %s", c.args, code, stderr)
		}
	}
}
