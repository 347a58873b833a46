package project

import (
	"os"
	"testing"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/host"
	"edgewise/app/internal/importer"
)

func TestTheSampleWithSelfPairsAndAnUndirectedModeStillOpens(t *testing.T) {
	const path = "testdata/format-1-dyads" + Extension
	if _, err := os.Stat(path); err != nil && *writeSample {
		catalog := host.Discover()
		defer catalog.Close()
		o := importer.Options{Text: "source,target,mode,count\na,b,gut,3\nc,c,gut,4\nb,a,met,4\nc,c,met,3\nc,d,met,4\nb,d,met,1\n", Trials: new(4.0), SelfPairs: true, UndirectedModes: []string{"met"}}
		ds := must(importer.Read(t.Context(), o))(t).Dataset
		if err := New(ds, must(analysis.Run(t.Context(), catalog, ds, analysis.Defaults(), nil))(t)).Save(path); err != nil {
			t.Fatal(err)
		}
	}
	p := must(Load(path))(t)
	res := p.Result()
	posterior := must(res.Restore(p.Data.Data))(t).Posterior
	if loop, one, either := posterior.States(2, 2)[1], posterior.States(2, 3)[1], posterior.Either(2, 3); loop < 0.9 || one > 0.6 || either < 0.5 || len(res.Ties.Either) != res.Ties.Len() {
		t.Errorf("c eats c with the probability %g, and d with %g; one of the two eats the other with %g", loop, one, either)
	}
}
