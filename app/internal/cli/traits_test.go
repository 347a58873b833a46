package cli

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"edgewise/app/internal/sharedtest"
)

type traitsFolder struct {
	Traits map[string]struct {
		Value, P                   float64
		Interval                   [2]float64
		Level, Reference, Sentence string
		Nodes                      int
		Thinned                    bool
	}
}

func TestYoungWhalesAreMoreCentral(t *testing.T) {
	t.Chdir(sharedtest.Path(t, "data/killer-whales"))
	f := fitted(t, strings.Fields("pairs.csv --nodes nodes.csv --count contacts --trials-column seconds --network graded --data strength "+
		"--trait eigenvector~age --trait strength~sex --trait degree~matriline --samples 100")...)
	traits := readJSON[traitsFolder](t, f.dir, "summary.json").Traits
	if age := traits["eigenvector~age"]; !(age.Interval[0] < age.Value && age.Interval[1] < 0) || !strings.Contains(age.Sentence, "falls") || age.Nodes != 22 {
		t.Errorf("age: %+v", age)
	}
	if other := traits["degree~matriline[J11s]"]; len(traits) != 7 || other.Reference != "J17s" {
		t.Errorf("the traits are %+v", traits)
	}
	// The difference is that of the means in nodes.csv.
	bySex := map[string][]float64{}
	for _, row := range f.rows(t, "nodes.csv") {
		bySex[row["sex"]] = append(bySex[row["sex"]], cellNumber(t, row["strength"]))
	}
	sex, want := traits["strength~sex"], stat.Mean(bySex["1"], nil)-stat.Mean(bySex["0"], nil)
	if ratio := sex.Value / want; !(ratio > 0.9999 && ratio < 1.0001) || sex.Level != "1" || sex.Reference != "0" {
		t.Errorf("sex: %+v, want %g", sex, want)
	}
	// The figure, the table and the report come from the saved project.
	for text, phrases := range map[string][]string{
		fileFrom(t, "a.svg", "figure", f.dir, "--kind", "trait"):      {"Eigenvector centrality", "fitted line", "J22s"},
		fileFrom(t, "a.csv", "export", f.dir, "--what", "parameters"): {"strength~sex,", "Difference from J17s"},
		fileFrom(t, "a.html", "report", f.dir):                        {"Does strength differ by sex?", sex.Sentence, "jackknife", "Rubin"},
	} {
		for _, phrase := range phrases {
			if !strings.Contains(text, phrase) {
				t.Errorf("%.40q lacks %q", text, phrase)
			}
		}
	}
	sameResults(t, f.dir, fitted(t, reportedCommand(t, f.dir)...).dir, "nodes.csv", "summary.json")
}

func TestATraitSaysWhatIsWrongOrLeftOut(t *testing.T) {
	pairs := tempFile(t, "pairs.csv", "source,target,count\na,b,4\nb,c,3\nc,d,4\nd,e,1\ne,f,4\na,c,4\nf,g,3\ng,h,1\n")
	nodes := tempFile(t, "nodes.csv", "node,sex,age,site,mass,tag,rare\n"+
		"a,F,1,x,10,p,1\nb,F,2,x,11,q,2\nc,F,3,x,heavy,r,4\nd,M,4,x,9,s,\ne,M,5,x,8,t,\nf,M,6,x,12,u,\ng,NA,7,x,13,v,\nh,juv,8,x,7,w,\n")
	fit := func(trait string) (int, string) {
		dir := filepath.Join(t.TempDir(), "results")
		code, stdout, stderr := edgewiseCLI(t, "fit", pairs, "--nodes", nodes, "--trials", "5", "--trait", trait, "--out", dir)
		if _, err := os.Stat(dir); (err == nil) != (code == 0) {
			t.Errorf("%s: exit %d, and the folder: %v", trait, code, err)
		}
		return code, stdout + stderr
	}
	for trait, want := range map[string]struct {
		code    int
		phrases []string
	}{
		"degree ~ Sex": {0, []string{"1 node with no value of sex (g)", "1 node whose sex no other has (h)"}},
		"degree":       {2, []string{"strength~sex"}},
		"degree~sxe":   {1, []string{`did you mean "sex"`}},
		"degre~sex":    {1, []string{`no statistic "degre"`, "betweenness"}},
		"degree~site":  {1, []string{`"site" is constant`}},
		"degree~mass":  {1, []string{`the node "c" has "heavy"`, "NA"}},
		"degree~tag":   {1, []string{"at least two nodes"}},
		"degree~rare":  {1, []string{"only 3 nodes"}},
	} {
		if code, said := fit(trait); code != want.code || slices.ContainsFunc(want.phrases, func(p string) bool { return !strings.Contains(said, p) }) {
			t.Errorf("%s: exit %d, want %v: %s", trait, code, want, said)
		}
	}
}
