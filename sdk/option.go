package sdk

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// OptionType says which values an option takes, and so which control shows it.
type OptionType string

// The types of option.
const (
	IntegerOption OptionType = "integer"
	NumberOption  OptionType = "number"
	BooleanOption OptionType = "boolean"
	ChoiceOption  OptionType = "choice"
	TextOption    OptionType = "text"
	// ColumnOption names a column of numbers in the node list, which the model
	// receives in [Problem.Columns]. Its default is "", for none.
	ColumnOption OptionType = "column"
)

// Option is a setting that users choose before a run.
type Option struct {
	Name    string     `json:"name"`
	Title   string     `json:"title"`
	Help    string     `json:"help,omitempty"`
	Type    OptionType `json:"type"`
	Default string     `json:"default"`
	// Min and Max bound an integer or a number, unless they are equal.
	Min float64 `json:"min,omitempty"`
	Max float64 `json:"max,omitempty"`
	// Choices lists the values of a [ChoiceOption].
	Choices []string `json:"choices,omitempty"`
}

// Check reports whether the option can take the value, in words for users.
func (o Option) Check(value string) error {
	switch o.Type {
	case IntegerOption, NumberOption:
		x, err := strconv.ParseFloat(value, 64)
		want := "a number"
		if o.Type == IntegerOption {
			want = "a whole number"
			_, err = strconv.Atoi(value)
		}
		bounded := o.Min != o.Max
		if bounded {
			want += fmt.Sprintf(" from %g to %g", o.Min, o.Max)
		}
		if err != nil || math.IsNaN(x) || math.IsInf(x, 0) || bounded && (x < o.Min || x > o.Max) {
			return fmt.Errorf("%s must be %s, not %q", o.Name, want, value)
		}
	case BooleanOption:
		if value != "true" && value != "false" {
			return fmt.Errorf("%s must be true or false, not %q", o.Name, value)
		}
	case ChoiceOption:
		if !slices.Contains(o.Choices, value) {
			return fmt.Errorf("%s must be one of %s, not %q", o.Name, strings.Join(o.Choices, ", "), value)
		}
	case TextOption, ColumnOption:
	default:
		return fmt.Errorf("%s has the unknown type %q", o.Name, o.Type)
	}
	return nil
}

// Options holds option values by name. A model receives a checked value for
// every option that it declares.
type Options map[string]string

// Number returns the value of a [NumberOption].
func (o Options) Number(name string) float64 {
	x, _ := strconv.ParseFloat(o[name], 64) // checked before the model sees it
	return x
}

// Int returns the value of an [IntegerOption].
func (o Options) Int(name string) int { return int(o.Number(name)) }

// Bool returns the value of a [BooleanOption].
func (o Options) Bool(name string) bool { return o[name] == "true" }

// resolve checks the values against the declared options and adds the defaults.
func (o Options) resolve(declared []Option) (Options, error) {
	all := make(Options, len(declared))
	for _, option := range declared {
		value, ok := o[option.Name]
		if !ok {
			value = option.Default
		}
		if err := option.Check(value); err != nil {
			return nil, err
		}
		all[option.Name] = value
	}
	for name := range o {
		if _, ok := all[name]; !ok {
			return nil, fmt.Errorf("there is no option %q", name)
		}
	}
	return all, nil
}
