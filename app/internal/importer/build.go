package importer

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer/table"
	"edgewise/sdk"
)

// settleNames puts the modes and the categories in order, whatever the order of the rows.
func (r *reading) settleNames() error {
	r.renumber(dataset.Renumbering{Modes: r.modes.sort(r.fixedModes), Categories: r.categories.sort(r.fixedCategories)})
	for _, set := range []struct {
		kind  string
		names []string
	}{{"modes", r.modes.names}, {"categories", r.categories.names}} {
		seen := map[string]string{}
		for _, name := range set.names {
			if other, ok := seen[looks(name)]; ok {
				r.report.warn(problemf(r.name, "the %s %s and %s differ only by case or spacing, and were kept apart", set.kind, quote(other), quote(name)))
			}
			seen[looks(name)] = name
		}
	}
	if len(r.modes.names) > MaxModes || len(r.categories.names) > MaxCategories {
		return problemf(r.name, "there are more than the limit of %s modes or %d categories", grouped(MaxModes), MaxCategories).try(nameSheet)
	}
	return r.readModeNames()
}

// readModeNames replaces each mode's code with the name beside it in a table.
func (r *reading) readModeNames() error {
	if r.modeSheet == nil {
		return nil
	}
	l, err := newLayout(r.modeSheet, "")
	if err != nil {
		return err
	}
	names, renamed := slices.Clone(r.modes.names), 0
	for _, row := range l.sample {
		if i := slices.Index(r.modes.names, row.Cells[0]); i >= 0 && row.Cell(1) != "" {
			if names[i], renamed = clean(row.Cells[1]), renamed+1; l.separator == " " {
				names[i] = table.Trim(strings.Join(row.Cells[1:], " "))
			}
		}
	}
	if renamed == 0 || len(slices.Compact(slices.Sorted(slices.Values(names)))) < len(names) {
		return problemf(l.place, "it must give each of the modes (%s) a name of its own, with the code first", some(r.modes.names)).try(correctIt)
	}
	r.modes.names = names
	return nil
}

// build settles the design and joins the observations.
func (r *reading) build() error {
	o := &r.o
	if r.builder.Len() == 0 && r.plain == nil && (r.firstGrid == nil || len(r.nodes.names) < 2) {
		return r.nothingRead()
	}
	if err := r.doubtSpellings(); err != nil {
		return err
	}
	r.doubtNames()
	d := dataset.Design{
		Modes: r.modes.names, Categories: r.categories.names, Reported: r.reported, Occasions: r.byOccasion(),
		Largest: o.Repeats == Largest, Pool: o.Repeats == Pool,
	}
	if o.Shape == TwoMode {
		r.plainSides()
		var to []int32
		d.FirstSide, to = r.orderSides()
		r.builder.Renumber(dataset.Renumbering{Nodes: to})
	}
	d.Nodes, d.Directed = len(r.nodes.names), o.Direction == Directed
	if d.Nodes < 2 || o.Shape == TwoMode && (d.FirstSide == 0 || d.FirstSide == d.Nodes) {
		return r.nothingRead()
	}
	why, err := r.designBounds(&d)
	if err == nil {
		err = r.designResponse(&d)
	}
	if err == nil {
		err = r.designTrials(&d)
	}
	if err != nil {
		return err
	}
	r.keepWithin(&d)
	data, found, err := r.builder.Build(r.ctx, d)
	if r.given.Repeats == "" && o.Repeats == Add && r.firstGrid == nil && found.BothOrders >= 3 && found.Lopsided == 0 && found.Repeated == found.BothOrders {
		o.Repeats, d.Largest = Largest, true
		r.report.warn(problemf(r.name, "every pair is listed in both orders with the same count, so it was counted once").try(
			Remedy{"That is right", keepLargest.Flag, keepLargest.Apply}, addRepeats, asDirected))
		data, found, err = r.builder.Build(r.ctx, d)
	}
	if r.looksLikeSurvey(found) && r.values.largest <= 1 && r.report.Links >= fewestRows && r.given.Repeats == "" && o.Trials == nil {
		r.learned.survey = true
		return errAgain
	}
	if err != nil {
		return r.explain(err)
	}
	if c := found.Excess; c != nil && why == "" {
		why = fmt.Sprintf("%s: %s were seen %s times, and the number of trials is not stated", r.placeOf(c.Line), r.pairName(c), numeral(c.Seen))
	}
	r.finish(data, why)
	r.review(found)
	return nil
}

// designBounds decides whether counts may exceed their trials, and says why if they do.
func (r *reading) designBounds(d *dataset.Design) (why string, err error) {
	o, v := &r.o, &r.values
	unstated := o.Trials == nil && !r.ownTrials()
	d.Open, d.Stretch = unstated && o.Values == Counts, unstated && o.Values != Counts
	switch {
	case o.Unbounded && r.plain != nil && r.plain.WhyUnbounded != "":
		why = r.plain.WhyUnbounded
	case o.Unbounded && v.why != "":
		why = v.why
	case o.Unbounded:
		why = r.name + ": the trials were given as effort"
	case v.effort.found():
		o.Unbounded, why = true, fmt.Sprintf("%s: %s is not a whole number of trials, so it is effort", v.effort.place(), v.effort.cell)
	case v.fraction.found() && !d.Open:
		return "", problemf(v.fraction.place(), "%s is not a whole number, so it cannot be a count out of trials", quote(v.fraction.cell)).try(asPresence, asEffort)
	case v.fraction.found():
		why = fmt.Sprintf("%s: %s is not a whole number", v.fraction.place(), v.fraction.cell)
	}
	if v.fraction.found() && r.given.Values == "" {
		r.report.warn(problemf(v.fraction.place(), "%s is not a whole number; the models need counts, not weights or indices", quote(v.fraction.cell)).try(asPresence))
	}
	d.Unbounded = why != ""
	return why, nil
}

func (r *reading) nothingRead() error {
	p := problemf(r.layouts[0].place, "no pair of two different nodes was found")
	for _, c := range r.report.SetAside {
		p.Message += "; set aside " + c.String()
	}
	if r.o.Shape == Sightings {
		return p.try(Remedy{Text: "Choose the columns", Flag: "--group, --member"})
	}
	return p.try(nameColumns, nameSeparator)
}

func (r *reading) pairName(c *dataset.Conflict) string {
	return quote(r.nodes.names[c.Source]) + " and " + quote(r.nodes.names[c.Target])
}

// explain puts an error in joining the observations into users' words.
func (r *reading) explain(err error) error {
	c, ok := errors.AsType[*dataset.Conflict](err)
	if !ok {
		return problemf(r.name, "%v", err)
	}
	p := problemf(r.placeOf(c.Line), "%s were seen %s in %s", r.pairName(c), times(c.Seen), countedTrials(c.Trials))
	if c.OtherTrials > 0 {
		p.Message = fmt.Sprintf("%s have %s here, and %s before", r.pairName(c), countedTrials(c.OtherTrials), numeral(c.Trials))
	}
	if l, line := r.lineOf(c.First); c.First != c.Line && line > 0 {
		p.Message += " (see also " + strings.TrimPrefix(l.at(line), r.layouts[0].place+", ") + ")"
	}
	switch {
	case c.BothOrders:
		p.Message += ", counting both orders of the pair"
		return p.try(keepLargest, asDirected, asReports)
	case c.OtherTrials > 0:
		return p.try(correctIt, poolRepeats)
	case c.Trials == 0:
		return p.try(Remedy{Text: "Correct the count or the trials"})
	case c.First != c.Line && r.any(Trials):
		return p.try(correctIt, poolRepeats, keepLargest)
	case r.ownTrials():
		return p.try(Remedy{Text: "Correct the count or the trials"}, asEffort)
	}
	return p.try(Remedy{Text: "Give more trials", Flag: "--trials N"}, asPresence, asEffort)
}

func (r *reading) finish(data *sdk.Data, why string) {
	s := &r.nodes
	for i := range s.attributes {
		a := &s.attributes[i]
		a.Values = append(a.Values, make([]string, len(s.names)-len(a.Values))...)
	}
	r.dataset = &dataset.Dataset{Name: r.name, Nodes: s.names, Attributes: s.attributes, Data: data, WhyUnbounded: why}
	if data.TwoMode() {
		r.dataset.Sides = s.sides
	}
	r.report.Nodes, r.report.PairsSeen, r.report.Occasions = data.Nodes, r.dataset.PairsSeen(), r.occasions.count
	r.report.Trials = r.dataset.UsualTrials()
	r.report.Summary = r.summary()
}
