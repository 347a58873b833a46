package cli

import (
	"archive/zip"
	"errors"
	"html"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"edgewise/app/internal/export/resultdir"
	"edgewise/app/internal/figure/layout"
	"edgewise/app/internal/project"
	"edgewise/app/internal/runtest"
	"edgewise/app/internal/safefile"
	"edgewise/app/internal/sharedtest"
)

// exampleFolder writes the results folder of an example whose first node is Łódź.
func exampleFolder(t *testing.T, name string, change func(*project.Project)) string {
	t.Helper()
	run := runtest.Example(t, name).Renamed("Łódź")
	p, dir := project.New(run.Data, run.Result), t.TempDir()
	if change != nil {
		change(p)
	}
	if err := safefile.WriteFolder(dir, resultdir.Files(p)...); err != nil {
		t.Fatal(err)
	}
	return dir
}

// fileFrom runs a command that writes a file of that name, and returns the file.
func fileFrom(t *testing.T, name string, args ...string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if code, _, stderr := edgewiseCLI(t, append(args, "--out", path)...); code != 0 {
		t.Fatalf("%q: exit %d: %s", args, code, stderr)
	}
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestFigureFollowsItsFlags(t *testing.T) {
	web, flowers := exampleFolder(t, "foodweb", nil), exampleFolder(t, "flowers", nil)
	for _, c := range []struct{ args, has, lacks []string }{
		{[]string{web}, []string{`width="183mm"`, "Probability of a tie"}, []string{"Łódź"}},
		{[]string{web, "--labels", "--width", "120mm", "--height", "100"}, []string{`width="120mm" height="100mm"`, ">Łódź<", ">Species 60<"}, nil},
		{[]string{web, "--size-by", "phi_in", "--colour-by", "phi_out", "--threshold", "0.9", "--layout", "circle"}, []string{"φ in<", "φ out<", ">0.9<"}, nil},
		{[]string{web, "--kind", "rates", "--parameter", "beta", "--width", "single"}, []string{`width="89mm"`, ">gut contents<", "β"}, []string{"α"}},
		{[]string{web, "--with", web, "--titles", "Left,Right", "--no-legend"}, []string{"(a) Left<", "(b) Right<"}, []string{"Probability of a tie"}},
		{[]string{web, "--label", "Łódź", "--title", "A <web>", "--legend-title", "Probability of a tie=P(link)", "--tie-width-by", "seen", "--ties", "backbone"},
			[]string{">Łódź<", ">A &lt;web&gt;<", ">P(link)<", ">Times seen<", "Backbone only"}, []string{">Species ", ">Probability of a tie<"}},
		{[]string{web, "--around", "Łódź", "--only", "two-steps", "--tie-colour-by", "raw_index"}, []string{"within two steps of Łódź", ">Łódź<", ">Raw index<"}, nil},
		{[]string{flowers, "--kind", "web", "--sides", "Plantae,Insecta", "--palette", "deep", "--mark", "Insecta=#123456"}, []string{"Bands: Times seen", "#123456", "#1b9e77", ">Łódź<"}, nil},
		{[]string{flowers, "--sides", "Plantae,Insecta"}, []string{">Plantae<", ">Insecta<", ">Łódź<"}, nil},
		{[]string{filepath.Join(flowers, project.FileName), "--labels=false", "--run", "1"}, []string{"<svg"}, []string{"Łódź"}},
	} {
		svg := fileFrom(t, "a.svg", append([]string{"figure"}, c.args...)...)
		for _, phrase := range slices.Concat(c.has, c.lacks) {
			if want := slices.Contains(c.has, phrase); strings.Contains(svg, phrase) != want {
				t.Errorf("%q: holding %q should be %v", c.args[1:], phrase, want)
			}
		}
	}
}

func TestFigureWarnsOfWhatAJournalWouldSendBack(t *testing.T) {
	dir := exampleFolder(t, "flowers", nil)
	for flags, want := range map[string]string{"--width single": "", "--font-size 5": "Some type is 4.6 points", "--height 240": "240 mm tall"} {
		_, _, stderr := edgewiseCLI(t, append([]string{"figure", dir, "--kind", "web", "--out", filepath.Join(t.TempDir(), "a.svg")}, strings.Fields(flags)...)...)
		if !strings.Contains(stderr, want) || want == "" && stderr != "" {
			t.Errorf("%s should warn %q: %s", flags, want, stderr)
		}
	}
}

func TestFigureCutsAGradedRunByStrength(t *testing.T) {
	plain := exampleFolder(t, "sightings", nil)
	graded := exampleFolder(t, "sightings", func(p *project.Project) {
		p.Runs[0].Result = runtest.Example(t, "sightings").Refitted(t, "graded", "strength").Result
	})
	for _, c := range [][]string{
		{"at least 25% of trials", graded, "--min-strength", "0.25"}, {"any strength", graded, "--min-strength", "0"},
		{"hidden places", graded, "--layout", "places"}, {"probability of 0.9", graded, "--with", plain, "--threshold", "0.9", "--min-strength", "0.3"},
		{"use --min-strength", graded, "--threshold", "0.9"}, {"use --threshold", plain, "--min-strength", "0.2"},
		{"from 0 up", graded, "--min-strength", "-1"}, {`cannot be "places"`, plain, "--layout", "places"},
	} {
		_, stdout, stderr := edgewiseCLI(t, append([]string{"figure", "--out", filepath.Join(t.TempDir(), "a.svg")}, c[1:]...)...)
		if !strings.Contains(stdout+stderr, c[0]) {
			t.Errorf("%q should say %q: %s%s", c[2:], c[0], stdout, stderr)
		}
	}
}

func TestFigureIsRepeatableAndUsesTheSavedLayout(t *testing.T) {
	plain := exampleFolder(t, "sightings", nil)
	for _, name := range []string{"a.pdf", "a.png"} {
		if first := fileFrom(t, name, "figure", plain); first != fileFrom(t, name, "figure", plain) || first == fileFrom(t, name, "figure", plain, "--seed", "99") {
			t.Errorf("%s does not follow the seed", name)
		}
	}
	level := exampleFolder(t, "sightings", func(p *project.Project) {
		p.View.Layout, p.View.Style.HideLegend = &layout.Layout{Kind: layout.Force}, true
		for i := range p.Data.Nodes {
			p.View.Layout.Points = append(p.View.Layout.Points, layout.Point{X: float64(i)})
		}
	})
	if heights := regexp.MustCompile(`cy="[^"]*"`).FindAllString(fileFrom(t, "a.svg", "figure", level, "--labels=false"), -1); len(heights) != 80 || len(slices.Compact(heights)) != 1 {
		t.Errorf("nodes that were saved in one row lie at %q", heights)
	}
}

func TestPDFHoldsGreekAndPolish(t *testing.T) {
	dir := exampleFolder(t, "survey", nil)
	path := filepath.Join(dir, "a.pdf")
	if code, _, stderr := edgewiseCLI(t, "figure", dir, "--labels", "--colour-by", "alpha", "--out", path); code != 0 {
		t.Fatal(stderr)
	}
	if text := runtest.Tool(t, "pdftotext", path, "-"); !strings.Contains(text, "α") || !strings.Contains(text, "Łódź") {
		t.Errorf("pdftotext found %q", text)
	}
}

func TestExportChoosesByTheEndingAndTheFlags(t *testing.T) {
	dir := exampleFolder(t, "flowers", nil)
	for _, c := range [][]string{
		{"a.csv", "source,target,probability,"}, {"a.csv", "node,", "--what", "nodes"}, {"a.csv", "sample,source,", "--samples", "2"},
		{"a.csv", "source,target,weight,", "--threshold", "0.5"}, {"a.net", "*Vertices 44 14"}, {"a.GEXF", "<?xml"}, {"a.xlsx", "PK"},
	} {
		if text := fileFrom(t, c[0], append([]string{"export", dir}, c[2:]...)...); !strings.HasPrefix(text, c[1]) {
			t.Errorf("%q begins %.40q", c, text)
		}
	}
}

func TestFiguresAndExportsRefuseClearly(t *testing.T) {
	dir, empty := exampleFolder(t, "sightings", nil), t.TempDir()
	for _, c := range []struct {
		code       int
		says, line string
	}{
		{2, "--out", "figure DIR"},
		{2, ".pdf, .svg or .png", "figure DIR --out OUT/a.jpg"},
		{2, "there are network, matrix", "figure DIR --out OUT/a.svg --kind pie"},
		{2, "from 30 to 2000 mm", "figure DIR --out OUT/a.svg --width 3"},
		{2, "it can use none, phi", "figure DIR --out OUT/a.svg --size-by roost"},
		{2, "there are force, circle, group", "figure DIR --out OUT/a.svg --layout two-mode"},
		{2, "it can be auto, none, seen", "figure DIR --out OUT/a.svg --tie-width-by age"},
		{2, "no node \"Nobody\"", "figure DIR --out OUT/a.svg --around Nobody"},
		{2, "no node \"\"", "figure DIR --out OUT/a.svg --around="},
		{2, "all nodes or none", "figure DIR --out OUT/a.svg --labels --label-top 3"},
		{2, "--label-top do not apply", "figure DIR --out OUT/a.svg --kind matrix --label-top 3"},
		{2, "name it with --around", "figure DIR --out OUT/a.svg --only component"},
		{2, "an equals sign", "figure DIR --out OUT/a.svg --legend-title Size=Degree"},
		{2, "do not apply to --kind traces", "figure DIR --out OUT/a.svg --kind traces --title T"},
		{1, "needs a two-mode network", "figure DIR --out OUT/a.svg --kind web"},
		{2, "needs a second run", "figure DIR --out OUT/a.svg --kind compare"},
		{2, "no run \"7\"", "report DIR --out OUT/a.html --run 7"},
		{2, ".html or .htm", "report DIR --out OUT/a.pdf"},
		{2, ".csv or .zip", "export DIR --out OUT/a.net --samples 3"},
		{2, "applies only to --what network", "export DIR --out OUT/a.csv --what ties --threshold 0.5"},
		{2, "from 1 to", "export DIR --out OUT/a.csv --samples 0"},
		{1, "no rates per mode", "figure DIR --out OUT/a.svg --kind rates"},
		{1, "lower the resolution", "figure DIR --out OUT/a.png --width 2000 --dpi 2400"},
		{1, "holds no project.edgewise", "report OUT --out OUT/a.html"},
		{1, "check that the folder exists", "export DIR --out OUT/gone/a.csv"},
	} {
		args := strings.Fields(c.line)
		for i := range args {
			args[i] = strings.NewReplacer("DIR", dir, "OUT", empty).Replace(args[i])
		}
		code, _, stderr := edgewiseCLI(t, args...)
		if files, _ := os.ReadDir(empty); code != c.code || !strings.Contains(stderr, c.says) || len(files) > 0 {
			t.Errorf("%s: exit %d, left %v, said %s", c.line, code, files, stderr)
		}
	}
}

// reportedCommand returns the arguments of the "fit" in a folder's report, as a shell reads them.
func reportedCommand(t *testing.T, dir string) []string {
	t.Helper()
	_, line, _ := strings.Cut(fileFrom(t, "a.html", "report", dir), "edgewise-cli fit ")
	line, _, _ = strings.Cut(line, " --out results</code>")
	return strings.Split(strings.TrimSpace(runtest.Tool(t, "sh", "-c", `printf '%s\n' `+html.UnescapeString(line))), "\n")
}

func sameResults(t *testing.T, a, b string, names ...string) {
	t.Helper()
	for _, name := range names {
		first, err1 := os.ReadFile(filepath.Join(a, name))
		second, err2 := os.ReadFile(filepath.Join(b, name))
		if err := errors.Join(err1, err2); err != nil || !slices.Equal(first, second) {
			t.Errorf("%s differs: %v", name, err)
		}
	}
}

func TestTheReportsCommandReproducesTheRun(t *testing.T) {
	for _, line := range []string{
		"reality-mining/wednesdays.csv --nodes reality-mining/people.csv --fix beta=0.004 --seed 7 --statistics clustering,pagerank --samples 20 --check --bootstrap 3",
		"aarhus/CS-Aarhus_multiplex.edges --mode 1 --source 2 --target 3 --count 4 --mode-names aarhus/CS-Aarhus_layers.txt --data multimodal",
		"pollination/M_PL_006.csv --data counts --network edge-types --set types=3 --priors flat",
		"birds/flocks.csv --tolerance 1e-5",
	} {
		t.Run(filepath.Dir(strings.Fields(line)[0]), func(t *testing.T) {
			t.Chdir(sharedtest.Path(t, "data"))
			first := fitted(t, append(strings.Fields(line), "--restarts", "2")...)
			t.Chdir(filepath.Dir(strings.Fields(line)[0]))
			sameResults(t, first.dir, fitted(t, reportedCommand(t, first.dir)...).dir, "edges.csv", "nodes.csv", "summary.json")
		})
	}
}

func TestARunWithoutAFileIsReproducedFromItsExportedData(t *testing.T) {
	dir := exampleFolder(t, "foodweb", nil)
	packed := fileFrom(t, "data.zip", "export", dir, "--what", "data")
	archive, err := zip.NewReader(strings.NewReader(packed), int64(len(packed)))
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	if err := os.CopyFS("data", archive); err != nil {
		t.Fatal(err)
	}
	sameResults(t, dir, fitted(t, reportedCommand(t, dir)...).dir, "edges.csv")
}
