package wording

import (
	"cmp"
	"slices"
	"strings"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/result"
	"edgewise/sdk"
)

// FeatureWords names each feature of the check within a sentence.
var FeatureWords = map[string]string{
	result.Sightings: "how often pairs were seen", result.Degrees: "the distribution of degrees",
	result.Triangles: "the number of triangles", result.Reciprocity: "the share of mutual pairs",
}

// affected says which results a feature's misfit bears on.
func affected(ds *dataset.Dataset, res *result.Result, feature string) string {
	switch {
	case feature == result.Degrees:
		return "the degrees and centralities of the least and the most connected nodes"
	case feature == result.Triangles:
		return "clustering and path lengths"
	case feature == result.Reciprocity && ds.Data.Directed:
		return "reciprocity"
	case feature == result.Reciprocity:
		return "the ties that only one end named"
	case res.Network.Graded:
		return "the strengths of pairs that were seldom seen, and the number of ties"
	}
	return "the rates, the number of ties and the probabilities of pairs that were seldom seen"
}

// tried reports whether a run, or its comparison, has had a model's measure. One that
// was left out for the size of the data has not.
func tried(model string, runs []*result.Result) bool {
	return slices.ContainsFunc(runs, func(r *result.Result) bool {
		c := cmp.Or(r.Trust.Comparison, &result.Comparison{})
		return r.Network.Name == model || r.Data.Name == model ||
			slices.ContainsFunc(c.Ranking, func(c result.Candidate) bool { return c.Network == model || c.Data == model }) ||
			slices.ContainsFunc(c.LeftOut, func(l result.LeftOut) bool {
				return (l.Network == model || l.Data == model) && l.Code != result.TooLarge
			})
	})
}

// NextStep follows a failed check, and is otherwise empty. It names models that may do better, and that
// neither the run nor the others of these data have tried, and says what no such model would explain.
func NextStep(ds *dataset.Dataset, res *result.Result, name func(result.Candidate) string, others ...*result.Result) string {
	c := res.Trust.Check
	if c == nil {
		return ""
	}
	runs := append([]*result.Result{res}, others...)
	var sentences, mended, known []string
	for _, a := range c.Richer {
		models := "“" + name(result.Candidate{Network: a.Network, Data: a.Data, NetworkTitle: a.NetworkTitle, DataTitle: a.DataTitle}) + "”"
		var features []string
		for _, feature := range a.Features {
			if !slices.Contains(mended, feature) {
				features = append(features, cmp.Or(FeatureWords[feature], feature))
			}
		}
		if tried(a.Network, runs) && tried(a.Data, runs) {
			known = append(known, models)
		} else if features != nil {
			mended = append(mended, a.Features...)
			sentences = append(sentences, "Try "+models+", which may reproduce "+list(features)+".")
		}
	}
	var open, results []string
	for _, f := range c.Features {
		if !f.Fits && !slices.Contains(mended, f.Name) {
			open, results = append(open, cmp.Or(FeatureWords[f.Name], f.Name)), append(results, affected(ds, res, f.Name))
		}
	}
	if open != nil {
		why := "no other installed model extends these to cover that"
		if known != nil {
			why = "the models that are made for that, such as " + known[0] + ", have been tried"
		}
		sentences = append(sentences, "This run leaves "+list(open)+" unexplained, and "+why+". Take as rough: "+strings.Join(results, "; ")+".")
		if placeless := res.Sampled() && len(res.Places()) == 0; placeless && slices.Contains(open, FeatureWords[result.Triangles]) {
			sentences = append(sentences, "Hidden places allow for triangles, and this run has none; the option “"+sdk.DimensionsOption.Title+"” adds them, but they would soak up a part of any effects.")
		}
	}
	return strings.Join(sentences, " ")
}

// symptoms says what each misfit suggests about the study.
func symptoms(ds *dataset.Dataset, res *result.Result) (notes []string) {
	if fitsNodeValues(res) && slices.ContainsFunc(res.Trust.Check.Features, func(f result.Feature) bool { return !f.Fits }) {
		notes = append(notes, "This run takes each node’s fitted values as exact. That alone can put the simulations off by a tenth or more, even if the models are right.")
	}
	for _, f := range res.Trust.Check.Features {
		switch {
		case f.Fits:
		case f.Name == result.Sightings && res.Network.Graded:
			notes = append(notes, "Pairs were not seen as the models assume, so take the strengths and their intervals as rough.")
		case f.Name == result.Sightings:
			notes = append(notes, "Pairs were not seen as the models assume, so take the rates and the probabilities as rough.")
		case f.Name == result.Degrees && f.Bins[0].Observed > 2*f.Bins[0].Range[1]+5:
			notes = append(notes, "Many nodes were seen with hardly anyone. If they were absent, or could not be detected, leave them out or say when they were present.")
		case f.Name == result.Degrees && spread(f) > clearly:
			notes = append(notes, "Nodes differ in their number of partners more than the network model allows.")
		case f.Name == result.Triangles && f.Bins[0].Observed > f.Bins[0].Predicted:
			notes = append(notes, "The real network has more triangles than these models. That hardly affects pairs that were clearly seen, but it makes clustering come out too low.")
		case f.Name == result.Reciprocity && ds.Data.Directed && f.Bins[0].Observed > f.Bins[0].Predicted:
			notes = append(notes, "Ties are returned more often than the models allow, so reciprocity comes out too low. If ties are mutual by nature, read the rows as reports of undirected ties.")
		case fewAgree(ds, f):
			notes = append(notes, "The two ends of a pair agree less often than the models predict. Someone who names a person in one answer may simply name them again in the next, "+
				"and most models count each as fresh evidence. Then the answers look more reliable than they are, and so do the ties that only one end named. "+
				"If a tie can be one-sided, read the data as directed.")
		}
	}
	return notes
}

// WinnersMisfit cautions against the winner of a comparison if it fails the check of
// its fit, and is otherwise empty.
func WinnersMisfit(ds *dataset.Dataset, winner *result.Result, name func(result.Candidate) string) string {
	if !Misfit(ds, winner) {
		return ""
	}
	return "The winner fails the check of its fit. " + NextStep(ds, winner, name)
}
