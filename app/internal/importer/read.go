// Package importer reads the files that people have into a dataset. It makes
// each guess explicit, and accounts for every row.
//
// Reading has four steps. The files are opened as sheets of cells. The top of
// each sheet shows its layout: the header, the shape and the role of each column.
// The rows then stream into a [dataset.Builder]. Last, the design of the study
// (trials, presence, response) is settled and the pairs are joined. When a late
// row overturns a guess, the rows are read again.
package importer

import (
	"context"
	"errors"
	"slices"

	"edgewise/app/internal/dataset"
)

// The limits on what is read. Those on files are in the package table.
const (
	MaxNodes        = 10_000_000
	MaxObservations = 50_000_000
	MaxModes        = 1000
	MaxCategories   = 100
	MaxSheets       = 10_000
)

// Read reads the data that the options name. The outcome is never nil: after an
// error it holds the guesses and the preview, as far as reading got.
func Read(ctx context.Context, options Options) (*Outcome, error) {
	in := &input{ctx: ctx, given: options, opened: map[string][]*sheet{}}
	if err := in.open(); err != nil {
		return &Outcome{Options: in.given, Preview: in.preview()}, orCancelled(ctx, err)
	}
	var learned lessons
	for {
		r := newReading(in, learned)
		err := r.run()
		if errors.Is(err, errAgain) && r.learned != learned {
			learned = r.learned
			continue
		}
		return &Outcome{Options: r.o, Preview: r.preview, Dataset: r.dataset, Report: r.report}, orCancelled(ctx, err)
	}
}

func orCancelled(ctx context.Context, err error) error {
	if err != nil && ctx.Err() != nil {
		return ctx.Err()
	}
	return err
}

// errAgain asks for another pass, with what this one has learned.
var errAgain = errors.New("a guess about the data could not be settled")

// lessons are the guesses that a pass over the rows overturned. Each is learned once.
type lessons struct {
	decimal, window                                      string
	monthFirst, signs, oneKind, observers, loose, survey bool
}

// reading is one pass over the data.
type reading struct {
	*input
	// o starts as the options given, and gains each guess.
	o       Options
	learned lessons
	preview Preview
	report  Report
	dataset *dataset.Dataset

	// layouts are those of the data, and others those of the tables that go with them.
	layouts, others []*layout
	firstGrid       *grid
	// lines is how many lines the sheets so far have had. A position is a line
	// plus that number, and so names the sheet too.
	lines int

	builder           dataset.Builder
	nodes             nodeSet
	modes, categories ids
	values            valueReader
	occasions         occasionSet
	groups            groupSet
	// present lists, for each node, the occasions or else the modes that had it.
	// attended is the same by the word of the attendance table.
	present, attended [][]int32
	// idle holds the mode and the occasion of each row that names no pair.
	idle [][2]int32
	// fixedModes and fixedCategories count those whose order is given.
	fixedModes, fixedCategories int
	// warmth keeps the loop that warms the nodes' facts from being optimised away.
	warmth nodeFacts
	// reported says that the ends of a pair answer apart.
	reported bool
	// namedNobody says that some row has a source and no target.
	namedNobody bool
}

func newReading(in *input, learned lessons) *reading {
	r := &reading{input: in, o: in.given, learned: learned, preview: in.preview()}
	r.report.Notes, r.report.Warnings = slices.Clone(in.notes), slices.Clone(in.warnings)
	if learned.loose {
		r.o.Spelling = Loose
		r.report.notef("Ids such as 3.0 and 3 were read as one node.")
	}
	if learned.survey {
		r.o.Direction = Reports
	}
	r.nodes.loose = r.o.Spelling == Loose
	r.o.Sheets, r.o.Nodes, r.o.EffortMatrix = in.picked, in.nodeName, in.effortName
	return r
}

func (r *reading) run() error {
	for _, step := range []func() error{
		r.layOut, r.plan, r.readNodeList, r.readSheets, r.readAttendance, r.readEffort,
		r.settleSpellings, r.settleOccasions, r.pairGroups, r.settleNames, r.build,
	} {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

func (r *reading) readSheets() error {
	var grids []*grid
	for _, l := range r.layouts {
		var err error
		switch {
		case l.shape == Sightings && !l.isGrid():
			err = r.readGroupList(l)
		case l.isGrid():
			var g *grid
			g, err = r.readGrid(l, &r.report, r.readValue)
			grids = append(grids, g)
		default:
			err = r.readList(l)
		}
		if err != nil {
			return err
		}
	}
	r.doubtCodes()
	return r.addGrids(grids)
}

// add records an observation of two different nodes.
func (r *reading) add(o dataset.Observation) error {
	if r.builder.Len() >= MaxObservations {
		return problemf(r.placeOf(o.Line), "the data hold more than the limit of %s observations", grouped(MaxObservations))
	}
	r.builder.Add(o)
	return nil
}

// placeOf names a position.
func (r *reading) placeOf(position int32) string {
	l, line := r.lineOf(position)
	return l.at(line)
}

func (r *reading) lineOf(position int32) (*layout, int) {
	for _, l := range slices.Backward(slices.Concat(r.layouts, r.others)) {
		if l.started && int(position) > l.base {
			return l, int(position) - l.base
		}
	}
	return r.layouts[0], 0
}
