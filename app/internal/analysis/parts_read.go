package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/sdk"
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
		// "Before" must not follow "after", or the ties that formed would be said to have ended.
		if values = c.Values; c.InOrder != nil && !c.OfNodes && !numbered(values) {
			values = c.InOrder
		}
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

// numbered reports whether the names that are not blank differ in their numbers alone.
func numbered(names []string) bool {
	stems := map[string]bool{}
	for _, name := range names {
		if name != "" {
			stems[strings.Trim(name, "0123456789.,-+ ")] = true
		}
	}
	return len(stems) == 1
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
	chosen.Shape, chosen.Direction = guessed.Shape, guessed.Direction
	// Years that were taken for the occasions would make each part one trial, whatever its counts say.
	counted := chosen.Trials != nil || slices.Contains(guessed.Columns, importer.Count)
	occasion := column.Role == importer.Occasion && counted && chosen.Named[importer.Occasion] == nil && !slices.Contains(chosen.Columns, importer.Occasion)
	if s.Period == "" && (occasion || column.Role == importer.Ignore) {
		named := map[importer.Role][]string{}
		maps.Copy(named, chosen.Named)
		if chosen.Named = named; !slices.Contains(named[importer.Ignore], column.Name) {
			named[importer.Ignore] = append(slices.Clip(named[importer.Ignore]), column.Name)
		}
	}
	if !occasion {
		chosen.Values = guessed.Values
	}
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
	if err == nil && o.Trials == nil && slices.Contains(outcome.Options.Columns, importer.Trials) {
		if o.Trials = commonTrials(outcome.Dataset.Data); o.Trials != nil {
			if outcome, err = importer.Read(ctx, o); err == nil {
				outcome.Report.Warnings = append(outcome.Report.Warnings, importer.Problem{Message: "every listed pair has the same trials, so the part's unlisted pairs were given as many"})
			}
		}
	}
	if err != nil {
		return nil, err
	}
	outcome.Options = o
	return outcome, nil
}

// commonTrials returns the trials that all listed pairs have, if there are unlisted ones with others. That is how a file states a part's own effort.
func commonTrials(d *sdk.Data) *float64 {
	if len(d.Pairs) == 0 || len(d.Unlisted) > 1 || len(d.Modes) > 1 || d.Reported || float64(len(d.Pairs)) == d.PairCount() {
		return nil
	}
	trials := func(record int32) float64 { _, n := d.Records[record].Total(); return n }
	common := trials(d.Pairs[0].Record)
	if common == trials(d.Unlisted[0][0]) || slices.ContainsFunc(d.Pairs, func(p sdk.Pair) bool { return trials(p.Record) != common }) {
		return nil
	}
	return &common
}
