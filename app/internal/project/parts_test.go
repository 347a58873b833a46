package project

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/host"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/wording"
)

// splitRing is a ring of 12 birds in two seasons, in the second of which one tie has moved, and a third season that cannot be fitted.
func splitRing(t *testing.T) *Project {
	var text strings.Builder
	text.WriteString("season,bird,other,day\nempty,B1,B1,2024-09-01\n")
	for s, season := range []string{"first", "second"} {
		for i := range 12 {
			for day := range 6 {
				if partner := (i + 1 + 4*s*(i/11)) % 12; day != i%6 {
					fmt.Fprintf(&text, "%s,B%d,B%d,2024-0%d-0%d\n", season, i, partner, s+1, day+1)
				}
			}
		}
	}
	chosen, catalog := importer.Options{Text: text.String()}, host.Discover()
	defer catalog.Close()
	whole := must(importer.Read(t.Context(), chosen))(t)
	parts, outcomes, err := analysis.Split{By: "season"}.Read(t.Context(), chosen, whole.Options, func(int, int) {})
	if err == nil {
		err = analysis.PartsJob{Catalog: catalog, Settings: analysis.Defaults()}.Run(t.Context(), parts)
	}
	if err != nil {
		t.Fatal(err)
	}
	p := New(whole.Dataset)
	p.Import = &Import{Chosen: chosen, Used: whole.Options, Report: whole.Report}
	p.Parts = NewParts(parts, p.Import, outcomes)
	return p
}

func TestPartsComeBackWholeWhileOneIsShown(t *testing.T) {
	p := splitRing(t).Showing(3)
	p.Runs = append(p.Runs, Run{"another", p.Result()})
	p = p.Showing(2)
	var file bytes.Buffer
	if err := p.Write(&file); err != nil {
		t.Fatal(err)
	}
	back := must(parse(file.Bytes()))(t)
	say := func(p *Project) string {
		c := p.Compared()
		return fmt.Sprint(wording.PartCautions(c, p.PartsAreStale()), wording.PartTables(c), wording.PartDifferences(c), wording.Similarity(c), wording.Changes(c, 9),
			p.Data.Name, p.Showing(0).Data.Name, len(p.Showing(3).Runs), c.All[2].Result.Ties, c.All[2].Result.NodeValues())
	}
	if got, want := say(back), say(p); got != want || len(back.Showing(3).Runs) != 2 || back.Showing(0).Result() != nil || back.PartsAreStale() {
		t.Errorf("it comes back as\n%s\nand was\n%s", got, want)
	}
	for name, damage := range map[string]func(*Parts){
		"no whole":             func(p *Parts) { p.Aside[0] = nil },
		"a failed part shown":  func(p *Parts) { p.Shown = 1 },
		"a contrast with it":   func(p *Parts) { p.Contrasts[0].First = 0 },
		"a change of no pair":  func(p *Parts) { p.Contrasts[0].Turnover.Changes[0].Target = 99 },
		"a part without data":  func(p *Parts) { p.All[1].Data = nil },
		"an import too few":    func(p *Parts) { p.Imports = p.Imports[1:] },
		"a tie beyond a part":  func(p *Parts) { p.All[2].Result.Ties.Target[0] = 99 },
		"a damaged part aside": func(p *Parts) { p.Aside[3].Current = 5 },
	} {
		damaged := must(parse(file.Bytes()))(t)
		if damage(damaged.Parts); damaged.Validate() == nil {
			t.Errorf("%s passes", name)
		}
	}
}

func TestTheSampleWithPartsStillOpens(t *testing.T) {
	const path = "testdata/format-1-parts" + Extension
	if _, err := os.Stat(path); err != nil && *writeSample {
		if err := splitRing(t).Showing(2).Save(path); err != nil {
			t.Fatal(err)
		}
	}
	p := must(Load(path))(t)
	changes := fmt.Sprint(wording.Changes(p.Compared(), 9).Table.Rows)
	if p.Data.Name != p.Parts.All[1].Data.Name || p.Parts.All[0].Failure == "" || !strings.Contains(changes, "formed") || !strings.Contains(changes, "0 in 6 5 in 6") {
		t.Errorf("it shows %q, with the changes %s", p.Data.Name, changes)
	}
	second := p.Showing(3)
	ties, posterior := second.Result().Ties, must(analysis.Posterior(second.Data, second.Result()))(t)
	if got := posterior.States(int(ties.Source[0]), int(ties.Target[0]))[1]; math.Abs(got-ties.Probability[0]) > 1e-9 {
		t.Errorf("a tie has the probability %g, and its tables give %g", ties.Probability[0], got)
	}
}
