package importer

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/importer/value"
	"edgewise/app/internal/prose"
)

// occasionSet numbers the occasions.
type occasionSet struct {
	*plan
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

func newOccasionSet(p *plan) *occasionSet {
	s, l := &occasionSet{plan: p}, p.layouts[0]
	s.dates.MonthFirst = p.o.Dates == "mdy" || p.revised.monthFirst
	if l.has(Time) {
		s.window, _ = value.Length(p.o.Window)
		s.step, s.steps, s.least, s.most = value.Day, map[int64]int32{}, math.MaxInt64, math.MinInt64
		s.unit = l.columns[l.one(Time)].unit(&p.o)
		for rest := s.window; rest != 0; {
			s.step, rest = rest, s.step%rest
		}
	}
	return s
}

// occasion returns the number of a row's occasion, or -1 if it has none.
func (s *occasionSet) occasion(l *layout, row *table.Row, columns []int) (int32, error) {
	if s.window == 0 || len(columns) == 1 || !l.has(Occasion) {
		return s.occasionOf(l, row.Line, joined(row, columns, " "), 0)
	}
	// The times start again on each occasion, which counts as a day: its number if it has one, or else its turn.
	label := joined(row, l.with(Occasion), " ")
	if label == "" {
		return -1, nil
	}
	day, ok := value.Whole(label)
	if !ok || day > 1e6 {
		day = int64(s.days.number(label))
	}
	s.lastCell = ""
	return s.occasionOf(l, row.Line, joined(row, l.with(Time), " "), day*value.Day)
}

// occasionOf numbers the occasion of a label, or of a time that is counted from a start.
func (s *occasionSet) occasionOf(l *layout, line int, cell string, start int64) (int32, error) {
	if cell == s.lastCell && cell != "" {
		return s.last, nil
	}
	if cell == "" || value.Dash(cell) || slices.Contains(s.o.Missing, cell) || cell[0] > '9' && value.Missing(cell) {
		return -1, nil
	}
	if s.window == 0 {
		i := s.cells.number(cell)
		if int(i) == len(s.of) {
			label := strings.ToLower(cell)
			if seconds, ok := s.date(l, line, cell); ok {
				label = "@" + strconv.FormatInt(seconds, 10)
			} else if day, ok := (&value.Numbers{Mark: '.'}).Read(cell); ok && isSerial(day) {
				label = prose.Numeral(math.Floor(day))
			}
			s.of = append(s.of, s.labels.number(label))
		}
		s.lastCell, s.last = cell, s.of[i]
		return s.last, nil
	}
	seconds, err := s.seconds(l, line, cell)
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

// cutWindows cuts times into windows from the midnight before the first, and returns the window of each step.
func (s *occasionSet) cutWindows() ([]int32, error) {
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
	if s.given.Window == "" && s.revised.window == "" && (s.count < 2 || s.count < 3 && s.unit < value.Day) {
		for _, window := range []string{"1h", "10m", "1m", "10s", "1s"} {
			if length, _ := value.Length(window); (s.most-s.least)/length >= 4 {
				s.revised.window = window
				return nil, errAgain
			}
		}
	}
	s.report.notef("Times were cut into windows of %s, counted from midnight.", s.o.Window)
	if !s.doubt.found() || s.o.Dates != "" {
		s.report.EmptyOccasions = int((s.most-origin)/s.window-(s.least-origin)/s.window) + 1 - s.count
	}
	if n := s.report.EmptyOccasions; n > 0 {
		s.report.notef("%s with no record at all did not count as trials.", prose.Of(n, "window"))
	}
	if window := s.o.Window; s.given.Window == "" {
		s.report.warn(problemf(s.name, "no window was given, so each %s of %s is one trial", s.o.Window, some(titles(s.layouts[0].having(Time)))).try(
			Remedy{"That is right", "--window " + window, func(o *Options) { o.Window = window }}, nameWindow))
	}
	if s.count == 1 {
		s.report.warn(problemf(s.name, "all the times fall in one window of %s; numbers are read as seconds", s.o.Window).try(nameWindow))
	}
	return to, nil
}

func (s *occasionSet) noun() string {
	l := s.layouts[0]
	at := l.with(Occasion)
	switch {
	case s.groupsAreOccasions():
		return "group"
	case s.o.Layers == AsTrials:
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
