package export

import (
	"encoding/json"
	"html"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/figure"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/runtest"
	"edgewise/sdk"
)

func write(t *testing.T, job Job, content, name string) (path string, warnings []string) {
	t.Helper()
	c, err := FindContent(content)
	if err != nil {
		t.Fatal(err)
	}
	path = filepath.Join(t.TempDir(), name)
	if warnings, err = c.Write(t.Context(), path, job); err != nil {
		t.Fatal(err)
	}
	return path, warnings
}

func jobOf(run runtest.Run) Job {
	return Job{Data: run.Data, Result: run.Result, Samples: 3, Seed: 1}
}

// found is a network as another program read it.
type found struct {
	Directed    bool
	Nodes, Ties []map[string]any
}

func (f found) weights(name string) map[[2]int32]float64 {
	weights := map[[2]int32]float64{}
	for _, tie := range f.Ties {
		a, b := int32(tie["from"].(float64)), int32(tie["to"].(float64))
		if !f.Directed && a > b {
			a, b = b, a
		}
		weights[[2]int32{a, b}], _ = tie[name].(float64)
	}
	return weights
}

// readBack takes arguments of the form READER:FILE.
func readBack(t *testing.T, jobs ...string) (all []found) {
	t.Helper()
	out := runtest.Tool(t, "/usr/bin/python3", append([]string{"testdata/read_network.py"}, jobs...)...)
	if err := json.Unmarshal([]byte(out), &all); err != nil {
		t.Fatal(err)
	}
	return all
}

func TestOtherProgramsReadTheNetwork(t *testing.T) {
	var jobs []string
	var runs []runtest.Run
	for _, shape := range []sdk.Shape{{Nodes: 30}, {Nodes: 30, Directed: true}, {Nodes: 30, FirstSide: 12}} {
		run := runtest.Random(shape, 25, 1).Renamed(runtest.Awkward...)
		run.Data.Attributes = append(run.Data.Attributes,
			dataset.Attribute{Name: "label", Values: slices.Repeat([]string{"<b>&", ""}, 15)},
			dataset.Attribute{Name: "age", Values: slices.Repeat([]string{"4.50", ""}, 15)},
			dataset.Attribute{Name: "ring", Values: slices.Repeat([]string{"007", "12"}, 15)})
		job := jobOf(run)
		if !shape.Directed {
			job.Layout, _ = figure.NewGraph(run.Data, run.Result).Arrange(t.Context(), "", figure.Style{}, 1)
		}
		for _, pair := range []string{"igraph:a.graphml", "igraph:a.net", "networkx:a.graphml", "networkx:a.gexf", "networkx:a.net"} {
			if reader, name, _ := strings.Cut(pair, ":"); pair != "networkx:a.net" || !shape.TwoMode() { // it knows no two-mode Pajek files
				path, _ := write(t, job, "network", name)
				jobs, runs = append(jobs, reader+":"+path), append(runs, run)
			}
		}
	}
	for i, got := range readBack(t, jobs...) {
		run, pajek := runs[i], strings.HasSuffix(jobs[i], ".net")
		ties := run.Result.Ties
		if got.Directed != run.Data.Data.Directed || len(got.Nodes) != 30 || len(got.Ties) != ties.Len() {
			t.Fatalf("%s: directed %v, %d nodes, %d ties", jobs[i], got.Directed, len(got.Nodes), len(got.Ties))
		}
		for _, name := range []string{"weight", "probability"} {
			for row, p := range ties.Probability {
				if w := got.weights(name)[[2]int32{ties.Source[row], ties.Target[row]}]; math.Abs(w-p) > 1e-8 && (!pajek || name == "weight") {
					t.Fatalf("%s: row %d has the %s %v, want %v", jobs[i], row, name, w, p)
				}
			}
		}
		for node, want := range run.Data.Nodes {
			label, ok := got.Nodes[node]["label"].(string)
			if !ok {
				label, _ = got.Nodes[node]["id"].(string)
			}
			if pajek {
				label = html.UnescapeString(label)
			}
			if label != want {
				t.Errorf("%s: node %q came back as %v", jobs[i], want, got.Nodes[node])
			}
		}
		if n := got.Nodes[0]; !pajek && (n["input_label"] != "<b>&" || n["age"] != 4.5 || n["ring"] != "007" || n["team"] != "Team 0" || n["expected_degree"] == nil) {
			t.Errorf("%s: the first node has %v", jobs[i], n)
		}
	}
}

func TestANameOnBothSidesStaysTwoNodes(t *testing.T) {
	run := runtest.Random(sdk.Shape{Nodes: 4, FirstSide: 2}, 4, 1).Renamed("a", "a (2)", "a", "b")
	path, _ := write(t, jobOf(run), "network", "a.graphml")
	if got := readBack(t, "networkx:"+path)[0]; len(got.Nodes) != 4 || got.Nodes[2]["label"] != "a" || got.Nodes[2]["type"] != true {
		t.Errorf("got %v", got.Nodes)
	}
}

func TestMostProbableNetworkTakesEachPairsLikeliestState(t *testing.T) {
	run := runtest.Random(sdk.Shape{Nodes: 3}, 3, 1)
	run.Result.Ties.Probability = []float64{0.9, 0.6, 0.55}
	run = run.Signed(func(row int) float64 { return []float64{0.8, 0.5, 0}[row] }) // the second has 0.4, 0.3 and 0.3
	path, _ := write(t, jobOf(run), "most-probable", "a.gexf")
	got := readBack(t, "networkx:"+path)[0]
	if w := got.weights("weight"); len(w) != 2 || w[[2]int32{0, 1}] != -1 || w[[2]int32{1, 2}] != 1 || got.Ties[0]["state"] != "negative" {
		t.Errorf("got %v", got.Ties)
	}
}

func TestMostProbableNetworkTakesEachDyadsLikeliestState(t *testing.T) {
	for _, c := range []struct {
		// joint has the chances of no tie, of one from the first node alone, of one back alone, and of both.
		joint [4]float64
		want  int
	}{
		{[4]float64{0.1, 0.45, 0.45, 0}, 1}, {[4]float64{0.2, 0.35, 0.45, 0}, 2}, {[4]float64{0, 0.45, 0.4, 0.15}, 1},
		{[4]float64{0.3, 0.15, 0.15, 0.4}, 3}, {[4]float64{0.4, 0.3, 0.05, 0.25}, 0},
	} {
		run, q := runtest.Random(sdk.Shape{Nodes: 2, Directed: true}, 2, 1), c.joint
		run.Result.Ties.Probability, run.Result.Ties.Either = []float64{q[1] + q[3], q[2] + q[3]}, []float64{1 - q[0], 1 - q[0]}
		got := 0
		for _, row := range rowsOf(t, jobOf(run), "most-probable")[1:] {
			got += 1 + slices.Index(run.Data.Nodes, row[0])
		}
		if got != c.want {
			t.Errorf("%v: state %d was exported, want %d", q, got, c.want)
		}
	}
}

func TestThresholdLeavesOutTiesButNoNodes(t *testing.T) {
	job := jobOf(runtest.Random(sdk.Shape{Nodes: 30}, 40, 1))
	job.Threshold = 0.8
	path, _ := write(t, job, "network", "a.net")
	want := len(slices.DeleteFunc(slices.Clone(job.Result.Ties.Probability), func(p float64) bool { return p < 0.8 }))
	if got := readBack(t, "igraph:"+path)[0]; len(got.Nodes) != 30 || len(got.Ties) != want {
		t.Errorf("got %d nodes and %d ties, want 30 and %d", len(got.Nodes), len(got.Ties), want)
	}
}

func TestPajekProjectHoldsAttributesAndWarnsOfCodedNames(t *testing.T) {
	run := runtest.Random(sdk.Shape{Nodes: 3}, 2, 1).Renamed(`say "hi"`)
	run.Data.Attributes = []dataset.Attribute{{Name: "sex", Values: []string{"m", "", "f"}}, {Name: "age", Values: []string{"4", "2.5", ""}}}
	path, warnings := write(t, jobOf(run), "network", "a.paj")
	text, _ := os.ReadFile(path)
	want := "*Partition sex\n% 1 m\n% 2 f\n*Vertices 3\n1\n999999998\n2\n\n*Vector age\n*Vertices 3\n4\n2.5\n999999998\n"
	if !strings.HasSuffix(strings.ReplaceAll(string(text), "\r", ""), want) || len(warnings) != 1 || !strings.Contains(warnings[0], `say "hi"`) {
		t.Errorf("it warns %q and holds\n%s", warnings, text)
	}
}

func TestAMissingValueDoesNotTurnNumbersIntoText(t *testing.T) {
	run := runtest.Random(sdk.Shape{Nodes: 4}, 3, 1)
	run.Data.Attributes = []dataset.Attribute{{Name: "age", Values: []string{"7", "NA", "9.5", "#N/A"}}, {Name: "sex", Values: []string{"NA", "f", "", "m"}}}
	for name, wanted := range map[string][]string{
		"n.graphml": {`attr.name="age" attr.type="double"`, `attr.name="sex" attr.type="string"`, ">NA<"},
		"n.gexf":    {`title="age" type="double"`, `title="sex" type="string"`, `value="NA"`},
		"n.paj":     {"*Vector age\r\n*Vertices 4\r\n7\r\n999999998\r\n9.5\r\n999999998\r\n", "*Vertices 4\r\n999999998\r\n1\r\n999999998\r\n2\r\n"},
	} {
		path, _ := write(t, jobOf(run), "network", name)
		text, _ := os.ReadFile(path)
		for _, want := range wanted {
			if !strings.Contains(string(text), want) || strings.Contains(string(text), "#N/A") {
				t.Errorf("%s lacks %q, or holds #N/A:\n%s", name, want, text)
			}
		}
	}
}

func TestOurImporterGetsTheNamesBack(t *testing.T) {
	n := len(runtest.Awkward)
	run := runtest.Random(sdk.Shape{Nodes: n}, 5*n, 1).Renamed(runtest.Awkward...)
	for _, c := range [][2]string{
		{"most-probable", "a.csv"}, {"most-probable", "a.graphml"}, {"most-probable", "a.gexf"}, {"most-probable", "a.net"}, {"most-probable", "a.paj"}, {"ties", "a.csv"},
	} {
		path, _ := write(t, jobOf(run), c[0], c[1])
		options := importer.Options{Files: []string{path}}
		if strings.HasSuffix(path, ".csv") {
			options.Named = map[importer.Role][]string{importer.Count: {"seen"}}
		}
		read, err := importer.Read(t.Context(), options)
		if err != nil {
			t.Errorf("%v: %v", c, err)
		} else if got := slices.Sorted(slices.Values(read.Dataset.Nodes)); !slices.Equal(got, slices.Sorted(slices.Values(runtest.Awkward))) {
			t.Errorf("%v: got %q", c, got)
		}
	}
}
