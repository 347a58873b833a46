package importer

import (
	"math"
	"slices"
	"strings"

	"edgewise/app/internal/importer/value"
)

func (s *occasionSet) date(l *layout, line int, cell string) (int64, bool) {
	doubts := s.dates.Doubts
	seconds, ok := s.dates.Read(cell)
	if s.dates.Doubts > doubts {
		s.doubt.first(l, line, cell)
	}
	if ok && !s.spelled {
		date, _, _ := strings.Cut(cell, ":")
		_, yearFirst := value.Whole(cell[:min(4, len(cell))])
		s.dated, s.spelled = true, yearFirst || strings.ContainsFunc(date, func(r rune) bool { return r >= 'a' })
	}
	return seconds, ok
}

// seconds reads a date, or a number of seconds or of their thousandths.
func (s *occasionSet) seconds(l *layout, line int, cell string) (int64, error) {
	whole, ok := value.Whole(cell)
	if ok && len(cell) == 8 && l.compactDates() {
		ok = false
	}
	v := float64(whole)
	if !ok {
		if seconds, ok := s.date(l, line, cell); ok {
			return seconds, nil
		}
		if v, ok = (&value.Numbers{Mark: s.decimalMark()}).Read(cell); !ok || math.Abs(v) > 1e20 {
			return 0, problemf(l.at(line), "%s is neither a date nor a number of seconds; write dates as 2024-05-31 14:30", quote(cell)).try(
				correctIt, Remedy{Text: "Read the column as labels of occasions", Flag: "--occasion"})
		}
	}
	if unit := s.unit; unit > 0 && math.Abs(v) < 1e6 {
		return int64(math.Round(v * unit)), nil
	}
	for math.Abs(v) > 1e11 {
		if v /= 1000; s.last == 0 && s.lastCell == "" {
			s.report.notef("Times too large to be seconds were read as fractions of a second.")
		}
	}
	return int64(math.Floor(v)), nil
}

// compactDates reports whether the times are dates written as 20240531.
func (l *layout) compactDates() bool {
	if l.compact == nil {
		at := l.one(Time)
		compact := at < 0 || !slices.ContainsFunc(l.columns[at].cells, func(cell string) bool { return !value.IsDate(cell) })
		l.compact = &compact
	}
	return *l.compact
}

func (s *occasionSet) settleDates() error {
	d := &s.dates
	if !s.doubt.found() || s.o.Dates != "" {
		return nil
	}
	switch {
	case d.Months && !d.Days && !d.MonthFirst:
		s.revised.monthFirst = true
		return errAgain
	case d.Months && !d.Days:
		s.o.Dates = "mdy"
	case d.Days && !d.Months:
		s.o.Dates = "dmy"
	case d.Days || s.spelled || s.window > 0 && value.Day%s.window != 0:
		return unclearDate(s.doubt.place(), quote(s.doubt.cell))
	default:
		s.report.notef("Dates such as %s could have the day or the month first; either gives the same occasions.", quote(s.doubt.cell))
	}
	return nil
}

func unclearDate(place, date string) Problem {
	choose := func(text, order string) Remedy {
		return Remedy{text, "--dates " + order, func(o *Options) { o.Dates = order }}
	}
	return problemf(place, "%s could have the day or the month first", date).try(
		choose("Read the day first", "dmy"), choose("Read the month first", "mdy"))
}
