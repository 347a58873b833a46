package project

import (
	"bytes"
	"cmp"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/examples"
	"edgewise/app/internal/host"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/result"
	"edgewise/plugins"
	"edgewise/sdk"
)

// renamings give other names to the quantities of two network models and of independent.
// shown lists some of the names that results must then have.
var renamings = map[string]struct {
	names map[string]string
	shown []string
}{
	"prefixed":  {map[string]string{"omega": "network_effect", "alpha": "data_rate", "phi": "network_pull"}, []string{"network_effect", "data_rate", "network_pull"}},
	"alike":     {map[string]string{"omega": "rate", "alpha": "rate"}, []string{"rate", "data_rate"}},
	"colliding": {map[string]string{"omega": "x", "alpha": "x", "beta": "data_x"}, []string{"x", "data_x", "data_data_x"}},
	"reversed":  {map[string]string{"omega": "x", "alpha": "data_x", "beta": "x"}, []string{"x", "data_x", "data_data_x"}},
	"lookalike": {map[string]string{"omega": "x", "false_discovery_rate": "data_x"}, []string{"x", "data_x"}},
	"statistic": {map[string]string{"phi": "expected_degree"}, []string{"network_expected_degree", "expected_degree"}},
}

// serveRenamed makes a copy of this program under the name "renamed" a plugin.
func serveRenamed() {
	if !strings.HasPrefix(filepath.Base(os.Args[0]), "renamed") {
		return
	}
	var models []sdk.Model
	for _, model := range plugins.All() {
		for suffix := range renamings {
			if name := model.Describe().Name; name == "random-graph" || name == "configuration" || name == "independent" {
				models = append(models, renamed{model, suffix})
			}
		}
	}
	sdk.Serve(models...)
	os.Exit(0)
}

type renamed struct {
	sdk.Model
	suffix string
}

func (r renamed) rename(parameters ...sdk.Parameter) (all []sdk.Parameter) {
	for _, p := range parameters {
		p.Name = cmp.Or(renamings[r.suffix].names[p.Name], p.Name)
		all = append(all, p)
	}
	return all
}

func (r renamed) Describe() sdk.Description {
	d := r.Model.Describe()
	d.Name, d.Parameters, d.Exact = d.Name+"-"+r.suffix, r.rename(d.Parameters...), nil
	return d
}

func (r renamed) Bind(p *sdk.Problem) (sdk.Fit, error) {
	fit, err := r.Model.Bind(p)
	return renamedFit{fit, r}, err
}

type renamedFit struct {
	sdk.Fit
	model renamed
}

func (f renamedFit) Layout() sdk.Layout {
	l := f.Fit.Layout()
	l.Parameters = f.model.rename(l.Parameters...)
	return l
}

func (f renamedFit) Plant(rng *rand.Rand, theta sdk.Values) { f.Fit.(sdk.Planter).Plant(rng, theta) }

func (f renamedFit) Measure(rng *rand.Rand, theta sdk.Values, truth []sdk.Tie) []sdk.Sighting {
	return f.Fit.(sdk.Measurer).Measure(rng, theta, truth)
}

func (f renamedFit) Derive(theta sdk.Values, outcome sdk.Outcome) (findings sdk.Findings) {
	if deriver, ok := f.Fit.(sdk.Deriver); ok {
		findings = deriver.Derive(theta, outcome)
	}
	for i, e := range findings.Estimates {
		findings.Estimates[i].Parameter = f.model.rename(e.Parameter)[0]
	}
	return findings
}

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// Names change no number, so each renaming must give what the bundled models do.
func TestARunIsCheckedAndBootstrappedWhateverItsParametersAreCalled(t *testing.T) {
	dir := t.TempDir()
	t.Setenv(host.HomeVariable, t.TempDir())
	t.Setenv(host.PathVariable, dir)
	if err := os.WriteFile(filepath.Join(dir, "renamed"+filepath.Ext(strings.TrimSuffix(os.Args[0], ".test"))), must(os.ReadFile(os.Args[0]))(t), 0o700); err != nil {
		t.Fatal(err)
	}
	catalog := host.DiscoverTrusting(t.Context())
	defer catalog.Close()
	ds := must(examples.All()[0].Load())(t)
	numbers := func(t *testing.T, res *result.Result) string {
		res = must(analysis.CheckFit(t.Context(), catalog, ds, res, nil))(t)
		res = must(analysis.Bootstrap(t.Context(), catalog, ds, res, 4, nil))(t)
		text := fmt.Sprint(res.Trust.Check.Simulations, res.Trust.Check.Features)
		for _, q := range res.Parameters() {
			text += fmt.Sprintln(q.Values, q.Intervals)
		}
		return text
	}
	run := func(t *testing.T, suffix string) *result.Result {
		s := analysis.Defaults()
		s.Network, s.Data, s.Restarts = "configuration"+suffix, "independent"+suffix, 1
		return must(analysis.Run(t.Context(), catalog, ds, s, nil))(t)
	}
	// One trial settles no parameter.
	once := must(importer.Read(t.Context(), importer.Options{Text: "source,target\nA,B\nB,C\nC,D\nE,F\nG,H"}))(t).Dataset
	undetermined := func(t *testing.T, suffix string) (marked []bool) {
		s := analysis.Defaults()
		s.Network, s.Data, s.Restarts = "random-graph"+suffix, "independent"+suffix, 1
		res := must(analysis.Run(t.Context(), catalog, once, s, nil))(t)
		for _, q := range res.Parameters() {
			marked = append(marked, slices.Contains(res.Undetermined, q.Key(0)))
		}
		return marked
	}
	want := numbers(t, run(t, ""))
	for name, c := range renamings {
		t.Run(name, func(t *testing.T) {
			if got := undetermined(t, "-"+name); !slices.Equal(got, []bool{true, true, true, false}) {
				t.Errorf("of its three parameters and one derived value, these are marked as undetermined: %v", got)
			}
			res := run(t, "-"+name)
			var file bytes.Buffer
			if err := New(ds, res).Write(&file); err != nil {
				t.Fatal(err)
			}
			for when, res := range map[string]*result.Result{"fresh": res, "reopened": must(parse(file.Bytes()))(t).Result()} {
				if got := numbers(t, res); got != want {
					t.Errorf("%s, it gives\n%s\nand not\n%s", when, got, want)
				}
				for _, name := range c.shown {
					if !slices.ContainsFunc(slices.Concat(res.Parameters(), res.NodeValues()), func(q result.Quantity) bool { return q.Name == name }) {
						t.Errorf("%s, it has no %s", when, name)
					}
				}
			}
		})
	}
}
