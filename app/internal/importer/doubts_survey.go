package importer

import (
	"slices"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/prose"
	"edgewise/sdk"
)

// A list in which each ordered pair stands once at most, and a fair share of the
// rows are returned, is usually a survey: each row is a nomination. Added up or
// taken as a directed network, such rows say nothing of their own errors.
const (
	// leastReturned is the share of returned rows from which a list looks like a
	// survey. People return a fifth to a half of nominations, and food webs next to none.
	leastReturned = 0.1
	// fewestRows is how many rows it takes to tell nominations from a short log of events.
	fewestRows = 20
)

var asSurvey = Remedy{"Read it as a survey: each row is one report", "--reports --values presence", func(o *Options) {
	o.Direction, o.Values = Reports, Presence
}}

// couldBeSurvey reports whether nothing says what the order of a pair means, or that pairs were measured again.
func (s *study) couldBeSurvey() bool {
	return s.given.Direction == "" && s.o.Shape == List && !s.reported && !s.byOccasion() && !s.ownTrials() &&
		(s.o.Trials == nil || *s.o.Trials == 1) && !s.o.Unbounded && len(s.values.categories.names) == 0
}

// looksLikeSurvey judges rows whose two orders were joined.
func (s *study) looksLikeSurvey(found dataset.Findings) bool {
	return s.couldBeSurvey() && s.o.Direction == Undirected && s.layouts[0].level == nil && found.Repeated == found.BothOrders && found.Lopsided > 0 &&
		found.BothOrders > 0 && 2*float64(found.BothOrders) >= leastReturned*float64(s.report.Links)
}

// doubtSurvey asks what the order of a pair means, where that was a guess that matters.
func (r review) doubtSurvey(found dataset.Findings) {
	d, l := r.dataset.Data, r.layouts[0]
	weights := found.Excess != nil && r.given.Values == "" && l.has(Count) && l.columns[l.one(Count)].in(weightWords)
	switch {
	case r.revised.survey:
		r.report.warn(problemf(r.name, "each pair stands once in one order or in both, as in a survey, so each row was read as its source's report on a tie").try(
			Remedy{"That is right", asReports.Flag, asReports.Apply}, asDirected, asUndirected))
	case d.Directed && r.couldBeSurvey() && found.Repeated == 0 && (weights || !d.Unbounded && len(d.Modes) == 1 && d.Nodes >= fewestRows) && returned(d) >= leastReturned:
		p := problemf(r.name, "it was read as a directed network, though it looks like a survey: each pair stands once, and %.0f%% are returned", 100*returned(d))
		if weights {
			r.report.warn(p.try(asSurvey, Remedy{"It is directed, and the values are weights or ranks", "--directed --values presence", func(o *Options) {
				o.Direction, o.Values = Directed, Presence
			}}, Remedy{"It is directed, and the values are counts", "--directed --values counts", func(o *Options) { o.Direction, o.Values = Directed, Counts }}))
		} else {
			r.report.warn(p.try(asSurvey, asDirected))
		}
	case d.Directed && weights:
		r.report.warn(problemf(r.placeOf(found.Excess.Line), "the values were read as counts, though they may be weights or ranks").try(asPresence, asCategories, asCounts))
	case found.BothOrders > 0 && r.given.Repeats == "" && r.given.Direction == "" && r.o.Repeats == Add && r.o.Shape != Sightings:
		answers := []Remedy{asDirected, asReports, keepLargest, addRepeats}
		if r.looksLikeSurvey(found) && (weights || r.values.largest <= 1) {
			answers = slices.Insert(slices.Delete(answers, 1, 2), 0, asSurvey)
		}
		r.report.warn(problemf(r.name, "%s in both orders, and the counts were added", prose.Of(found.BothOrders, "pair")+" listed").try(answers...))
	}
}

// returned is the share of the directed pairs seen whose reverse was seen too.
func returned(d *sdk.Data) float64 {
	all, both := 0.0, 0.0
	eachSeen(d, func(p sdk.Pair) {
		if all++; wasSeen(d, p.Target, p.Source) {
			both++
		}
	})
	return both / max(all, 1)
}
