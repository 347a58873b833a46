package importer

import (
	"slices"
	"strings"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer/value"
	"edgewise/sdk"
)

var (
	nodeNouns     = words("person individual member animal bird dolphin whale fish participant student pupil employee user")
	occasionNouns = words("day night week month year wave session round survey period sample replicate")
)

func (r *reading) occasionNoun() string {
	l, s := r.layouts[0], &r.occasions
	at := l.with(Occasion)
	switch {
	case r.groupsAreOccasions():
		return "group"
	case r.o.Layers == AsTrials:
		return "table"
	case len(at) == 1 && occasionNouns[l.columns[at[0]].word]:
		return l.columns[at[0]].word
	case s.window == value.Day, len(at) == 1 && s.dated && !l.columns[at[0]].clocked():
		return "day"
	case s.window == 7*value.Day:
		return "week"
	case s.window > 0:
		return "window"
	}
	return "occasion"
}

// summary says in one line what was understood.
func (r *reading) summary() string {
	d, report, noun := r.dataset.Data, &r.report, "node"
	if nodeNouns[r.nodes.noun] {
		noun = r.nodes.noun
	}
	parts := []string{counted(d.Nodes, noun)}
	if d.TwoMode() {
		parts[0] = grouped(d.FirstSide) + " + " + grouped(d.Nodes-d.FirstSide) + " nodes"
	}
	if n := report.NonRespondents; n > 0 {
		parts[0] += " (" + grouped(n) + " did not answer)"
	}
	switch {
	case r.byOccasion() && (r.o.Trials == nil || *r.o.Trials == float64(report.Occasions)):
		parts = append(parts, counted(report.Occasions, r.occasionNoun()))
	case d.Unbounded:
		parts = append(parts, "counts with no upper limit")
	case r.classed:
		parts = append(parts, "up to "+countedTrials(report.Trials))
	case r.ownTrials():
		parts = append(parts, "trials by pair")
	default:
		parts = append(parts, countedTrials(report.Trials))
	}
	if len(d.Modes) > 1 {
		parts = append(parts, counted(len(d.Modes), "mode"))
	}
	if len(d.Categories) > 0 {
		parts = append(parts, counted(len(d.Categories), "category"))
	}
	pair := "pair"
	if d.Directed {
		pair = "directed pair"
	}
	parts = append(parts, counted(report.PairsSeen, pair)+" seen")
	if n := report.RowsSetAside(); n > 0 {
		parts = append(parts, counted(n, "row")+" set aside")
	}
	return strings.Join(parts, ", ")
}

// review adds the notes and the warnings that only the whole dataset can give.
func (r *reading) review(found dataset.Findings) {
	o, report := &r.o, &r.report
	for _, c := range report.SetAside {
		if c.Reason != selfPair && c.Reason != notAnswered && c.Reason != excluded {
			r.report.warn(problemf(c.Examples[0].File, "set aside %s, such as %s", c, quote(c.Examples[0].Text)))
		}
	}
	if report.SelfPairs > 0 && !slices.ContainsFunc(report.SetAside, func(c RowCount) bool { return c.Reason == selfPair }) {
		r.report.notef("Left out %s of a node with itself.", counted(report.SelfPairs, "link"))
	}
	if report.PairsSeen == 0 {
		r.report.warn(problemf(r.name, "no pair was ever seen"))
	}
	if found.Stretched > 0 {
		r.report.warn(problemf(r.name, "%s more answers than trials, so each answer counts as a trial of its own", counted(found.Stretched, "pair")+" had").try(stateTrials))
	}
	if why := r.dataset.WhyUnbounded; why != "" {
		r.report.notef("The values are read as plain counts, which can be any size, and not as so many out of a number of trials. This follows from %s.", why)
	}
	if r.any(Trials) && o.Trials == nil && !r.byOccasion() && float64(len(r.dataset.Data.Pairs)) < r.dataset.Data.PairCount() {
		r.report.warn(problemf(r.name, "the listed pairs have their own trials, and each unlisted pair counts as measured once").try(
			Remedy{Text: "Say how often those were measured, or 0 for never", Flag: "--trials N"}))
	}
	if o.Trials != nil && r.byOccasion() && *o.Trials < float64(report.Occasions) && !o.Unbounded {
		r.report.warn(problemf(r.name, "there are %s but only %s were stated", counted(report.Occasions, r.occasionNoun()), countedTrials(*o.Trials)))
	}
	r.doubtSurvey(found)
	r.doubtHub(r.dataset.Data)
	r.reviewLoneNodes()
	r.reviewRepeats(found)
	r.reviewDirection()
	for _, l := range r.layouts {
		var unused []string
		for _, c := range l.columns {
			if c.role == Ignore && !c.empty() {
				unused = append(unused, c.title())
			}
		}
		if len(unused) > 0 {
			r.report.notef("Columns not used: %s.", some(unused))
		}
	}
}

// reviewLoneNodes shows the nodes that a list names only by themselves, which a stray word would be too.
func (r *reading) reviewLoneNodes() {
	var lone []string
	for i, f := range r.nodes.facts {
		if r.namedNobody && r.o.Shape != Nominations && i >= r.nodes.listed && !slices.Contains(r.o.Keep, r.nodes.names[i]) && f&(asSource|asTarget) == 0 && r.attendanceSheet == nil {
			lone = append(lone, r.nodes.names[i])
		}
	}
	if len(lone) > 0 {
		r.report.warn(problemf(r.name, "%s only in rows with no second node, and read as never seen with anyone: %s", counted(len(lone), "node"), some(lone)).try(
			keep(lone...), exclude("Leave that out", lone...)))
	}
}

func (r *reading) reviewRepeats(found dataset.Findings) {
	o := &r.o
	switch {
	case found.Repeated == 0 || o.Shape == Sightings:
	case r.byOccasion() && o.Repeats == Largest:
		r.report.notef("A pair counts once per %s; %s added nothing new.", r.occasionNoun(), counted(found.Repeated, "row"))
	case o.Repeats == Largest:
		r.report.notef("Where a pair is repeated its largest count was kept (%s).", counted(found.Repeated, "repeat"))
	default:
		r.report.notef("Where a pair is repeated its counts were added (%s).", counted(found.Repeated, "repeat"))
	}
}

func (r *reading) reviewDirection() {
	d := r.dataset.Data
	if r.learned.observers {
		r.report.notef("Those who reported are not always of the pair, so each is a mode with error rates of its own.")
	}
	if d.Reported {
		r.report.notef("Each end of a pair answers for itself.")
		agreed := slices.ContainsFunc(d.Records, func(record sdk.Record) bool {
			var said [2]bool
			for _, t := range record {
				said[t.Reporter] = said[t.Reporter] || t.Seen > 0
			}
			return said[0] && said[1]
		})
		if !agreed && r.report.PairsSeen >= 20 {
			r.report.warn(problemf(r.name, "no tie is reported by both its ends, so the rows may not say who named whom"))
		}
	}
	const both = asSource | asTarget
	if r.o.Shape == List && r.given.Shape == "" && r.plain == nil && r.report.PairsSeen > max(20, d.Nodes) &&
		!slices.ContainsFunc(r.nodes.facts, func(f nodeFacts) bool { return f&both == both }) {
		r.report.warn(problemf(r.name, "no node stands in both columns, yet they were read as one kind of node").try(asShape(TwoMode), asShape(List)))
	}
}
