package analysis

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/result"
	"edgewise/app/internal/sharedtest"
	"edgewise/engine"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// webPair is a plant and a visitor. rate is its mean count at the study's effort, and linked is the truth.
type webPair struct {
	plant, visitor int
	rate, count    float64
	abundance      [2]float64
	linked         bool
}

// plantWeb draws a web whose species have log-normal abundances, and samples it at a third of the full effort,
// which is that at which nine in ten of the true links would be seen. Of kind "links", generalists have more partners,
// and other pairs never meet. Of kind "preferences", they meet a twentieth as often.
func plantWeb(kind string, plants, visitors int, rng *rand.Rand) (pairs []webPair) {
	abundance, generality := make([]float64, plants+visitors), make([]float64, plants+visitors)
	for i := range abundance {
		abundance[i], generality[i] = math.Exp(0.8*rng.NormFloat64()), rng.NormFloat64()
	}
	for i := range plants {
		for j := plants; j < plants+visitors; j++ {
			p := webPair{plant: i, visitor: j, abundance: [2]float64{abundance[i], abundance[j]}, rate: abundance[i] * abundance[j], linked: rng.Float64() < 1/(1+math.Exp(1.6-generality[i]-generality[j]))}
			switch {
			case kind == "links" && p.linked:
				p.rate *= math.Exp(0.7 * rng.NormFloat64())
			case kind == "links":
				p.rate = 0
			case !p.linked:
				p.rate /= 20
			}
			pairs = append(pairs, p)
		}
	}
	effort := 0.1
	for shareSeen(pairs, func(p webPair) float64 { return -math.Expm1(-effort * p.rate) }) < 0.9 {
		effort *= 1.02
	}
	for i := range pairs {
		if p := &pairs[i]; p.rate > 0 {
			p.rate *= effort / 3
			p.count = distuv.Poisson{Lambda: p.rate, Src: rng}.Rand()
		}
	}
	return pairs
}

func shareSeen(pairs []webPair, chance func(webPair) float64) float64 {
	var seen, links float64
	for _, p := range pairs {
		if p.linked {
			seen, links = seen+chance(p), links+1
		}
	}
	return seen / links
}

// thinWeb keeps each visit of a real web with the chance 1/3. The truth is the whole web.
func thinWeb(d *sdk.Data, rng *rand.Rand) (pairs []webPair) {
	eachPair(d, func(i, j int, seen, _ float64) {
		pairs = append(pairs, webPair{plant: i, visitor: j, linked: seen > 0, count: distuv.Binomial{N: seen, P: 1.0 / 3, Src: rng}.Rand()})
	})
	return pairs
}

// asStudied leaves out the species that were never seen, of which a field worker would not know.
func asStudied(all []webPair) (pairs []webPair, ds *dataset.Dataset) {
	var species []int
	d := &sdk.Data{Modes: []string{""}, Unbounded: true, Records: []sdk.Record{{{Trials: 1}}}, Unlisted: [][]int32{{0}}}
	for _, p := range all {
		if p.count > 0 {
			species = append(species, p.plant, p.visitor)
		}
	}
	slices.Sort(species)
	species = slices.Compact(species)
	counted := dataset.Attribute{Name: "counted", Values: make([]string, len(species))}
	for _, p := range all {
		if p.plant, p.visitor = slices.Index(species, p.plant), slices.Index(species, p.visitor); min(p.plant, p.visitor) < 0 {
			continue
		}
		counted.Values[p.plant], counted.Values[p.visitor] = fmt.Sprint(p.abundance[0]), fmt.Sprint(p.abundance[1])
		if pairs, d.FirstSide = append(pairs, p), p.plant+1; p.count > 0 {
			for float64(len(d.Records)) <= p.count {
				d.Records = append(d.Records, sdk.Record{{Trials: 1, Seen: float64(len(d.Records))}})
			}
			d.Pairs = append(d.Pairs, sdk.Pair{Source: int32(p.plant), Target: int32(p.visitor), Record: int32(p.count)})
		}
	}
	d.Nodes = len(species)
	return pairs, &dataset.Dataset{Name: "web", Data: d, Nodes: make([]string, d.Nodes), Attributes: []dataset.Attribute{counted}}
}

// trueIndices has the connectance and NODF of the links, by their definitions.
func trueIndices(pairs []webPair, d *sdk.Data) map[string]float64 {
	partners, links := make([][]int, d.Nodes), 0.0
	for _, p := range pairs {
		if p.linked {
			partners[p.plant], partners[p.visitor], links = append(partners[p.plant], p.visitor), append(partners[p.visitor], p.plant), links+1
		}
	}
	var overlap, compared float64
	for a, rich := range partners {
		for b, poor := range partners {
			if a == b || (a < d.FirstSide) != (b < d.FirstSide) || len(rich)*len(poor) == 0 {
				continue
			}
			compared += 0.5
			for _, partner := range poor {
				if len(rich) > len(poor) && slices.Contains(rich, partner) {
					overlap += 1 / float64(len(poor))
				}
			}
		}
	}
	return map[string]float64{"density": links / d.PairCount(), "nodf": 100 * overlap / compared}
}

// scores holds, for each quantity, its truth, its observed value and its estimate in each study, and whether its interval held the truth.
type scores map[string]*[4][]float64

func (s scores) add(name string, truth, observed, estimate float64, ends result.Interval) {
	if s[name] == nil {
		s[name] = new([4][]float64)
	}
	for k, x := range [4]float64{truth, observed, estimate, indicator(ends[0] <= truth && truth <= ends[1])} {
		s[name][k] = append(s[name][k], x)
	}
}

// errors returns the mean absolute errors of the observed values and of the estimates, and logs all.
func (s scores) errors(t *testing.T, name string) (observed, estimated float64) {
	v, closer := s[name], 0
	for i, truth := range v[0] {
		closer += int(indicator(math.Abs(v[2][i]-truth) < math.Abs(v[1][i]-truth)))
	}
	observed, estimated = floats.Distance(v[0], v[1], 1)/float64(len(v[0])), floats.Distance(v[0], v[2], 1)/float64(len(v[0]))
	t.Logf("%-16s true %.3f, observed %.3f (error %.3f), estimated %.3f (error %.3f); closer in %d of %d; held in %.0f%%",
		name, stat.Mean(v[0], nil), stat.Mean(v[1], nil), observed, stat.Mean(v[2], nil), estimated, closer, len(v[0]), 100*stat.Mean(v[3], nil))
	return observed, estimated
}

func metricOf(t *testing.T, res *result.Result, name string) result.Metric {
	t.Helper()
	m, ok := res.Metric(name)
	if !ok {
		t.Fatalf("there is no %s: %v", name, res.Warnings)
	}
	return m
}

// trueCorrelation is that of the pairs' probabilities with their ties.
func trueCorrelation(t *testing.T, ds *dataset.Dataset, res *result.Result, tied func(i, j int) bool) float64 {
	posterior, err := Posterior(ds, res)
	if err != nil {
		t.Fatal(err)
	}
	var chances, truth []float64
	first := 1
	if predictor := res.Terms[0].Predictor; predictor != nil {
		first = predictor.FirstTie
	}
	eachPair(ds.Data, func(i, j int, _, _ float64) {
		chances, truth = append(chances, floats.Sum(posterior.States(i, j)[first:])), append(truth, indicator(tied(i, j)))
	})
	return stat.Correlation(chances, truth, nil)
}

// analyse fits some models, which are written as a network model, a data model and then any options as NAME=VALUE.
func (p planted) analyse(t *testing.T, models string, statistics ...string) (res *result.Result) {
	t.Helper()
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	words, settings := strings.Fields(models), Defaults()
	if words[0] == result.Auto {
		res = p.choose(t, result.Auto)
	} else {
		settings.Network, settings.Data, settings.Restarts, settings.Options = words[0], words[1], sized(4, 0), map[string]string{}
		for _, option := range words[2:] {
			name, value, _ := strings.Cut(option, "=")
			settings.Options[name] = value
		}
		s, err := p.inProcess(settings)
		check(err)
		s.Problem.Columns, err = s.readColumns(Pair{s.Network.Description, s.Data.Description})
		check(err)
		fit, err := engine.Fit(t.Context(), s.Study, engineSettings(settings, nil))
		check(err)
		res, err = s.conclude(t.Context(), fit)
		check(err)
	}
	res, err := AddStatistics(t.Context(), p.Dataset, res, statistics, sized(50, DefaultSamples), nil)
	check(err)
	return res
}

func (s scores) addWeb(t *testing.T, all []webPair, models string) *result.Result {
	pairs, ds := asStudied(all)
	res := planted{Dataset: ds}.analyse(t, models, "nodf", completeness)
	for name, truth := range trueIndices(pairs, ds.Data) {
		m := metricOf(t, res, name)
		s.add(name, truth, *m.Observed, m.Mean, *cmp.Or(m.Interval, m.Range))
	}
	curve, near := metricOf(t, res, completeness).Curve, metricOf(t, res, correlation).Curve[0]
	s.add(completeness, shareSeen(pairs, func(p webPair) float64 { return min(p.count, 1) }), 1, curve[0].Mean, curve[0].Interval)
	s.add("at 3 times", shareSeen(pairs, func(p webPair) float64 { return max(min(p.count, 1), -math.Expm1(-2*p.rate)) }), 1, curve[2].Mean, curve[2].Interval)
	s.add(correlation, trueCorrelation(t, ds, res, func(i, j int) bool { return pairs[ds.Data.PairCell(i, j)].linked }), 1, near.Mean, near.Interval)
	return res
}

// The quick study names the models that the full one chooses. Without measured abundances, preferences are a known miss:
// docs/validation.md has the cause, and only the full study measures it.
func TestStudyOfWebsAtAThirdOfTheEffort(t *testing.T) {
	cases := [][2]string{{"links", "graded strength"}, {"preferences", "regression visits dimensions=0 abundance=counted"}}
	if *full {
		cases[0][1] = result.Auto
		cases = append(cases, [2]string{"preferences", "regression visits dimensions=0"}, [2]string{"preferences", "random-graph visits"})
	}
	for at, c := range cases {
		t.Run(c[0]+" by "+c[1], func(t *testing.T) {
			s, chosen := scores{}, map[string]int{}
			for seed := range uint64(sized(3, 20)) {
				res := s.addWeb(t, plantWeb(c[0], sized(15, 25), sized(40, 80), rand.New(rand.NewPCG(seed, 21))), c[1])
				chosen[res.Network.Name+" × "+res.Data.Name]++
			}
			t.Log(chosen)
			for _, name := range []string{"density", "nodf", completeness, "at 3 times", correlation} {
				if observed, estimated := s.errors(t, name); at < 2 && !(estimated < observed) {
					t.Errorf("the estimated %s is off by %.3g, and the observed by %.3g", name, estimated, observed)
				}
			}
		})
	}
}

// realWebs returns the eight sites, and the reference's indices of each.
func realWebs(t *testing.T) (webs []*dataset.Dataset, reference []map[string]float64) {
	lines := func(name string) []string {
		text, err := os.ReadFile(sharedtest.Path(t, "data/pollination-webs/"+name))
		if err != nil {
			t.Fatal(err)
		}
		return strings.Split(strings.TrimSpace(strings.ReplaceAll(string(text), "\r", "")), "\n")
	}
	rows := lines("reference.csv")
	for _, row := range rows[1:] {
		cells, text, values := strings.Split(row, ","), "plant,visitor,visits\n", map[string]float64{}
		for _, line := range lines("visits.csv") {
			if rest, ok := strings.CutPrefix(line, cells[0]+","); ok {
				text += rest + "\n"
			}
		}
		for k, name := range strings.Split(rows[0], ",")[1:] {
			values[name], _ = strconv.ParseFloat(cells[k+1], 64) // A 0 fails the test.
		}
		read, err := importer.Read(t.Context(), importer.Options{Text: text})
		if err != nil {
			t.Fatal(err)
		}
		webs, reference = append(webs, read.Dataset), append(reference, values)
	}
	return webs, reference
}

func TestTheObservedIndicesOfRealWebsAreThoseOfBipartite(t *testing.T) {
	webs, reference := realWebs(t)
	for i, ds := range webs {
		res := planted{Dataset: ds}.analyse(t, "random-graph counts", UsualStatistics(ds)...)
		for name, want := range reference[i] {
			tolerance := cmp.Or(map[string]float64{"h2": 0.01, "barber_modularity": 0.02}[name], 1e-6)
			got := *metricOf(t, res, name).Observed
			if t.Logf("site %d, %s: %+.4f%%", i+1, name, 100*(got/want-1)); !(math.Abs(got/want-1) <= tolerance) {
				t.Errorf("site %d has the %s %.7g, want %.7g", i+1, name, got, want)
			}
		}
	}
}

// The models do not agree, which is a known miss.
func TestStudyOfWeightedNestednessUnderEachModel(t *testing.T) {
	if !*full {
		t.Skip("it runs with -full")
	}
	webs, _ := realWebs(t)
	for i, ds := range webs {
		for _, models := range []string{"graded strength", "random-graph visits", "random-graph counts"} {
			m := metricOf(t, planted{Dataset: ds}.analyse(t, models, "weighted_nodf"), "weighted_nodf")
			if t.Logf("site %d, %s: %.1f, against %.1f as observed", i+1, models, m.Mean, *m.Observed); !(m.Mean > *m.Observed/2) {
				t.Errorf("site %d, %s: most of the nestedness that was seen is lost", i+1, models)
			}
		}
	}
}

func TestStudyOfRealWebsThinnedToAThird(t *testing.T) {
	if !*full {
		t.Skip("it runs with -full")
	}
	webs, _ := realWebs(t)
	s := scores{}
	for i, ds := range webs {
		for seed := range uint64(3) {
			s.addWeb(t, thinWeb(ds.Data, rand.New(rand.NewPCG(seed+1, uint64(i)))), result.Auto)
		}
	}
	for _, name := range []string{"density", "nodf", completeness, correlation} {
		s.errors(t, name)
	}
}

// The curve is checked against a new study of the same network with three times the trials.
func TestStudyOfTheCurveAgainstMoreEffort(t *testing.T) {
	w, s := world{network: "random-graph", data: "independent", nodes: 100, degree: 8, alpha: rates(0.25), beta: rates(0.01), trials: 5}, scores{}
	for seed := range uint64(sized(4, 100)) {
		p := w.plant(seed)
		res := p.analyse(t, w.network+" "+w.data, completeness)
		for _, e := range []int{0, 2} {
			later, again := p, res
			if e > 0 {
				later = w.with(func(w *world) { w.trials *= 3 }).plant(seed)
				again = later.analyse(t, w.network+" "+w.data)
			}
			tied, seen := func(i, j int) bool { return later.tied[[2]int32{int32(i), int32(j)}] }, tally{}
			eachPair(later.Data, func(i, j int, count, _ float64) {
				if tied(i, j) {
					seen.add(count > 0)
				}
			})
			for name, truth := range map[string]float64{completeness: seen.share(), correlation: trueCorrelation(t, later.Dataset, again, tied)} {
				point := metricOf(t, res, name).Curve[e]
				s.add(fmt.Sprint(name, " ", point.Effort), truth, 1, point.Mean, point.Interval)
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(s)) {
		if _, off := s.errors(t, name); off > 0.06 {
			t.Errorf("the %s is off by %.3f", name, off)
		}
	}
}
