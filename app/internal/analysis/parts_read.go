package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
)

// Split says how to cut a study into parts: by the values of a column, or into periods of a length such as "7d".
type Split struct {
	By, Period string
	// Share has the parts share their error rates.
	Share bool
}

// Values returns the column that splits a study, and the value by which a filter keeps each part.
func (s Split) Values(columns []importer.Column) (c importer.Column, values []string, err error) {
	if s.Period == "" {
		c, err = importer.FindColumn(columns, s.By)
		values = c.Values
	} else if at := slices.IndexFunc(columns, func(c importer.Column) bool { return c.Time }); at >= 0 {
		c = columns[at]
		values, err = c.Periods(s.Period)
	} else {
		err = errors.New("the data have no dates or times to cut into periods; split them by a column instead")
	}
	switch {
	case err != nil:
	case len(values) == 1:
		err = fmt.Errorf("that makes only one part of %q, and it takes two to compare; choose another column or a shorter period", c.Name)
	case len(values) == 0 || len(values) > result.MaxParts:
		err = fmt.Errorf("that makes more than %s of %q, which is the limit; choose another column or a longer period, or keep fewer rows", prose.Of(result.MaxParts, "part"), c.Name)
	}
	return c, values, err
}

// Read reads a study once for each part, and returns the parts with the outcome of each, whose options are the ones given to it.
// chosen reads the whole study, and guessed holds what was guessed for that, so that all parts are read alike.
func (s Split) Read(ctx context.Context, chosen, guessed importer.Options, progress func(done, total int)) (*result.Parts, []*importer.Outcome, error) {
	columns, err := importer.Columns(ctx, chosen)
	if err != nil {
		return nil, nil, err
	}
	column, values, err := s.Values(columns)
	if err != nil {
		return nil, nil, err
	}
	chosen.Window, chosen.Dates, chosen.Decimal = guessed.Window, guessed.Dates, guessed.Decimal
	chosen.Shape, chosen.Direction, chosen.Values = guessed.Shape, guessed.Direction, guessed.Values
	parts, outcomes := &result.Parts{By: column.Name, Period: s.Period, Edits: len(chosen.Edits) + min(1, len(chosen.Exclude)), Share: s.Share}, make([]*importer.Outcome, len(values))
	read := func(i int) {
		progress(i, len(values))
		var err error
		if outcomes[i], err = readPart(ctx, chosen, column, values[i]); err != nil {
			parts.All[i].Data, parts.All[i].Failure = nil, err.Error()
			return
		}
		ds := outcomes[i].Dataset
		ds.Name, parts.All[i].Data = ds.Name+", "+parts.Title(parts.All[i]), ds
	}
	for i, value := range values {
		name := cmp.Or(value, "(blank)")
		if from, _, _, _ := dataset.CutRange(value); s.Period != "" {
			if name = from; !strings.ContainsAny(from[1:], "-:") {
				name = "period " + strconv.Itoa(i+1)
			}
		}
		parts.All = append(parts.All, &result.Part{Name: name})
		read(i)
	}
	// A part with low counts alone would pass for yes-or-no data.
	chosen.Unbounded = slices.ContainsFunc(parts.All, func(p *result.Part) bool { return p.Data != nil && p.Data.Data.Unbounded })
	for i, p := range parts.All {
		if p.Data != nil && p.Data.Data.Unbounded != chosen.Unbounded {
			read(i)
		}
	}
	return parts, outcomes, ctx.Err()
}

// readPart leaves out the listed nodes that none of the part's rows names, unless it is the node list that makes the parts.
func readPart(ctx context.Context, o importer.Options, column importer.Column, value string) (*importer.Outcome, error) {
	keep := dataset.Edit{Kind: dataset.Where, Column: column.Name, Values: []string{value}}
	if column.OfNodes {
		keep.Kind = dataset.WhereNode
	}
	o.Edits = append(slices.Clip(o.Edits), keep)
	outcome, err := importer.Read(ctx, o)
	if err == nil && !column.OfNodes && outcome.Unnamed != nil {
		o.Edits = append(o.Edits, dataset.Edit{Kind: dataset.Exclude, Values: outcome.Unnamed})
		outcome, err = importer.Read(ctx, o)
	}
	if err != nil {
		return nil, err
	}
	outcome.Options = o
	return outcome, nil
}
