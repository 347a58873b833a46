package analysis

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/result"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// plantRecords makes a study from the record of each pair. The first of the records is that of a pair that was never seen.
func plantRecords(d *sdk.Data, unseen sdk.Record, record func(i, j int) sdk.Record) planted {
	d.Modes, d.Records, d.Unlisted = []string{""}, []sdk.Record{unseen}, [][]int32{{0}}
	p := planted{Dataset: &dataset.Dataset{Data: d}, ofNodes: map[string][]float64{}}
	for i := range d.Nodes {
		p.Nodes = append(p.Nodes, strconv.Itoa(i))
		for j := i + 1; j < d.Nodes; j++ {
			if !d.Has(i, j) {
				continue
			}
			if r := record(i, j); r[0].Seen+r[len(r)-1].Seen > 0 {
				d.Pairs, d.Records = append(d.Pairs, sdk.Pair{Source: int32(i), Target: int32(j), Record: int32(len(d.Records))}), append(d.Records, r)
			}
		}
	}
	return p
}

// plantAbundances has 15 plants and 25 pollinators, and a quarter of the pairs visit 21 times as often as by chance.
func plantAbundances(rng *rand.Rand) planted {
	const plants, species = 15, 40
	a := make([]float64, species)
	for i := range a {
		a[i] = 0.6 * math.Exp(0.6*rng.NormFloat64())
	}
	scale := math.Sqrt(floats.Sum(a[plants:]) / floats.Sum(a[:plants]))
	floats.Scale(scale, a[:plants])
	floats.Scale(1/scale, a[plants:])
	p := plantRecords(&sdk.Data{Shape: sdk.Shape{Nodes: species, FirstSide: plants}, Unbounded: true}, sdk.Record{{Trials: 1}}, func(i, j int) sdk.Record {
		return sdk.Record{{Trials: 1, Seen: distuv.Poisson{Lambda: a[i] * a[j] * []float64{21, 1, 1, 1}[rng.IntN(4)], Src: rng}.Rand()}}
	})
	p.ofNodes["abundance"] = a
	return p
}

// plantGradedSurvey asks 60 people three times about each other.
func plantGradedSurvey(rng *rand.Rand) planted {
	const people, rounds = 60, 3
	sociability, readiness := make([]float64, people), make([]float64, people)
	for i := range readiness {
		sociability[i], readiness[i] = 0.5*rng.NormFloat64(), distuv.Gamma{Alpha: 4, Beta: 4, Src: rng}.Rand()
	}
	unseen := sdk.Record{{Trials: rounds}, {Trials: rounds, Reporter: sdk.TargetEnd}}
	p := plantRecords(&sdk.Data{Shape: sdk.Shape{Nodes: people}, Reported: true}, unseen, func(i, j int) (record sdk.Record) {
		strength := math.Exp(sociability[i] + sociability[j] + 1.2*rng.NormFloat64() - 3)
		for end, node := range [2]int{i, j} {
			odds := strength * readiness[node]
			record = append(record, sdk.Tally{Reporter: sdk.End(end), Trials: rounds, Seen: distuv.Binomial{N: rounds, P: odds / (1 + odds), Src: rng}.Rand()})
		}
		return record
	})
	p.ofNodes["reporting"] = readiness
	return p
}

// Node values that are fitted and not drawn have their models' own intervals, widened. These are held to the same targets.
func TestStudyOfFittedNodeValues(t *testing.T) {
	for _, c := range []struct {
		world
		value string
		plant func(*rand.Rand) planted
	}{
		{world{name: "web", network: "random-graph", data: "visits"}, "nodes' abundance", plantAbundances},
		{world{name: "graded survey", network: "graded", data: "strength"}, "nodes' reporting", plantGradedSurvey},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			held, sets := coverage{}, sized(4, 200)
			for seed := range uint64(sets) {
				p := c.plant(rand.New(rand.NewPCG(seed, 9)))
				held.addEstimates(p.fit(t, c.network, c.data, func(s *result.Settings) {
					if s.Seed = seed; c.network == "graded" {
						s.Options = map[string]string{"dimensions": "0"}
					}
				}).Result.Estimates, p)
			}
			// A study's nodes err together, but no more than would four independent ones.
			judge(t, c.world, c.value, held[c.value].share(), 0.92, 0.98, math.Sqrt(0.95*0.05/float64(4*sets)))
		})
	}
}
