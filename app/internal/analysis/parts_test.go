package analysis

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/host"
	"edgewise/app/internal/result"
	"edgewise/sdk"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// seasons says how to plant two parts, of which the second is measured three times as hard. It shares no code with the models.
type seasons struct {
	name, network, data string
	nodes, plants       int
	density, unequal    float64
	// trials is the first part's, or 0 for visits whose effort is not recorded. spread gives the pairs strengths.
	trials int
	spread float64
	// growth multiplies the ties of the second part, and turnover is the share of the first's that are replaced.
	// For strengths, 1 − turnover is their correlation.
	growth, turnover float64
}

// plant returns the parts, each without the nodes that it never saw, with their true similarity and the states of each pair.
func (w seasons) plant(t testing.TB, seed uint64) (*result.Parts, float64, map[[2]string][2]bool) {
	rng, shape := rand.New(rand.NewPCG(seed, 19)), sdk.Shape{Nodes: w.nodes, FirstSide: w.plants}
	own, truth := make([][2]float64, w.nodes), map[[2]string][2]bool{}
	for i := range own {
		own[i][0] = rng.NormFloat64()
		own[i][1] = (1-w.turnover)*own[i][0] + math.Sqrt(w.turnover*(2-w.turnover))*rng.NormFloat64()
	}
	var seen [2][][3]int
	var logs [2][]float64
	var inBoth, inEither float64
	for i := range w.nodes {
		for j := i + 1; j < w.nodes; j++ {
			if !shape.Has(i, j) {
				continue
			}
			factor := func(part int) float64 { return math.Exp(w.unequal*(own[i][part]+own[j][part]) - w.unequal*w.unequal) }
			chance := w.density
			if w.plants == 0 {
				chance = min(0.6, chance*factor(0))
			}
			tied := [2]bool{rng.Float64() < chance}
			tied[1] = tied[0] && rng.Float64() >= w.turnover || !tied[0] && rng.Float64() < (w.turnover+w.growth-1)*chance/(1-chance)
			truth[[2]string{strconv.Itoa(i), strconv.Itoa(j)}] = tied
			if tied[0] && tied[1] {
				inBoth++
			}
			if tied[0] || tied[1] {
				inEither++
			}
			z := rng.NormFloat64()
			for part, effort := range [2]float64{1, 3} {
				rate := map[bool]float64{false: 0.005, true: 0.5}[tied[part]]
				if w.spread > 0 {
					odds := w.density * math.Pow(w.growth, float64(part)) * factor(part) * math.Exp(w.spread*z-w.spread*w.spread/2)
					rate, logs[part] = odds/(1+odds), append(logs[part], math.Log(odds))
					z = (1-w.turnover)*z + math.Sqrt(w.turnover*(2-w.turnover))*rng.NormFloat64()
				}
				count := distuv.Poisson{Lambda: effort * 0.3 * factor(0) * map[bool]float64{false: 1, true: 21}[tied[part]], Src: rng}.Rand()
				if w.trials > 0 {
					count = distuv.Binomial{N: effort * float64(w.trials), P: rate, Src: rng}.Rand()
				}
				if count > 0 {
					seen[part] = append(seen[part], [3]int{i, j, int(count)})
				}
			}
		}
	}
	parts := &result.Parts{}
	for part, rows := range seen {
		parts.All = append(parts.All, &result.Part{Name: strconv.Itoa(part + 1), Data: w.dataset(t, rows, max(1, w.trials*(1+2*part)))})
	}
	if w.spread > 0 {
		return parts, stat.Correlation(logs[0], logs[1], nil), nil
	}
	return parts, inBoth / inEither, truth
}

func (w seasons) dataset(t testing.TB, rows [][3]int, trials int) *dataset.Dataset {
	var nodes []int
	for _, row := range rows {
		nodes = append(nodes, row[0], row[1])
	}
	slices.Sort(nodes)
	nodes = slices.Compact(nodes)
	d := &sdk.Data{Shape: sdk.Shape{Nodes: len(nodes)}, Modes: []string{""}, Unbounded: w.trials == 0, Unlisted: [][]int32{{0}}}
	d.FirstSide, _ = slices.BinarySearch(nodes, w.plants)
	ds, records := &dataset.Dataset{Name: w.name, Data: d}, map[int]int32{}
	for _, node := range nodes {
		ds.Nodes = append(ds.Nodes, strconv.Itoa(node))
	}
	for _, row := range append([][3]int{{}}, rows...) {
		if _, known := records[row[2]]; !known {
			records[row[2]], d.Records = int32(len(d.Records)), append(d.Records, sdk.Record{{Trials: float64(trials), Seen: float64(row[2])}})
		}
		if row[2] > 0 {
			d.Pairs = append(d.Pairs, sdk.Pair{Source: int32(slices.Index(nodes, row[0])), Target: int32(slices.Index(nodes, row[1])), Record: records[row[2]]})
		}
	}
	if err := d.Validate(); err != nil {
		t.Fatal(err)
	}
	return ds
}

func (w seasons) job(t testing.TB) PartsJob {
	j := PartsJob{Catalog: host.Discover(), Settings: Defaults()}
	t.Cleanup(j.Catalog.Close)
	j.Settings.Network, j.Settings.Data = w.network, w.data
	return j
}

func (w seasons) run(t testing.TB, j PartsJob, parts *result.Parts) {
	t.Helper()
	if err := j.Run(t.Context(), parts); err != nil {
		t.Fatal(err)
	}
}

var plainSeasons = seasons{name: "plain", network: "random-graph", data: "independent", nodes: 80, density: 0.1, trials: 4, growth: 1}

// The quick bounds allow for the luck of few draws. The full ones are the promise: a false claim in at most 8% of studies, and most true changes found.
func TestStudyOfPartsWithUnequalEffort(t *testing.T) {
	with := func(w seasons, change func(*seasons)) seasons { change(&w); return w }
	sparse := with(plainSeasons, func(w *seasons) { w.name, w.nodes, w.density, w.trials = "sparse", 200, 0.015, 3 })
	uneven := with(plainSeasons, func(w *seasons) { w.name, w.network, w.unequal = "uneven", "configuration", 0.5 })
	graded := seasons{name: "graded", network: "graded", data: "strength", nodes: 40, density: 0.08, unequal: 0.4, trials: 10, spread: 1, growth: 1}
	visits := seasons{name: "visits", network: "random-graph", data: "visits", nodes: 45, plants: 15, density: 0.25, unequal: 0.6, growth: 1}
	for _, c := range []struct {
		seasons
		share        bool
		quick, whole int
	}{
		{plainSeasons, false, 3, 200}, {plainSeasons, true, 3, 200}, {sparse, false, 0, 200}, {sparse, true, 0, 200},
		{with(plainSeasons, func(w *seasons) { w.name, w.trials = "thin", 1 }), true, 0, 200},
		{uneven, false, 0, 50}, {uneven, true, 0, 50}, {graded, false, 0, 50}, {visits, false, 0, 25},
	} {
		draws := sized(c.quick, c.whole)
		if draws == 0 {
			continue
		}
		t.Run(fmt.Sprint(c.name, " shared ", c.share), func(t *testing.T) {
			j, changed := c.job(t), c.seasons
			if changed.growth, changed.turnover = 4.0/3, 0.25; c.spread > 0 {
				changed.growth = 1.25 // which lifts a third more pairs over the threshold
			}
			var claims, covered [2]int
			counts := [2]int{draws, min(draws, 50)}
			var similarity, raw, truths, growth [2]float64
			for i, w := range []seasons{c.seasons, changed} {
				for seed := range counts[i] {
					parts, truth, _ := w.plant(t, uint64(seed))
					parts.Share = c.share
					w.run(t, j, parts)
					if d := parts.Differences("density"); len(d) == 1 && d[0].Clear(1) && (i == 0 || d[0].Value > 0) {
						claims[i]++
					}
					turnover, n := parts.Contrasts[0].Turnover, float64(counts[i])
					// An index cannot pass 1, so an interval that ends in 0.99 counts as holding it.
					if turnover.Interval[0] <= truth && turnover.Interval[1] >= min(truth, 0.99) {
						covered[i]++
					}
					similarity[i], raw[i], truths[i] = similarity[i]+turnover.Similarity/n, raw[i]+turnover.Raw/n, truths[i]+truth/n
					growth[i] += parts.All[1].Metric("density").Mean / parts.All[0].Metric("density").Mean / n
				}
			}
			t.Logf("unchanged and changed: draws %v, claims %v, ratio of densities %.2f, similarity %.2f (truth %.2f, raw %.2f), covered %v", counts, claims, growth, similarity, truths, raw, covered)
			least := counts[1] / 2
			if c.name == sparse.name && !c.share { // A known miss: three trials of so sparse a network leave its rates too loose to show the change.
				least = counts[1] / 10
			}
			if claims[0] > max(draws*8/100, 1) || claims[1] <= least {
				t.Errorf("of %v draws, %d claim a false difference and %d find the true one", counts, claims[0], claims[1])
			}
			for i, truth := range truths {
				if math.Abs(similarity[i]-truth) > 0.1 {
					t.Errorf("the similarity is %.2f, and in truth %.2f", similarity[i], truth)
				}
			}
		})
	}
}

func TestTiesThatProbablyChangedDidSo(t *testing.T) {
	w := plainSeasons
	j := w.job(t)
	for _, w.turnover = range []float64{0, 0.3} {
		parts, _, truth := w.plant(t, 1)
		w.run(t, j, parts)
		var sure, right, formed float64
		nodes, turnover := parts.All[0].Data.Nodes, parts.Contrasts[0].Turnover
		for _, c := range turnover.Changes {
			if max(c.Formed, c.Ended) > 0.9 {
				if sure++; truth[[2]string{nodes[c.Source], nodes[c.Target]}] == [2]bool{c.Ended > 0.9, c.Formed > 0.9} {
					right++
				}
			}
		}
		for _, tied := range truth {
			if tied == [2]bool{false, true} {
				formed++
			}
		}
		if right < 0.9*sure || sure < formed/2 || math.Abs(turnover.Formed-formed) > 5+0.2*formed {
			t.Errorf("turnover %g: %g of %g sure changes are right, and %.1f ties are said to have formed, of %g", w.turnover, right, sure, turnover.Formed, formed)
		}
	}
}

func TestAPartWithOneTrialNeedsSharedRates(t *testing.T) {
	w := plainSeasons
	w.trials = 1
	j := w.job(t)
	for _, share := range []bool{false, true} {
		parts, _, _ := w.plant(t, 2)
		parts.Share = share
		w.run(t, j, parts)
		thin := parts.All[0].Result
		if d := parts.Differences("density")[0]; thin.Arbitrary() == share || (d.Interval != nil) != share {
			t.Errorf("shared %v: the thin part leaves %v open, and the difference has the interval %v", share, thin.Undetermined, d.Interval)
		}
		for i, q := range thin.Parameters() {
			if other := parts.All[1].Result.Parameters()[i]; share && slices.Contains(parts.Shared, q.Name) && (q.Fixed != nil || q.Values[0] != other.Values[0] || q.Intervals[0] != other.Intervals[0]) {
				t.Errorf("%s is %v in one part and %v in the other", q.Name, q, other)
			}
		}
		if share && (len(parts.Shared) != 2 || parts.Contrasts[0].Correlation < 0.2) {
			t.Errorf("the parts share %v, with the correlation %.2f", parts.Shared, parts.Contrasts[0].Correlation)
		}
	}
}

func TestSharingWarnsOfPartsThatWereNotMeasuredAlike(t *testing.T) {
	w := plainSeasons
	parts, _, _ := w.plant(t, 3)
	for _, record := range parts.All[1].Data.Data.Records {
		record[0].Trials *= 2
	}
	parts.Share = true
	if w.run(t, w.job(t), parts); !slices.Contains(codes(parts.All[0].Result.Warnings), result.RatesDiffer) {
		t.Errorf("the warnings are %v", parts.All[0].Result.Warnings)
	}
}

func TestMoreWatchingOfAWebMakesNoMoreLinks(t *testing.T) {
	w := seasons{name: "web", network: "graded", data: "strength", nodes: 30, plants: 10, density: 0.25, unequal: 0.6, growth: 1}
	parts, _, _ := w.plant(t, 1)
	w.run(t, w.job(t), parts)
	if ratio := parts.All[1].Result.Grading.TieAbove / parts.All[0].Result.Grading.TieAbove; ratio < 2.5 || ratio > 3.5 || parts.Differences("density")[0].Clear(1) {
		t.Errorf("the second threshold is %.2f times the first, and the difference lies in %v", ratio, parts.Differences("density")[0].Interval)
	}
}

// Most simulated studies of a web miss one of its rare species.
func TestIndicesOfWebsUnderVisitsDifferWithinIntervals(t *testing.T) {
	w := seasons{name: "web", network: "random-graph", data: "visits", nodes: 22, plants: 7, density: 0.25, unequal: 0.9, growth: 1}
	parts, _, _ := w.plant(t, 1)
	j, names := w.job(t), []string{"nodf", "h2"}
	j.Settings.Restarts = 4
	j.Then = func(ctx context.Context, ds *dataset.Dataset, res *result.Result) (*result.Result, error) {
		res, err := AddStatistics(ctx, ds, res, names, 40, nil)
		if err != nil {
			return nil, err
		}
		fuller, err := Bootstrap(ctx, j.Catalog, ds, res, 20, nil)
		for i := 3; err == nil && i < len(res.Metrics); i++ {
			held, free := res.Metrics[i].Range, fuller.Metrics[i].Interval
			if t.Log(res.Metrics[i].Name, res.Metrics[i].Mean, held, free); free == nil || free[1]-free[0] < 0.6*(held[1]-held[0]) {
				t.Errorf("%s has the interval %v, and %v at the best parameters", res.Metrics[i].Name, free, held)
			}
		}
		return fuller, err
	}
	w.run(t, j, parts)
	for _, name := range names {
		if d := parts.Differences(name)[0]; d.Interval == nil || d.Clear(1) {
			t.Errorf("%s of an unchanged web differs by %g, in %v", name, d.Value, d.Interval)
		}
	}
}

func TestGradedPartsHaveOneThresholdAndAFailureStopsNoOther(t *testing.T) {
	w := seasons{name: "graded", network: "graded", data: "strength", nodes: 25, density: 0.1, trials: 15, spread: 1.2, growth: 2}
	parts, _, _ := w.plant(t, 1)
	parts.All, parts.Share = slices.Insert(parts.All, 1, &result.Part{Name: "empty", Data: w.dataset(t, [][3]int{{0, 1, 0}}, 3)}), true
	w.run(t, w.job(t), parts)
	if !strings.Contains(parts.All[1].Failure, "no pair was ever seen") || len(parts.Contrasts) != 1 || parts.Unshared == "" {
		t.Fatalf("the failure is %q, with %d contrasts, and rates are not shared because %q", parts.All[1].Failure, len(parts.Contrasts), parts.Unshared)
	}
	if a, b := parts.All[0].Result.Grading, parts.All[2].Result.Grading; a.TieAbove != b.TieAbove || !parts.Differences("density")[0].Clear(1) {
		t.Errorf("the thresholds are %g and %g, and the difference %v", a.TieAbove, b.TieAbove, parts.Differences("density")[0].Interval)
	}
	if turnover := parts.Contrasts[0].Turnover; turnover.Similarity < 0.9 || turnover.Raw > turnover.Similarity-0.1 {
		t.Errorf("strengths that only doubled have the correlation %.2f, and %.2f in the raw data", turnover.Similarity, turnover.Raw)
	}
}
