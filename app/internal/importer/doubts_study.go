package importer

import (
	"slices"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/prose"
	"edgewise/sdk"
)

var (
	nodeNouns     = words("person individual member animal bird dolphin whale fish participant student pupil employee user")
	occasionNouns = words("day night week month year wave session round survey period sample replicate")
)

// review judges a finished study.
type review struct{ *study }

// doubtStudy adds the notes and the questions that only the whole dataset can give.
func doubtStudy(s *study) {
	r, found := review{s}, s.found
	o, report := &r.o, &r.report
	for _, c := range report.SetAside {
		if c.Reason != selfPair && c.Reason != notAnswered && c.Reason != excluded && c.Reason != edited {
			r.report.warn(problemf(c.Examples[0].File, "set aside %s, such as %s", c, quote(c.Examples[0].Text)))
		}
	}
	r.reviewSelfPairs()
	r.reviewUndirectedModes()
	if report.PairsSeen == 0 {
		r.report.warn(problemf(r.name, "no pair was ever seen"))
	}
	if found.Stretched > 0 {
		r.report.warn(problemf(r.name, "%s more answers than trials, so each answer counts as a trial of its own", prose.Of(found.Stretched, "pair")+" had").try(stateTrials))
	}
	if why := r.dataset.WhyUnbounded; why != "" {
		r.report.notef("The values are read as plain counts, which can be any size, and not as so many out of a number of trials. This follows from %s.", why)
	}
	if r.any(Trials) && o.Trials == nil && !r.byOccasion() && float64(found.Named) < r.dataset.Data.PairCount() {
		r.report.warn(problemf(r.name, "the listed pairs have their own trials, and each unlisted pair counts as measured once").try(
			Remedy{Text: "Say how often those were measured, or 0 for never", Flag: "--trials N"}))
	}
	if o.Trials != nil && r.byOccasion() && *o.Trials < float64(report.Occasions) && !o.Unbounded {
		r.report.warn(problemf(r.name, "there are %s but only %s were stated", prose.Of(report.Occasions, r.occasions.noun()), countedTrials(*o.Trials)))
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
func (r review) reviewLoneNodes() {
	var lone []string
	for i, f := range r.nodes.facts {
		if r.namedNobody && r.o.Shape != Nominations && i >= r.nodes.listed && !slices.Contains(r.o.Keep, r.nodes.names[i]) && f&(asSource|asTarget) == 0 && r.attendanceSheet == nil {
			lone = append(lone, r.nodes.names[i])
		}
	}
	if len(lone) > 0 {
		r.report.warn(problemf(r.name, "%s only in rows with no second node, and read as never seen with anyone: %s", prose.Of(len(lone), "node"), some(lone)).try(
			keep(lone...), exclude("Leave that out", lone...)))
	}
}

func (r review) reviewRepeats(found dataset.Findings) {
	o := &r.o
	switch {
	case found.Repeated == 0 || o.Shape == Sightings:
	case r.byOccasion() && o.Repeats == Largest:
		r.report.notef("A pair counts once per %s; %s added nothing new.", r.occasions.noun(), prose.Of(found.Repeated, "row"))
	case o.Repeats == Largest:
		r.report.notef("Where a pair is repeated its largest count was kept (%s).", prose.Of(found.Repeated, "repeat"))
	default:
		r.report.notef("Where a pair is repeated its counts were added (%s).", prose.Of(found.Repeated, "repeat"))
	}
}

func (r review) reviewDirection() {
	d := r.dataset.Data
	if r.revised.observers {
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

// doubtHub asks about a node that is tied to most others, and to twice as many as any other is.
func (r review) doubtHub(d *sdk.Data) {
	const fewest = 10
	if d.Nodes < fewest || d.TwoMode() || r.plain != nil || r.layouts[0].level != nil {
		return
	}
	degrees, hub := make([]int, d.Nodes), 0
	eachSeen(d, func(p sdk.Pair) {
		if !d.Directed || p.Source < p.Target || !wasSeen(d, p.Target, p.Source) {
			degrees[p.Source]++
			degrees[p.Target]++
		}
	})
	for i, degree := range degrees {
		if degree > degrees[hub] {
			hub = i
		}
	}
	most, name := degrees[hub], r.nodes.names[hub]
	if degrees[hub] = 0; 2*most >= d.Nodes && most >= 2*slices.Max(degrees) && hub >= r.nodes.listed && !slices.Contains(r.o.Keep, name) && !(nameReview{r.rowReader}).isCode(hub) {
		r.report.warn(problemf(r.name, "%s was seen with %s of the %s other nodes, far more than any other, as a code for someone unknown would be",
			quote(name), prose.Count(most), prose.Count(d.Nodes-1)).try(r.asNobody(name), keep(name)))
	}
}

func eachSeen(d *sdk.Data, visit func(sdk.Pair)) {
	for _, p := range d.Pairs {
		if seen, _ := d.Records[p.Record].Total(); seen > 0 {
			visit(p)
		}
	}
}

func wasSeen(d *sdk.Data, source, target int32) bool {
	seen, _ := d.RecordOf(int(source), int(target)).Total()
	return seen > 0
}
