package cli

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"edgewise/app/internal/sharedtest"
	"edgewise/sdk"
)

type estimated struct {
	Value, SD float64
	Interval  [2]float64
	Open      []string
	Reference string
	Missing   int
}

// effectsFile is what a script reads of effects in summary.json.
type effectsFile struct {
	Effects, Variation map[string]estimated
	Reciprocity        *estimated
	Models             map[string]struct{ Name string }
	Warnings           []sdk.Warning
}

var plantedEffects = map[string]float64{"kin": 1.5, "same(sex)": 1, "difference(age)": -0.08, "sum(dept)[b]": 0.8, "sum(dept)[c]": 0}

// plantEffects writes a study of 48 nodes with graded ties: seen.csv, nodes.csv, and the matrix kin.csv.
// The node list lacks one age, and no pair of rivals.csv is ever seen.
func plantEffects(t *testing.T) study {
	const nodes, trials = 48, 10
	s, rng := newStudy(t), rand.New(rand.NewPCG(17, 1))
	is := func(holds bool) float64 { return map[bool]float64{true: 1}[holds] }
	var age, sociability [nodes]float64
	list, matrix, seen, rivals := "id,sex,age,dept,female", "", "source,target,count", "a,b,rivals"
	dept := func(i int) byte { return "aabc"[i/2%4] }
	for i := range nodes {
		age[i], sociability[i] = float64(20+rng.IntN(20)), 0.3*rng.NormFloat64()
		list += fmt.Sprintf("\nn%d,%c,%s,%c,%d", i, "mf"[i%2], map[bool]string{false: fmt.Sprint(age[i]), true: "NA"}[i == 5], dept(i), i%2)
		matrix += fmt.Sprintf(",n%d", i)
	}
	for i := range nodes {
		matrix += fmt.Sprintf("\nn%d", i)
		for j := range nodes {
			if matrix += fmt.Sprint(",", is(i%7 == j%7)); j <= i {
				continue
			}
			odds := -2.5 + sociability[i] + sociability[j] + 0.7*rng.NormFloat64() + plantedEffects["kin"]*is(i%7 == j%7) + plantedEffects["same(sex)"]*is(i%2 == j%2) +
				plantedEffects["difference(age)"]*math.Abs(age[i]-age[j]) + plantedEffects["sum(dept)[b]"]*(is(dept(i) == 'b')+is(dept(j) == 'b'))
			count := 0.0
			for range trials {
				count += is(rng.Float64() < 1/(1+math.Exp(-odds)))
			}
			if count > 0 {
				seen += fmt.Sprintf("\nn%d,n%d,%g", i, j, count)
			} else if j == i+1 {
				rivals += fmt.Sprintf("\nn%d,n%d,1", i, j)
			}
		}
	}
	for name, text := range map[string]string{"nodes.csv": list, "kin.csv": matrix, "seen.csv": seen, "rivals.csv": rivals} {
		s.write(name, text)
	}
	return s
}

const (
	plantedData  = " seen.csv --nodes nodes.csv --trials 10 --pairs kin.csv"
	plantedTerms = " --effect kin --effect same(sex) --effect difference(age) --effect sum(dept)"
)

func TestPlantedEffectsAreFoundAndReachEveryResultFile(t *testing.T) {
	s := plantEffects(t)
	s.runs("fit --out auto --check --all-pairs --bootstrap 2" + plantedData + plantedTerms)
	f := readJSON[effectsFile](t, "auto/summary.json")
	for name, truth := range plantedEffects {
		if e := f.Effects[name]; !(math.Abs(e.Value-truth) < 3*e.SD && e.SD < 0.2 && e.Interval[0] < e.Value && e.Value < e.Interval[1]) {
			t.Errorf("%s is %+v, and truly %g", name, e, truth)
		}
	}
	if whole := f.Variation["covariates"].Value + f.Variation["nodes"].Value + f.Variation["pairs"].Value; math.Abs(whole-1) > 1e-9 || f.Reciprocity != nil || f.Models["network"].Name != "graded" {
		t.Errorf("the summary is %+v", f)
	}
	if len(f.Effects) != len(plantedEffects) || f.Effects["sum(dept)[b]"].Reference != "a" || f.Effects["difference(age)"].Missing != 1 || !strings.Contains(fmt.Sprint(f.Warnings), `1 of the 48 nodes, such as the node "n5"`) {
		t.Errorf("the effects are %+v, with the warnings %v", f.Effects, f.Warnings)
	}
	if rows := plainRows(t, "auto/edges.csv"); len(rows) != 48*47/2 {
		t.Errorf("%d pairs are listed", len(rows))
	}
	comparison := readJSON[struct {
		Comparison struct {
			Ranking []struct{ Network string }
		}
	}](t, "auto/summary.json").Comparison
	if len(comparison.Ranking) < 2 || slices.ContainsFunc(comparison.Ranking, func(r struct{ Network string }) bool { return r.Network != "graded" && r.Network != "regression" }) {
		t.Errorf("these took part: %v", comparison.Ranking)
	}

	s.runs("export auto --what parameters --out parameters.csv")
	exported := map[string]float64{}
	for _, row := range plainRows(t, "parameters.csv") {
		exported[row["name"]] = cellNumber(t, row["value"])
	}
	if math.Abs(exported["kin"]-f.Effects["kin"].Value) > 1e-6 || math.Abs(exported["variation[nodes]"]-f.Variation["nodes"].Value) > 1e-6 {
		t.Errorf("the parameters are %v", exported)
	}

	// The plain form keeps the values for pairs.
	s.runs("convert --out plain" + plantedData)
	s.runs("fit plain --out again --network graded --data strength" + plantedTerms)
	if again := readJSON[effectsFile](t, "again/summary.json"); fmt.Sprint(again.Effects) != fmt.Sprint(f.Effects) {
		t.Errorf("from the plain form the effects are %v, and before %v", again.Effects, f.Effects)
	}
}

func TestEffectsThatTheDataCannotTellAreRefusedOrMarked(t *testing.T) {
	s := plantEffects(t)
	s.refuses("fit --out no --effect same(sex) --effect difference(female)"+plantedData, "error: difference(female) follows exactly from same(sex)")
	s.refuses("compare --out no --effect same(sx)"+plantedData, `did you mean "sex"?`)
	s.refuses("fit --out no --network configuration --effect kin"+plantedData, "(--network auto)")
	s.refuses("fit --out no --effect count"+plantedData, `read as the count; if it is a value for each pair instead, say so (--ignore "count")`)
	s.refuses("fit --out no seen.csv --effect kin", "(--pairs)")
	s.write("bare.csv", "n0,a\nn1,b\nn2,a")
	s.refuses("fit --out no seen.csv --nodes bare.csv --effect same(dept)", "(--attribute-name NAME)")

	s.runs("fit --out open --network graded --data strength --pairs rivals.csv --effect rivals" + plantedData)
	if f := readJSON[effectsFile](t, "open/summary.json"); !slices.Equal(f.Effects["rivals"].Open, []string{"low"}) || !strings.Contains(fmt.Sprint(f.Warnings), "perfect separation") {
		t.Errorf("under perfect separation the summary is %+v", f)
	}
}

func TestSmallAndSingleStudiesGetEffectsThatTheirDataSettle(t *testing.T) {
	s := plantEffects(t)
	s.runs("fit --out once seen.csv --nodes nodes.csv --values presence --effect same(sex)")
	if f := readJSON[effectsFile](t, "once/summary.json"); len(f.Warnings) != 1 || f.Warnings[0].Code != "measured-once" || f.Effects["same(sex)"].SD > 0.2 {
		t.Errorf("measured once, the summary is %+v", f)
	}
	list := "id,born"
	for i := range 48 {
		list += fmt.Sprintf("\nn%d,%d", i, 1990+i%9)
	}
	s.write("born.csv", list)
	s.runs("fit --out born seen.csv --trials 10 --nodes born.csv --network graded --data strength --effect sum(born)")
	if f := readJSON[effectsFile](t, "born/summary.json"); len(f.Warnings) > 0 {
		t.Errorf("a covariate far from 0 has the warnings %v", f.Warnings)
	}
}

// The peers' estimates and standard errors are from data/README.md in the shared folder.
func TestEffectsAgreeWithThePeers(t *testing.T) {
	for name, c := range map[string]struct {
		flags string
		peer  map[string][2]float64
	}{
		"killer-whales": {"--trials-column seconds --network graded --data strength",
			map[string][2]float64{"kinship": {12.12, 1.35}, "same(sex)": {1.71, 0.35}, "difference(age)": {-0.088, 0.024}, "sum(age)": {-0.057, 0.015}}},
		"lazega": {"--count friendship --directed --network regression --fix alpha=1 --fix beta=0",
			map[string][2]float64{"cowork": {1.537, 0.113}, "same(office)": {1.491, 0.118}, "same(practice)": {1.010, 0.099}, "difference(age)": {0.0096, 0.0063}, "source(seniority)": {-0.0333, 0.0112}}},
	} {
		args := append(strings.Fields(c.flags), sharedtest.Path(t, "data/"+name+"/pairs.csv"), "--nodes", sharedtest.Path(t, "data/"+name+"/nodes.csv"))
		for _, term := range slices.Sorted(maps.Keys(c.peer)) {
			args = append(args, "--effect", term)
		}
		f := readJSON[effectsFile](t, fitted(t, args...).dir, "summary.json")
		for term, peer := range c.peer {
			e := f.Effects[term]
			off, width := (e.Value-peer[0])/peer[1], (e.Interval[1]-e.Interval[0])/(2*1.96*peer[1])
			if t.Logf("%s, %s: %.4g (%.3g), %.2f standard errors off, and %.2f times as wide", name, term, e.Value, e.SD, off, width); !(math.Abs(off) <= 0.5 && width >= 0.8 && width <= 1.25) {
				t.Fail()
			}
		}
		if directed := name == "lazega"; (f.Reciprocity != nil) != directed {
			t.Errorf("%s has the reciprocity %v", name, f.Reciprocity)
		}
	}
}
