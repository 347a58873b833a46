package importer

import (
	"math"
	"slices"
	"strings"

	"edgewise/app/internal/importer/value"
	"edgewise/app/internal/prose"
)

// The categories of signed data.
const (
	negative = "negative"
	positive = "positive"
)

// maxValue is the largest count, and the most trials.
const maxValue = 1e12

// valueReader reads cells as counts or categories, and holds what they have shown so far.
type valueReader struct {
	*plan
	categories ids
	numbers    value.Numbers
	// whole says that some number was a whole one without marks.
	whole bool
	// doubt is the first number that the decimal mark had to settle; uneven says
	// that some such number did not end in 000.
	doubt  spot
	uneven bool
	// The first count, and the first number of trials, that is not whole; the first
	// value above 1 read as presence; the first negative value; the first empty cell.
	fraction, effort, flattened, negative, blank spot
	blanks                                       int
	// largest is the largest value that is not among the codes, which are those
	// that people write for a missing one. fillsRow holds the cells that fill a row of a table.
	largest  float64
	codes    map[float64]spot
	fillsRow map[string]spot
}

// spot is a cell and its place.
type spot struct {
	l    *layout
	line int
	cell string
}

func (s *spot) first(l *layout, line int, cell string) {
	if s.l == nil {
		*s = spot{l, line, strings.Clone(cell)}
	}
}

func (s spot) found() bool   { return s.l != nil }
func (s spot) place() string { return s.l.at(s.line) }

// cellReader reads a value as a count, which is NaN if it was not measured, and a category.
type cellReader func(l *layout, line int, cell string) (count float64, category int32, err error)

// number reads a number, a yes or a no. A missing value is NaN.
func (v *valueReader) number(l *layout, line int, cell string) (float64, error) {
	if len(v.o.Missing) > 0 && slices.Contains(v.o.Missing, cell) {
		return math.NaN(), nil
	}
	if n, ok := value.Whole(cell); ok && n <= maxValue {
		v.whole = v.whole || n > 0
		return float64(n), nil
	}
	doubts := v.numbers.Doubts
	n, ok := v.numbers.Read(cell)
	if v.numbers.Doubts > doubts {
		v.doubt.first(l, line, cell)
		v.uneven = v.uneven || !strings.HasSuffix(cell, "000")
	}
	if !ok {
		n, ok = value.Truth(cell)
	}
	switch {
	case math.Abs(n) > maxValue:
		return 0, problemf(l.at(line), "%s is above the limit of %g for a value", quote(cell), maxValue).try(correctIt, asMissing(cell))
	case ok:
		return n, nil
	case value.Missing(cell):
		return math.NaN(), nil
	}
	if l.isRoster() {
		return 0, problemf(l.at(line), "%s is neither yes nor no", quote(cell)).try(asCategories, asMissing(cell))
	}
	return 0, problemf(l.at(line), "%s is not a number", quote(cell)).try(correctIt, asMissing(cell), asCategories)
}

func (v *valueReader) readValue(l *layout, line int, cell string) (count float64, category int32, err error) {
	if cell == "" || len(cell) <= 3 && value.Dash(cell) && (cell != "-" || v.o.Values != Signs) {
		v.blank.first(l, line, cell)
		if v.blanks++; v.o.Blank == BlankMissing {
			return math.NaN(), 0, nil
		}
		return 0, 0, nil
	}
	switch {
	case v.o.Values == Categories:
		return v.readCategory(l, line, cell)
	case v.o.Values == Signs && (cell == "+" || cell == "-"):
		cell += "1"
	}
	n, err := v.number(l, line, cell)
	if n > v.largest {
		v.consider(n, spot{l, line, cell})
	}
	switch {
	case err != nil || n == 0 || math.IsNaN(n):
		return math.Abs(n), 0, err
	case v.o.Values == Signs && n < 0:
		v.negative.first(l, line, cell)
		return 1, v.categories.number(negative), nil
	case v.o.Values == Signs:
		return 1, v.categories.number(positive), nil
	case n < 0 && v.given.Values == "" && v.o.Shape != Sightings && v.o.Layers != AsCategories && !v.any(Category):
		v.revised.signs = true
		return 0, 0, errAgain
	case n < 0:
		return 0, 0, problemf(l.at(line), "%s is negative, and a count cannot be", quote(cell)).try(asSigns, asMissing(cell))
	case v.o.Values == Presence:
		if n != 1 {
			v.flattened.first(l, line, cell)
		}
		return 1, 0, nil
	case n != math.Trunc(n):
		v.fraction.first(l, line, cell)
	}
	return n, 0, nil
}

// consider notes a value above the largest so far.
func (v *valueReader) consider(n float64, at spot) {
	if !slices.Contains(missingCodes, n) {
		v.largest = n
	} else if v.codes == nil {
		v.codes = map[float64]spot{n: at}
	} else if !v.codes[n].found() {
		v.codes[n] = at
	}
}

// missingCodes are the numbers that codebooks use for no answer, in ascending order.
var missingCodes = []float64{7, 8, 9, 66, 77, 88, 97, 98, 99, 666, 777, 888, 997, 998, 999, 8888, 9998, 9999, 99999, 999999}

// doubtCodes asks about codes that lie far above all other values, or that fill a row.
func (v *valueReader) doubtCodes() {
	const far = 5
	ordinary := v.largest
	for _, code := range append([]float64{v.largest}, missingCodes...) {
		at := v.codes[code]
		if code == v.largest && code > 1 && v.o.Shape == Matrix { // Any number may be a code, if the diagonal has it too.
			at = v.fillsRow[prose.Numeral(code)]
		}
		if !at.found() || code < v.largest {
			continue
		}
		if v.given.Values != Counts && (ordinary > 0 && code >= far*ordinary || v.fillsRow[at.cell].found()) {
			v.report.warn(problemf(at.place(), "%s was read as a value, though it looks like a code for a missing one", quote(at.cell)).try(asMissing(at.cell), asCounts))
			if v.flattened.cell == at.cell {
				v.flattened = spot{}
			}
		} else {
			ordinary = code
		}
	}
	v.largest = ordinary
}

// readCategory reads an answer. Words such as "none" say that there was no tie.
func (v *valueReader) readCategory(l *layout, line int, cell string) (count float64, category int32, err error) {
	if i, ok := v.categories.find(cell); ok {
		return 1, i, nil
	}
	if value.Missing(cell) || slices.Contains(v.o.Missing, cell) {
		return math.NaN(), 0, nil
	}
	if n, ok := v.numbers.Read(cell); ok && v.plain == nil {
		cell = prose.Numeral(n)
	}
	if cell == "" || nothingWords[strings.ToLower(cell)] {
		return 0, 0, nil
	}
	if category = v.categories.number(cell); category >= MaxCategories {
		err = problemf(l.at(line), "there are more than the limit of %d categories, such as %s", MaxCategories, some(v.categories.names)).try(
			Remedy{Text: "Leave that column out", Flag: "--ignore"})
	}
	return 1, category, err
}

// readTrials reads a pair's trials. A missing value is 0.
func (v *valueReader) readTrials(l *layout, line int, cell string) (float64, int32, error) {
	if cell == "" || value.Dash(cell) {
		return 0, 0, nil
	}
	n, err := v.number(l, line, cell)
	switch {
	case err != nil || n < 0:
		return 0, 0, problemf(l.at(line), "%s is not a number of trials", quote(cell)).try(correctIt, asMissing(cell))
	case !(n > 0):
		return 0, 0, nil
	case n != math.Trunc(n):
		v.effort.first(l, line, cell)
	}
	return n, 0, nil
}

// settle decides the decimal mark and raises the doubts about the values, now that all have been seen.
func (v *valueReader) settle() error {
	if err := v.settleDecimal(); err != nil {
		return err
	}
	if v.negative.found() && v.given.Values == "" {
		readings := []Remedy{asSigns, asMissing(v.negative.cell), asCategories}
		if strings.Trim(v.negative.cell, "-9") == "" || v.fillsRow[v.negative.cell].found() {
			readings[0], readings[1] = readings[1], readings[0]
		}
		v.report.warn(problemf(v.negative.place(), "%s is negative, so the values were read as negative and positive ties", quote(v.negative.cell)).try(
			readings...))
	}
	if v.flattened.found() && v.given.Values == "" {
		v.report.warn(problemf(v.flattened.place(), "values such as %s were taken as weights, so each counts as seen once", quote(v.flattened.cell)).try(
			Remedy{"That is right", asPresence.Flag, asPresence.Apply}, asCounts))
	}
	if v.o.Blank == BlankMissing && v.blanks > 0 && v.given.Blank == "" {
		v.report.warn(problemf(v.blank.place(), "an empty value was read as not measured (%s in all)", prose.Count(v.blanks)).try(
			Remedy{"That is right", "--blank missing", func(o *Options) { o.Blank = BlankMissing }},
			blankAsZero))
	} else if v.blanks > 0 && v.o.Blank == BlankZero {
		v.report.notef("Empty cells were read as not seen.")
	}
	return nil
}

func (v *valueReader) settleDecimal() error {
	n := &v.numbers
	if !v.doubt.found() || v.given.Decimal != "" {
		return nil
	}
	own, other := ".", ","
	if strings.Contains(v.doubt.cell, ",") {
		own, other = other, own
	}
	choose := func(text, mark string) Remedy {
		return Remedy{text, "--decimal " + mark, func(o *Options) { o.Decimal = mark }}
	}
	asDecimal, asThousands := choose("Read the mark as a decimal mark", own), choose("Read it as parting thousands", other)
	separator, mark := v.doubt.l.separator, other
	usesPoints := separator == "," || separator == " " || separator == ""
	switch {
	case n.Points != n.Commas:
		mark = map[bool]string{true: ".", false: ","}[n.Points]
	case n.Points:
		return problemf(v.doubt.place(), "%s is unclear, because the numbers have both decimal points and decimal commas", quote(v.doubt.cell)).try(asDecimal, asThousands)
	case !v.whole && !v.uneven, own == "." && usesPoints && (!v.whole || !strings.HasSuffix(v.doubt.cell, "0") || separator == ""):
		mark = own
	case v.whole && (own == "," || separator == ";" || strings.HasSuffix(v.doubt.cell, "0")), separator == ",":
		v.report.warn(problemf(v.doubt.place(), "%s was read as %s", quote(v.doubt.cell), strings.Replace(v.doubt.cell, own, "", 1)).try(asDecimal))
	default:
		return problemf(v.doubt.place(), "%s could have a decimal mark or a mark between thousands", quote(v.doubt.cell)).try(asDecimal, asThousands)
	}
	if v.o.Decimal = mark; mark[0] != n.Mark {
		v.revised.decimal = mark
		return errAgain
	}
	return nil
}
