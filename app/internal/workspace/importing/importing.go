// Package importing holds the state of the import screen: the user's choices,
// and what the importer last made of them.
package importing

import (
	"context"
	"errors"
	"maps"
	"slices"

	"edgewise/app/internal/importer"
	"edgewise/app/internal/workspace/task"
)

// Import reads the data anew, in the background, whenever a choice changes.
type Import struct {
	// Chosen holds only what the user chose, so that the rest is guessed anew.
	Chosen importer.Options
	// Outcome is from the last reading. It is empty, not nil, before the first.
	Outcome *importer.Outcome
	// Problem is why that reading failed, or nil.
	Problem *importer.Problem
	// OnChange is called when a reading starts and when it ends.
	OnChange func()

	earlier []importer.Options
	slot    *task.Slot
}

// Start begins to read.
func Start(tasks *task.Runner, chosen importer.Options) *Import {
	im := &Import{Chosen: chosen, Outcome: &importer.Outcome{}, OnChange: func() {}, slot: tasks.Slot()}
	im.read()
	return im
}

// Busy reports whether Outcome is behind Chosen.
func (im *Import) Busy() bool { return im.slot.Busy() }

// Ready reports whether Outcome holds the data as they were chosen.
func (im *Import) Ready() bool { return !im.Busy() && im.Problem == nil && im.Outcome.Dataset != nil }

// Cancel stops the reading.
func (im *Import) Cancel() { im.slot.Cancel() }

// Change edits the choices.
func (im *Import) Change(edit func(*importer.Options)) {
	im.earlier = append(im.earlier, im.Chosen)
	im.Chosen = clone(im.Chosen)
	edit(&im.Chosen)
	im.read()
}

// CanUndo reports whether a choice has been changed.
func (im *Import) CanUndo() bool { return len(im.earlier) > 0 }

// Undo takes back the last change.
func (im *Import) Undo() {
	if last := len(im.earlier) - 1; last >= 0 {
		im.Chosen, im.earlier = im.earlier[last], im.earlier[:last]
		im.read()
	}
}

// SetRole gives a column a role, or leaves it to be guessed if that is empty.
// A role that only one column can have is taken from any other that was given it.
func (im *Import) SetRole(column int, role importer.Role) {
	shared := []importer.Role{"", importer.Ignore, importer.Target, importer.Member, importer.Cells, importer.Attribute,
		importer.Prefix, importer.Group, importer.Occasion, importer.Time, importer.Mode}
	im.Change(func(o *importer.Options) {
		o.Columns = append(o.Columns, make([]importer.Role, max(0, column+1-len(o.Columns)))...)
		for i, other := range o.Columns {
			if other == role && !slices.Contains(shared, role) {
				o.Columns[i] = ""
			}
		}
		o.Columns[column] = role
	})
}

func (im *Import) read() {
	options := clone(im.Chosen)
	task.Replace(im.slot, func(ctx context.Context) (*importer.Outcome, error) { return importer.Read(ctx, options) },
		func(outcome *importer.Outcome, err error) {
			if im.Outcome, im.Problem = outcome, nil; outcome == nil {
				im.Outcome = &importer.Outcome{}
			}
			if problem, ok := errors.AsType[importer.Problem](err); ok {
				im.Problem = &problem
			} else if err != nil {
				im.Problem = &importer.Problem{Message: err.Error()}
			}
			im.OnChange()
		})
	im.OnChange()
}

func clone(o importer.Options) importer.Options {
	o.Files, o.Sheets, o.Columns, o.Negative = slices.Clone(o.Files), slices.Clone(o.Sheets), slices.Clone(o.Columns), slices.Clone(o.Negative)
	o.Missing, o.Pairs, o.Named = slices.Clone(o.Missing), slices.Clone(o.Pairs), maps.Clone(o.Named)
	o.AttributeNames = slices.Clone(o.AttributeNames)
	return o
}
