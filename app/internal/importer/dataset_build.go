package importer

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/prose"
	"edgewise/sdk"
)

// study is the observations with their design, and the dataset that they make.
type study struct {
	*rowReader
	dataset *dataset.Dataset
}

func buildStudy(rows *rowReader) (*study, error) {
	s := &study{rowReader: rows}
	return s, s.build()
}

// build settles the design and joins the observations.
func (s *study) build() error {
	o := &s.o
	if s.builder.Len() == 0 && s.plain == nil && (s.firstGrid == nil || len(s.nodes.names) < 2) {
		return s.nothingRead()
	}
	d := dataset.Design{
		Modes: s.modes.names, Categories: s.values.categories.names, Reported: s.reported, Occasions: s.byOccasion(),
		Largest: o.Repeats == Largest, Pool: o.Repeats == Pool,
	}
	if o.Shape == TwoMode {
		var to []int32
		d.FirstSide, to = s.nodes.orderSides()
		s.builder.Renumber(dataset.Renumbering{Nodes: to})
	}
	d.Nodes, d.Directed = len(s.nodes.names), o.Direction == Directed
	if d.Nodes < 2 || o.Shape == TwoMode && (d.FirstSide == 0 || d.FirstSide == d.Nodes) {
		return s.nothingRead()
	}
	why, err := s.designBounds(&d)
	if err == nil {
		err = cmp.Or(s.designSelfPairs(&d), s.designUndirectedModes(&d))
	}
	if err == nil {
		err = s.designResponse(&d)
	}
	if err == nil {
		err = s.designTrials(&d)
	}
	if err != nil {
		return err
	}
	s.keepWithin(&d)
	data, found, err := s.builder.Build(s.ctx, d)
	if s.poolsMerged(err) {
		d.Pool = true
		data, found, err = s.builder.Build(s.ctx, d)
	}
	orders, survey := found, s.looksLikeSurvey(found) && s.values.largest <= 1 && s.report.Links >= fewestRows && s.given.Repeats == "" && o.Trials == nil
	if found.BothOrders > 0 && s.allNodes() != nil { // An edit of some nodes does not change what the order of a pair means.
		orders, survey = s.whole.found, s.whole.survey && !s.revised.survey
	}
	if s.given.Repeats == "" && o.Repeats == Add && s.firstGrid == nil && orders.BothOrders >= 3 && orders.Lopsided == 0 && orders.Repeated == orders.BothOrders {
		o.Repeats, d.Largest = Largest, true
		s.report.warn(problemf(s.name, "every pair is listed in both orders with the same count, so it was counted once").try(
			Remedy{"That is right", keepLargest.Flag, keepLargest.Apply}, addRepeats, asDirected))
		data, found, err = s.builder.Build(s.ctx, d)
	}
	if survey {
		s.revised.survey = true
		return errAgain
	}
	if (err != nil || found.Excess != nil) && s.mergesTies() {
		o.Repeats, d.Largest = Largest, true
		data, found, err = s.builder.Build(s.ctx, d)
	}
	if err != nil {
		return s.explain(err)
	}
	if c := found.Excess; c != nil && why == "" {
		why = fmt.Sprintf("%s: %s were seen %s times, and the number of trials is not stated", s.placeOf(c.Line), s.pairName(c), prose.Numeral(c.Seen))
	}
	s.finish(data, why)
	s.found, s.found.BothOrders = found, min(found.BothOrders, orders.BothOrders)
	return nil
}

// designBounds decides whether counts may exceed their trials, and says why if they do.
func (s *study) designBounds(d *dataset.Design) (why string, err error) {
	o, v := &s.o, s.values
	unstated := o.Trials == nil && !s.ownTrials()
	d.Open, d.Stretch = unstated && o.Values == Counts, unstated && o.Values != Counts
	switch {
	case o.Unbounded && s.plain != nil && s.plain.WhyUnbounded != "":
		why = s.plain.WhyUnbounded
	case o.Unbounded && s.whyEffort != "":
		why = s.whyEffort
	case o.Unbounded:
		why = s.name + ": the trials were given as effort"
	case v.effort.found():
		o.Unbounded, why = true, fmt.Sprintf("%s: %s is not a whole number of trials, so it is effort", v.effort.place(), v.effort.cell)
	case v.fraction.found() && !d.Open:
		return "", problemf(v.fraction.place(), "%s is not a whole number, so it cannot be a count out of trials", quote(v.fraction.cell)).try(asPresence, asEffort)
	case v.fraction.found():
		why = fmt.Sprintf("%s: %s is not a whole number", v.fraction.place(), v.fraction.cell)
	}
	if v.fraction.found() && s.given.Values == "" {
		s.report.warn(problemf(v.fraction.place(), "%s is not a whole number; the models need counts, not weights or indices", quote(v.fraction.cell)).try(asPresence))
	}
	d.Unbounded = why != ""
	return why, nil
}

func (s *study) nothingRead() error {
	p := problemf(s.layouts[0].place, "no pair of two different nodes was found")
	for _, c := range s.report.SetAside {
		p.Message += "; set aside " + c.String()
	}
	if last := len(s.steps) - 1; last >= 0 {
		p.Message = strings.Replace(p.Message, "was found", "is left after the edits", 1)
		return p.try(s.withoutEdit(last))
	}
	if doubts := s.layouts[0].doubts; len(doubts) > 0 && len(s.report.SetAside) > 0 {
		p = p.try(doubts[0].Remedies[0]) // An open question, such as that of filling down, is the likely cause.
	}
	if s.o.Shape == Sightings {
		return p.try(Remedy{Text: "Choose the columns", Flag: "--group, --member"})
	}
	return p.try(nameColumns, nameSeparator)
}

func (s *study) pairName(c *dataset.Conflict) string {
	return quote(s.nodes.names[c.Source]) + " and " + quote(s.nodes.names[c.Target])
}

// explain puts an error in joining the observations into users' words.
func (s *study) explain(err error) error {
	c, ok := errors.AsType[*dataset.Conflict](err)
	if !ok {
		return problemf(s.name, "%v", err)
	}
	p := problemf(s.placeOf(c.Line), "%s were seen %s in %s", s.pairName(c), prose.Times(c.Seen), countedTrials(c.Trials))
	if c.OtherTrials > 0 {
		p.Message = fmt.Sprintf("%s have %s here, and %s before", s.pairName(c), countedTrials(c.OtherTrials), prose.Numeral(c.Trials))
	}
	if l, line := s.lineOf(c.First); c.First != c.Line && line > 0 {
		p.Message += " (see also " + strings.TrimPrefix(l.at(line), s.layouts[0].place+", ") + ")"
	}
	switch {
	case s.merges != nil && s.allNodes() != nil:
		p.Message += ", since nodes were merged"
		return p.try(keepLargest, s.withoutEdit(s.merges[len(s.merges)-1]))
	case c.BothOrders:
		p.Message += ", counting both orders of the pair"
		return p.try(keepLargest, asDirected, asReports)
	case c.OtherTrials > 0:
		return p.try(correctIt, poolRepeats)
	case c.Trials == 0:
		return p.try(Remedy{Text: "Correct the count or the trials"})
	case c.First != c.Line && s.any(Trials):
		return p.try(correctIt, poolRepeats, keepLargest)
	case s.ownTrials():
		return p.try(Remedy{Text: "Correct the count or the trials"}, asEffort)
	}
	return p.try(Remedy{Text: "Give more trials", Flag: "--trials N"}, asPresence, asEffort)
}

func (s *study) finish(data *sdk.Data, why string) {
	nodes := s.nodes
	for i := range nodes.attributes {
		a := &nodes.attributes[i]
		a.Values = append(a.Values, make([]string, len(nodes.names)-len(a.Values))...)
	}
	s.dataset = &dataset.Dataset{Name: s.name, Nodes: nodes.names, Attributes: nodes.attributes, Data: data, WhyUnbounded: why, Edits: s.steps}
	if data.TwoMode() {
		s.dataset.Sides = nodes.sides
	}
	s.report.Nodes, s.report.PairsSeen, s.report.Occasions = data.Nodes, s.dataset.PairsSeen(), s.occasions.count
	if s.report.Trials = s.dataset.UsualTrials(); data.Class != nil {
		s.report.Trials = min(s.report.Trials, mostTrials(data))
	}
	s.report.Summary, s.report.Trial = s.summary(), s.trial()
}

// mostTrials returns the most trials that a pair has in one mode.
func mostTrials(data *sdk.Data) (most float64) {
	for record, pairs := range data.Frequencies() {
		for _, t := range data.Records[record] {
			if pairs > 0 {
				most = max(most, t.Trials)
			}
		}
	}
	return most
}

// summary says in one line what was understood.
func (s *study) summary() string {
	d, report, noun := s.dataset.Data, &s.report, "node"
	if nodeNouns[s.nodes.noun] {
		noun = s.nodes.noun
	}
	parts := []string{prose.Of(d.Nodes, noun)}
	if d.TwoMode() {
		parts[0] = prose.Count(d.FirstSide) + " + " + prose.Count(d.Nodes-d.FirstSide) + " nodes"
	}
	if n := report.NonRespondents; n > 0 {
		parts[0] += " (" + prose.Count(n) + " did not answer)"
	}
	switch {
	case s.byOccasion() && (s.o.Trials == nil || *s.o.Trials == float64(report.Occasions)):
		parts = append(parts, prose.Of(report.Occasions, s.occasions.noun()))
	case d.Unbounded:
		parts = append(parts, "counts with no upper limit")
	case s.classed:
		parts = append(parts, "up to "+countedTrials(report.Trials))
	case s.ownTrials():
		parts = append(parts, "trials by pair")
	default:
		parts = append(parts, countedTrials(report.Trials))
	}
	if len(d.Modes) > 1 {
		parts = append(parts, prose.Of(len(d.Modes), "mode"))
	}
	if n := len(d.UndirectedModes); n > 0 && len(d.Modes) > 1 {
		parts[len(parts)-1] += " (" + prose.Count(n) + " without direction)"
	}
	if len(d.Categories) > 0 {
		parts = append(parts, prose.Of(len(d.Categories), "category"))
	}
	pair := "pair"
	if d.Directed {
		pair = "directed pair"
	}
	parts = append(parts, prose.Of(report.PairsSeen, pair)+" seen")
	if n := report.RowsSetAside(); n > 0 {
		parts = append(parts, prose.Of(n, "row")+" set aside")
	}
	return strings.Join(parts, ", ")
}
