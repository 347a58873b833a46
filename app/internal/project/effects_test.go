package project

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"testing"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/host"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/result"
)

// runWithEffects fits nine nodes, whose pairs have a column of numbers with a gap, one of texts, and one that is unusable.
func runWithEffects(t *testing.T, catalog *host.Catalog) *Project {
	t.Chdir(t.TempDir())
	nodes, pairs := "node,age", "source,target,count,km,kin,remark\nn1,n0,0,,,late"
	for i := range 9 {
		nodes += fmt.Sprintf("\nn%d,%s", i, []string{"3", "NA", "8", "5"}[i%4])
		for j := i + 1; j < 9; j++ {
			pairs += fmt.Sprintf("\nn%d,n%d,%d,%s,%s,fine", i, j, max(0, 5-j+i-i%2), []string{"NA", fmt.Sprint(j - i)}[min(1, j-1)], []string{"sister", "none", "none"}[(i+j)%3])
		}
	}
	for name, text := range map[string]string{"nodes.csv": nodes, "pairs.csv": pairs} {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	chosen := importer.Options{Files: []string{"pairs.csv"}, Nodes: "nodes.csv", Trials: new(6.0)}
	read, s := must(importer.Read(t.Context(), chosen))(t), analysis.Defaults()
	s.Network, s.Data, s.Effects = "graded", "strength", []string{"km", "kin", "difference(age)"}
	p := New(read.Dataset, must(analysis.Run(t.Context(), catalog, read.Dataset, s, nil))(t))
	p.Import = &Import{Chosen: chosen, Used: read.Options, Report: read.Report}
	return p
}

func TestARunWithEffectsComesBackWholeAndIsCheckedWithItsCovariates(t *testing.T) {
	catalog := host.Discover()
	defer catalog.Close()
	p := runWithEffects(t, catalog)
	var file bytes.Buffer
	if err := p.Write(&file); err != nil {
		t.Fatal(err)
	}
	back := must(parse(file.Bytes()))(t)
	whole := func(p *Project) string {
		r := must(analysis.CheckFit(t.Context(), catalog, p.Data, p.Result(), nil))(t)
		return fmt.Sprint(p.Data.PairColumns, r.Settings, r.EffectTerms, *r.Effects, r.Covariates, r.Draws, r.Trust.Check.Features)
	}
	if got, want := whole(back), whole(p); got != want {
		t.Errorf("it comes back as\n%s\nand was\n%s", got, want)
	}
	for name, damage := range map[string]func(*Project, *result.Result){
		"a pair out of range":   func(p *Project, _ *result.Result) { p.Data.PairColumns[0].Pairs[0].Target = 9 },
		"a text too few":        func(p *Project, _ *result.Result) { p.Data.PairColumns[1].Texts = p.Data.PairColumns[1].Texts[1:] },
		"a term too few":        func(_ *Project, r *result.Result) { r.EffectTerms = r.EffectTerms[1:] },
		"a covariate too few":   func(_ *Project, r *result.Result) { r.Covariates = r.Covariates[1:] },
		"a covariate cut short": func(_ *Project, r *result.Result) { r.Covariates[2].Nodes = r.Covariates[2].Nodes[1:] },
		"an effect of no values": func(_ *Project, r *result.Result) {
			r.Effects.Terms, r.EffectTerms = append(r.Effects.Terms, r.Effects.Terms[0]), append(r.EffectTerms, r.EffectTerms[0])
		},
	} {
		damaged := must(parse(file.Bytes()))(t)
		if damage(damaged, damaged.Result()); damaged.Validate() == nil {
			t.Errorf("%s passes", name)
		}
	}
}

// The stored draws and covariates must still give the stored probabilities, and the stored columns those covariates.
func TestTheSampleWithEffectsStillOpens(t *testing.T) {
	const path = "testdata/format-1-effects" + Extension
	if _, err := os.Stat(path); err != nil && *writeSample {
		catalog, whole := host.Discover(), must(filepath.Abs(path))(t)
		defer catalog.Close()
		t.Run("write", func(t *testing.T) {
			if err := runWithEffects(t, catalog).Save(whole); err != nil {
				t.Fatal(err)
			}
		})
	}
	p := must(Load(path))(t)
	res, columns := p.Result(), p.Data.PairColumns
	if len(columns) != 3 || !math.IsNaN(columns[0].Pairs[0].Value) || columns[1].Text(2) != "sister" || columns[2].Unusable == "" {
		t.Errorf("its columns are %v", columns)
	}
	if e := res.Effects.Terms; len(e) != 3 || e[0].Name != "km" || !(e[0].Interval[1] < 0) || res.EffectTerms[1].Level != "sister" || res.EffectTerms[2].Unknown != 2 {
		t.Errorf("its effects are %v, of %v", e, res.EffectTerms)
	}
	if now := must(analysis.Covariates(p.Data, res.Settings.Effects))(t); fmt.Sprint(now) != fmt.Sprint(res.Covariates) {
		t.Errorf("its terms now come to %v, and came to %v", now, res.Covariates)
	}
	wantStoredProbabilities(t, p)
}
