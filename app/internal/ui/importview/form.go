package importview

import (
	"slices"

	"fyne.io/fyne/v2"

	"edgewise/app/internal/importer"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/workspace/importing"
)

// options is short for the importer's, which every control edits.
type options = importer.Options

// form has a control for every import option. It shows those that apply to the
// data or were chosen, and the others on request.
type form struct {
	content  *fyne.Container
	window   fyne.Window
	im       *importing.Import
	sections []section
	all      bool
}

type section struct {
	heading  fyne.CanvasObject
	controls []control
}

// control is one option. Its update shows the current state, and reports
// whether the option matters to these data.
type control struct {
	object fyne.CanvasObject
	update func() bool
}

func newForm(w fyne.Window, im *importing.Import) *form {
	f := &form{window: w, im: im, content: kit.Column(8)}
	sheets := func() []string { return im.Outcome.Preview.Sheets }
	f.add("Table",
		always(choose(f, "What kind of table is it?", importer.Shapes, func(o *options) *importer.Shape { return &o.Shape })),
		f.also(func(*options) bool { return len(im.Outcome.Preview.Sheets) > 1 }, f.several("Sheets to read", false, sheets, func(o *options) *[]string { return &o.Sheets })),
		choose(f, "Several files or sheets are", importer.LayerMeanings, func(o *options) *importer.Layers { return &o.Layers }),
		f.also(func(o *options) bool { return len(o.Sheets) > 1 },
			f.several("Sheets of negative ties", true, sheets, func(o *options) *[]string { return &o.Negative })),
		f.also(hasCells, f.tick("Exchange rows and columns", func(o *options) *bool { return &o.Transpose })),
		choose(f, "The triangle", importer.Diagonals, func(o *options) *string { return &o.Diagonal }),
		f.codes("Columns to fill down", "such as Date, Site", func(o *options) *[]string { return &o.FillDown }),
		f.text("Between several names in one cell", "such as ; or none", func(o *options) *string { return &o.Split }))
	f.add("Measurements",
		choose(f, "Direction", importer.Directions, func(o *options) *importer.Direction { return &o.Direction }),
		f.undirectedModes(),
		f.also(func(*options) bool { return im.Outcome.Report.SelfPairs > 0 }, f.tick("A node can be tied to itself", func(o *options) *bool { return &o.SelfPairs })),
		f.trials(),
		f.text("Cut times into occasions of", "such as 15m, 24h or 7d", func(o *options) *string { return &o.Window }),
		choose(f, "A pair's trials are", importer.EffortRules, func(o *options) *importer.Effort { return &o.Effort }),
		choose(f, "Values are", importer.ValueReadings, func(o *options) *importer.Values { return &o.Values }),
		choose(f, "An empty cell means", importer.Blanks, func(o *options) *importer.Blank { return &o.Blank }),
		choose(f, "Several rows on one pair", importer.RepeatRules, func(o *options) *importer.Repeats { return &o.Repeats }),
		f.codes("Codes for a missing name or value", "such as -99, none", func(o *options) *[]string { return &o.Missing }),
		f.also(func(o *options) bool { return o.Effort == importer.BothPresent },
			f.source("Who was present on each occasion", func(o *options) *string { return &o.Attendance })),
		f.also(func(o *options) bool { return slices.Contains(o.Columns, importer.Mode) },
			f.source("Names of the modes (methods or questions)", func(o *options) *string { return &o.ModeNames })),
		f.source("Table of each pair's trials", func(o *options) *string { return &o.EffortMatrix }),
		f.also(func(o *options) bool { return o.EffortMatrix != "" || slices.Contains(o.Columns, importer.Trials) },
			f.tick("Trials are effort, such as hours", func(o *options) *bool { return &o.Unbounded })),
		f.files("Values for pairs, such as kinship", func(o *options) *[]string { return &o.Pairs }))
	f.add("Nodes",
		always(f.source("Node list: everyone, with attributes", func(o *options) *string { return &o.Nodes })),
		f.nodeColumn("Its column of names", false, func(o *options) *string { return &o.NodeColumn }),
		f.line("Its column names are on", func(o *options) *int { return &o.NodeHeader }),
		f.also(func(o *options) bool {
			return o.NodeHeader == importer.NoHeader && len(im.Outcome.Preview.NodeColumns) > 1
		},
			f.codes("Call its other columns", "such as sex, age", func(o *options) *[]string { return &o.AttributeNames })),
		f.codes("Names to leave out", "such as Total", func(o *options) *[]string { return &o.Exclude }),
		f.codes("Names that are nodes, however they look", "such as NA", func(o *options) *[]string { return &o.Keep }),
		choose(f, "Ids that look alike, such as Ann and ann, are", importer.Spellings, func(o *options) *importer.Spelling { return &o.Spelling }),
		choose(f, "Who answered", importer.RespondentRules, func(o *options) *importer.Respondents { return &o.Respondents }),
		f.nodeColumn("Column that marks who answered", true, func(o *options) *string { return &o.Responded }))
	f.add("File",
		f.line("Column names are on", func(o *options) *int { return &o.Header }),
		choose(f, "Between cells", importer.Separators, func(o *options) *string { return &o.Separator }),
		choose(f, "Text encoding", importer.Encodings, func(o *options) *string { return &o.Encoding }),
		choose(f, "Decimal mark", importer.Decimals, func(o *options) *string { return &o.Decimal }),
		choose(f, "Dates such as 01/02/2024", importer.DateOrders, func(o *options) *string { return &o.Dates }))
	f.content.Add(kit.NewCheck("Show every option", false, func(on bool) {
		f.all = on
		f.update()
	}))
	return f
}

func (f *form) undirectedModes() control {
	modes := func() []string { return f.im.Outcome.Preview.Modes }
	return f.also(func(o *options) bool { return o.Direction == importer.Directed && len(modes()) > 1 },
		f.several("Modes that see no direction", true, modes, func(o *options) *[]string { return &o.UndirectedModes }))
}

func hasCells(o *options) bool { return slices.Contains(o.Columns, importer.Cells) }

func (f *form) add(title string, controls ...control) {
	s := section{kit.Heading(title), controls}
	if len(f.sections) > 0 {
		s.heading = kit.Column(8, kit.Gap(0), s.heading)
	}
	f.sections = append(f.sections, s)
	f.content.Add(s.heading)
	for _, c := range controls {
		f.content.Add(c.object)
	}
}

func (f *form) update() {
	for _, s := range f.sections {
		some := false
		for _, c := range s.controls {
			shown := c.update() || f.all
			kit.SetVisible(c.object, shown)
			some = some || shown
		}
		kit.SetVisible(s.heading, some)
	}
	f.content.Refresh()
}

func always(c control) control {
	return control{c.object, func() bool { c.update(); return true }}
}

// also shows a control with no value yet if the options, with their guesses, pass a test.
func (f *form) also(applies func(*options) bool, c control) control {
	return control{c.object, func() bool { return c.update() || applies(&f.im.Outcome.Options) }}
}
