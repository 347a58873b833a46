package importer

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/importer/value"
	"edgewise/app/internal/prose"
)

func usagef(format string, args ...any) Problem {
	return Problem{Message: fmt.Sprintf(format, args...), Usage: true}
}

// check refuses options that no data could satisfy, and spells the others one way.
func (o *Options) check() error {
	switch name := strings.ToLower(o.Separator); name {
	case "tab", `\t`:
		o.Separator = "\t"
	case "space", "spaces":
		o.Separator = " "
	case "comma":
		o.Separator = ","
	case "semicolon":
		o.Separator = ";"
	}
	errs := []error{
		oneOf("shape", o.Shape, Shapes), oneOf("direction", o.Direction, Directions), oneOf("values", o.Values, ValueReadings),
		oneOf("blank", o.Blank, Blanks), oneOf("repeats", o.Repeats, RepeatRules), oneOf("layers", o.Layers, LayerMeanings),
		oneOf("effort", o.Effort, EffortRules), oneOf("respondents", o.Respondents, RespondentRules), oneOf("spelling", o.Spelling, Spellings),
		oneOf("decimal", o.Decimal, Decimals), oneOf("dates", o.Dates, DateOrders), oneOf("diagonal", o.Diagonal, Diagonals),
	}
	for _, role := range o.Columns {
		errs = append(errs, oneOf("a column's role", role, Roles))
	}
	for role := range o.Named {
		errs = append(errs, oneOf("a column's role", role, Roles))
	}
	if len(o.Exclude) > 0 {
		o.Edits, o.Exclude = slices.Insert(slices.Clone(o.Edits), 0, dataset.Edit{Kind: dataset.Exclude, Values: o.Exclude}), nil
	}
	for i, e := range o.Edits {
		if !e.Complete() {
			errs = append(errs, usagef("edit %d, %s, is incomplete or of an unknown kind", i+1, quote(string(e.Kind))))
		}
	}
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	if len(o.UndirectedModes) > 0 {
		if o.Direction = cmp.Or(o.Direction, Directed); o.Direction != Directed {
			return usagef("only a directed network can have a mode that sees no direction").try(asDirected, withDirection)
		}
	}
	if _, ok := value.Length(o.Window); !ok && o.Window != "" {
		return usagef("the window must be a length of time, such as 20s, 15m, 24h or 7d, not %s", quote(o.Window))
	}
	if _, err := table.Encoding(o.Encoding); err != nil && o.Encoding != "" {
		return usagef("%v; use a name such as utf-8, utf-16le or windows-1252", err)
	}
	switch {
	case len(o.Files) == 0 && o.Text == "":
		return problemf("", "there is nothing to read")
	case len(o.Files) > MaxSheets:
		return usagef("more than the limit of %s files were named", prose.Count(MaxSheets))
	case o.Separator != None && (utf8.RuneCountInString(o.Separator) > 1 || strings.ContainsAny(o.Separator, "\"\r\n")):
		return usagef("the separator must be one character, tab, space or none, not %s", quote(o.Separator))
	case o.Header < NoHeader || o.NodeHeader < NoHeader:
		return usagef("the header must be a line number or none")
	case o.Trials == nil:
		return nil
	case !(*o.Trials >= 0 && *o.Trials <= maxValue):
		return usagef("the trials must be a number from 0 to %g", maxValue)
	case *o.Trials != math.Trunc(*o.Trials) && !o.Unbounded:
		return usagef("the trials must be a whole number, unless they are effort").try(asEffort)
	case o.Effort != "" && o.Effort != AllOccasions || o.Attendance != "" || o.EffortMatrix != "" && o.EffortMatrix != None:
		return usagef("the trials are either stated or found from the data, not both").try(
			Remedy{Text: "Leave out the number of trials", Flag: "--trials"}, Remedy{Text: "Leave out the way to find them", Flag: "--effort, --attendance, --effort-matrix"})
	}
	return nil
}

func oneOf[T ~string](option string, v T, choices []Choice[T]) error {
	if v == "" || slices.ContainsFunc(choices, func(c Choice[T]) bool { return c.Value == v }) {
		return nil
	}
	names := make([]string, len(choices))
	for i, c := range choices {
		names[i] = quote(string(c.Value))
	}
	return usagef("%s must be one of %s, not %s", option, strings.Join(names, ", "), quote(string(v)))
}
