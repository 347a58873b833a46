package importer

import (
	"cmp"
	"edgewise/app/internal/dataset"
	"slices"
)

// plan is how the sheets are to be read: their layouts, and the options with every guess that their tops allow.
type plan struct {
	*input
	// o starts as the options given, and gains each guess.
	o       Options
	revised revisions
	preview Preview
	report  Report
	// layouts are those of the data, and others those of the tables that go with them.
	layouts, others []*layout
	// lines is how many lines the sheets so far have had. A position is a line
	// plus that number, and so names the sheet too.
	lines int
	// reported says that the ends of a pair answer apart.
	reported bool
	// whyEffort says what showed, before any value was read, that the trials are effort.
	whyEffort string
	// steps are the edits, and filters holds the filter of each that keeps rows, sheets or questions.
	steps   []dataset.Step
	filters []*filter
	// merges holds the places of the steps that merged nodes.
	merges []int
	// margins holds the names of the rows and columns of tables that were not read as nodes.
	margins wordSet
}

// newPlan looks at the top of each sheet. After an error the plan holds the guesses so far.
func newPlan(in *input, revised revisions) (*plan, error) {
	p := &plan{input: in, o: in.given, revised: revised, preview: in.preview(), margins: wordSet{}}
	p.report.Notes, p.report.Warnings = slices.Clone(in.notes), slices.Clone(in.warnings)
	p.o.Sheets, p.o.Nodes, p.o.EffortMatrix = in.picked, in.nodeName, in.effortName
	if revised.loose {
		p.o.Spelling = Loose
		p.report.notef("Ids such as 3.0 and 3 were read as one node.")
	}
	if revised.survey {
		p.o.Direction = Reports
	}
	return p, inTurn(p.layOut, p.keepSheets, p.planLayers, p.planDirection, p.planValues, p.planOccasions)
}

// any reports whether some sheet has a column with the role.
func (p *plan) any(role Role) bool {
	return slices.ContainsFunc(p.layouts, func(l *layout) bool { return l.has(role) })
}

func (p *plan) planLayers() error {
	o, first := &p.o, p.layouts[0]
	for _, name := range o.Negative {
		if !slices.ContainsFunc(p.layouts, func(l *layout) bool { return l.sheet == p.findSheet(name) }) {
			return problemf(p.name, "%s is not among the sheets or levels that are read", quote(name)).try(nameSheet)
		}
	}
	switch {
	case o.Layers != "":
	case len(o.Negative) > 0 && len(p.layouts) > 2:
		o.Layers = AsTrials
	case len(o.Negative) > 0:
		o.Layers = AsCategories
	case len(p.layouts) == 1:
	case first.timed() || first.shape == Sightings:
		o.Layers = AsOne
	case first.network != nil && first.network == p.layouts[1].network:
		o.Layers = AsModes
	default:
		o.Layers = AsTrials
		p.report.warn(problemf(p.name, "the %d tables were read as repeated trials of one network", len(p.layouts)).try(
			Remedy{"That is right", "--layers trials", func(o *Options) { o.Layers = AsTrials }},
			Remedy{"Read them as modes", "--layers modes", func(o *Options) { o.Layers = AsModes }},
			Remedy{"Read them as parts of one table", "--layers one", func(o *Options) { o.Layers = AsOne }}, nameSheet))
	}
	if len(o.Negative) > 0 && o.Layers != AsCategories && o.Layers != AsTrials {
		return usagef("where some sheets or levels hold negative ties, all are categories or trials").try(
			Remedy{"Read them as categories", "--layers categories", func(o *Options) { o.Layers = AsCategories }},
			Remedy{Text: "Mark none as negative", Flag: "--negative"})
	}
	return nil
}

func (p *plan) planDirection() error {
	o, first := &p.o, p.layouts[0]
	byEnds := p.any(Reporter) && !p.revised.observers
	switch {
	case o.Shape == TwoMode && o.Direction != "" && o.Direction != Undirected && p.given.Shape == "" && !first.isGrid() && !p.revised.oneKind:
		p.revised.oneKind = true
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
	case slices.ContainsFunc(p.layouts, (*layout).saysDirected):
		o.Direction = Directed
	default:
		o.Direction = Undirected
	}
	p.reported = o.Direction == Reports || o.Direction == Directed && byEnds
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
func (p *plan) byOccasion() bool {
	return p.layouts[0].timed() || p.o.Layers == AsTrials || p.o.Shape == Sightings
}

// ownTrials reports whether the data give pairs their own trials.
func (p *plan) ownTrials() bool { return p.any(Trials) || p.effortSheet != nil }

func (p *plan) planValues() error {
	o, first := &p.o, p.layouts[0]
	hasValues, saysCounts := first.isGrid() || first.isRoster() || p.any(Count), len(p.given.Named[Count]) > 0
	if at := first.one(Count); at >= 0 && first.columns[at].in(countWords) {
		saysCounts = true
	}
	once := !p.ownTrials() && !o.Unbounded && (o.Trials == nil || *o.Trials == 1)
	asked := o.Direction == Reports || o.Shape == Nominations
	switch {
	case o.Values != "":
	case p.revised.signs:
		o.Values = Signs
	case p.any(Trials) || o.Unbounded && hasValues:
		o.Values = Counts
	case o.Shape == Sightings, p.byOccasion() && !hasValues, first.timed() && o.Shape != TwoMode,
		once && !saysCounts && (asked || o.Layers == AsCategories || len(o.Negative) > 0 || p.any(Category) && !hasValues):
		o.Values = Presence
	default:
		o.Values = Counts
	}
	switch {
	case o.Repeats != "":
	case p.any(Trials) && p.byOccasion():
		o.Repeats = Pool
	case o.Values != Counts && (once || p.byOccasion()):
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
		p.whyEffort = first.place + ": the column " + quote(first.columns[at].name) + " is effort, not a number of trials"
	}
	return nil
}

// decimalMark settles numbers such as 1,200.
func (p *plan) decimalMark() byte { return cmp.Or(p.o.Decimal, p.revised.decimal, ".")[0] }

func (p *plan) planOccasions() error {
	o, l := &p.o, p.layouts[0]
	if l.has(Time) {
		o.Window = cmp.Or(o.Window, p.revised.window, "24h")
	} else if o.Window != "" {
		return problemf(l.place, "a window needs times, and no column was found to hold them").try(Remedy{Text: "Choose that column", Flag: "--time"})
	}
	switch {
	case !p.byOccasion() && (p.attendanceSheet != nil || o.Effort == EitherSeen || o.Effort == ModeInUse || o.Effort == Asked ||
		o.Effort == BothPresent && o.Layers != AsModes && !p.any(Mode)):
		return problemf(l.place, "effort that follows presence needs occasions, and no column was found to hold them").try(
			Remedy{Text: "Choose that column", Flag: "--occasion, --time"})
	case o.Effort != "" || !p.byOccasion():
	case p.attendanceSheet != nil || l.network != nil && l.network.Interviews && o.Trials == nil:
		o.Effort = BothPresent
	case o.Trials != nil || p.effortSheet != nil:
		o.Effort = AllOccasions
	case o.Shape == Sightings:
		o.Effort = EitherSeen
	case p.revised.observers:
		o.Effort = ModeInUse
	case (o.Shape == Nominations || p.reported) && o.Respondents != Everyone && !l.isGrid():
		o.Effort = Asked
	default:
		o.Effort = AllOccasions
	}
	if o.Effort == BothPresent && p.groupsAreOccasions() {
		return problemf(l.place, "each group is an occasion of its own, so two who were both present were always together").try(
			Remedy{Text: "Choose a column of days", Flag: "--occasion"}, withEffort("Count the groups with at least one of the two", EitherSeen))
	}
	return nil
}

// groupsAreOccasions reports whether each group is a trial of its own.
func (p *plan) groupsAreOccasions() bool {
	return p.o.Shape == Sightings && !p.layouts[0].timed() && p.o.Layers != AsTrials
}

// placeOf names a position.
func (p *plan) placeOf(position int32) string {
	l, line := p.lineOf(position)
	return l.at(line)
}

func (p *plan) lineOf(position int32) (*layout, int) {
	for _, l := range slices.Backward(slices.Concat(p.layouts, p.others)) {
		if l.started && int(position) > l.base {
			return l, int(position) - l.base
		}
	}
	return p.layouts[0], 0
}

func (p *plan) asOneKind() Remedy {
	if p.layouts[0].isGrid() {
		return asShape(Matrix)
	}
	return asShape(List)
}

// asNobody is the remedy for a name that stands for no node. A row that holds it still says who was asked.
func (p *plan) asNobody(name string) Remedy {
	if l := p.layouts[0]; l.isGrid() || l.level != nil {
		return exclude("Leave it out", name)
	}
	return asMissing(name)
}
