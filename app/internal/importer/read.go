// Package importer reads the files that people have into a dataset. It makes
// each guess explicit, and accounts for every row.
//
// Reading has stages, which the names of the files follow. Each knows only those before it.
//
//   - cells: the files are opened as sheets ([input]).
//   - roles: the top of each sheet shows its header, its shape and the role of each
//     column ([layout]), and from these the other options are guessed ([plan]).
//   - rows: the rows stream into a [dataset.Builder] ([rowReader]).
//   - edits: filters have kept some of those rows ([filter]); now nodes are left out, renamed and merged ([editor]).
//   - dataset: trials, presence and response are settled, and the pairs joined ([study]).
//   - doubts: general tests judge a layout, the nodes and the finished study, and raise questions.
//   - pairs: files of values for pairs, and the data's spare columns, are matched to the nodes ([pairReader]).
//
// When a late row overturns a guess, the stages from the roles on are run again.
package importer

import (
	"context"
	"errors"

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
	outcome, _, err := read(ctx, options)
	return outcome, err
}

// read also returns the rows as the edits left them, if reading got so far.
func read(ctx context.Context, options Options) (*Outcome, *rowReader, error) {
	in := &input{ctx: ctx, given: options, opened: map[string][]*sheet{}, partly: map[int]*dataset.Dataset{}}
	if err := in.open(); err != nil {
		return &Outcome{Options: in.given, Preview: in.preview()}, nil, orCancelled(ctx, err)
	}
	return in.read()
}

func (in *input) read() (*Outcome, *rowReader, error) {
	var revised revisions
	for {
		p, err := newPlan(in, revised)
		var rows *rowReader
		var ds *dataset.Dataset
		if err == nil {
			rows, err = readEdited(p)
		}
		if err == nil {
			ds, err = finishStudy(rows)
		}
		if !errors.Is(err, errAgain) || p.revised == revised {
			return &Outcome{Options: p.o, Preview: p.preview, Dataset: ds, Report: p.report, Unnamed: rows.unnamed()}, rows, orCancelled(in.ctx, err)
		}
		revised = p.revised
	}
}

// unnamed returns the nodes that stand in the node list alone.
func (r *rowReader) unnamed() (names []string) {
	for node := 0; r != nil && node < len(r.nodes.names); node++ {
		if r.nodes.facts[node]&inData == 0 {
			names = append(names, r.nodes.names[node])
		}
	}
	return names
}

// readEdited makes one pass over the rows.
func readEdited(p *plan) (*rowReader, error) {
	rows, err := readRows(p)
	if err == nil {
		err = inTurn(rows.edit, func() error { return doubtNodes(rows) })
	}
	if err != nil {
		return nil, err
	}
	return rows, nil
}

func finishStudy(rows *rowReader) (*dataset.Dataset, error) {
	s, err := buildStudy(rows)
	if err != nil {
		return nil, err
	}
	doubtStudy(s)
	if err := s.addPairColumns(); err != nil {
		return nil, err
	}
	return s.dataset, nil
}

// inTurn takes steps until one fails.
func inTurn(steps ...func() error) error {
	for _, step := range steps {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

func orCancelled(ctx context.Context, err error) error {
	if err != nil && ctx.Err() != nil {
		return ctx.Err()
	}
	return err
}

// errAgain asks for another pass, with the guess revised.
var errAgain = errors.New("a guess about the data could not be settled")

// revisions are the guesses that a pass over the rows overturned. Each is revised once at most.
type revisions struct {
	decimal, window                                      string
	monthFirst, signs, oneKind, observers, loose, survey bool
}
