package project

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/examples"
	"edgewise/app/internal/figure"
	"edgewise/app/internal/figure/layout"
	"edgewise/app/internal/host"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/project/archive"
	"edgewise/app/internal/result"
)

var writeSample = flag.Bool("write-sample", false, "write the sample file of the present format, if there is none")

func TestMain(m *testing.M) {
	serveRenamed()
	host.ServeIfPlugin()
	saveForever()
	os.Exit(m.Run())
}

// sample has a value in nearly every field: a simulated survey with a run, its
// statistics, an import and a view.
var sample = sync.OnceValues(func() (*Project, error) {
	ctx := context.Background()
	e, err := examples.Find("survey")
	if err != nil {
		return nil, err
	}
	ds, err := e.Load()
	if err != nil {
		return nil, err
	}
	catalog := host.Discover()
	defer catalog.Close()
	e.Settings.Restarts, e.Settings.Seed = 2, math.MaxUint64
	res, err := analysis.Run(ctx, catalog, ds, e.Settings, nil)
	if err == nil {
		res, err = analysis.AddStatistics(ctx, ds, res, []string{"clustering", "pagerank"}, 5, nil)
	}
	if err != nil {
		return nil, err
	}
	p, trials := New(ds, res), 1.0
	p.Runs[0].Name = "Première \"run\" 一"
	p.Import = &Import{
		Chosen: importer.Options{Files: []string{"survey.csv"}, Trials: &trials},
		Used:   importer.Options{Shape: importer.Nominations, Columns: []importer.Role{importer.Source, importer.Target}},
		Report: importer.Report{Rows: 3, Summary: "simulated", Warnings: []importer.Problem{{Place: "survey.csv", Message: "check"}}},
	}
	p.View.Style.ColourBy, p.View.Viewport.Zoom = "precision", 2
	p.View.Layout, err = figure.NewGraph(ds, res).Arrange(ctx, layout.Circle, p.View.Style, 1)
	return p, err
})

func sampleBytes(t testing.TB) (*Project, []byte) {
	t.Helper()
	var b bytes.Buffer
	p, err := sample()
	if err == nil {
		err = p.Write(&b)
	}
	if err != nil {
		t.Fatal(err)
	}
	return p, b.Bytes()
}

func parse(b []byte) (*Project, error) {
	return read(bytes.NewReader(b), int64(len(b)), "study.edgewise")
}

func TestAProjectComesBackWhole(t *testing.T) {
	p, b := sampleBytes(t)
	back, err := parse(b)
	if err != nil {
		t.Fatal(err)
	}
	// Printing compares NaN with NaN, which DeepEqual does not.
	for name, part := range map[string]func(*Project) any{
		"nodes": func(p *Project) any { return []any{p.Data.Nodes, p.Data.Attributes} }, "data": func(p *Project) any { return *p.Data.Data },
		"ties": func(p *Project) any { return p.Result().Ties }, "values": func(p *Project) any { return []any{p.Result().Parameters(), p.Result().NodeValues()} },
		"search": func(p *Project) any { return []any{p.Result().OptimaByDegree(p.Data.Data.Shape), p.Result().Traces} }, "tables": func(p *Project) any { return []any{p.Result().Terms, p.Result().Weights} },
		"models": func(p *Project) any { return []any{p.Result().Network, p.Result().Data, p.Next, p.Runs[0].Name} },
		"view":   func(p *Project) any { return []any{*p.View.Layout, p.View.Style, p.View.Viewport} },
		"import": func(p *Project) any { return []any{p.Import.Used, p.Import.Report, *p.Import.Chosen.Trials} },
	} {
		if fmt.Sprintf("%+v", part(back)) != fmt.Sprintf("%+v", part(p)) {
			t.Errorf("the %s changed", name)
		}
	}
	var again bytes.Buffer
	if err := back.Write(&again); err != nil || !bytes.Equal(again.Bytes(), b) {
		t.Errorf("saving it again gives other bytes, or %v", err)
	}
}

func TestTheSampleOfEveryFormatStillOpens(t *testing.T) {
	for format := 1; format <= Format; format++ {
		path := filepath.Join("testdata", fmt.Sprintf("format-%d%s", format, Extension))
		if _, err := os.Stat(path); err != nil && *writeSample && format == Format {
			p, _ := sampleBytes(t)
			if err := p.Save(path); err != nil {
				t.Fatal(err)
			}
		}
		p, err := Load(path)
		if err != nil {
			t.Fatal(err)
		}
		res := p.Result()
		if len(p.Data.Nodes) != 150 || p.Runs[0].Name != "Première \"run\" 一" || res.Settings.Seed != math.MaxUint64 || res.Data.Name != "reporter" ||
			p.View.Style.ColourBy != "precision" || p.View.Layout.Kind != layout.Circle || *p.Import.Chosen.Trials != 1 {
			t.Errorf("%s is read as something else", path)
		}
		// The stored tables must still mean what they meant: they give the stored probabilities.
		posterior, err := analysis.Posterior(p.Data, res)
		if err != nil || res.Ties.Len() < 100 {
			t.Fatalf("%s has %d ties, and its posterior gives %v", path, res.Ties.Len(), err)
		}
		for i, want := range res.Ties.Probability {
			if got := 1 - posterior.States(int(res.Ties.Source[i]), int(res.Ties.Target[i]))[0]; math.Abs(got-want) > 1e-9 {
				t.Fatalf("%s: tie %d has the probability %g, and its tables give %g", path, i, want, got)
			}
		}
	}
}

// edited returns a project file with a change to the text of its document.
func edited(t testing.TB, b []byte, change func(string) string) []byte {
	t.Helper()
	in, err := zip.NewReader(bytes.NewReader(b), int64(len(b)))
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for i := 0; err == nil && i < len(in.File); i++ {
		if f := in.File[i]; f.Name != "project.json" {
			err = w.Copy(f)
			continue
		}
		r, _ := in.File[i].Open()
		text, _ := io.ReadAll(r)
		entry, _ := w.Create("project.json")
		_, err = io.WriteString(entry, change(string(text)))
	}
	if err = errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestAFileThatCannotBeOpenedIsNamedExplainedAndLeftAlone(t *testing.T) {
	_, b := sampleBytes(t)
	replace := func(old, with string) []byte {
		return edited(t, b, func(s string) string { return strings.Replace(s, old, with, 1) })
	}
	flipped := slices.Clone(b)
	flipped[100] ^= 1
	for name, c := range map[string]struct {
		content []byte
		want    error
	}{
		"empty":         {nil, ErrNotProject},
		"text":          {[]byte("source,target\n"), ErrNotProject},
		"other kind":    {replace("edgewise project", "recipe"), ErrNotProject},
		"cut short":     {b[:len(b)-40], ErrDamaged},
		"one bit":       {flipped, ErrDamaged},
		"lost column":   {replace("columns/1.", "columns/0."), ErrDamaged},
		"absurd length": {replace(`"length": 150`, `"length": 9000000000000`), ErrDamaged},
		"later format":  {replace(`"format": 1`, `"format": 99`), ErrNewer},
		"later field":   {replace(`"runs":`, `"notes": "x", "runs":`), ErrNewer},
	} {
		path := filepath.Join(t.TempDir(), "study.edgewise")
		if err := os.WriteFile(path, c.content, 0o666); err != nil {
			t.Fatal(err)
		}
		if _, err := Load(path); !errors.Is(err, c.want) || !strings.Contains(err.Error(), path) {
			t.Errorf("%s: got %v, want %v", name, err, c.want)
		}
		if after, _ := os.ReadFile(path); !bytes.Equal(after, c.content) {
			t.Errorf("%s: the file changed", name)
		}
	}
}

func TestPartsThatDoNotFitTogetherAreNeitherSavedNorOpened(t *testing.T) {
	_, b := sampleBytes(t)
	for name, spoil := range map[string]func(*Project, *result.Result){
		"current":     func(p *Project, _ *result.Result) { p.Current = 1 },
		"names":       func(p *Project, _ *result.Result) { p.Data.Nodes = p.Data.Nodes[1:] },
		"layout":      func(p *Project, _ *result.Result) { p.View.Layout.Points[3].X = math.NaN() },
		"viewport":    func(p *Project, _ *result.Result) { p.View.Viewport.X = math.Inf(1) },
		"tie":         func(_ *Project, r *result.Result) { r.Ties.Target[0] = 150 },
		"probability": func(_ *Project, r *result.Result) { r.Ties.Probability[0] = 1.5 },
		"node values": func(_ *Project, r *result.Result) { r.NodeStatistics[0].Values = nil },
		"intervals":   func(_ *Project, r *result.Result) { r.NodeStatistics[0].Intervals = r.NodeStatistics[0].Intervals[1:] },
		"ends":        func(_ *Project, r *result.Result) { r.NodeStatistics[0].Intervals[3][0] = 200 },
		"ranks":       func(_ *Project, r *result.Result) { r.NodeStatistics[0].RankHigh = nil },
		"top five":    func(_ *Project, r *result.Result) { r.NodeStatistics[0].TopFive[3] = 2 },
		"community": func(_ *Project, r *result.Result) {
			r.Communities, r.Membership, r.Community = []string{"1"}, [][]float64{make([]float64, 150)}, slices.Repeat([]int32{1}, 150)
		},
		"table": func(_ *Project, r *result.Result) { r.Weights[0].Values = r.Weights[0].Values[1:] },
	} {
		p, _ := parse(b)
		spoil(p, p.Result())
		var spoiled bytes.Buffer
		if err := archive.Write(&spoiled, header, store(p)); err != nil {
			t.Fatal(err)
		}
		if _, err := parse(spoiled.Bytes()); !errors.Is(err, ErrDamaged) || p.Write(io.Discard) == nil {
			t.Errorf("%s: opening gives %v", name, err)
		}
	}
}

func TestWhatOpensAfterAnyChangeOfANumberCanBeDrawn(t *testing.T) {
	_, b := sampleBytes(t)
	rapid.Check(t, func(r *rapid.T) {
		p, err := parse(edited(t, b, func(s string) string {
			at := rapid.IntRange(0, len(s)-1).Draw(r, "at")
			if skip := strings.IndexAny(s[at:], "0123456789"); skip >= 0 {
				return s[:at+skip] + rapid.SampledFrom([]string{"0", "7", "-1", "99999", "1e300", ""}).Draw(r, "digits") + s[at+skip+1:]
			}
			return s
		}))
		if err == nil {
			var d figure.Drawer
			view := figure.View{Graph: figure.NewGraph(p.Data, p.Result()), Layout: p.View.Layout, Style: p.View.Style, Viewport: p.View.Viewport, Width: 400, Height: 300}
			if len(d.Network(view).Scene.Marks) == 0 {
				r.Fatal("it opens, but nothing is drawn")
			}
		}
	})
}

func TestAProjectIsFoundUnderAnyNameAndInAResultsFolder(t *testing.T) {
	_, b := sampleBytes(t)
	dir := t.TempDir()
	for name, content := range map[string][]byte{FileName: b, "mailed.zip": b, "data.csv": []byte("a,b\n")} {
		if err := os.WriteFile(filepath.Join(dir, name), content, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for name, want := range map[string]string{"": FileName, "mailed.zip": "mailed.zip", "lost.EDGEWISE": "lost.EDGEWISE", "data.csv": ""} {
		if got, ok := At(filepath.Join(dir, name)); ok != (want != "") || ok && got != filepath.Join(dir, want) {
			t.Errorf("%q gives %q, %v", name, got, ok)
		}
	}
}

func TestRunsGetNamesThatTellThemApart(t *testing.T) {
	res := func(network, data string) *result.Result {
		r := &result.Result{}
		r.Network.Title, r.Data.Title, r.Data.Name = network, data, data
		return r
	}
	var names []string
	for _, run := range New(nil, res("A", "x"), res("B", "x"), res("A", "x"), res("A", "y")).Runs {
		names = append(names, run.Name)
	}
	if want := []string{"A", "B", "A (2)", "A, y"}; !slices.Equal(names, want) {
		t.Errorf("got %q, want %q", names, want)
	}
}
