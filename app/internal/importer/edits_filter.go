package importer

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer/value"
	"edgewise/app/internal/prose"
)

// scale reads the cells of a column as numbers or as times.
type scale struct {
	numbers value.Numbers
	dates   value.Dates
	// epoch says that the numbers are seconds, or fractions of them, since 1970, and seconds that they count from some other start.
	epoch, seconds bool
	// serial says that they are a spreadsheet's counts of days.
	serial bool
}

// point returns a cell's number or, if it is to be dated, its time in seconds.
func (s *scale) point(cell string, dated bool) (float64, bool) {
	if !dated {
		return s.numbers.Read(cell)
	}
	if x, ok := s.numbers.Read(cell); ok && s.epoch {
		for math.Abs(x) > 1e11 {
			x /= 1000
		}
		return x, true
	} else if ok && s.serial {
		const serialOf1970 = 25569
		return math.Round((x - serialOf1970) * value.Day), true
	}
	seconds, ok := s.dates.Read(cell)
	return float64(seconds), ok
}

// span is the numbers or times from one up to, but not including, another.
type span struct {
	from, to float64
	// clock says that the times are those of any day. They may run past midnight.
	dated, clock bool
}

// span reads a range, or a date, which stands for its whole day.
func (s scale) span(text string) (span, bool) {
	from, to, open, isRange := dataset.CutRange(text)
	if !isRange {
		from, to, open = text, text, false
	}
	for _, end := range []*string{&from, &to} {
		if length, ok := value.Length(*end); ok && s.seconds && isRange {
			*end = strconv.FormatInt(length, 10)
		}
	}
	ends := slices.DeleteFunc([]string{from, to}, func(end string) bool { return end == "" })
	r := span{from: math.Inf(-1), to: math.Inf(1), dated: slices.ContainsFunc(ends, func(end string) bool { return !value.IsNumber(end) })}
	r.clock = r.dated && !slices.ContainsFunc(ends, func(end string) bool { return !strings.Contains(end, ":") || !isClock(end) })
	ok := isRange || r.dated
	if from != "" && ok {
		r.from, ok = s.point(from, r.dated)
	}
	if to != "" && ok {
		switch r.to, ok = s.point(to, r.dated); {
		case open:
		case r.dated && !strings.Contains(to, ":"):
			r.to += value.Day
		default:
			r.to = math.Nextafter(r.to, math.Inf(1))
		}
	}
	return r, ok
}

func (r span) holds(s *scale, cell string) bool {
	x, ok := s.point(cell, r.dated)
	if r.clock {
		if x -= value.Day * math.Floor(x/value.Day); r.to < r.from {
			return ok && (x >= r.from || x < r.to)
		}
	}
	return ok && x >= r.from && x < r.to
}

// filter tests texts against the values of an edit.
type filter struct {
	dataset.Edit
	scale
	// of says what it keeps: "row", "sheet", "question" or "node".
	of string
	// texts gives the place of each value, and spans the range of those that are one.
	texts map[string]int
	spans map[int]span
	// met marks the values that some text had.
	met []bool
	// verdicts remembers the first texts, and last the latest.
	verdicts map[string]bool
	last     struct {
		text        string
		known, kept bool
	}
	dropped int
}

const mostVerdicts = 10_000

func newFilter(e dataset.Edit, of string, s scale) *filter {
	f := &filter{Edit: e, scale: s, of: of, texts: map[string]int{}, spans: map[int]span{}, met: make([]bool, len(e.Values)), verdicts: map[string]bool{}}
	for i, v := range slices.Backward(e.Values) {
		f.texts[valueOf(v)] = i
		if r, ok := s.span(v); ok {
			f.spans[i] = r
		}
	}
	return f
}

// valueOf returns the value that a cell has for a filter. 3.0 is 3.
func valueOf(cell string) string { return withoutDecimals(clean(cell)) }

func (f *filter) keeps(text string) bool {
	if f.last.known && f.last.text == text {
		return f.last.kept
	}
	kept, known := f.verdicts[text]
	if !known {
		text = strings.Clone(text)
		if kept = f.matches(text) != f.Not; len(f.verdicts) < mostVerdicts {
			f.verdicts[text] = kept
		} else {
			f.last.text, f.last.known, f.last.kept = text, true, kept
		}
	}
	return kept
}

func (f *filter) matches(text string) bool {
	i, matched := f.texts[valueOf(text)]
	if !matched && dataset.Missing(text) {
		i, matched = f.texts[""]
	}
	if matched {
		f.met[i] = true
	}
	for i, r := range f.spans {
		if r.holds(&f.scale, text) {
			f.met[i], matched = true, true
		}
	}
	return matched
}

// miss names the values that no text had, and those that were met instead.
func (f *filter) miss() string {
	var missed, met []string
	for i, v := range f.Values {
		if !f.met[i] && !f.met[f.texts[valueOf(v)]] {
			missed = append(missed, v)
		}
	}
	if missed == nil {
		return f.overlap()
	}
	for text := range f.verdicts {
		met = append(met, text)
	}
	slices.SortFunc(met, natural)
	return "no " + f.of + " has " + some(missed) + " for " + quote(f.Column) + offer(met, missed[0], len(f.spans) == 0)
}

// overlap tells of a lower and an upper limit that were given apart. As alternatives, they cover every value.
func (f *filter) overlap() string {
	for i, lower := range f.Values {
		for k := 0; strings.HasSuffix(lower, "..") && k < len(f.Values); k++ {
			a, isFrom := f.spans[i]
			if b, isTo := f.spans[k]; isFrom && isTo && math.IsInf(b.from, -1) && a.dated == b.dated && a.clock == b.clock && a.from < b.to {
				return some([]string{lower, f.Values[k]}) + " are alternatives for " + quote(f.Column) + ", and together cover everything; for what lies between, write " +
					quote(strings.TrimSuffix(lower, "..")+f.Values[k])
			}
		}
	}
	return ""
}

// keepsNothing reports whether all the values to keep were missed.
func (f *filter) keepsNothing() bool { return !f.Not && !slices.Contains(f.met, true) }

// offer ends a message about a name that is not among some others.
func offer(names []string, name string, guess bool) string {
	near := prose.Near(names, name, 3)
	if len(near) == 0 && len(name) > 2 {
		near = slices.DeleteFunc(slices.Clone(names), func(other string) bool { return !strings.Contains(strings.ToLower(other), strings.ToLower(name)) })
	}
	if len(near) > 0 && guess {
		return " (did you mean " + strings.ReplaceAll(some(near), `", "`, `" or "`) + "?)"
	}
	if len(names) == 0 {
		return ""
	}
	return " (there are " + some(names) + ")"
}
