package analysis

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"edgewise/app/internal/dataset"
	"edgewise/sdk"
)

// described returns five nodes, of which a and e were seen together, with columns as "name:value;value…".
func described(shape sdk.Shape, columns ...string) *dataset.Dataset {
	shape.Nodes = 5
	ds := &dataset.Dataset{Nodes: []string{"a", "b", "c", "d", "e"}, Data: &sdk.Data{
		Shape: shape, Modes: []string{""}, Records: []sdk.Record{{{Trials: 2}}, {{Trials: 2, Seen: 1}}}, Unlisted: [][]int32{{0}}, Pairs: []sdk.Pair{{Source: 0, Target: 4, Record: 1}},
	}}
	for _, column := range columns {
		name, values, _ := strings.Cut(column, ":")
		ds.Attributes = append(ds.Attributes, dataset.Attribute{Name: name, Values: strings.Split(values, ";")})
	}
	nan := math.NaN()
	return ds.WithPairColumns(
		dataset.PairColumn{Name: "km", Pairs: []sdk.PairValue{{Source: 0, Target: 3, Value: 18}, {Source: 1, Target: 4, Value: nan}}},
		dataset.PairColumn{Name: "tie", Pairs: []sdk.PairValue{{Source: 0, Target: 3, Value: nan}, {Source: 1, Target: 4, Value: nan}}, Texts: []string{"sister", "aunt"}},
		dataset.PairColumn{Name: "seen only", Pairs: []sdk.PairValue{{Source: 0, Target: 4, Value: 2}}},
		dataset.PairColumn{Name: "seen and one", Pairs: []sdk.PairValue{{Source: 0, Target: 3, Value: 1}, {Source: 0, Target: 4, Value: 2}}},
		dataset.PairColumn{Name: "lopsided", Unusable: "kin.csv, line 3: the two orders differ"})
}

var nodeColumns = []string{"age:10;20;NA;40;50", "dept:x;y;y;z;", "sex:f;f;m;m;F", "size:1;2;big;4;5", "site:p;p;p;p;p", "name:1;2;3;4;5", "mass:1,5;2;2,25;3;3", "wing:;;1;2;3",
	"fat:10%;20%;5%;40%;25%", "role:a;Unknown;a;b;Unknown", "born:1 May;2 May;3 May;4 May;5 May", "rank:1;unsure;2;unsure;unsure"}

func TestTermsComeToCovariates(t *testing.T) {
	for _, c := range []struct {
		term  string
		shape sdk.Shape
		// want gives each covariate's values for a–d and for b–e.
		want, warns string
	}{
		{term: " Sum( AGE )", want: "sum(age)=50,70", warns: `"age" has no value for 1 of the 5 nodes, such as the node "c". None is dropped`},
		{term: "target(age)", shape: sdk.Shape{Directed: true}, want: "target(age)=40,50", warns: "the mean of the others"},
		{term: "same(dept)", want: "same(dept)=0,0.1667", warns: "the mean of the other pairs"},
		{term: "sum(dept)", want: "sum(dept)[x]=1,0.25 sum(dept)[z]=1,0.25", warns: "1 of the 5 nodes"},
		{term: "same(sex)", want: "same(sex)=0,0", warns: `"f" and "F" count as different`},
		{term: "difference(mass)", want: "difference(mass)=1.5,1"},
		{term: "sum(fat)", want: "sum(fat)=0.5,0.45"},
		{term: "same(role)", want: "same(role)=0,1", warns: `"Unknown" counts as a value of its own`},
		{term: "target(wing)", shape: sdk.Shape{FirstSide: 2}, want: "target(wing)=2,3"},
		{term: "km", want: "km=18,2", warns: `1 of the 10 pairs, such as the pair of "b" and "e"`},
		{term: "tie", want: "tie[aunt]=0,1 tie[sister]=1,0"},
		{term: "seen only", want: "seen only=0,0", warns: "every pair that was seen, but not 9 unseen"},
		{term: "seen and one", want: "seen and one=1,0", warns: "every pair that was seen, but not 8 unseen"},
	} {
		ds := described(c.shape, nodeColumns...)
		all, err := covariatesOf(ds, []string{c.term})
		var got []string
		for _, x := range all.values {
			if got = append(got, fmt.Sprintf("%s=%.4g,%.4g", x.Name, x.At(0, 3), x.At(1, 4))); x.Validate(ds.Data.Shape) != nil {
				t.Errorf("%s: %v", c.term, x.Validate(ds.Data.Shape))
			}
		}
		if said := fmt.Sprint(all.warnings); err != nil || strings.Join(got, " ") != c.want || !strings.Contains(said, c.warns) || c.warns == "" && all.warnings != nil {
			t.Errorf("%s gives %q, %s, %v; want %s, and a warning of %q", c.term, got, said, err, c.want, c.warns)
		}
	}
}

func TestATermThatCannotBeUsedIsRefusedWithARemedy(t *testing.T) {
	for terms, says := range map[string]string{
		"same(dpt)":            `did you mean "dept"?`,
		"kms":                  `did you mean "km"?`,
		"age":                  "say how it acts, as in same(age)",
		"same(km)":             "give its name alone",
		"diff(age)":            `"diff" is not a way`,
		"difference(size)":     `the node "c" has "big"; write a number`,
		"difference(dept)":     "use same(dept)",
		"sum(rank)":            `the node "b" has "unsure"; write a number`,
		"sum(born)":            `join some, or write plain numbers if it holds amounts or dates (the node "a" has "1 May")`,
		"same(sex) + sum(age)": "several terms",
		"km * same(sex)":       "several terms",
		"same(site)":           "is constant",
		"same(name)":           "no pair has the same value",
		"source(age)":          "use sum(age), or read the network as directed",
		"lopsided":             "kin.csv, line 3",
		"sum(age) & sum(Age)":  "asked for twice",
	} {
		if err := CheckEffects(described(sdk.Shape{}, nodeColumns...), strings.Split(terms, " & ")); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%s gives %v, want %q", terms, err, says)
		}
	}
	if err := CheckEffects(described(sdk.Shape{FirstSide: 2}, nodeColumns...), []string{"sum(wing)"}); err == nil || !strings.Contains(err.Error(), "use target(wing)") {
		t.Errorf("a column of one side gives %v", err)
	}
}

func TestAColumnOfAllMeasuredPairsIsNotDoubted(t *testing.T) {
	ds := described(sdk.Shape{})
	ds.Data.Records[0] = nil
	if all, err := covariatesOf(ds, []string{"seen only"}); err != nil || all.warnings != nil {
		t.Errorf("it gives %v, %v", all.warnings, err)
	}
}

// Filling in must not move a covariate's mean over all pairs from that of the pairs whose values are known.
func TestAMissingValueIsGivenTheMean(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		values := rapid.SliceOfN(rapid.SampledFrom([]string{"NA", "0", "1", "1", "2.5", "-7"}), 5, 5).Draw(r, "values")
		shape := rapid.SampledFrom([]sdk.Shape{{}, {Directed: true}, {FirstSide: 2}}).Draw(r, "shape")
		ds := described(shape, "x:"+strings.Join(values, ";"))
		for _, offered := range slices.DeleteFunc(EffectColumns(ds), func(c EffectColumn) bool { return c.Name != "x" }) {
			for _, form := range offered.Forms {
				all, err := Covariates(ds, []string{WriteTerm(form, "x")})
				if err != nil {
					r.Fatalf("%s is offered, but gives %v", form, err)
				}
				var sum, pairs [2]float64 // of all pairs, and of the known
				for pair := range 25 {
					i, j := pair/5, pair%5
					if !ds.Data.Has(i, j) {
						continue
					}
					x := all[0].At(i, j)
					if sum[0], pairs[0] = sum[0]+x, pairs[0]+1; (values[i] != "NA" || form == sdk.OfTarget) && (values[j] != "NA" || form == sdk.OfSource) {
						sum[1], pairs[1] = sum[1]+x, pairs[1]+1
					}
				}
				if !(math.Abs(sum[0]/pairs[0]-sum[1]/pairs[1]) < 1e-12) {
					r.Fatalf("%s has the mean %g, and where it is known %g", form, sum[0]/pairs[0], sum[1]/pairs[1])
				}
			}
		}
	})
}
