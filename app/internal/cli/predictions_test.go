package cli

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/project"
	"edgewise/plugins"
	"edgewise/sdk"
)

func simulated(t *testing.T, line string) (dir, observations string) {
	t.Helper()
	dir = t.TempDir()
	if code, _, stderr := edgewiseCLI(t, append([]string{"simulate", "--out", dir}, strings.Fields(line)...)...); code != 0 {
		t.Fatalf("simulate %s: exit %d: %s", line, code, stderr)
	}
	return dir, filepath.Join(dir, "observations.csv")
}

// trial is one more trial of a pair in some state, with the run's estimates as its files give them.
type trial struct {
	state int
	value float64
	mode  string
	// get reads summary.json, and own and other the rows of nodes.csv for the end that reports and for its partner.
	get        func(format string, args ...any) float64
	own, other func(name string) float64
}

func (x trial) either(ifTied, ifNot float64) float64 {
	if x.state > 0 {
		return ifTied
	}
	return ifNot
}

// The formulas are those of docs/models.md.
func TestExpectedFollowsEachDataModelsFormula(t *testing.T) {
	rates := func(x trial) float64 { return x.either(x.get("alpha"), x.get("beta")) }
	share := func(odds float64) float64 { return odds / (1 + odds) }
	tested := map[string]bool{}
	for _, c := range []struct {
		network, data, design, reading string
		want                           func(trial) float64
	}{
		{"configuration", "independent", "--directed", "", rates},
		{"regression", "independent", "", "", rates},
		{"dc-block", "independent", "", "--communities 2", rates},
		{"edge-types", "independent", "--trials 9", "", func(x trial) float64 { return x.either(x.get("alpha[%d]", max(1, x.state)), x.get("beta")) }},
		{"random-graph", "multimodal", "", "", func(x trial) float64 { return x.either(x.get("alpha[%s]", x.mode), x.get("beta[%s]", x.mode)) }},
		{"random-graph", "reports", "", "", rates},
		{"random-graph", "reporter", "--absent 0.2", "", func(x trial) float64 { return x.either(x.own("alpha"), x.own("beta")) }},
		{"signed", "typed", "", "", func(x trial) float64 {
			state := []string{"none", "positive", "", "negative"}[int(x.value)&3]
			return x.get("alpha[%s,positive]", state) + x.get("alpha[%s,negative]", state)
		}},
		{"random-graph", "counts", "", "--unbounded", func(x trial) float64 { return x.get("rate[%d]", x.state) }},
		{"random-graph", "visits", "", "--unbounded", func(x trial) float64 { return x.own("abundance") * x.other("abundance") * (1 + x.value*x.get("r")) }},
		{"random-graph", "recall", "", "", func(x trial) float64 { return rates(x) * x.get("gamma[%s]", x.mode) }},
		{"graded", "recall", "", "", func(x trial) float64 { return (x.get("beta") + x.value) / (1 + x.value) * x.get("gamma[%s]", x.mode) }},
		{"graded", "strength", "", "", func(x trial) float64 { return share(x.value * x.get("factor[%s]", x.mode)) }},
		{"graded", "strength", "--first-side 15", "--unbounded", func(x trial) float64 { return x.value * x.get("factor[%s]", x.mode) }},
		{"graded", "strength", "--directed", "--reports", func(x trial) float64 { return share(x.value * x.get("factor[%s]", x.mode) * x.own("reporting")) }},
	} {
		tested[c.data] = true
		t.Run(c.network+" "+c.data+" "+c.reading, func(t *testing.T) {
			models := " --network " + c.network + " --data " + c.data
			_, file := simulated(t, "--size 40 "+c.design+models)
			f := fitted(t, append([]string{file, "--all-pairs", "--restarts", "2"}, strings.Fields(c.reading+models)...)...)
			p, err := project.Load(filepath.Join(f.dir, project.FileName))
			if err != nil {
				t.Fatal(err)
			}
			posterior, err := analysis.Posterior(p.Data, p.Result())
			d, nodes, rows := p.Data.Data, f.rows(t, "nodes.csv"), f.rows(t, "edges.csv")
			if err != nil || float64(len(rows)) != d.PairCount() || d.Unbounded != (c.reading == "--unbounded") {
				t.Fatalf("%d of %g pairs are listed, unbounded is %t, or %v", len(rows), d.PairCount(), d.Unbounded, err)
			}
			get := func(format string, args ...any) float64 {
				parameter, ok := f.Parameters[fmt.Sprintf(format, args...)]
				if !ok {
					t.Fatalf("no %s among %v", fmt.Sprintf(format, args...), f.Parameters)
				}
				return parameter.Value
			}
			of := func(node int) func(string) float64 {
				return func(name string) float64 { return cellNumber(t, nodes[node][name]) }
			}
			columns := []string{"expected", "expected_back"}
			if _, back := rows[0]["expected_back"]; back != d.Reported {
				t.Fatalf("the columns are %v", rows[0])
			} else if !back {
				columns = columns[:1]
			}
			for _, row := range rows {
				ends := [2]int{slices.Index(p.Data.Nodes, row["source"]), slices.Index(p.Data.Nodes, row["target"])}
				for end, column := range columns {
					want := 0.0
					for k, q := range posterior.States(ends[0], ends[1]) {
						for _, mode := range d.Modes {
							want += q * c.want(trial{k, p.Result().States[k].Value, mode, get, of(ends[end]), of(ends[1-end])}) / float64(len(d.Modes))
						}
					}
					if got := cellNumber(t, row[column]); math.Abs(got-want) > 1e-6*want+1e-9 {
						t.Fatalf("%s should be %g in %v", column, want, row)
					}
				}
			}
		})
	}
	for _, model := range plugins.All() {
		if d := model.Describe(); d.Kind == sdk.DataModel && !tested[d.Name] {
			t.Errorf("%s is not tested", d.Name)
		}
	}
}

func TestAllPairsAddsRowsAndChangesNone(t *testing.T) {
	_, file := simulated(t, "--size 60")
	usual, all := fitted(t, file), fitted(t, file, "--all-pairs")
	few, every := usual.rows(t, "edges.csv"), all.rows(t, "edges.csv")
	kept := slices.DeleteFunc(slices.Clone(every), func(row map[string]string) bool {
		return row["seen"] == "0" && cellNumber(t, row["probability"]) < analysis.LeastProbability
	})
	if len(every) != 60*59/2 || len(few) == len(every) || fmt.Sprint(kept) != fmt.Sprint(few) {
		t.Errorf("%d rows become %d, of which %d are seen or probable", len(few), len(every), len(kept))
	}
	if !slices.Contains(reportedCommand(t, all.dir), "--all-pairs") || slices.Contains(reportedCommand(t, usual.dir), "--all-pairs") {
		t.Error("the report's command does not give the same rows")
	}
	for command, edges := range map[string]string{"fit --network auto": "edges.csv", "compare": "best/edges.csv"} {
		dir := t.TempDir()
		if code, _, stderr := edgewiseCLI(t, append(strings.Fields(command), file, "--all-pairs", "--out", dir)...); code != 0 || len(plainRows(t, filepath.Join(dir, edges))) != len(every) {
			t.Errorf("%s does not list every pair: exit %d: %s", command, code, stderr)
		}
	}
	_, file = simulated(t, "--size 3200 --trials 1")
	for _, command := range []string{"fit", "compare"} {
		if code, _, stderr := edgewiseCLI(t, command, file, "--all-pairs", "--out", t.TempDir()); code != 1 || !strings.Contains(stderr, "at most 5,000,000") {
			t.Errorf("%s: exit %d: %s", command, code, stderr)
		}
	}
}

func TestSimulatedStrengthsAreRecovered(t *testing.T) {
	dir, file := simulated(t, "--network graded --size 70 --trials 12 --modes one --set tie-above=0.05")
	truth := map[string]float64{}
	for _, row := range plainRows(t, filepath.Join(dir, trueTiesFile)) {
		truth[row["source"]+" "+row["target"]] = cellNumber(t, row["strength"])
	}
	f := fitted(t, file, "--data", "strength", "--set", "tie-above=0.05", "--all-pairs", "--bootstrap", "20")
	var ours, raw, covered []float64
	for _, row := range f.rows(t, "edges.csv") {
		want, number := truth[row["source"]+" "+row["target"]], func(name string) float64 { return cellNumber(t, row[name]) }
		if math.Abs(number("raw_index")-number("seen")/12) > 1e-8 {
			t.Fatalf("the raw index is wrong in %v", row)
		}
		ours, raw = append(ours, math.Pow(number("strength")-want, 2)), append(raw, math.Pow(number("raw_index")-want, 2))
		covered = append(covered, map[bool]float64{true: 1}[number("strength_low") <= want && want <= number("strength_high")])
	}
	if ours, raw, covered := stat.Mean(ours, nil), stat.Mean(raw, nil), stat.Mean(covered, nil); ours > 0.6*raw || covered < 0.92 || covered > 0.98 {
		t.Errorf("the squared error is %g against the raw index's %g, and the intervals cover %g", ours, raw, covered)
	}
	s := readJSON[struct {
		Graded    struct{ Threshold float64 }
		Metrics   map[string]struct{ Interval []float64 }
		Baselines []any
	}](t, f.dir, "summary.json")
	ties := 0.0
	for _, strength := range truth {
		if strength > s.Graded.Threshold {
			ties++
		}
	}
	if ends := s.Metrics["edges"].Interval; len(ends) != 2 || ties < ends[0] || ties > ends[1] || s.Baselines != nil {
		t.Errorf("%g pairs are stronger than %g, and the summary has %+v", ties, s.Graded.Threshold, s)
	}
	if !slices.ContainsFunc(f.Warnings, func(w sdk.Warning) bool { return w.Code == "no-bootstrap" }) {
		t.Errorf("the warnings are %v", f.Warnings)
	}
}

// One study of this size settles the spread only to about a fifth, so the estimates are averaged.
func TestSimulatedRegressionsAreRecovered(t *testing.T) {
	const studies = 4
	truth, means := map[string]float64{"alpha": 0.6, "beta": 0.01, "sociability_sd": 0.8}, map[string]float64{}
	for seed := range studies {
		_, file := simulated(t, fmt.Sprint("--network regression --size 120 --fix alpha=0.6 --fix beta=0.01 --fix sociability_sd=0.8 --seed ", 1+seed))
		for name, estimate := range fitted(t, file, "--network", "regression").Parameters {
			means[name] += estimate.Value / studies
		}
	}
	for name, want := range truth {
		if math.Abs(means[name]-want) > 0.25*want {
			t.Errorf("%s is %g on average, want %g", name, means[name], want)
		}
	}
}

func TestOnlyADefaultPartnerIsReplaced(t *testing.T) {
	_, file := simulated(t, "--size 20")
	code, stdout, stderr := edgewiseCLI(t, "fit", file, "--network", "graded", "--set", "tie-above=0.25", "--out", t.TempDir())
	if code != 0 || !strings.Contains(stderr, "(--data strength)") || !strings.Contains(stdout, "stronger than 25% of trials.") || strings.Contains(stdout, "starts") {
		t.Errorf("exit %d: %s%s", code, stdout, stderr)
	}
	if code, _, stderr := edgewiseCLI(t, "fit", file, "--network", "graded", "--data", "independent", "--out", t.TempDir()); code == 0 || !strings.Contains(stderr, "cannot read") {
		t.Errorf("exit %d: %s", code, stderr)
	}
}
