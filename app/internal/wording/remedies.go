package wording

import (
	"errors"

	"edgewise/app/internal/result"
)

// Remedies holds a front end's words for the remedy of each code of [result.Obstacle].
type Remedies map[string]string

// Explain gives an error, and then its remedy if it has one.
func (r Remedies) Explain(err error) string {
	if o, ok := errors.AsType[*result.Obstacle](err); ok && r[o.Code] != "" {
		return err.Error() + "; " + r[o.Code]
	}
	return err.Error()
}
