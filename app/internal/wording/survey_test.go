package wording

import (
	"strings"
	"testing"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/result"
	"edgewise/sdk"
)

func TestEndsThatSeldomAgreeAreAMisfitWithARemedy(t *testing.T) {
	for _, c := range []struct {
		name           string
		reported, fits bool
		observed       float64
		want           bool
	}{
		{"too few agree", true, false, 0.04, true},
		{"within chance", true, true, 0.27, false},
		{"too many agree", true, false, 0.6, false},
		{"directed ties", false, false, 0.04, false},
	} {
		ds, res := &dataset.Dataset{Data: &sdk.Data{}}, &result.Result{}
		ds.Data.Reported, ds.Data.Directed = c.reported, !c.reported
		res.Trust.Check = &result.Check{Features: []result.Feature{{Name: result.Reciprocity, Fits: c.fits, Bins: []result.Bin{{Observed: c.observed, Predicted: 0.28}}}}}
		notes := strings.Join(symptoms(ds, res), " ")
		if misfit := Misfit(ds, res); misfit != c.want || strings.Contains(notes, "agree less often") != c.want {
			t.Errorf("%s: misfit is %t, and the notes are %q", c.name, misfit, notes)
		}
	}
}

func TestModelsAreNotAdvisedToARunThatHasThem(t *testing.T) {
	ds, res := &dataset.Dataset{Data: &sdk.Data{}}, &result.Result{}
	res.Trust.Check = &result.Check{Features: []result.Feature{{Name: result.Sightings}}}
	res.Trust.Check.Richer, res.Data.Name = []result.Alternative{{Network: "types", Data: "rates", Features: []string{result.Sightings}}}, "rates"
	for network, want := range map[string]bool{"plain": true, "types": false} {
		res.Network.Name = network
		if step := NextStep(ds, res, func(c result.Candidate) string { return c.Network }); strings.Contains(step, "Try “types”") != want {
			t.Errorf("after %s: %s", network, step)
		}
	}
}
