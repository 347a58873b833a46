package workspace

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/dataset"
	"edgewise/app/internal/figure"
	"edgewise/app/internal/figure/layout"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/project"
	"edgewise/app/internal/prose"
	"edgewise/sdk"
)

// Edits returns the edits that the data were read with.
func (w *Workspace) Edits() []dataset.Edit { return dataset.EditsOf(w.Data().Edits) }

// The labels of the steps that Undo takes back.
const (
	AddedEdit   = "Edit data"
	RemovedEdit = "Remove edit"
)

// AddEdits reads the data again with more edits, as one step that Undo takes back, and calls then, unless
// it is nil, if it could. An edit that names what the data lack is refused.
func (w *Workspace) AddEdits(then func(), more ...dataset.Edit) {
	if edits := w.Edits(); len(more) > 0 {
		w.setEdits(AddedEdit, append(edits, more...), len(edits), then)
	}
}

// SetFilter adds an edit that keeps rows or nodes, in the place of any on the same column. The command line would read two as alternatives.
func (w *Workspace) SetFilter(e dataset.Edit) {
	edits, _ := w.WithoutFilter(e)
	w.setEdits(AddedEdit, append(edits, e), len(edits), nil)
}

// WithoutFilter returns the edits but for the one that [Workspace.SetFilter] would replace, and that or nil.
func (w *Workspace) WithoutFilter(e dataset.Edit) (others []dataset.Edit, old *dataset.Edit) {
	edits := w.Edits()
	at := slices.IndexFunc(edits, func(old dataset.Edit) bool {
		return old.Kind == e.Kind && old.Column == e.Column && (e.Column != dataset.NameColumn || !old.Not)
	})
	if at < 0 {
		return edits, nil
	}
	return slices.Concat(edits[:at], edits[at+1:]), &edits[at]
}

// RemoveEdit reads the data again without one of the edits.
func (w *Workspace) RemoveEdit(i int) {
	edits := slices.Delete(w.Edits(), i, i+1)
	w.setEdits(RemovedEdit, edits, len(edits), nil)
}

// setEdits takes the edits from some place on as new.
func (w *Workspace) setEdits(label string, edits []dataset.Edit, from int, then func()) {
	now := w.Project()
	w.Start("Editing the data", func(ctx context.Context, _ func(Status)) (func(), error) {
		next, err := withEdits(ctx, now, edits, from)
		if err != nil {
			return nil, inWords(err)
		}
		holder := runsThatSuit(now, next.Data)
		return func() {
			notice := w.adopt(label, next, holder, func(p *project.Project) {
				for _, e := range edits[from:] {
					followRenaming(p, e)
				}
			})
			if steps := next.Data.Edits[from:]; len(steps) == 1 {
				notice = steps[0].Line(6) + ". " + notice
			}
			if w.Say(notice); then != nil {
				then()
			}
		}, nil
	})
}

// withEdits returns the data, the record of their reading and the source of a project with other edits.
func withEdits(ctx context.Context, p *project.Project, edits []dataset.Edit, from int) (*project.Project, error) {
	options, err := p.Reading()
	if err != nil {
		return nil, err
	}
	options.Edits = edits
	found, err := importer.Read(ctx, options)
	if err == nil {
		err = found.Missed(len(found.Dataset.Edits) - len(edits) + from)
	}
	if err != nil {
		return nil, err
	}
	next := imported(options, found)
	if next.Source = options.Kept; p.Data.Data.TwoMode() && next.Data.Data.TwoMode() {
		next.Data.Sides = p.Data.Sides // which the user may have named
	}
	if next.Source.Plain {
		if next.Import = nil; p.Import != nil { // It still says how the original files were read.
			read := *p.Import
			read.Chosen.Edits, read.Used.Edits, read.Report.Summary = edits, edits, found.Report.Summary
			next.Import = &read
		}
	}
	return next, nil
}

// inWords takes the command line's flags out of an importer's error.
func inWords(err error) error {
	p, ok := errors.AsType[importer.Problem](err)
	if !ok {
		return err
	}
	var remedies []importer.Remedy
	for _, r := range p.Remedies {
		if r.Flag != "" {
			remedies = append(remedies, importer.Remedy{Text: r.Text + " under “Change…”"})
		} else {
			remedies = append(remedies, r)
		}
	}
	p.Remedies = remedies
	return p
}

// ListColumns finds in the background what rows and nodes can be kept by, with some edits, and calls then unless the data have changed.
func (w *Workspace) ListColumns(edits []dataset.Edit, then func([]importer.Column)) {
	now := w.Project()
	w.Start("Reading the columns", func(ctx context.Context, _ func(Status)) (func(), error) {
		options, err := now.Reading()
		if err != nil {
			return nil, err
		}
		options.Edits = edits
		columns, err := importer.Columns(ctx, options)
		return func() { then(columns) }, inWords(err)
	})
}

// runsThatSuit returns the data, of the project or of an earlier state of it, whose runs would come out the same from some others, or nil.
// Those others, which nothing else may hold yet, then take its measurements, whose records the runs name by number.
func runsThatSuit(p *project.Project, ds *dataset.Dataset) *dataset.Dataset {
	states := append([]project.Project{*p}, p.Earlier...)
	if len(p.Runs) == 0 {
		states = append(states[1:], *p)
	}
	for _, state := range states {
		old := state.Data
		if !dataset.SameMeasurements(old.Data, ds.Data) {
			continue
		}
		ds.Data = old.Data
		ds := withNetworksOf(old, ds)
		if !slices.ContainsFunc(state.Runs, func(r project.Run) bool {
			return !analysis.SameCovariates(old, ds, r.Result.Settings.Effects) || !analysis.SameColumns(old, ds, r.Result)
		}) {
			return old
		}
	}
	return nil
}

// adopt gives the project the data of another, with the runs of the data that are their holder, if any. Other runs
// are kept among the earlier states. It returns what to tell the user.
func (w *Workspace) adopt(label string, next *project.Project, holder *dataset.Dataset, more func(*project.Project)) (notice string) {
	w.edit(label, func(p *project.Project) {
		old := *p
		if at := slices.IndexFunc(p.Earlier, func(e project.Project) bool { return e.Data == holder }); p.Data != holder {
			state := project.Project{View: p.View}
			state.View.Layout = carried(p.View.Layout, p.Data, next.Data)
			if at >= 0 {
				state, notice = p.Earlier[at], "The runs that were made with these data are back."
			} else if len(p.Runs) > 0 {
				notice = "The runs so far were of other data, and are kept under “Earlier runs”."
			}
			goBack(p, state)
		}
		ds := withNetworksOf(cmp.Or(p.Data, old.Data), next.Data)
		if len(networksOf(ds)) < len(networksOf(old.Data)) {
			notice += " Values for pairs from another project must be added again."
		}
		p.Data, p.Import, p.Source = ds, next.Import, next.Source
		more(p)
	})
	return notice
}

// goBack makes an earlier state the present one, and keeps that among them if it has runs. The settings and the style stay.
func goBack(p *project.Project, state project.Project) {
	present := *p
	earlier := slices.DeleteFunc(slices.Clone(p.Earlier), func(e project.Project) bool { return e.Data == state.Data })
	parts := p.Parts
	if present.Earlier, present.Parts = nil, nil; len(present.Runs) > 0 {
		earlier = append(earlier, present)
	}
	*p = state
	p.Earlier, p.Parts, p.Next, p.View.Style = earlier, parts, present.Next, present.View.Style
}

// ShowEarlier goes back to the data of an earlier run, and shows it, as a step that Undo takes back.
func (w *Workspace) ShowEarlier(state, run int) {
	if w.Busy() { // a change of the data would drop the job
		w.Say(w.job.title + " is still under way. Wait for it, or cancel it.")
		return
	}
	w.edit("Show earlier run", func(p *project.Project) {
		goBack(p, p.Earlier[state])
		p.Current, p.Next = run, p.Runs[run].Result.Settings
	})
	w.Say("The data are as they were for this run, with " + prose.Of(len(w.Data().Edits), "edit") + ". Undo, in the Edit menu, goes back.")
}

// RemoveEarlier removes an earlier run, and with the last of a state its data.
func (w *Workspace) RemoveEarlier(state, run int) {
	w.edit("Remove run", func(p *project.Project) {
		p.Earlier = slices.Clone(p.Earlier)
		e := &p.Earlier[state]
		if e.Runs, e.Current = slices.Delete(slices.Clone(e.Runs), run, run+1), 0; len(e.Runs) == 0 {
			p.Earlier = slices.Delete(p.Earlier, state, state+1)
		}
	})
}

// carried returns the places that nodes had before others were left out, or nil if some node had none or the network is much changed.
func carried(l *layout.Layout, old, ds *dataset.Dataset) *layout.Layout {
	if a, b := old.PairsSeen(), ds.PairsSeen(); l == nil || !l.Kind.Free() || 4*min(a, b) < 3*max(a, b) {
		return nil
	}
	places, kept := map[string]layout.Point{}, &layout.Layout{Kind: l.Kind, Held: l.Held}
	for node, name := range old.Nodes {
		places[name] = l.Points[node]
	}
	for _, name := range ds.Nodes {
		place, ok := places[name]
		if kept.Points = append(kept.Points, place); !ok {
			return nil
		}
	}
	return kept
}

// followRenaming has the settings and the style call an attribute or a node by its new name.
func followRenaming(p *project.Project, e dataset.Edit) {
	s := &p.View.Style
	if e.Kind == dataset.Rename && slices.Contains(e.Values, s.Around) {
		s.Around = e.To
	}
	s.Customise(func(c *figure.Custom) {
		for i, id := range c.Labelled {
			if e.Kind == dataset.Rename && slices.Contains(e.Values, id) {
				c.Labelled[i] = e.To
			}
		}
		for i, m := range c.Marks {
			if e.Kind == dataset.RenameAttribute && m.Of == figure.AttributePrefix+e.Column {
				c.Marks[i].Of = figure.AttributePrefix + e.To
			}
		}
	})
	if e.Kind != dataset.RenameAttribute {
		return
	}
	for name, prefix := range map[*string]string{
		&p.Next.Groups: "", &s.LabelBy: "", &s.SizeBy: figure.AttributePrefix, &s.ColourBy: figure.AttributePrefix, &s.GroupBy: figure.AttributePrefix,
	} {
		if *name == prefix+e.Column {
			*name = prefix + e.To
		}
	}
	p.Next.Effects = slices.Clone(p.Next.Effects)
	for i, term := range p.Next.Effects {
		if form, column := analysis.ParseTerm(term); form != sdk.OfPair && column == e.Column {
			p.Next.Effects[i] = analysis.WriteTerm(form, e.To)
		}
	}
}
