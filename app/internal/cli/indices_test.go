package cli

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"edgewise/app/internal/sharedtest"
	"edgewise/sdk"
)

type indicesFolder struct {
	Tie     sdk.TieWords
	Metrics map[string]struct {
		Mean, Observed float64
		Interval       [2]float64
		Null           struct {
			Model    string
			Mean, P  float64
			Interval [2]float64
		}
		Curve []atEffort
	}
}

type atEffort struct {
	Mean     float64
	Interval [2]float64
}

func wantPhrases(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("%.40q lacks %q", text, phrase)
		}
	}
}

// Hart et al. give 2.53 (2.28 to 2.83), by a gamma model.
func TestTheWhalesAreAsDifferentiatedAsPublishedAndKeepToTheirMatrilines(t *testing.T) {
	t.Chdir(sharedtest.Path(t, "data/killer-whales"))
	f := fitted(t, strings.Fields("pairs.csv --nodes nodes.csv --count contacts --trials-column seconds --network graded --data strength "+
		"--statistics social_differentiation,reciprocity,nodf,weighted_clustering --assortativity matriline --assortativity age --samples 100")...)
	m := readJSON[indicesFolder](t, f.dir, "summary.json").Metrics
	if s := m["social_differentiation"]; !(s.Mean > 2.28 && s.Mean < 2.83 && s.Interval[0] < 2.53 && 2.53 < s.Interval[1]) || s.Null.Model != "totals" || s.Null.Interval[1] > s.Observed {
		t.Errorf("social differentiation: %+v", s)
	}
	if kin, age := m["within_between(matriline)"], m["assortativity(age)"]; kin.Interval[0] < 4 || kin.Null.P > 0.05 || age.Null.P < 0.05 || m["within_between(age)"].Mean != 0 {
		t.Errorf("by matriline %+v, and by age %+v", kin, age)
	}
	if left := slices.DeleteFunc(f.Warnings, func(w sdk.Warning) bool { return w.Code != "undefined-statistic" }); len(left) != 2 {
		t.Errorf("what does not suit the data is left out with %v", left)
	}
	wantPhrases(t, fileFrom(t, "a.html", "report", f.dir), "more sorted by matriline than chance", "Whitehead", "shuffles the attribute")
	if again := readJSON[indicesFolder](t, fitted(t, reportedCommand(t, f.dir)...).dir, "summary.json").Metrics; again["assortativity(age)"].Null != m["assortativity(age)"].Null {
		t.Error("the report's command gives other numbers")
	}
}

const smallWeb = ",bee,fly,moth,ant,wasp\nrose,39,0,1,0,1\nlily,0,27,0,12,0\niris,3,1,28,0,0\nsage,14,0,0,1,9\n"

func TestAWebsIndicesReachEveryFile(t *testing.T) {
	f := fitted(t, tempFile(t, "web.csv", smallWeb), "--network", "auto", "--statistics", "all", "--samples", "50")
	m := readJSON[indicesFolder](t, f.dir, "summary.json").Metrics
	if c := m["density"]; c.Observed != 0.55 || c.Mean < c.Observed || c.Null.Model != "patefield" || m["nodf"].Null.Model != "degrees" || m["h2"].Null.Interval[1] > m["h2"].Interval[0] {
		t.Errorf("the metrics are %+v", m)
	}
	if curve := m["completeness"].Curve; len(curve) != 7 || curve[0].Mean != m["completeness"].Mean || curve[6].Mean <= curve[0].Mean || len(m["correlation"].Curve) != 7 {
		t.Errorf("the curve is %v", curve)
	}
	if slices.ContainsFunc(f.Warnings, func(w sdk.Warning) bool { return w.Code == "undefined-statistic" }) {
		t.Errorf("all asks for what does not suit a web: %v", f.Warnings)
	}
	nodes := map[string]map[string]string{}
	for _, row := range f.rows(t, "nodes.csv") {
		nodes[row["node"]] = row
	}
	if lily := nodes["lily"]; lily["module"] != nodes["fly"]["module"] || lily["module"] == nodes["rose"]["module"] || lily["strength_observed"] != "39" ||
		cellNumber(t, lily["d_prime_observed"]) < cellNumber(t, lily["d_prime_null_high"]) {
		t.Errorf("the lily is %v", lily)
	}
	for kind, phrase := range map[string]string{"nested": "Raw data", "modules": "Module", "effort": "Share seen"} {
		wantPhrases(t, fileFrom(t, "a.svg", "figure", f.dir, "--kind", kind), phrase)
	}
	wantPhrases(t, fileFrom(t, "a.csv", "export", f.dir, "--what", "parameters"), "observed,null,null_lower,null_upper", "Connectance,,,network statistic,derived,0.55,")
	wantPhrases(t, fileFrom(t, "a.html", "report", f.dir), "Was the sampling enough?", "Patefield, Algorithm", "Blüthgen", "in 3 times our effort")
}

// The interval of a few draws is a normal one, which knows no bounds.
func TestTheCurvesBandsStayWithinWhatIsPossible(t *testing.T) {
	f := fitted(t, tempFile(t, "web.csv", "plant,visitor,visits,hours\nrose,bee,9,10\nrose,fly,3,10\nrose,ant,0,10\nlily,bee,1,2\nlily,fly,0,2\nlily,ant,4,2\n"),
		"--trials-column", "hours", "--network", "graded", "--data", "strength", "--statistics", "completeness", "--samples", "12")
	for name, least := range map[string]float64{"completeness": 0, "correlation": -1} {
		curve := readJSON[indicesFolder](t, f.dir, "summary.json").Metrics[name].Curve
		if len(curve) == 0 || slices.ContainsFunc(curve, func(p atEffort) bool { return p.Interval[0] < least || p.Interval[1] > 1 }) {
			t.Errorf("the %s is %v", name, curve)
		}
	}
}

func TestAbundancesMeasuredApartDecideWhatIsAPreference(t *testing.T) {
	web := tempFile(t, "web.csv", ",a,b,c,d,e,f\nrose,30,33,28,31,29,32\nlily,1,0,2,30,1,1\niris,1,29,1,0,2,1\nsage,0,1,31,1,1,2\nmint,1,1,0,1,2,1\nrue,2,1,1,1,0,1\n")
	with := func(rose, others string) []string {
		return []string{web, "--shape", "two-mode", "--data", "visits", "--restarts", "6", "--set", "abundance=Flowers", "--nodes",
			tempFile(t, "nodes.csv", "node,flowers\nrose,"+rose+"\nlily,10\niris,10\nsage,10\n"+others)}
	}
	for flowers, preferred := range map[string]bool{"10": true, "300": false} {
		f := fitted(t, with(flowers, "mint,0\nrue,NA\n")...)
		for _, row := range f.rows(t, "edges.csv") {
			if row["source"] == "rose" && cellNumber(t, row["probability"]) > 0.5 != preferred {
				t.Errorf("with %s flowers: %v", flowers, row)
			}
		}
		if said := slices.DeleteFunc(f.Warnings, func(w sdk.Warning) bool { return w.Code != "abundance-unknown" }); len(said) != 2 {
			t.Errorf("a zero and a gap give %v", said)
		}
		if tie := readJSON[indicesFolder](t, f.dir, "summary.json").Tie; tie.Plural != "preferences" {
			t.Errorf("the tie is %v", tie)
		}
		wantPhrases(t, fileFrom(t, "a.svg", "figure", f.dir), "Probability of a preference")
	}
	for says, args := range map[string][]string{
		"has the abundance -3": with("-3", ""), "write a number there": with("many", ""), "add a node list": with("1", "")[:9],
		"one side only": append(with("1", ""), "--assortativity", "flowers"),
	} {
		if code, _, stderr := edgewiseCLI(t, slices.Concat([]string{"fit", "--out", t.TempDir()}, args)...); code != 1 || !strings.Contains(stderr, says) {
			t.Errorf("%v: exit %d: %s", args, code, stderr)
		}
	}
}

func TestThePictureOfPreferencesSaysWhyItDrawsFewerThanAreCounted(t *testing.T) {
	f := fitted(t, sharedtest.Path(t, "data/pollination/M_PL_006.csv"), "--data", "visits", "--restarts", "3")
	wantPhrases(t, fileFrom(t, "a.svg", "figure", f.dir), "pairs with a probability of 0.5 or more", fmt.Sprintf("gives about %.0f preferences", f.Metrics["edges"].Mean))
	wantPhrases(t, fileFrom(t, "a.html", "report", f.dir), "preferences drawn", "Preferences (degree)", "Share of pairs with a preference", "The table of preferences")
}

// The best that 60,000 random starts of Barber's own method (BRIM) find is 0.43. Ten searches mostly end at 0.419.
func TestTheObservedModularityOfAHardWebIsWithinAPercentOfTheBest(t *testing.T) {
	f := fitted(t, sharedtest.Path(t, "data/pollination/seychelles.txt"), "--shape", "two-mode", "--data", "counts", "--statistics", "barber_modularity", "--samples", "20")
	if got := readJSON[indicesFolder](t, f.dir, "summary.json").Metrics["barber_modularity"].Observed; got < 0.99*0.43 || got > 0.43+1e-9 {
		t.Errorf("the modularity is %v", got)
	}
}
