package project

import (
	"os"
	"testing"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/host"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/result"
)

func TestTheSampleWithWordsForAMethodsTextStillOpens(t *testing.T) {
	const path = "testdata/format-1-methods" + Extension
	if _, err := os.Stat(path); err != nil && *writeSample {
		catalog := host.Discover()
		defer catalog.Close()
		chosen, s := importer.Options{Text: "source,target,day\na,b,1\na,b,2\na,b,3\nb,c,1\nb,c,3\nc,d,2\nd,e,1\nd,e,2\nd,e,3\ne,f,2\ne,f,3\na,f,1\n"}, analysis.Defaults()
		read := must(importer.Read(t.Context(), chosen))(t)
		s.Network = result.Auto
		p := New(read.Dataset, must(analysis.Choose(t.Context(), catalog, read.Dataset, s, nil))(t))
		p.Import = &Import{Chosen: chosen, Used: read.Options, Report: read.Report}
		if err := p.Save(path); err != nil {
			t.Fatal(err)
		}
	}
	p := must(Load(path))(t)
	res := p.Result()
	if c := res.Trust.Comparison; p.Import.Report.Trial != "A trial was one day." || c.Ranking[c.Choice.Rank-1].FormalName != res.Network.FormalName+" × independent-measurement (binomial) error model" {
		t.Errorf("it is read as %q and %+v", p.Import.Report.Trial, c.Ranking)
	}
}
