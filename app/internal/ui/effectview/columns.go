package effectview

import (
	"errors"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/project"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/picker"
	"edgewise/sdk"
)

// term is a column and how it acts.
type term struct {
	form   sdk.Form
	column string
}

// source tells a column of pairs from a column of the node list with the same name.
type source struct {
	name    string
	ofPairs bool
}

func (t term) source() source { return source{t.column, t.form == sdk.OfPair} }

// offer is what the data have to offer. It takes a while to work out for large data.
type offer struct {
	usable []analysis.EffectColumn
	// reasons says why a column is missing, or can only act as a category.
	reasons []string
}

func offerOf(ds *dataset.Dataset) offer {
	o := offer{usable: analysis.EffectColumns(ds)}
	explain := func(t term) {
		if forms := o.column(t.source()).Forms; len(forms) == 0 || slices.Equal(forms, []sdk.Form{sdk.Same}) {
			if err := errors.Unwrap(analysis.CheckEffects(ds, []string{analysis.WriteTerm(t.form, t.column)})); err != nil {
				o.reasons = append(o.reasons, kit.Sentence(err.Error()))
			}
		}
	}
	for _, a := range ds.Attributes {
		explain(term{sdk.Sum, a.Name})
	}
	for _, c := range ds.PairColumns {
		explain(term{sdk.OfPair, c.Name})
	}
	return o
}

func usual(c analysis.EffectColumn) term { return term{c.Forms[0], c.Name} }

// column returns a usable column, or one with no forms.
func (o offer) column(s source) analysis.EffectColumn {
	if i := slices.IndexFunc(o.usable, func(c analysis.EffectColumn) bool { return usual(c).source() == s }); i >= 0 {
		return o.usable[i]
	}
	return analysis.EffectColumn{}
}

func (c *chooser) askForPairs() {
	request := picker.Request{Title: "Open values for pairs, or another network’s project", Extensions: append([]string{project.Extension}, importer.Extensions...)}
	picker.Open(c.window, request, func(path string) {
		c.work.AddPairs(path, func(names []string, report importer.Report) {
			c.load(func() { c.showPairs(names, report) })
		})
	})
}

// showPairs gives the first of some new columns of pairs an effect, and says how they were read.
func (c *chooser) showPairs(names []string, report importer.Report) {
	if i := slices.IndexFunc(names, func(name string) bool { return c.column(source{name, true}).Forms != nil }); i >= 0 {
		c.draft = append(c.draft, term{sdk.OfPair, names[i]})
	}
	c.notes.Objects = nil
	for _, warning := range report.Warnings {
		c.notes.Add(kit.Caution(kit.Body(kit.Sentence(warning.Text()))))
	}
	for _, note := range report.Notes {
		c.notes.Add(kit.Body(kit.Sentence(note)))
	}
	c.show()
}

// askForNames has the user name the columns of a node list without a header. The draft follows the new names.
func (c *chooser) askForNames() {
	old, fields := c.work.Data().Attributes, kit.Column(8)
	var entries []*kit.Entry
	for _, a := range old {
		entries = append(entries, kit.NewEntry("", a.Name, nil))
		fields.Add(kit.Field("The column that starts with "+kit.Shorten(strings.Join(a.Values[:min(len(a.Values), 3)], ", "), 200, 13, fyne.TextStyle{}), entries[len(entries)-1]))
	}
	d := kit.NewDialog(c.window.Canvas(), "Name the columns of the node list", fyne.NewSize(420, 0), fields)
	d.AddButton("Cancel", nil)
	ok := d.AddButton("Rename", func() {
		var edits []dataset.Edit
		for i, entry := range entries {
			if name := strings.TrimSpace(entry.Text); name != "" {
				edits = append(edits, dataset.Edit{Kind: dataset.RenameAttribute, Column: old[i].Name, To: name})
			}
		}
		c.work.AddEdits(func() {
			renamed := c.work.Data().Attributes
			for i, t := range c.draft {
				if k := slices.IndexFunc(old, func(a dataset.Attribute) bool { return a.Name == t.column }); t.form != sdk.OfPair && k >= 0 && k < len(renamed) {
					c.draft[i].column = renamed[k].Name
				}
			}
			c.load(c.show)
		}, edits...)
	}).Primary()
	for _, entry := range entries {
		entry.OnSubmitted = func(string) { ok.Tapped(nil) }
	}
	d.Open(entries[0])
}
