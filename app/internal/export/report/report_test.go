package report

import (
	"html"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/figure"
	"edgewise/app/internal/host"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/project"
	"edgewise/app/internal/runtest"
	"edgewise/app/internal/wording"
	"edgewise/sdk"
)

func TestMain(m *testing.M) {
	host.ServeIfPlugin()
	os.Exit(m.Run())
}

func written(t *testing.T, p *project.Project) string {
	t.Helper()
	var page strings.Builder
	if _, err := Write(t.Context(), &page, Source{Project: p, Style: figure.Style{Threshold: 0.5, Labels: figure.LabelsAll}}); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

func TestReportHoldsEveryPart(t *testing.T) {
	for _, name := range []string{"sightings", "survey", "foodweb", "flowers"} {
		run := runtest.Example(t, name)
		res := run.Result
		page := html.UnescapeString(written(t, project.New(run.Data, res, res)))
		want := []string{
			run.Data.Name, res.Network.Summary, res.Data.Summary, res.Data.Citation, "Phys. Rev. E 98, 062321 (2018)", "Two runs on the same data",
			"<b>Figure 7.</b>", "--network " + res.Network.Name + " --data " + res.Data.Name,
		}
		for _, q := range res.Parameters() {
			if want = append(want, q.Title); q.Values[0] > 1e-4 {
				want = append(want, ">"+wording.Number(q.Values[0])+"<")
			}
		}
		for _, warning := range res.Warnings {
			want = append(want, warning.Message)
		}
		for _, phrase := range want {
			if !strings.Contains(page, phrase) {
				t.Errorf("%s: the report lacks %q", name, phrase)
			}
		}
		if fault := regexp.MustCompile(`%!|NaN|<nil>|ZgotmplZ|(src|href)="[^#d]|url\([^#]|@import`).FindString(page); fault != "" {
			t.Errorf("%s: the report holds %q", name, fault)
		}
		ids := regexp.MustCompile(` id="[^"]*"`).FindAllString(page, -1)
		if slices.Sort(ids); len(slices.Compact(slices.Clone(ids))) != len(ids) {
			t.Errorf("%s: an id stands twice in %q", name, ids)
		}
	}
}

func TestUsersTextStaysText(t *testing.T) {
	const tag = "<script>&"
	run := runtest.Example(t, "foodweb").Renamed(runtest.Awkward...)
	res := *run.Result
	res.Data.Title, res.Data.Summary, res.Data.Citation, res.Warnings = tag, tag, tag, []sdk.Warning{{Message: tag}}
	res.Estimates = slices.Clone(res.Estimates)
	for i := range res.Estimates {
		res.Estimates[i].Title = tag
	}
	run.Data.Name, run.Data.Attributes = tag, []dataset.Attribute{{Name: tag, Values: slices.Repeat([]string{tag, "b"}, 30)}}
	p := project.New(run.Data, &res)
	options := importer.Options{Files: []string{tag}, Nodes: tag}
	p.Runs[0].Name, p.Import = tag, &project.Import{Chosen: options, Used: options, Report: importer.Report{Notes: []string{tag}}}
	page := written(t, p)
	if strings.Contains(page, "<script") || regexp.MustCompile(`&[^a-z#]`).MatchString(page) {
		t.Error("some text was not escaped")
	}
	for _, name := range runtest.Awkward {
		if !strings.Contains(html.UnescapeString(page), name) {
			t.Errorf("the report lacks %q", name)
		}
	}
}

func TestCommandHoldsNoneOfTheWritersFolders(t *testing.T) {
	run := runtest.Example(t, "flowers")
	p, folder := project.New(run.Data, run.Result), filepath.Join(t.TempDir(), "private")
	options := importer.Options{Files: []string{filepath.Join(folder, "my visits.csv")}, Nodes: filepath.Join(folder, "lists", "nodes.csv"), Attendance: "Sheet2"}
	p.Import = &project.Import{Chosen: options, Used: options}
	page := html.UnescapeString(written(t, p))
	if want := `fit "my visits.csv" --attendance Sheet2 --nodes lists/nodes.csv --network`; !strings.Contains(page, want) || strings.Contains(page, "private") {
		t.Errorf("it says %s", page[strings.Index(page, "<pre>"):])
	}
}

func TestAShellReadsTheArgumentsBack(t *testing.T) {
	args := append([]string{"alpha[gut contents]=0.5", "it's 5$", "a,b", "*", "~", "#", "", "Łódź.csv"}, runtest.Awkward...)
	line := strings.Replace(commandLine(args), "edgewise-cli", `printf '%s\n'`, 1)
	if got := runtest.Tool(t, "sh", "-c", line); got != strings.Join(args, "\n")+"\n" {
		t.Errorf("%s gave %q", line, got)
	}
}

func TestALargeFigureBecomesAnImage(t *testing.T) {
	run := runtest.Random(sdk.Shape{Nodes: 600}, mostMarks+100, 1)
	w := &writer{ctx: t.Context(), ds: run.Data, res: run.Result, Source: Source{Project: project.New(run.Data, run.Result)}}
	w.Style.Ties = figure.TiesAll
	if err := w.prepareFigures(); err != nil {
		t.Fatal(err)
	}
	if p := w.figure("network")[0].Figure; p.SVG != "" || !strings.HasPrefix(string(p.PNG), "data:image/png;base64,iVBOR") {
		t.Errorf("it has %d bytes of SVG, and the image %.40s", len(p.SVG), p.PNG)
	}
}
