package engine_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"edgewise/engine"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

func pooled(s engine.Study) engine.Study {
	s.Problem.Pooled = true
	return s
}

// bySightings returns the chance of so many sightings in 5 trials, and that of a tie given them.
func bySightings(seen, omega, alpha, beta float64) (chance, tied float64) {
	yes := omega * math.Pow(alpha, seen) * math.Pow(1-alpha, 5-seen)
	chance = yes + (1-omega)*math.Pow(beta, seen)*math.Pow(1-beta, 5-seen)
	return chance, yes / chance
}

// The posterior of ω, α and β is summed by the midpoint rule, under the priors of docs/priors.md.
func TestAveragesOverTheRatesEqualQuadrature(t *testing.T) {
	const steps = 70
	s := pooled(plantedStudy(t, "random-graph", 30))
	result, pairs := mustFit(t, s, engine.Settings{}), s.Problem.Frequencies()
	var logs, alphas []float64
	tied := make([][]float64, len(pairs))
	for i := range steps * steps * steps {
		at := func(place int, top float64) float64 { return (float64(place%steps) + 0.5) * top / steps }
		omega, alpha, beta := at(i, 0.6), 0.2+at(i/steps/steps, 0.6), at(i/steps, 0.07)
		sum := -math.Log(omega*(1-omega)) / 2
		for r, record := range s.Problem.Records {
			chance, q := bySightings(record[0].Seen, omega, alpha, beta)
			sum, tied[r] = sum+pairs[r]*math.Log(chance), append(tied[r], q)
		}
		logs, alphas = append(logs, sum), append(alphas, alpha)
	}
	weights := exponentiate(logs)
	for i, pair := range s.Problem.Pairs {
		if got, want := result.Posterior.Listed()[i], stat.Mean(tied[pair.Record], weights); math.Abs(got-want) > 0.01 {
			t.Fatalf("%v has the probability %.4f, want %.4f", s.Problem.Records[pair.Record], got, want)
		}
	}
	for side, level := range []float64{0.025, 0.975} {
		// The grid's own step is 0.009.
		if got, want := estimateOf(result, "alpha").Intervals[0][side], stat.Quantile(level, stat.Empirical, alphas, weights); math.Abs(got-want) > 0.012 {
			t.Errorf("α's interval ends at %.4f, want %.4f", got, want)
		}
	}
}

func exponentiate(logs []float64) []float64 {
	top := floats.Max(logs)
	for i, x := range logs {
		logs[i] = math.Exp(x - top)
	}
	return logs
}

// Each φ and their spread are drawn from their priors, and weighed by the likelihood.
func TestAveragesOverNodeValuesEqualImportanceSampling(t *testing.T) {
	const nodes, omega, alpha, beta = 6, 0.4, 0.4, 0.1
	s := pooled(studyOf("configuration", "independent", counted(nodes, 5, 0, 1, 3, 0, 2, 4, 0, 3, 2, 0, 4, 3, 0, 5, 1, 1, 2, 1, 3, 4, 2)))
	s.Problem.Fixed = map[string]float64{"omega": omega, "alpha": alpha, "beta": beta}
	result, rng := mustFit(t, s, engine.Settings{}), rand.New(rand.NewPCG(1, 1))
	var logs []float64
	var phis [nodes][]float64
	var tied [nodes * nodes][]float64
	for range 100_000 {
		phi, spread, sum := make([]float64, nodes), math.Abs(rng.NormFloat64()), 0.0
		for i := range phi {
			phi[i] = math.Exp(spread * rng.NormFloat64())
		}
		floats.Scale(nodes/floats.Sum(phi), phi)
		for i := range nodes {
			phis[i] = append(phis[i], phi[i])
			for j := range i {
				odds := omega * phi[i] * phi[j]
				chance, q := bySightings(s.Problem.RecordOf(j, i)[0].Seen, odds/(1+odds), alpha, beta)
				sum, tied[i*nodes+j] = sum+math.Log(chance), append(tied[i*nodes+j], q)
			}
		}
		logs = append(logs, sum)
	}
	weights := exponentiate(logs)
	for i := range nodes {
		if got, want := estimateOf(result, "phi").Values[i], stat.Mean(phis[i], weights); math.Abs(got/want-1) > 0.05 {
			t.Errorf("node %d has φ = %.3f, want %.3f", i, got, want)
		}
		for j := range i {
			// The posterior keeps 100 draws.
			want, sd := stat.MeanStdDev(tied[i*nodes+j], weights)
			if got := result.Posterior.States(j, i)[1]; math.Abs(got-want) > 3*sd/10+0.002 {
				t.Errorf("the pair (%d, %d) has the probability %.3f, want %.3f", j, i, got, want)
			}
		}
	}
}

// Every part of an averaged posterior must equal the mean over the posteriors at its draws.
func TestAnAveragedPosteriorIsTheMeanOfItsDraws(t *testing.T) {
	for name, options := range map[string]sdk.Options{"random-graph": nil, "configuration": nil, "dc-block": {"max-multiplicity": "2"}} {
		const nodes = 40
		s := pooled(plantedStudy(t, "configuration", nodes))
		s.Network, s.Problem.Options = sdk.InProcess(bundled(name)), options
		if options != nil {
			s.Problem.Groups, s.Problem.Group, s.Problem.Fixed = []string{"a", "b"}, slices.Repeat([]int32{0, 1}, nodes/2), map[string]float64{"alpha[2]": 0.9}
		}
		snapshot := mustFit(t, s, engine.Settings{}).Snapshot()
		result, err := snapshot.Restore(s.Problem.Data)
		if err != nil || len(snapshot.Mixed) == 0 {
			t.Fatal(name, "is not averaged:", err)
		}
		want, share := map[[2]int32]float64{}, 1/float64(len(snapshot.Mixed))
		var degree, square float64
		for _, draw := range snapshot.Mixed {
			one, err := engine.NewPosterior(s.Problem.Data, snapshot.Terms, draw.Weights)
			if err != nil {
				t.Fatal(err)
			}
			var mean, variance float64
			for pair := range int32(nodes * nodes) {
				q := 1 - one.States(int(pair/nodes), int(pair%nodes))[0]
				if want[[2]int32{pair / nodes, pair % nodes}] += share * q; pair < nodes {
					mean, variance = mean+q, variance+q*(1-q)
				}
			}
			degree, square = degree+share*mean, square+share*(variance+mean*mean)
		}
		got := map[[2]int32]float64{}
		for i, pair := range s.Problem.Pairs {
			got[[2]int32{pair.Source, pair.Target}] = result.Posterior.Listed()[i]
		}
		unlisted, _, err := result.Posterior.Unlisted(t.Context(), 0.01, nodes*nodes)
		for _, c := range unlisted {
			got[[2]int32{c.Source, c.Target}] = c.Probability
		}
		for pair, q := range want {
			if p, listed := got[pair]; pair[0] < pair[1] && (listed || q >= 0.01) && math.Abs(p-q) > 1e-9 || err != nil {
				t.Fatalf("%s: %v has the probability %g, want %g; %v", name, pair, p, q, err)
			}
		}
		moments, err := result.Degrees(t.Context())
		if m := moments[3]; err != nil || math.Abs(m.Mean[0]-degree) > 1e-8 || math.Abs(m.SD[0]-math.Sqrt(square-degree*degree)) > 1e-6 {
			t.Errorf("%s: the first degree is %g ± %g, want %g ± %g", name, m.Mean[0], m.SD[0], degree, math.Sqrt(square-degree*degree))
		}
	}
}

func TestAnAverageIsTheSameOnAnyNumberOfCores(t *testing.T) {
	s := pooled(plantedStudy(t, "configuration", 50))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := mustFit(t, s, engine.Settings{}).Snapshot().Mixed
	if runtime.GOMAXPROCS(4); len(one) == 0 || !reflect.DeepEqual(one, mustFit(t, s, engine.Settings{}).Snapshot().Mixed) {
		t.Error("the draws differ")
	}
}

// bent is a data model whose weights, or whose prior, are not of the form that can be drawn.
type bent struct {
	sdk.Model
	sdk.Fit
	prior bool
}

func (b bent) Bind(p *sdk.Problem) (fit sdk.Fit, err error) {
	b.Fit, err = b.Model.Bind(p)
	return b, err
}

// Weigh takes the square of α or adds a slight prior, and Update undoes the first.
func (b bent) Weigh(theta sdk.Values, weights []sdk.Table) sdk.Offset {
	if b.prior {
		b.Fit.Weigh(theta, weights)
		return sdk.Offset{LogPrior: 1e-4 * theta[0][0]}
	}
	return b.Fit.Weigh(sdk.Values{{theta[0][0] * theta[0][0]}, theta[1]}, weights)
}

func (b bent) Update(theta sdk.Values, counts []sdk.Table) {
	if b.Fit.Update(theta, counts); !b.prior {
		theta[0][0] = math.Sqrt(theta[0][0])
	}
}

func TestModelsOfAnotherFormKeepTheirBestFit(t *testing.T) {
	for _, prior := range []bool{false, true} {
		s := pooled(plantedStudy(t, "random-graph", 50))
		s.Data = sdk.InProcess(bent{Model: bundled("independent"), prior: prior})
		if result := mustFit(t, s, engine.Settings{}); len(result.Snapshot().Mixed) > 0 || result.Stop != engine.Converged || estimateOf(result, "alpha").Intervals == nil {
			t.Errorf("with a prior %t, the fit ended as %s with %d draws", prior, result.Stop, len(result.Snapshot().Mixed))
		}
	}
}

// bounded is a data model that has no weights where β exceeds α. Its own steps never go there.
type bounded struct {
	sdk.Model
	sdk.Fit
}

func (b bounded) Bind(p *sdk.Problem) (fit sdk.Fit, err error) {
	b.Fit, err = b.Model.Bind(p)
	return b, err
}

func (b bounded) Weigh(theta sdk.Values, weights []sdk.Table) sdk.Offset {
	offset := b.Fit.Weigh(theta, weights)
	offset.LogPrior += 0 * math.Sqrt(theta[0][0]-theta[1][0])
	return offset
}

// tied is a data model which says that its β is not free.
type tied struct {
	sdk.Model
	sdk.Fit
}

func (m tied) Bind(p *sdk.Problem) (fit sdk.Fit, err error) {
	m.Fit, err = m.Model.Bind(p)
	return m, err
}

func (m tied) Layout() sdk.Layout {
	l := m.Fit.Layout()
	l.Parameters[1].Constrained = true
	return l
}

func TestAFitStandsIfItsModelCannotTakeAnyValues(t *testing.T) {
	for name, model := range map[string]sdk.Model{"bounded": bounded{Model: bundled("independent")}, "constrained": tied{Model: bundled("independent")}} {
		s := pooled(plantedStudy(t, "configuration", 50))
		s.Data = sdk.InProcess(model)
		best := mustFit(t, s, engine.Settings{BestOnly: true})
		result, err := engine.Fit(t.Context(), s, engine.Settings{})
		if err != nil || !slices.Equal(result.Posterior.Listed(), best.Posterior.Listed()) {
			t.Errorf("the %s model does not keep its best fit: %v", name, err)
		}
	}
}

func TestACheckRefusesDrawsThatDoNotSuitTheModels(t *testing.T) {
	s := pooled(plantedStudy(t, "random-graph", 30))
	snapshot := mustFit(t, s, engine.Settings{}).Snapshot()
	for _, theta := range []sdk.Values{nil, {{}}} {
		for i := range snapshot.Mixed {
			snapshot.Mixed[i].Theta[0] = theta
		}
		result, err := snapshot.Restore(s.Problem.Data)
		if err == nil {
			_, err = engine.Fitted{Study: s, Result: result}.Check(t.Context(), 50, nil)
		}
		if err == nil || !strings.Contains(err.Error(), "run it again") {
			t.Errorf("with the values %v, the error is %v", theta, err)
		}
	}
}

func TestAFalseDiscoveryRateInheritsTheDoubtInARateOfZero(t *testing.T) {
	// Every pair that is seen is seen often, so the best fit has no false alarms.
	result := mustFit(t, pooled(studyOf("random-graph", "independent", counted(12, 5, 0, 1, 3, 1, 2, 4, 2, 3, 3, 3, 4, 2, 4, 5, 5, 5, 6, 4))), engine.Settings{})
	beta, rate := estimateOf(result, "beta"), estimateOf(result, "false_discovery_rate")
	// 60 pairs without a tie have 300 trials, beside 21 sightings of ties.
	if want := 300 * beta.Intervals[0][1] / (21 + 300*beta.Intervals[0][1]); beta.Values[0] > 1e-6 || math.Abs(math.Log(rate.Intervals[0][1]/want)) > 0.5 {
		t.Errorf("β is %g %v, and the rate reaches %g, want about %g", beta.Values[0], beta.Intervals[0], rate.Intervals[0][1], want)
	}
}
