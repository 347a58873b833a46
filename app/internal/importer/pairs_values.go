package importer

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer/value"
	"edgewise/app/internal/prose"
	"edgewise/sdk"
)

// pairValues gathers one column's values, and sees that no pair has two.
type pairValues struct {
	reader  *pairReader
	name    string
	numbers value.Numbers
	texts   ids
	entries []pairEntry
	// joined is how many entries there were when those of one pair were last joined.
	joined int
	// blank is what an empty cell stands for.
	blank float64
	// square says that the values came from both halves of a matrix, and zeros that the matrix writes its zeros.
	square, zeros bool
	doubted       bool
	unusable      string
}

type pairEntry struct {
	sdk.PairValue
	// text is 0, or 1 more than the number of the entry's text.
	text     int32
	position int32
	// turned says that the file has the two nodes in the other order.
	turned bool
}

func (e pairEntry) missing() bool { return math.IsNaN(e.Value) && e.text == 0 }

// newValues starts a column, given a sample of its cells.
func (r *pairReader) newValues(name string, sample []string) *pairValues {
	v := &pairValues{reader: r, name: name, numbers: value.NumbersOf(sample), blank: math.NaN()}
	if mark := r.given.Decimal; mark != "" && !v.numbers.Points && !v.numbers.Commas {
		v.numbers.Mark, v.doubted = mark[0], true
	}
	// A column that only ticks some pairs is blank for the others.
	if len(sample) > 0 && !slices.ContainsFunc(sample, func(cell string) bool { return cell != sample[0] }) {
		if yes, _ := value.Truth(sample[0]); yes == 1 || sample[0] == "1" {
			v.blank = 0
		}
	}
	return v
}

// read returns a cell's number, or NaN and its text as a [pairEntry] has it.
func (v *pairValues) read(l *layout, line int, cell string) (x float64, text int32) {
	switch {
	case cell == "" || value.Dash(cell):
		return v.blank, 0
	case value.Missing(cell) || slices.Contains(v.reader.given.Missing, cell):
		return math.NaN(), 0
	case !v.doubted && v.numbers.Unclear(cell):
		v.doubted = true
		v.reader.findings.warn(problemf(l.at(line), "the comma of %s was taken to mark thousands", cell).try(
			Remedy{"Read it as a decimal mark", "--decimal ,", func(o *Options) { o.Decimal = "," }}))
	}
	if x, ok := v.numbers.Amount(cell); ok {
		return x, 0
	}
	if x, ok := value.Fraction(cell); ok {
		return x, 0
	}
	return math.NaN(), 1 + v.texts.number(cell)
}

func (v *pairValues) refuse(why string) { v.unusable, v.entries = cmp.Or(v.unusable, why), nil }

// add keeps an entry. Joining now and then ends a column early that has a value for each sighting.
func (v *pairValues) add(e pairEntry) {
	if v.entries = append(v.entries, e); len(v.entries) > max(sampleRows, 4*v.joined) {
		v.join()
	}
}

// join puts the entries in order, and leaves one for each pair. A value stands against a missing one.
func (v *pairValues) join() {
	slices.SortFunc(v.entries, func(a, b pairEntry) int {
		return cmp.Or(dataset.ComparePairs(a.PairValue, b.PairValue), cmp.Compare(a.position, b.position))
	})
	kept := v.entries[:0]
	for _, e := range v.entries {
		switch last := len(kept) - 1; {
		case last < 0 || dataset.ComparePairs(kept[last].PairValue, e.PairValue) != 0:
			kept = append(kept, e)
		case kept[last].missing():
			kept[last] = e
		case !e.missing() && (e.text != kept[last].text || e.text == 0 && !agree(e.Value, kept[last].Value)):
			v.refuse(v.conflict(kept[last], e))
			return
		}
	}
	v.entries, v.joined = kept, len(kept)
}

// conflict says that two entries about one pair differ.
func (v *pairValues) conflict(first, second pairEntry) string {
	r := v.reader
	text := func(e pairEntry) string {
		if e.text > 0 {
			return quote(v.texts.names[e.text-1])
		}
		return prose.Numeral(e.Value)
	}
	a, b, place := r.ds.Nodes[second.Source], r.ds.Nodes[second.Target], r.placeOf(second.position)
	if second.turned {
		a, b = b, a
	}
	if first.turned == second.turned || r.ds.Data.TwoMode() {
		l, line := r.lineOf(first.position)
		return fmt.Sprintf("%s: %s and %s have %s here and %s before (%s), but a pair can have only one value; give each pair once, in a file of pairs",
			place, quote(a), quote(b), text(second), text(first), strings.TrimPrefix(l.at(line), l.place+", "))
	}
	return fmt.Sprintf("%s: %s and %s have %s, and in the other order %s, but the ties have no direction; "+
		"give both orders one value, such as their mean, or read the network as directed", place, quote(a), quote(b), text(second), text(first))
}

func (v *pairValues) finish() dataset.PairColumn {
	v.join()
	c := dataset.PairColumn{Name: v.name, Unusable: v.unusable, Pairs: slices.Grow([]sdk.PairValue(nil), len(v.entries))}
	for i, e := range v.entries {
		if c.Pairs = append(c.Pairs, e.PairValue); e.text > 0 {
			if c.Texts == nil {
				c.Texts = make([]string, len(v.entries))
			}
			c.Texts[i] = v.texts.names[e.text-1]
		}
	}
	return c
}
