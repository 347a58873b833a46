package wording

import (
	"cmp"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/result"
	"edgewise/sdk"
)

// Role names the end of a pair that [sdk.OfSource] or [sdk.OfTarget] reads: "giver", "receiver", or a side's name.
func Role(ds *dataset.Dataset, form sdk.Form) string {
	roles := [2]string{"giver", "receiver"}
	if ds.Data.TwoMode() {
		roles = [2]string{cmp.Or(ds.Sides[0], "first") + " node", cmp.Or(ds.Sides[1], "second") + " node"}
	}
	if form == sdk.OfTarget {
		return roles[1]
	}
	return roles[0]
}

// FormTitle says in a menu how a column acts.
func FormTitle(ds *dataset.Dataset, form sdk.Form) string {
	if form == sdk.OfSource || form == sdk.OfTarget {
		return "of the " + Role(ds, form)
	}
	return map[sdk.Form]string{sdk.Same: "same", sdk.Difference: "difference", sdk.Sum: "more of it", sdk.OfPair: "the pair’s value"}[form]
}

// TermQuestion is what the effect of a column of numbers, or of categories, would answer.
func TermQuestion(ds *dataset.Dataset, form sdk.Form, column string, numeric bool) string {
	switch {
	case form == sdk.Same:
		return "Are two nodes of the same " + column + " more often tied?"
	case form == sdk.Difference:
		return "Are two nodes less often tied, the further apart they are in " + column + "?"
	case form == sdk.Sum && numeric:
		return "Do nodes that are higher in " + column + " have more ties?"
	case form == sdk.Sum:
		return "Do nodes of one " + column + " have more ties than those of another?"
	case form == sdk.OfPair && numeric:
		return "Are pairs that are higher in " + column + " more often tied?"
	case form == sdk.OfPair:
		return "Are pairs of one " + column + " more often tied than those of another?"
	}
	return "Does the " + column + " of the " + Role(ds, form) + " make a tie more likely?"
}

// TermTitle names a covariate as a heading does, such as "Same sex" or "Difference in age".
func TermTitle(ds *dataset.Dataset, t result.Term) string {
	title := t.Column
	switch t.Form {
	case sdk.Same:
		title = "Same " + t.Column
	case sdk.Difference:
		title = "Difference in " + t.Column
	case sdk.Sum:
		if title = "Total " + t.Column; t.Level != "" {
			title = t.Column + " of each"
		}
	case sdk.OfSource, sdk.OfTarget:
		title = t.Column + " of the " + Role(ds, t.Form)
	}
	if t.Level != "" {
		title += ": " + t.Level + " against " + t.Reference
	}
	return Capital(title)
}

// Capital raises a first word that is all in lower case, and so leaves one such as "pH".
func Capital(s string) string {
	first, size := utf8.DecodeRuneInString(s)
	if word, _, _ := strings.Cut(s, " "); first > unicode.MaxASCII || word != strings.ToLower(word) {
		return s
	}
	return string(unicode.ToUpper(first)) + s[size:]
}

// subject names the pairs whose covariate is one step higher.
func (e Effect) subject(ds *dataset.Dataset) string {
	t, step := e.Term, Digits(e.Step, 3)
	contrast := ""
	if t.Level != "" {
		contrast = t.Column + " " + t.Level + " rather than " + t.Reference
	} else if len(e.Curve) == 2 {
		contrast = t.Column + " " + Digits(e.Curve[1].At, 3) + " rather than " + Digits(e.Curve[0].At, 3)
	}
	switch {
	case t.Form == sdk.Same:
		return "pairs of the same " + t.Column
	case t.Form == sdk.Difference && len(e.Curve) == 2 && e.Curve[0].At == 0:
		return "pairs that differ in " + t.Column
	case t.Form == sdk.Difference:
		return "pairs that are " + step + " further apart in " + t.Column
	case t.Form == sdk.Sum && t.Level != "":
		return "pairs in which one more of the two has " + contrast
	case t.Form == sdk.Sum:
		return "pairs whose total " + t.Column + " is " + step + " higher"
	case t.Form == sdk.OfPair && contrast != "":
		return "pairs with " + contrast
	case t.Form == sdk.OfPair:
		return "pairs that are " + step + " higher in " + t.Column
	case contrast != "":
		return "pairs whose " + Role(ds, t.Form) + " has " + contrast
	}
	return "pairs whose " + Role(ds, t.Form) + " is " + step + " higher in " + t.Column
}

// Counted reports whether the covariate counts matches or members, and so has no unit.
func (e Effect) Counted() bool { return e.Term.Form == sdk.Same || e.Term.Level != "" }

// step returns a change of the covariate that suits its spread: the gap between its values if it has
// two, and otherwise the round number nearest to its standard deviation.
func (e Effect) step() float64 {
	if e.Counted() || len(e.Curve) < 2 || !(e.CovariateSD > 0) {
		return 1
	}
	low, high := e.Curve[0].At, e.Curve[len(e.Curve)-1].At
	if len(e.Curve) == 2 {
		return high - low
	}
	power := math.Pow10(int(math.Floor(math.Log10(e.CovariateSD))))
	step := power
	for _, m := range [...]float64{2, 5, 10} {
		if e.CovariateSD*e.CovariateSD > step*m*power {
			step = m * power
		}
	}
	// Whole numbers take whole steps. If their mean has the fraction f, their variance is at least
	// f (1 − f); half of that leaves room for unknown values, which stand at the mean.
	f := e.CovariateMean - math.Floor(e.CovariateMean)
	if low == math.Trunc(low) && high == math.Trunc(high) && e.CovariateSD*e.CovariateSD >= f*(1-f)/2 {
		return max(1, step)
	}
	return step
}
