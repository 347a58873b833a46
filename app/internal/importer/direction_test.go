package importer

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"edgewise/app/internal/dataset"
)

func TestSelfPairsAndUndirectedModes(t *testing.T) {
	const web = "source,target,mode\na,b,gut\nc,c,gut\nb,a,met\nc,c,met\nb,c,met\nc,b,met\n"
	file := func(name, text string) string {
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		return path
	}
	three, responded := 3.0, file("nodes.csv", "node,responded\na,1\nb,1\nc,0\n")
	sheets := []string{file("gut.csv", ",a,b,c\na,0,1,0\nb,0,0,1\nc,0,0,0\n"), file("met.csv", ",a,b,c\na,0,1,0\nb,NA,0,1\nc,NA,NA,0\n")}
	for name, c := range map[string]struct {
		Options
		// want has the evidence on some pairs, by their two letters, and says a part of a note, a warning or the error.
		want map[string]string
		says string
	}{
		"set aside":       {Options{Text: web}, map[string]string{"cc": ""}, "--self-pairs"},
		"list":            {Options{Text: web, SelfPairs: true, Trials: &three}, map[string]string{"cc": "gut: seen 1 of 3; met: seen 1 of 3", "aa": "gut: seen 0 of 3; met: seen 0 of 3"}, ""},
		"matrix":          {Options{Text: ",a,b,c\na,2,1,0\nb,1,0,3\nc,0,3,NA\n", SelfPairs: true, Trials: &three}, map[string]string{"aa": "seen 2 of 3", "bb": "seen 0 of 3", "cc": "not measured", "bc": "seen 3 of 3"}, ""},
		"both orders":     {Options{Text: "source,target\na,b\nb,a\nb,c\nc,b\nc,d\nd,c\na,a\n", SelfPairs: true}, map[string]string{"aa": "seen 1 of 1", "ab": "seen 1 of 1"}, "counted once"},
		"one triangle":    {Options{Files: sheets, Layers: AsModes, UndirectedModes: []string{"met"}}, map[string]string{"ca": "gut: seen 0 of 1; met, either direction: seen 0 of 1", "ba": "gut: seen 0 of 1; met, either direction: seen 1 of 1"}, ""},
		"trials by day":   {Options{Text: "source,target,mode,day,count,trials\na,b,gut,1,1,4\na,b,met,1,2,4\nb,a,met,1,2,4\na,c,met,1,0,4\nc,a,met,1,0,4\n", UndirectedModes: []string{"met"}}, map[string]string{"ab": "gut: seen 1 of 4; met, either direction: seen 2 of 4", "ca": "gut: seen 0 of 1; met, either direction: seen 0 of 4"}, "counted once"},
		"one silent end":  {Options{Text: "source,target,mode\na,b,gut\nb,c,gut\nc,a,met\nc,b,gut\n", Nodes: responded, UndirectedModes: []string{"met"}}, map[string]string{"ca": "met, either direction: seen 1 of 1"}, "1 sighting left out"},
		"two-mode":        {Options{Text: "plant,bee\na,x\nb,y\n", Shape: TwoMode, SelfPairs: true}, nil, "two kinds"},
		"reports":         {Options{Text: web, Direction: Reports, SelfPairs: true}, nil, "--directed"},
		"orders add":      {Options{Text: web, UndirectedModes: []string{"met"}, Trials: &three}, map[string]string{"ab": "gut: seen 1 of 3; met, either direction: seen 1 of 3", "ba": "gut: seen 0 of 3; met, either direction: seen 1 of 3", "cb": "gut: seen 0 of 3; met, either direction: seen 2 of 3"}, ""},
		"mirrored":        {Options{Text: web + "a,b,met\n", UndirectedModes: []string{"met"}, SelfPairs: true}, map[string]string{"cb": "gut: seen 0 of 1; met, either direction: seen 1 of 1", "cc": "gut: seen 1 of 1; met, either direction: seen 1 of 1"}, "counted once"},
		"no such mode":    {Options{Text: web, UndirectedModes: []string{"meet"}}, nil, `there are "gut", "met"`},
		"no modes":        {Options{Text: "source,target\na,b\nb,c\n", UndirectedModes: []string{"met"}}, nil, "--mode"},
		"not directed":    {Options{Text: web, UndirectedModes: []string{"met"}, Direction: Undirected}, nil, "only a directed network"},
		"none sees a way": {Options{Text: web, UndirectedModes: []string{"met", "gut"}, Trials: &three}, map[string]string{"ba": "gut, either direction: seen 1 of 3; met, either direction: seen 1 of 3"}, "cannot settle"},
	} {
		t.Run(name, func(t *testing.T) {
			out, err := Read(t.Context(), c.Options)
			said := slices.Clone(out.Report.Notes)
			for _, warning := range out.Report.Warnings {
				said = append(said, warning.Error())
			}
			if err != nil {
				said = []string{err.Error()}
			}
			if (err != nil) != (c.want == nil) || !strings.Contains(strings.Join(said, "\n"), c.says) {
				t.Fatalf("it should say %q: %q", c.says, said)
			} else if err != nil {
				return
			}
			ds, dir := out.Dataset, t.TempDir()
			for pair, want := range c.want {
				a, b := slices.Index(ds.Nodes, pair[:1]), slices.Index(ds.Nodes, pair[1:])
				got := strings.Join(ds.EvidenceLines(a, b), "; ")
				if len(ds.Data.Modes) == 1 {
					got = ds.Evidence(a, b)
				}
				if got != want {
					t.Errorf("%s: %q, want %q", pair, got, want)
				}
			}
			if err := dataset.WritePlain(dir, ds); err != nil {
				t.Fatal(err)
			}
			if again, err := Read(t.Context(), Options{Files: []string{dir}}); err != nil || !reflect.DeepEqual(again.Dataset.Data, ds.Data) {
				t.Errorf("the plain form gives other data: %v", err)
			}
		})
	}
}
