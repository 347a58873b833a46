// Package runtest gives tests runs to draw and to export, and outside
// programs to check the files with.
package runtest

import (
	"cmp"
	"math"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/dataset"
	"edgewise/app/internal/examples"
	"edgewise/app/internal/host"
	"edgewise/app/internal/result"
	"edgewise/app/internal/sharedtest"
	"edgewise/sdk"
)

// Run is data with a result.
type Run struct {
	Data   *dataset.Dataset
	Result *result.Result
}

// Awkward holds names that formats are apt to mangle, in scripts that the bundled font has.
var Awkward = []string{
	"Łódź", "α-wolf", "Москва", "Nguyễn Văn", "<script>alert(1)</script>", "Tom & Jo", "=SUM(A1)", "@home", "-minus", "'=quoted",
	`say "hi"`, `back\slash\`, "comma, semi;", "007", "_x0041_", "&amp;", "]]>",
}

var fitted sync.Map

// Example returns a bundled example, fitted. The test's TestMain must serve plugins.
func Example(t testing.TB, name string) Run {
	t.Helper()
	if run, ok := fitted.Load(name); ok {
		return run.(Run)
	}
	example, err := examples.Find(name)
	if err != nil {
		t.Fatal(err)
	}
	ds, err := example.Load()
	if err != nil {
		t.Fatal(err)
	}
	catalog := host.Discover()
	defer catalog.Close()
	example.Settings.Restarts = 2
	res, err := analysis.Run(t.Context(), catalog, ds, example.Settings, func(analysis.Progress) {})
	if err != nil {
		t.Fatal(err)
	}
	fitted.Store(name, Run{ds, res})
	return Run{ds, res}
}

// Refitted returns the run's data, fitted with two other models and any effects.
func (r Run) Refitted(t testing.TB, network, data string, effects ...string) Run {
	t.Helper()
	catalog, settings := host.Discover(), analysis.Defaults()
	defer catalog.Close()
	settings.Network, settings.Data, settings.Effects = network, data, effects
	res, err := analysis.Run(t.Context(), catalog, r.Data, settings, nil)
	if err != nil {
		t.Fatal(err)
	}
	return Run{r.Data, res}
}

// WithEffects returns the example of sightings, graded, with the effects of the planted roosts and
// of two awkwardly named columns that have none. The first bird's age is not known.
func WithEffects(t testing.TB) Run {
	t.Helper()
	const name = "with effects"
	if run, ok := fitted.Load(name); ok {
		return run.(Run)
	}
	ds, age, sex := *Example(t, "sightings").Data, dataset.Attribute{Name: "=age"}, dataset.Attribute{Name: "=sex"}
	for i := range ds.Nodes {
		age.Values, sex.Values = append(age.Values, strconv.Itoa(i*7%19)), append(sex.Values, []string{"f", "f", "<m>"}[i%3])
	}
	age.Values[0], ds.Attributes = "", append(slices.Clip(ds.Attributes), age, sex)
	run := Run{Data: &ds}.Refitted(t, "graded", "strength", "same(roost)", "difference(=age)", "sum(=sex)")
	fitted.Store(name, run)
	return run
}

// Renamed returns the run with other names for its first nodes.
func (r Run) Renamed(names ...string) Run {
	ds := *r.Data
	ds.Nodes = slices.Clone(ds.Nodes)
	copy(ds.Nodes, names)
	return Run{&ds, r.Result}
}

// Random makes up a run with up to that many ties, four in five of them within
// groups of about 100 nodes. One tie in ten was never seen. It has no posterior.
func Random(shape sdk.Shape, ties int, seed uint64) Run {
	rng, n := rand.New(rand.NewPCG(seed, 1)), shape.Nodes
	d := &sdk.Data{Shape: shape, Modes: []string{""}, Records: []sdk.Record{{{Trials: 4}}, {{Trials: 4, Seen: 2}}}, Unlisted: [][]int32{{0}}}
	ds := &dataset.Dataset{Name: "random", Data: d, Attributes: []dataset.Attribute{{Name: "team"}}}
	for i := range n {
		ds.Nodes = append(ds.Nodes, "Node "+strconv.Itoa(i))
		ds.Attributes[0].Values = append(ds.Attributes[0].Values, "Team "+strconv.Itoa(i/100%5))
	}
	taken := map[sdk.Pair]bool{}
	for try := 0; len(d.Pairs) < ties && try < 20*ties; try++ {
		a, b := rng.IntN(n), rng.IntN(n)
		if rng.IntN(5) > 0 {
			b = min(n-1, a-a%100+rng.IntN(min(n, 100)))
		}
		if pair := (sdk.Pair{Source: int32(a), Target: int32(b)}); shape.Has(a, b) && !taken[pair] {
			taken[pair], pair.Record = true, int32(min(1, rng.IntN(10)))
			d.Pairs = append(d.Pairs, pair)
		}
	}
	slices.SortFunc(d.Pairs, func(a, b sdk.Pair) int { return int(cmp.Or(a.Source-b.Source, a.Target-b.Target)) })
	res, degree := &result.Result{}, make([]float64, n)
	res.States = []sdk.State{{Name: "none"}, {Name: "tie", Value: 1}}
	for _, pair := range d.Pairs {
		t, p := &res.Ties, math.Sqrt(rng.Float64())
		t.Source, t.Target = append(t.Source, pair.Source), append(t.Target, pair.Target)
		t.Record, t.Probability = append(t.Record, pair.Record), append(t.Probability, p)
		degree[pair.Source] += p
		degree[pair.Target] += p
	}
	res.NodeStatistics = []result.Quantity{result.PerNode(sdk.Parameter{Name: "expected_degree", Title: "Expected degree"}, degree, nil)}
	return Run{ds, res}
}

// Signed returns the run with three states, and a share of each tie's probability negative.
func (r Run) Signed(negative func(row int) float64) Run {
	res := *r.Result
	res.States = []sdk.State{{Name: "none"}, {Name: "negative", Value: -1}, {Name: "positive", Value: 1}}
	res.Ties.ByState = make([][]float64, 2)
	for row, p := range res.Ties.Probability {
		res.Ties.ByState[0] = append(res.Ties.ByState[0], p*negative(row))
		res.Ties.ByState[1] = append(res.Ties.ByState[1], p*(1-negative(row)))
	}
	return Run{r.Data, &res}
}

// Tool runs an outside program and returns what it prints. Where the program is
// absent the test is skipped or, under CI=true, fails.
func Tool(t testing.TB, name string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(name); err != nil {
		sharedtest.Missing(t, "the program "+name)
	}
	var complaints strings.Builder
	cmd := exec.CommandContext(t.Context(), name, args...)
	cmd.Stderr = &complaints
	out, err := cmd.Output()
	if strings.Contains(complaints.String(), "ModuleNotFoundError") {
		sharedtest.Missing(t, "a Python module: "+complaints.String())
	}
	if err != nil {
		t.Fatalf("%s %q: %v\n%s", name, args, err, &complaints)
	}
	return string(out)
}
