package project

import (
	"os"
	"strings"
	"testing"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/host"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/result"
)

func TestTheSampleWithIndicesStillOpensAndIsChecked(t *testing.T) {
	const path = "testdata/format-1-indices" + Extension
	if _, err := os.Stat(path); err != nil && *writeSample {
		catalog := host.Discover()
		defer catalog.Close()
		ds, s := must(importer.Read(t.Context(), importer.Options{Text: ",bee,fly,moth,ant\nrose,29,0,1,0\nlily,0,17,0,2\niris,3,1,18,0\n"}))(t).Dataset, analysis.Defaults()
		s.Data, s.Restarts = "visits", 2
		res := must(analysis.Run(t.Context(), catalog, ds, s, nil))(t)
		if err := New(ds, must(analysis.AddStatistics(t.Context(), ds, res, analysis.UsualStatistics(ds), 40, nil))(t)).Save(path); err != nil {
			t.Fatal(err)
		}
	}
	res := must(Load(path))(t).Result()
	density, _ := res.Metric("density")
	seen, _ := res.Metric("completeness")
	if last := res.NodeStatistics[len(res.NodeStatistics)-1]; *density.Observed != 7.0/12 || density.Null.Model != "patefield" || len(seen.Curve) != 7 ||
		last.Name != "d_prime" || !(last.Observed[1] > last.Null.High[1]) || res.OwnTie().Name != "preference" {
		t.Errorf("it is read as %+v and %+v", res.Metrics, last)
	}
	for name, damage := range map[string]func(*result.Result){
		"density": func(r *result.Result) { r.Metrics[1].Null.Low = nil },
		"module":  func(r *result.Result) { r.NodeStatistics[1].Observed = []float64{1} },
	} {
		p := must(Load(path))(t)
		damage(p.Result())
		if err := p.Validate(); err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("damage to %s gives %v", name, err)
		}
	}
}
