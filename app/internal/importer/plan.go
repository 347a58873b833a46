package importer

import (
	"cmp"
	"slices"
	"strings"
)

// plan makes the guesses that must come before the rows are read.
func (r *reading) plan() error {
	r.plainNames()
	if err := r.planLayers(); err != nil {
		return err
	}
	if err := r.planDirection(); err != nil {
		return err
	}
	r.planValues()
	r.planNames()
	return r.planOccasions()
}

// any reports whether some sheet has a column with the role.
func (r *reading) any(role Role) bool {
	return slices.ContainsFunc(r.layouts, func(l *layout) bool { return l.has(role) })
}

func (r *reading) planLayers() error {
	o, first := &r.o, r.layouts[0]
	for _, name := range o.Negative {
		if !slices.ContainsFunc(r.layouts, func(l *layout) bool { return l.sheet == r.find(name) }) {
			return problemf(r.name, "%s is not among the sheets or levels that are read", quote(name)).try(nameSheet)
		}
	}
	switch {
	case o.Layers != "":
	case len(o.Negative) > 0 && len(r.layouts) > 2:
		o.Layers = AsTrials
	case len(o.Negative) > 0:
		o.Layers = AsCategories
	case len(r.layouts) == 1:
	case first.timed() || first.shape == Sightings:
		o.Layers = AsOne
	case first.network != nil && first.network == r.layouts[1].network:
		o.Layers = AsModes
	default:
		o.Layers = AsTrials
		r.report.warn(problemf(r.name, "the %d tables were read as repeated trials of one network", len(r.layouts)).try(
			Remedy{"That is right", "--layers trials", func(o *Options) { o.Layers = AsTrials }},
			Remedy{"Read them as modes", "--layers modes", func(o *Options) { o.Layers = AsModes }},
			Remedy{"Read them as parts of one table", "--layers one", func(o *Options) { o.Layers = AsOne }}, nameSheet))
	}
	if len(o.Negative) > 0 && o.Layers != AsCategories && o.Layers != AsTrials {
		return usagef("with --negative the sheets or levels are categories or trials, so --layers cannot be %s", o.Layers)
	}
	for _, l := range r.layouts {
		if o.Layers == AsCategories && len(o.Negative) == 0 {
			r.categories.number(l.name)
		} else if o.Layers == AsModes && !r.any(Mode) && !r.any(Reporter) {
			r.modes.number(l.name)
		}
	}
	r.fixedModes, r.fixedCategories = len(r.modes.names), len(r.categories.names)
	return nil
}

func (r *reading) planDirection() error {
	o, first := &r.o, r.layouts[0]
	byEnds := r.any(Reporter) && !r.learned.observers
	switch {
	case o.Shape == TwoMode && o.Direction != "" && o.Direction != Undirected && r.given.Shape == "" && !first.isGrid() && !r.learned.oneKind:
		r.learned.oneKind = true
		return errAgain
	case o.Shape == TwoMode || o.Shape == Sightings:
		if o.Direction != "" && o.Direction != Undirected {
			kind := map[Shape]string{TwoMode: "two kinds of node", Sightings: "group sightings"}[o.Shape]
			return problemf(first.place, "the table holds %s, whose ties have no direction and no reporters", kind).try(
				Remedy{"Read it as undirected", "--undirected", func(o *Options) { o.Direction = Undirected }}, asShape(Matrix))
		}
		o.Direction = Undirected
	case o.Direction != "" || first.isGrid(): // A matrix shows its direction when it has been read.
	case o.Shape == Nominations || byEnds:
		o.Direction = Reports
	case slices.ContainsFunc(r.layouts, (*layout).saysDirected):
		o.Direction = Directed
	default:
		o.Direction = Undirected
	}
	r.reported = o.Direction == Reports || o.Direction == Directed && byEnds
	return nil
}

// saysDirected reports whether the file itself says that its links have a direction.
func (l *layout) saysDirected() bool {
	if l.level != nil {
		return l.level.Directed && !l.level.Symmetric
	}
	at := l.one(Kind)
	return at >= 0 && slices.ContainsFunc(l.columns[at].cells, func(cell string) bool {
		directed, _ := directedness(cell)
		return directed
	})
}

// byOccasion reports whether the trials are occasions.
func (r *reading) byOccasion() bool {
	return r.layouts[0].timed() || r.o.Layers == AsTrials || r.o.Shape == Sightings
}

// ownTrials reports whether the data give pairs their own trials.
func (r *reading) ownTrials() bool { return r.any(Trials) || r.effortSheet != nil }

func (r *reading) planValues() {
	o, first := &r.o, r.layouts[0]
	hasValues, saysCounts := first.isGrid() || first.isRoster() || r.any(Count), len(r.given.Named[Count]) > 0
	if at := first.one(Count); at >= 0 && first.columns[at].in(countWords) {
		saysCounts = true
	}
	once := !r.ownTrials() && !o.Unbounded && (o.Trials == nil || *o.Trials == 1)
	asked := o.Direction == Reports || o.Shape == Nominations
	switch {
	case o.Values != "":
	case r.learned.signs:
		o.Values = Signs
	case r.any(Trials) || o.Unbounded && hasValues:
		o.Values = Counts
	case o.Shape == Sightings, r.byOccasion() && !hasValues, first.timed() && o.Shape != TwoMode,
		once && !saysCounts && (asked || o.Layers == AsCategories || len(o.Negative) > 0 || r.any(Category) && !hasValues):
		o.Values = Presence
	default:
		o.Values = Counts
	}
	switch {
	case o.Repeats != "":
	case r.any(Trials) && r.byOccasion():
		o.Repeats = Pool
	case o.Values != Counts && (once || r.byOccasion()):
		o.Repeats = Largest
	default:
		o.Repeats = Add
	}
	if hasValues && o.Blank == "" {
		if o.Blank = BlankMissing; first.isGrid() || first.isRoster() {
			o.Blank = BlankZero
		}
	}
	if at := first.one(Trials); at >= 0 && (first.columns[at].in(effortWords) || first.columns[at].in(durationWords)) && !o.Unbounded {
		o.Unbounded = true
		r.values.why = first.place + ": the column " + quote(first.columns[at].name) + " is effort, not a number of trials"
	}
	if o.Values == Signs || len(o.Negative) > 0 {
		r.categories.number(negative)
		r.categories.number(positive)
	}
	r.values.numbers.Mark = cmp.Or(o.Decimal, r.learned.decimal, ".")[0]
}

// planNames finds what to call the nodes and the sides.
func (r *reading) planNames() {
	l, s := r.layouts[0], &r.nodes
	for _, c := range l.columns {
		if (c.role == Source || c.role == Member || c.role == Cells && l.shape == Sightings) && memberWords[strings.TrimSuffix(c.word, "s")] {
			s.noun = strings.TrimSuffix(c.word, "s")
		}
	}
	if r.o.Shape != TwoMode || s.sides[0] != "" {
		return
	}
	s.sides = [2]string{"rows", "columns"}
	if source, target := l.one(Source), l.one(Target); l.level == nil && source >= 0 && l.columns[source].name != l.columns[target].name {
		s.sides = [2]string{l.columns[source].title(), l.columns[target].title()}
	} else if label := l.one(Label); label >= 0 && l.columns[label].name != "" {
		rows, columns, _ := strings.Cut(strings.ReplaceAll(l.columns[label].name, `\`, "/"), "/")
		s.sides = [2]string{cmp.Or(strings.TrimSpace(rows), "rows"), cmp.Or(strings.TrimSpace(columns), "columns")}
	}
	if l.isGrid() && r.o.Transpose {
		s.sides[0], s.sides[1] = s.sides[1], s.sides[0]
	}
}
