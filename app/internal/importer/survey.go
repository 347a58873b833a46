package importer

import (
	"slices"

	"edgewise/app/internal/dataset"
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

var asSurvey = Remedy{"Read it as a survey, in which each row is one person's report on a tie", "--reports --values presence", func(o *Options) {
	o.Direction, o.Values = Reports, Presence
}}

// couldBeSurvey reports whether nothing says what the order of a pair means, or that pairs were measured again.
func (r *reading) couldBeSurvey() bool {
	return r.given.Direction == "" && r.o.Shape == List && !r.reported && !r.byOccasion() && !r.ownTrials() &&
		(r.o.Trials == nil || *r.o.Trials == 1) && !r.o.Unbounded && len(r.categories.names) == 0
}

// looksLikeSurvey judges rows whose two orders were joined.
func (r *reading) looksLikeSurvey(found dataset.Findings) bool {
	return r.couldBeSurvey() && r.o.Direction == Undirected && r.layouts[0].level == nil && found.Repeated == found.BothOrders && found.Lopsided > 0 &&
		found.BothOrders > 0 && 2*float64(found.BothOrders) >= leastReturned*float64(r.report.Links)
}

// doubtSurvey asks what the order of a pair means, where that was a guess that matters.
func (r *reading) doubtSurvey(found dataset.Findings) {
	d, l := r.dataset.Data, r.layouts[0]
	weights := found.Excess != nil && r.given.Values == "" && l.has(Count) && l.columns[l.one(Count)].in(weightWords)
	switch {
	case r.learned.survey:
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
		r.report.warn(problemf(r.name, "%s in both orders, and the counts were added", counted(found.BothOrders, "pair")+" listed").try(answers...))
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

// followAnswers gives each respondent the occasions on which they have a row.
// Someone with no row at all is left to the rule for who answered.
func (r *reading) followAnswers(d *dataset.Design) error {
	all := make([]int32, r.occasions.count)
	for i := range all {
		all[i] = int32(i)
	}
	var skipped []string
	for node, own := range r.present {
		if len(own) == 0 {
			r.present[node] = all
		} else if len(own) < len(all) {
			skipped = append(skipped, r.nodes.names[node])
		}
	}
	if len(skipped) == 0 {
		return nil
	}
	noun := r.occasionNoun()
	if r.given.Effort == "" {
		r.report.warn(problemf(r.name, "%s with no row of their own in some %s counted as not asked, or not followed, in those: %s", counted(len(skipped), "node"), plural(noun), some(skipped)).try(
			withEffort("That is right", Asked), withEffort("Count them as having had nobody to name", AllOccasions)))
	}
	r.report.notef("A respondent's trials are the %s in which they have a row.", plural(noun))
	if !d.Directed && !d.Reported {
		for node := range r.present {
			if d.Silent != nil && d.Silent[node] {
				r.present[node] = nil
			}
		}
		return r.followPresence(d, func(a, b, both int) float64 { return float64(a + b - both) })
	}
	class, patterns := classify(r.present, func(own []int32) []int32 { return []int32{int32(len(own))} })
	d.Class, d.Trials = class, func(a, b int32, _ int, end sdk.End) float64 { return float64(len(patterns[[2]int32{a, b}[end]])) }
	return nil
}
