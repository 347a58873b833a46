package wording

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/result"
	"edgewise/sdk"
)

// Fits reports whether the models reproduce how often pairs were seen, on which
// the rates rest, and whether they reproduce the shape of the network too.
func Fits(c *result.Check) (sightings, structure bool) {
	fails := func(measurement bool) bool {
		return slices.ContainsFunc(c.Features, func(f result.Feature) bool { return !f.Fits && (f.Name == result.Sightings) == measurement })
	}
	return !fails(true), !fails(false)
}

// fewAgree reports whether the feature shows that the two ends of a pair name each other too seldom for the models.
func fewAgree(ds *dataset.Dataset, f result.Feature) bool {
	return !f.Fits && f.Name == result.Reciprocity && ds.Data.Reported && !ds.Data.Directed && f.Bins[0].Observed < f.Bins[0].Predicted
}

// Misfit reports whether a check has found the models wrong about how ties were
// measured, so that the rates and the probabilities are only rough.
func Misfit(ds *dataset.Dataset, res *result.Result) bool {
	c := res.Trust.Check
	if c == nil {
		return false
	}
	sightings, _ := Fits(c)
	return !sightings || slices.ContainsFunc(c.Features, func(f result.Feature) bool { return fewAgree(ds, f) })
}

// FeatureTitle names a feature.
func FeatureTitle(ds *dataset.Dataset, name string) string {
	switch {
	case name == result.Sightings:
		return "How often pairs were seen"
	case name == result.Degrees:
		return "Degree: partners seen per node"
	case name == result.Triangles:
		return "Triangles among pairs seen"
	case name == result.Reciprocity && ds.Data.Directed:
		return "Share seen both ways"
	case name == result.Reciprocity:
		return "Share named by both"
	}
	return name
}

// FeatureValue writes a value of a feature that is a single number.
func FeatureValue(name string, x float64) string { return featureFormat(name)(x, 0) }

func featureFormat(name string) Format {
	if name == result.Reciprocity {
		return Usual(sdk.Probability)
	}
	return func(count float64, _ int) string { return Fixed(count, 0) }
}

// Fit gives the verdict of the check by simulation. Its advice heeds any other runs of the same data.
func Fit(ds *dataset.Dataset, res *result.Result, others ...*result.Result) Section {
	s, c := Section{Title: "Do the models fit the data?", Figure: "fit"}, res.Trust.Check
	if c == nil {
		return s
	}
	s.Verdict, s.Table = FitVerdict(res), NewTable("Feature", "#In the data", "#In the simulations", "Verdict")
	for _, f := range c.Features {
		verdict := "fits"
		if !f.Fits {
			verdict = "does not fit"
		}
		b := f.Bins[0]
		if f.Name == result.Triangles || f.Name == result.Reciprocity {
			s.Table.Add(FeatureTitle(ds, f.Name), FeatureValue(f.Name, b.Observed), featureFormat(f.Name).Between(b.Range), verdict)
			continue
		}
		b = worstBin(f)
		what := "pairs " + timesSeen(b)
		if f.Name == result.Degrees {
			what = "nodes seen with " + span(b) + " others"
		}
		s.Table.Add(FeatureTitle(ds, f.Name)+"; furthest off: "+what, Fixed(b.Observed, 0), featureFormat(f.Name).Between(b.Range), verdict)
	}
	s.Notes = symptoms(ds, res)
	if step := NextStep(ds, res, Models, others...); step != "" {
		s.Notes = append(s.Notes, step)
	}
	s.Notes = append(s.Notes, fmt.Sprintf("The data are set beside %d studies simulated from the fitted models. "+
		"A feature does not fit if it is further off than chance allows, and by enough to matter.", c.Simulations))
	return s
}

// FitVerdict is one sentence, for a result that was checked.
func FitVerdict(res *result.Result) string {
	c := res.Trust.Check
	var faults []string
	var worst result.Bin
	for _, f := range c.Features {
		if f.Name == result.Sightings {
			worst = worstBin(f)
		} else if !f.Fits {
			faults = append(faults, fault(f))
		}
	}
	switch sightings, structure := Fits(c); {
	case sightings && res.Arbitrary():
		return "The check cannot vouch for this result: very different rates reproduce these data just as well."
	case sightings && structure:
		return "The models fit: studies simulated from them look like the real one."
	case sightings:
		return "The models fit how often pairs were seen, though the real network has " + list(faults) + " than they predict."
	}
	subject := cmp.Or(map[float64]string{0: "no pair was", 1: "one pair was"}[worst.Observed], Fixed(worst.Observed, 0)+" pairs were")
	verdict := fmt.Sprintf("The models do not fit: %s %s where they predict about %s", subject, timesSeen(worst), about(worst.Predicted))
	if len(faults) > 0 {
		verdict += ", and the real network has " + list(faults)
	}
	return verdict + "."
}

func fault(f result.Feature) string {
	more := f.Bins[0].Observed > f.Bins[0].Predicted
	choose := func(ifMore, ifFewer string) string { return map[bool]string{true: ifMore, false: ifFewer}[more] }
	switch f.Name {
	case result.Triangles:
		return choose("more triangles", "fewer triangles")
	case result.Reciprocity:
		return choose("more mutual pairs", "fewer mutual pairs")
	}
	switch ratio := spread(f); {
	case ratio > clearly:
		return "a wider spread of degrees"
	case ratio < 1/clearly:
		return "a narrower spread of degrees"
	}
	return "other degrees"
}

// clearly is the ratio from which one variance is called larger than another.
const clearly = 1.2

// spread returns the variance of a histogram over the predicted one.
func spread(f result.Feature) float64 {
	variance := func(count func(result.Bin) float64) float64 {
		var n, sum, squares float64
		for _, b := range f.Bins {
			x := (b.From + b.To) / 2
			n, sum, squares = n+count(b), sum+count(b)*x, squares+count(b)*x*x
		}
		return squares/n - sum*sum/n/n
	}
	return variance(func(b result.Bin) float64 { return b.Observed }) / variance(func(b result.Bin) float64 { return b.Predicted })
}

func worstBin(f result.Feature) result.Bin {
	off := func(b result.Bin) float64 { return math.Abs(math.Sqrt(b.Observed) - math.Sqrt(b.Predicted)) }
	worst := f.Bins[0]
	for _, b := range f.Bins {
		if off(b) > off(worst) {
			worst = b
		}
	}
	return worst
}

func span(b result.Bin) string {
	if b.From == b.To {
		return Fixed(b.From, 0)
	}
	return Fixed(b.From, 0) + " to " + Fixed(b.To, 0)
}

func timesSeen(b result.Bin) string {
	if phrase, ok := map[string]string{"0": "never seen", "1": "seen once", "2": "seen twice"}[span(b)]; ok {
		return phrase
	}
	return "seen " + span(b) + " times"
}
