package importer

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/importer/value"
)

// occasionSet numbers the occasions.
type occasionSet struct {
	count int
	// Occasions with labels: cells holds their spellings, and of each one's number among the labels.
	labels, cells ids
	of            []int32
	// Occasions from times. Until the first time is known, times are kept in
	// steps: the longest stretches that lie whole in both a window and a day.
	window, step int64
	steps        map[int64]int32
	least, most  int64
	// unit is the seconds in a time of 1.
	unit float64
	// days numbers the occasions in which the times start again.
	days ids

	lastCell string
	last     int32
	dates    value.Dates
	// doubt is the first date whose order had to be assumed.
	doubt spot
	// dated and spelled say that there were dates, and dates whose order is evident.
	dated, spelled bool
}

// timeUnits are the headings of times that are not in seconds. Spreadsheets count dates in days.
var timeUnits = map[string]float64{
	"minute": 60, "minutes": 60, "hour": 3600, "day": value.Day, "date": value.Day, "night": value.Day, "week": 7 * value.Day,
}

func (r *reading) planOccasions() error {
	o, s, l := &r.o, &r.occasions, r.layouts[0]
	s.dates.MonthFirst = o.Dates == "mdy" || r.learned.monthFirst
	if l.has(Time) {
		o.Window = cmp.Or(o.Window, r.learned.window, "24h")
		s.window, _ = value.Length(o.Window)
		s.step, s.steps, s.least, s.most = value.Day, map[int64]int32{}, math.MaxInt64, math.MinInt64
		s.unit = l.columns[l.one(Time)].unit(o)
		for rest := s.window; rest != 0; {
			s.step, rest = rest, s.step%rest
		}
	} else if o.Window != "" {
		return problemf(l.place, "a window needs times, and no column was found to hold them").try(Remedy{Text: "Choose that column", Flag: "--time"})
	}
	switch {
	case !r.byOccasion() && (r.attendanceSheet != nil || o.Effort == EitherSeen || o.Effort == ModeInUse || o.Effort == Asked ||
		o.Effort == BothPresent && o.Layers != AsModes && !r.any(Mode)):
		return problemf(l.place, "effort that follows presence needs occasions, and no column was found to hold them").try(
			Remedy{Text: "Choose that column", Flag: "--occasion, --time"})
	case o.Effort != "" || !r.byOccasion():
	case r.attendanceSheet != nil || l.network != nil && l.network.Interviews && o.Trials == nil:
		o.Effort = BothPresent
	case o.Trials != nil || r.effortSheet != nil:
		o.Effort = AllOccasions
	case o.Shape == Sightings:
		o.Effort = EitherSeen
	case r.learned.observers:
		o.Effort = ModeInUse
	case (o.Shape == Nominations || r.reported) && o.Respondents != Everyone && !l.isGrid():
		o.Effort = Asked
	default:
		o.Effort = AllOccasions
	}
	if o.Effort == BothPresent && r.groupsAreOccasions() {
		return problemf(l.place, "each group is an occasion of its own, so two who were both present were always together").try(
			Remedy{Text: "Choose a column of days", Flag: "--occasion"}, withEffort("Count the groups with at least one of the two", EitherSeen))
	}
	return nil
}

// occasion returns the number of a row's occasion, or -1 if it has none.
func (r *reading) occasion(l *layout, row *table.Row, columns []int) (int32, error) {
	if r.occasions.window == 0 || len(columns) == 1 || !l.has(Occasion) {
		return r.occasionOf(l, row.Line, joined(row, columns, " "), 0)
	}
	// The times start again on each occasion, which counts as a day: its number if it has one, or else its turn.
	label := joined(row, l.with(Occasion), " ")
	if label == "" {
		return -1, nil
	}
	day, ok := value.Whole(label)
	if !ok || day > 1e6 {
		day = int64(r.occasions.days.number(label))
	}
	r.occasions.lastCell = ""
	return r.occasionOf(l, row.Line, joined(row, l.with(Time), " "), day*value.Day)
}

// occasionOf numbers the occasion of a label, or of a time that is counted from a start.
func (r *reading) occasionOf(l *layout, line int, cell string, start int64) (int32, error) {
	s := &r.occasions
	if cell == s.lastCell && cell != "" {
		return s.last, nil
	}
	if r.isNobody(cell) || cell[0] > '9' && value.Missing(cell) {
		return -1, nil
	}
	if s.window == 0 {
		i := s.cells.number(cell)
		if int(i) == len(s.of) {
			label := strings.ToLower(cell)
			if seconds, ok := r.date(l, line, cell); ok {
				label = "@" + strconv.FormatInt(seconds, 10)
			} else if day, ok := (&value.Numbers{Mark: '.'}).Read(cell); ok && isSerial(day) {
				label = numeral(math.Floor(day))
			}
			s.of = append(s.of, s.labels.number(label))
		}
		s.lastCell, s.last = cell, s.of[i]
		return s.last, nil
	}
	seconds, err := r.seconds(l, line, cell)
	if err != nil {
		return -1, err
	}
	seconds += start
	s.least, s.most = min(s.least, seconds), max(s.most, seconds)
	step := floorDiv(seconds, s.step)
	i, ok := s.steps[step]
	if !ok {
		i = int32(len(s.steps))
		s.steps[step] = i
	}
	s.lastCell, s.last = cell, i
	return i, nil
}

func floorDiv(a, b int64) int64 {
	if a%b < 0 {
		return a/b - 1
	}
	return a / b
}

// settleOccasions counts the occasions, and cuts times into windows from the midnight before the first.
func (r *reading) settleOccasions() error {
	s := &r.occasions
	switch {
	case r.o.Layers == AsTrials:
		s.count = len(r.layouts)
	case r.groupsAreOccasions():
		s.count = len(r.groups.groups)
	case s.window == 0:
		s.count = len(s.labels.names)
	case len(s.steps) > 0:
		return r.cutWindows()
	}
	return nil
}

func (r *reading) cutWindows() error {
	s := &r.occasions
	origin := floorDiv(s.least, value.Day) * value.Day
	windows, to := map[int64]int32{}, make([]int32, len(s.steps))
	steps := make([]int64, len(s.steps))
	for step, i := range s.steps {
		steps[i] = step
	}
	for i, step := range steps {
		w := (step*s.step - origin) / s.window
		if _, ok := windows[w]; !ok {
			windows[w] = int32(len(windows))
		}
		to[i] = windows[w]
	}
	s.count = len(windows)
	if r.given.Window == "" && r.learned.window == "" && (s.count < 2 || s.count < 3 && s.unit < value.Day) {
		for _, window := range []string{"1h", "10m", "1m", "10s", "1s"} {
			if length, _ := value.Length(window); (s.most-s.least)/length >= 4 {
				r.learned.window = window
				return errAgain
			}
		}
	}
	if s.step != s.window {
		r.renumber(dataset.Renumbering{Occasions: to})
	}
	r.report.notef("Times were cut into windows of %s, counted from midnight.", r.o.Window)
	if !s.doubt.found() || r.o.Dates != "" {
		r.report.EmptyOccasions = int((s.most-origin)/s.window-(s.least-origin)/s.window) + 1 - s.count
	}
	if n := r.report.EmptyOccasions; n > 0 {
		r.report.notef("%s with no record at all did not count as trials.", counted(n, "window"))
	}
	if window := r.o.Window; r.given.Window == "" {
		r.report.warn(problemf(r.name, "no window was given, so each %s of %s is one trial", r.o.Window, some(titles(r.layouts[0].having(Time)))).try(
			Remedy{"That is right", "--window " + window, func(o *Options) { o.Window = window }}, nameWindow))
	}
	if s.count == 1 {
		r.report.warn(problemf(r.name, "all the times fall in one window of %s; numbers are read as seconds", r.o.Window).try(nameWindow))
	}
	return nil
}

// renumber changes the numbers of modes or occasions wherever they are kept.
func (r *reading) renumber(n dataset.Renumbering) {
	r.builder.Renumber(n)
	change := func(v *int32, to []int32) {
		if len(to) > 0 {
			*v = to[*v]
		}
	}
	for i := range r.idle {
		change(&r.idle[i][0], n.Modes)
		change(&r.idle[i][1], n.Occasions)
	}
	for i := range r.groups.groups {
		change(&r.groups.groups[i].shared.Occasion, n.Occasions)
	}
	slots := n.Occasions
	if !r.byOccasion() {
		slots = n.Modes
	}
	for _, own := range slices.Concat(r.present, r.attended) {
		for i := range own {
			change(&own[i], slots)
		}
	}
}
