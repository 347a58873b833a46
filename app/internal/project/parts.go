package project

import (
	"errors"
	"fmt"
	"slices"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/result"
	"edgewise/sdk"
)

// Parts is a comparison of the study's parts. Any one of them can take the place of the whole in the project.
type Parts struct {
	result.Parts `json:",inline"`
	// Whole says how the study was read when it was split, and Imports how each part was. Any may be nil.
	Whole   *Import   `json:"whole"`
	Imports []*Import `json:"imports"`
	// Shown is 0 while the project holds the whole study, and otherwise the number of its part, from 1.
	Shown int `json:"shown"`
	// Aside holds, by that number, the whole while a part is shown, and the parts in which the user has worked. The others are nil.
	Aside []*Project `json:"aside"`
}

// NewParts takes the outcomes of reading the parts, and adds their warnings to the results.
// whole is nil unless they were read from the user's own rows.
func NewParts(parts *result.Parts, whole *Import, outcomes []*importer.Outcome) *Parts {
	all := &Parts{Parts: *parts, Whole: whole, Imports: make([]*Import, len(outcomes)), Aside: make([]*Project, len(outcomes)+1)}
	for i, o := range outcomes {
		for k := 0; parts.All[i].Result != nil && k < len(o.Report.Warnings); k++ {
			parts.All[i].Result.Warnings = append(parts.All[i].Result.Warnings, sdk.Warning{Code: "import", Message: o.Report.Warnings[k].Error()})
		}
		if o != nil && whole != nil {
			own := *whole
			own.Chosen, own.Used.Edits, own.Report = o.Options, o.Options.Edits, o.Report
			own.Chosen.Kept, all.Imports[i] = nil, &own
		}
	}
	return all
}

// Project returns a fitted part as a project of its own.
func (p *Parts) Project(part int) *Project {
	own := New(p.All[part].Data, p.All[part].Result)
	own.Import = p.Imports[part]
	return own
}

// Compared returns the comparison of the project's parts, or nil.
func (p *Project) Compared() *result.Parts {
	if p.Parts == nil {
		return nil
	}
	return &p.Parts.Parts
}

// Showing returns the project with the whole study, for 0, or the fitted part of that number in the place of what it shows now.
func (p *Project) Showing(number int) *Project {
	if p.Parts == nil || p.Parts.Shown == number {
		return p
	}
	parts, now := *p.Parts, *p
	parts.Aside, now.Parts = slices.Clone(parts.Aside), nil
	if k := parts.Shown - 1; k < 0 || now.Data != parts.All[k].Data || len(now.Runs) != 1 || len(now.Earlier) > 0 || now.Result() != parts.All[k].Result || now.View.Layout != nil && now.View.Layout.Held != nil {
		parts.Aside[parts.Shown] = &now
	}
	var next Project
	if kept := parts.Aside[number]; kept != nil {
		next = *kept
	} else {
		next = *parts.Project(number - 1)
		next.Source = parts.Aside[0].Source
	}
	parts.Aside[number], parts.Shown, next.Parts, next.View.Style = nil, number, &parts, p.View.Style
	return &next
}

// PartsAreStale reports whether the whole study has been edited or read anew since it was split.
func (p *Project) PartsAreStale() bool {
	then, whole := p.Parts.Whole, p.Showing(0)
	made := p.Parts.Fitted()[0].Data.Edits
	return then != nil && (whole.Import == nil || then.Report.Summary != whole.Import.Report.Summary) || p.Parts.Edits != len(whole.Data.Edits) ||
		len(made) < p.Parts.Edits || !slices.EqualFunc(made[:p.Parts.Edits], whole.Data.Edits, func(a, b dataset.Step) bool { return a.Equal(b.Edit) })
}

func (p *Parts) validate() error {
	if p == nil {
		return nil
	}
	n := len(p.All)
	if len(p.Imports) != n || len(p.Aside) != n+1 || p.Edits < 0 || p.Shown < 0 || p.Shown > n || p.Shown > 0 && p.Aside[0] == nil || slices.Contains(p.All, nil) {
		return errors.New("some are missing")
	}
	for i, part := range p.All {
		if part.Result == nil && p.Shown != i+1 {
			continue
		}
		if err := (&Project{Data: part.Data, Runs: []Run{{Result: part.Result}}}).Validate(); err != nil {
			return fmt.Errorf("%.40q: %w", part.Name, err)
		}
	}
	for _, aside := range p.Aside {
		if aside == nil {
			continue
		}
		if err := aside.Validate(); err != nil {
			return err
		}
	}
	return p.Validate()
}
