package partsview

import (
	"cmp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/workspace"
)

const title = "Compare seasons, sites or classes"

// ofPairs are the roles of columns that name the pairs or count them, and so make no parts.
var ofPairs = []importer.Role{importer.Source, importer.Target, importer.Member, importer.Label, importer.Cells, importer.Count, importer.Trials}

// Choose asks how to split the whole study, once its columns have been read.
func Choose(c fyne.Canvas, work *workspace.Workspace) {
	if work.ShowPart(0) {
		work.ListColumns(work.Edits(), func(columns []importer.Column) { ask(c, work, columns) })
	}
}

// choices returns the ways to split, with those that make the fewest parts first. Periods have no column.
func choices(columns []importer.Column) (all []kit.Choice[string]) {
	sorted := slices.SortedStableFunc(slices.Values(columns), func(a, b importer.Column) int { return len(a.Values) - len(b.Values) })
	for _, column := range sorted {
		if _, _, err := (analysis.Split{By: column.Name}).Values(columns); err == nil && !slices.Contains(ofPairs, column.Role) {
			all = append(all, kit.Choice[string]{Value: column.Name, Label: column.Name + map[bool]string{true: ", of the node list"}[column.OfNodes]})
		}
	}
	if slices.ContainsFunc(columns, func(column importer.Column) bool { return column.Time }) {
		all = append(all, kit.Choice[string]{Label: "Periods of time"})
	}
	return all
}

func ask(c fyne.Canvas, work *workspace.Workspace, columns []importer.Column) {
	offered := choices(columns)
	if offered == nil {
		message := "The data have no column that splits them. Add one such as season or site to the file, or to the node list, or open one file for each part together."
		if p := work.Project(); p.Import != nil && !p.HasRows() {
			message = "This project does not hold the rows of its file. Read that again under “Change…”, and then split it."
		}
		kit.Tell(c, title, message)
		return
	}
	by, length, share, usual := offered[0].Value, "7d", false, true
	if p := work.Parts(); p != nil {
		before := map[bool]string{true: p.By}[p.Period == ""]
		if length, share = cmp.Or(p.Period, length), p.Share; slices.ContainsFunc(offered, func(c kit.Choice[string]) bool { return c.Value == before }) {
			by = before
		}
	}
	split := func() analysis.Split {
		if by == "" {
			return analysis.Split{Period: cmp.Or(strings.TrimSpace(length), " "), Share: share}
		}
		return analysis.Split{By: by, Share: share}
	}
	var compare *kit.Button
	var period fyne.CanvasObject
	found, complaint, body := kit.Note("").Limit(2), kit.Complaint(), kit.Column(8)
	check := func() {
		_, values, err := split().Values(columns)
		switch complaint.Say(work.Obstacle()); {
		case err != nil:
			found.Say("")
			complaint.Say(kit.Sentence(err.Error()))
		case by == "":
			found.Say(prose.Of(len(values), "part") + ", counted from the midnight before the first record.")
		default:
			found.Say(prose.Of(len(values), "part") + ": " + prose.List(values, 8) + ".")
		}
		kit.SetVisible(period, by == "")
		kit.SetEnabled(compare, !complaint.Visible())
		body.Refresh()
	}
	first := kit.NewSelect(func(name string) { by = name; check() }).Offer(by, offered...)
	period = kit.Field("Length, such as 12h, 7d or 2w", kit.NewEntry(length, "", func(text string) { length = text; check() }))
	option := func(label, note string, value *bool) fyne.CanvasObject {
		return kit.Column(-5, kit.NewCheck(label, *value, func(on bool) { *value = on }), kit.Inset(26, 0, kit.Note(note)))
	}
	body.Objects = []fyne.CanvasObject{
		kit.Body("Each part is fitted by itself, with the models chosen at the left. A node that is absent from a part is not measured there."),
		container.NewGridWithColumns(2, kit.Field("Split by", first), period), found, complaint,
		option("The parts share their error rates", "This helps small parts. Tick it if all were observed in the same way, however long.", &share),
		option("Compare the usual indices too", "Such as clustering or nestedness, besides density and mean degree.", &usual),
	}
	d := kit.NewDialog(c, title, fyne.NewSize(580, 0), kit.Inset(4, 0, body))
	d.AddButton("Cancel", nil)
	compare = d.AddButton("Compare", func() { work.CompareParts(split(), usual) }).Primary()
	check()
	d.Open(first)
}
