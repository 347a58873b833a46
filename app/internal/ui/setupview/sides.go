package setupview

import (
	"fyne.io/fyne/v2"

	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/workspace"
)

// NameSides asks what to call the two sides of two-mode data.
func NameSides(c fyne.Canvas, work *workspace.Workspace) {
	ds := work.Data()
	first, second := kit.NewEntry(ds.Sides[0], "such as Plants", nil), kit.NewEntry(ds.Sides[1], "such as Pollinators", nil)
	with := func(node int) string {
		return "The side with " + kit.Shorten(ds.Nodes[node], 240, 13, fyne.TextStyle{})
	}
	d := kit.NewDialog(c, "Name the two sides", fyne.NewSize(420, 0), kit.Column(8, kit.Field(with(0), first), kit.Field(with(ds.Data.FirstSide), second)))
	d.AddButton("Cancel", nil)
	ok := d.AddButton("Rename", func() { work.NameSides(first.Text, second.Text) }).Primary()
	first.OnSubmitted = func(string) { kit.Focus(second) }
	second.OnSubmitted = func(string) { ok.Tapped(nil) }
	d.Open(first)
}
