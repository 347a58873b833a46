// Package importer reads the files that people have into a dataset. It makes
// each guess explicit, and accounts for every row.
package importer

import (
	"context"
	"errors"
)

// Read reads the data that the options name.
func Read(_ context.Context, options Options) (*Outcome, error) {
	return &Outcome{Options: options}, errors.ErrUnsupported
}
