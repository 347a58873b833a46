package heldout

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"edgewise/engine/internal/em"
	"edgewise/sdk"
)

func randomData(rng *rand.Rand) *sdk.Data {
	d := &sdk.Data{Shape: sdk.Shape{Nodes: 3 + rng.IntN(30)}, Modes: []string{""}, Unlisted: [][]int32{{0, 1}, {1, 2}}}
	if kind := rng.IntN(3); kind == 0 {
		d.FirstSide = 1 + rng.IntN(d.Nodes-1)
	} else {
		d.Directed = kind == 1
	}
	d.Records = []sdk.Record{{{Trials: 3}}, {{Trials: 1}}, nil, {{Trials: 3, Seen: 2}}}
	for source := range d.Nodes {
		d.Class = append(d.Class, rng.Int32N(2))
		for target := range d.Nodes {
			if d.Has(source, target) && rng.IntN(5) == 0 {
				d.Pairs = append(d.Pairs, sdk.Pair{Source: int32(source), Target: int32(target), Record: 2 + rng.Int32N(2)})
			}
		}
	}
	return d
}

func TestEachPairIsHeldOutOnceAndTheRestStay(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for seed := range uint64(60) {
		d := randomData(rng)
		folds := NewFolds(d, seed)
		if folds.Scored != folds.Count {
			t.Fatalf("%d of %d folds are scored", folds.Scored, folds.Count)
		}
		for fold := range folds.Count {
			for _, training := range []*sdk.Data{folds.ByClasses(fold), folds.ByListing(fold)} {
				if err := training.Validate(); err != nil {
					t.Fatal(err)
				}
				measured := 0.0
				for pair := range d.Nodes * d.Nodes {
					source, target := pair/d.Nodes, pair%d.Nodes
					if !d.Has(source, target) {
						continue
					}
					want := d.RecordOf(source, target)
					if folds.Of(int32(source), int32(target)) == fold {
						want = nil
					}
					if got := training.RecordOf(source, target); !reflect.DeepEqual(got, want) {
						t.Fatalf("seed %d, fold %d: (%d, %d) has %v, want %v", seed, fold, source, target, got, want)
					}
					measured += float64(min(1, len(want)))
				}
				if got := em.Measured(training); got != measured {
					t.Fatalf("seed %d: %g pairs are counted as measured, want %g", seed, got, measured)
				}
			}
		}
	}
}

func TestTheFoldsOfALargeSurveyStayLinear(t *testing.T) {
	d := &sdk.Data{Shape: sdk.Shape{Nodes: 20_000}, Modes: []string{""}, Reported: true, Records: []sdk.Record{{{Trials: 1}}}, Unlisted: [][]int32{{0}}}
	if listed := len(NewFolds(d, 1).ByListing(0).Pairs); listed > 25*d.Nodes || listed < 10*d.Nodes {
		t.Errorf("a fold lists %d pairs", listed)
	}
}
