package importer

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/prose"
	"edgewise/sdk"
)

// valuesOf writes each column's name, and then its pairs or "unusable".
func valuesOf(nodes []string, columns []dataset.PairColumn) string {
	var all []string
	for _, c := range columns {
		text := c.Name + ":"
		for i, p := range c.Pairs {
			text += fmt.Sprintf(" %s-%s=%s", nodes[p.Source], nodes[p.Target], cmp.Or(c.Text(i), fmt.Sprint(p.Value)))
		}
		if c.Unusable != "" {
			text += " unusable"
		}
		all = append(all, text)
	}
	return cmp.Or(strings.Join(all, "; "), "none")
}

const fourNodes = "source,target,count¶Ann,Bob,1¶Bob,Cy,1¶Cy,Di,1"

func TestFilesOfPairs(t *testing.T) {
	const kin = "kin: Ann-Bob=0.5 Ann-Di=0.25"
	samples := []sample{
		{name: "list", text: "a,b,kin¶Di,Ann,0.25¶Ann,Bob,0.5", values: kin},
		{name: "no header", text: "Ann,Bob,0.5¶Di,Ann,0.25", values: kin},
		{name: "R's row names", text: `"","id1","id2","kin"¶"1","Ann","Bob",0.5¶"2","Ann","Di",0.25¶"3","Di","Di",1`, values: kin},
		{name: "both orders", text: "from,to,kin¶Ann,Bob,0.5¶Bob,Ann,0.5¶Ann,Di,NA¶Di,Ann,0.25", values: kin},
		{name: "decimal commas", text: "a;b;kin¶Ann;Bob;0,5¶ann;Di;0,25", values: kin},
		{name: "no values", text: "a,b¶Ann,Bob¶Di,Cy", values: "kin: Ann-Bob=1 Cy-Di=1"},
		{name: "several columns", text: "a,b,km,tie¶Ann,Bob,-3,sister¶Ann,Cy,,aunt¶Bob,Cy,0,NA", values: "km: Ann-Bob=-3 Ann-Cy=NaN Bob-Cy=0; tie: Ann-Bob=sister Ann-Cy=aunt Bob-Cy=NaN"},
		{name: "ticks", text: "a,b,kin,km¶Ann,Bob,x,2¶Ann,Cy,,3", values: "kin: Ann-Bob=x Ann-Cy=0; km: Ann-Bob=2 Ann-Cy=3"},
		{name: "missing code", text: "a,b,kin¶Ann,Bob,-99¶Ann,Cy,2", options: Options{Missing: []string{"-99"}}, values: "kin: Ann-Bob=NaN Ann-Cy=2"},
		{name: "thousands", text: `a,b,m¶Ann,Bob,"1,250"¶Ann,Cy,2`, values: "m: Ann-Bob=1250 Ann-Cy=2", warns: "line 2&thousands&--decimal ,"},
		{name: "matrix", text: ",Di,Bob,Cy,Ann¶Di,1,0,0,0.25¶Bob,0,1,0,0.5¶Cy,0,0,1,0¶Ann,0.25,0.5,0,1", values: kin},
		{name: "triangle", text: ",Ann,Bob,Cy,Di¶Ann,,,,¶Bob,0.5,,,¶Cy,0,0,,¶Di,0.25,0,0,", values: kin},
		{name: "triangle of NA", text: ",Ann,Bob,Cy,Di¶Ann,NA,0.5,0,0.25¶Bob,NA,NA,0,0¶Cy,NA,NA,NA,0¶Di,NA,NA,NA,NA", values: kin},
		{name: "matrix with a gap", text: ",Ann,Bob,Cy,Di¶Ann,0,1,NA,0¶Bob,1,0,0,0¶Cy,NA,0,0,0¶Di,0,0,0,0", values: "kin: Ann-Bob=1 Ann-Cy=NaN"},
		{name: "blank among written zeros", text: ",Ann,Bob,Cy,Di¶Ann,1,0.5,,0¶Bob,0.5,1,0,0¶Cy,,0,1,0¶Di,0,0,0,1", values: "kin: Ann-Bob=0.5 Ann-Cy=NaN"},
		{name: "blank for zero", text: ",Ann,Bob,Cy,Di¶Ann,0,0.5,,0.25¶Bob,0.5,0,,¶Cy,,,0,¶Di,0.25,,,0", values: kin},
		{name: "one blank distance", text: ",Ann,Bob,Cy,Di¶Ann,0,1,,3¶Bob,1,0,4,5¶Cy,,4,0,6¶Di,3,5,6,0", warns: `"kin" has no value for 1 pair&count as 0`},
		{name: "full list of some nodes", text: "a,b,km¶Ann,Bob,1¶Ann,Cy,2¶Ann,Di,3¶Bob,Cy,4¶Bob,Di,5¶Cy,Di,6", files: map[string]string{"data.csv": fourNodes + "¶Di,Ed,1"},
			warns: `"km" has no value for 4 pairs, among them all those of "Ed"`},
		{name: "another season", text: "a,b,kin¶Ann,Bob,0.5¶Ann,Di,0.25¶Ann,Ed,1", values: kin, warns: `1 name not among&all those of "Cy"`},
		{name: "fractions", text: ",Ann,Bob,Cy,Di¶Ann,1,1/2,0,1/4¶Bob,1/2,1,0,0¶Cy,0,0,1,0¶Di,1/4,0,0,1", values: kin},
		{name: "percentages", text: "a;b;kin¶Ann;Bob;50,0 %¶Ann;Di;25%", values: kin},
		{name: "no fractions", text: "a,b,since¶Ann,Bob,2010/11¶Ann,Di,03/2011", values: "since: Ann-Bob=2010/11 Ann-Di=03/2011"},
		{name: "rounding in a list", text: "a,b,kin¶Ann,Bob,0.3¶Bob,Ann,0.30000000000000004", values: "kin: Ann-Bob=0.3"},
		{name: "rounding in a matrix", text: ",Ann,Bob,Cy,Di¶Ann,1,0.3,0,0¶Bob,0.30000000000000004,1,0,0¶Cy,0,0,1,0¶Di,0,0,0,1", values: "kin: Ann-Bob=0.3"},
		{name: "matrix of texts", text: ",Ann,Bob,Cy,Di¶Ann,,sib,,aunt¶Bob,sib,,,¶Cy,,,,¶Di,aunt,,,", values: "kin: Ann-Bob=sib Ann-Di=aunt"},
		{name: "no labels", text: "0,0.5,0,0.25¶0.5,0,0,0¶0,0,0,0¶0.25,0,0,0", values: kin, warns: `lacks labels&"Ann", "Bob", "Cy", "Di"`},
		{name: "no labels, other size", text: "0,1,0¶1,0,0¶0,0,0", fails: "kin.csv&3 × 3&4 × 4"},
		{name: "other nodes", text: ",Ann,Bob,Di,Ed¶Ann,0,0.5,0.25,1¶Bob,0.5,0,0,0¶Di,0.25,0,0,0¶Ed,1,0,0,0", values: kin, warns: `lacks 1 node&"Cy"&1 name not among&"Ed"`},
		{name: "other study", text: "a,b,kin¶X,Y,1¶Y,Z,2", fails: `kin.csv&no pair of the data&"X"&"Ann"`},
		{name: "only a header", text: "source,target,kin", fails: "kin.csv&no pair"},
		{name: "one column", text: "kin¶1¶2", fails: "kin.csv&a matrix, or a list"},
		{name: "lopsided list", text: "a,b,kin¶Ann,Bob,0.5¶Bob,Ann,1", values: "kin: unusable", warns: `line 3&"Bob" and "Ann" have 1, and in the other order 0.5&directed`},
		{name: "lopsided matrix", text: ",Ann,Bob,Cy,Di¶Ann,0,1,0,0¶Bob,0,0,0,0¶Cy,0,0,0,2¶Di,0,0,2,0", values: "kin: unusable", warns: `line 2&"Ann" and "Bob" have 1, and in the other order 0`},
		{name: "two values", text: "a,b,kin¶Ann,Bob,0.5¶Ann,Bob,1", values: "kin: unusable", warns: "line 3&1 here and 0.5 before (line 2)"},
		{name: "directed", text: "a,b,kin¶Ann,Bob,0.5¶Bob,Ann,1¶Di,Ann,2", options: Options{Direction: Directed}, values: "kin: Ann-Bob=0.5 Bob-Ann=1 Di-Ann=2"},
		{name: "directed matrix", text: ",Ann,Bob,Cy,Di¶Ann,0,1,0,0¶Bob,0,0,0,0¶Cy,0,0,0,0¶Di,0,0,2,0", options: Options{Direction: Directed}, values: "kin: Ann-Bob=1 Di-Cy=2"},
		{name: "directed, one order", text: "a,b,kin¶Ann,Bob,0.5¶Di,Ann,2", options: Options{Direction: Directed}, warns: `one order only&"kin both ways"`,
			values: "kin: Ann-Bob=0.5 Di-Ann=2; kin both ways: Ann-Bob=0.5 Ann-Di=2 Bob-Ann=0.5 Di-Ann=2"},
		{name: "two sides", text: "insect,plant,fit¶bee,rose,2¶fly,iris,3", files: map[string]string{"data.csv": "plant,pollinator,visits¶rose,bee,1¶iris,fly,1"}, values: "fit: rose-bee=2 iris-fly=3"},
		{name: "two sides, turned matrix", text: ",rose,iris,lily¶bee,2,0,0¶fly,0,3,1", files: map[string]string{"data.csv": "plant,pollinator,visits¶rose,bee,1¶iris,fly,1¶lily,fly,1"}, values: "kin: rose-bee=2 iris-fly=3 lily-fly=1"},
		{name: "R's headings", text: ",X7,X8,X9¶7,0,1,0¶8,1,0,2¶9,0,2,0", files: map[string]string{"data.csv": "source,target¶7,8¶8,9"}, values: "kin: 7-8=1 8-9=2"},
		{name: "before the data's own", text: "a,b,kin¶Ann,Bob,0.5", files: map[string]string{"data.csv": "a,b,count,kin,km¶Ann,Bob,1,9,3"}, values: "kin: Ann-Bob=0.5; km: Ann-Bob=3"},
	}
	for i := range samples {
		s := &samples[i]
		s.files, s.text, s.options.Pairs = map[string]string{"kin.csv": s.text}, cmp.Or(s.files["data.csv"], fourNodes), []string{"kin.csv"}
	}
	runSamples(t, samples)
}

func TestSpareColumnsAreValuesForPairs(t *testing.T) {
	runSamples(t, []sample{
		{name: "kept", text: "a,b,count,kinship¶Ann,Bob,1,0.5¶Cy,Bob,0,0¶Ann,Cy,1,NA", values: "kinship: Ann-Bob=0.5 Ann-Cy=NaN Bob-Cy=0"},
		{name: "of the pair or of the day", text: "date,a,b,kinship,celsius¶2024-01-01,Ann,Bob,0.5,20.5¶2024-01-02,Bob,Ann,0.5,21.5¶2024-01-02,Bob,Cy,0.25,21.5", values: "kinship: Ann-Bob=0.5 Bob-Cy=0.25; celsius: unusable"},
		{name: "row numbers", text: "row,source,target,count¶1,Ann,Bob,1¶2,Bob,Cy,1¶3,Ann,Cy,1", values: "none"},
		{name: "ids that start again", text: "class,source,target,count,km¶A,1,2,1,3.5¶B,1,2,1,4.5", options: Options{Named: named("within", "class")}, values: "km: A 1-A 2=3.5 B 1-B 2=4.5"},
	})
}

func TestAResultsFolderGivesItsNetworkAndTheReportCountsUnlistedPairs(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.Mkdir("run", 0o700); err != nil {
		t.Fatal(err)
	}
	write(t, "run/edges.csv", "source,target,probability,seen,trials\nAnn,Bob,0.9,1,2\nAnn,Di,0.2,0,2\n")
	options := Options{Text: strings.ReplaceAll(fourNodes, "¶", "\n"), Pairs: []string{"run"}}
	out, err := Read(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	mentions(t, valuesOf(out.Dataset.Nodes, out.Dataset.PairColumns), "probability: Ann-Bob=0.9 Ann-Di=0.2;")
	mentions(t, fmt.Sprint(out.Report.Notes), `"probability" for 2 pairs. The other 4 have 0`)
	if !slices.ContainsFunc(options.Inputs(), func(path string) bool { return strings.HasSuffix(path, networkFile) }) {
		t.Errorf("the inputs %q lack the network", options.Inputs())
	}
}

func TestAFileOfPairsPrevailsOverThePlainFormsColumn(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "kin.csv", "a,b,kin\nAnn,Bob,0.5\n")
	out, err := Read(t.Context(), Options{Text: "a,b,count,kin,km\nAnn,Bob,1,9,3\n"})
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range dataset.PlainFiles(out.Dataset) {
		var text strings.Builder
		if err := file.Fill(&text); err != nil {
			t.Fatal(err)
		}
		write(t, file.Name, text.String())
	}
	if out, err = Read(t.Context(), Options{Files: []string{"."}, Pairs: []string{"kin.csv"}}); err != nil {
		t.Fatal(err)
	}
	if got := valuesOf(out.Dataset.Nodes, out.Dataset.PairColumns); got != "kin: Ann-Bob=0.5; km: Ann-Bob=3" {
		t.Errorf("the columns are %s", got)
	}
}

func TestAListAndAMatrixGiveTheValuesThatWereWritten(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		shape := sdk.Shape{Nodes: rapid.IntRange(3, 7).Draw(r, "nodes"), Directed: rapid.Bool().Draw(r, "directed")}
		ds, prefix := &dataset.Dataset{Data: &sdk.Data{Shape: shape}}, rapid.SampledFrom([]string{"", "W"}).Draw(r, "prefix")
		for i := range shape.Nodes {
			ds.Nodes = append(ds.Nodes, fmt.Sprint(prefix, i+1))
		}
		want, list, matrix := map[[2]int]float64{}, "source,target,x", ","+strings.Join(ds.Nodes, ",")
		for i, name := range ds.Nodes {
			matrix += "\n" + name
			for j := range ds.Nodes {
				if shape.Has(i, j) {
					want[[2]int{i, j}] = rapid.SampledFrom([]float64{0, 1, 2, -0.5, 0.125, 1e6}).Draw(r, "value")
					list += "\n" + name + "," + ds.Nodes[j] + "," + prose.Numeral(want[[2]int{i, j}])
				}
				pair := [2]int{i, j}
				if !shape.Directed {
					pair = [2]int{min(i, j), max(i, j)}
				}
				matrix += "," + prose.Numeral(want[pair])
			}
		}
		for _, text := range []string{list, matrix} {
			columns, _, err := ReadPairs(t.Context(), ds, Options{Text: text}, "x")
			if err != nil || columns[0].Validate(shape) != nil {
				r.Fatalf("%s\ngives %v, %v", text, columns, err)
			}
			c := sdk.Covariate{Form: sdk.OfPair, Pairs: columns[0].Pairs, Unknown: math.NaN()}
			for pair, x := range want {
				if got := c.At(pair[0], pair[1]); got != x {
					r.Fatalf("%s\ngives %v for %v, want %v", text, got, pair, x)
				}
			}
		}
	})
}
