package importer

import (
	"errors"
	"fmt"
	"strings"
)

// Problem is a fault in the data, or a warning about them. Errors from [Read]
// are of this type, unless it was cancelled.
type Problem struct {
	// Place names the file, and the line where there is one.
	Place    string   `json:"place,omitempty"`
	Message  string   `json:"message"`
	Remedies []Remedy `json:"remedies,omitempty"`
	// Usage says that an option is wrong whatever the data are.
	Usage bool `json:"-"`
}

// Remedy is a choice that would settle a problem.
type Remedy struct {
	// Text says what to do, as a phrase that can label a button.
	Text string `json:"text"`
	// Flag is the same on the command line.
	Flag string `json:"flag,omitempty"`
	// Apply makes the choice. It is nil where the user must supply a value.
	Apply func(*Options) `json:"-"`
}

// and joins two choices under the text of the first.
func (r Remedy) and(other Remedy) Remedy {
	return Remedy{r.Text, r.Flag + " " + other.Flag, func(o *Options) { r.Apply(o); other.Apply(o) }}
}

// Text returns the place and the message, without the remedies.
func (p Problem) Text() string {
	if p.Place == "" {
		return p.Message
	}
	return p.Place + ": " + p.Message
}

// Error returns the place, the message and each remedy with its flag.
func (p Problem) Error() string {
	if len(p.Remedies) == 0 {
		return p.Text()
	}
	phrases := make([]string, len(p.Remedies))
	for i, r := range p.Remedies {
		phrases[i] = r.Text
		if i > 0 {
			phrases[i] = strings.ToLower(r.Text[:1]) + r.Text[1:]
		}
		if r.Flag != "" {
			phrases[i] += " (" + r.Flag + ")"
		}
	}
	return p.Text() + ". " + strings.Join(phrases, ", or ")
}

func problemf(place, format string, args ...any) Problem {
	return Problem{Place: place, Message: fmt.Sprintf(format, args...)}
}

func (p Problem) try(remedies ...Remedy) Problem {
	p.Remedies = append(p.Remedies, remedies...)
	return p
}

func asProblem(err error) (Problem, bool) { return errors.AsType[Problem](err) }
