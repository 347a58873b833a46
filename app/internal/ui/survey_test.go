package ui

import (
	"testing"

	"edgewise/app/internal/result"
)

func TestTheResultPanelSaysWhenTheFitIsPoorOrUnchecked(t *testing.T) {
	const poor, unchecked = "do not describe these data well", "Not yet checked"
	s := fitted(t)
	show := func(check *result.Check) {
		res := *s.w.work.Result()
		res.Trust.Check = check
		s.w.work.AddRun(&res)
		s.Settle()
	}
	sightings := func(fits bool) *result.Check {
		return &result.Check{Simulations: 50, Features: []result.Feature{{Name: result.Sightings, Fits: fits, Bins: []result.Bin{{Observed: 9, Predicted: 3}}}}}
	}
	show(nil)
	s.Sees(unchecked)
	show(sightings(false))
	s.Sees(poor)
	show(sightings(true))
	s.Lacks(poor)
	s.Lacks(unchecked)
}
