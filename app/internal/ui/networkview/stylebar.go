package networkview

import (
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"edgewise/app/internal/figure"
	"edgewise/app/internal/figure/layout"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/workspace"
)

type style = figure.Style

// styleBar holds the choices of how the picture looks: the common ones in a
// row, and the others on request.
type styleBar struct {
	content fyne.CanvasObject
	work    *workspace.Workspace
	// updates show the present style, each in its control.
	updates []func(*figure.Graph, style)
}

func newStyleBar(work *workspace.Workspace, matrix bool, resized func()) *styleBar {
	b := &styleBar{work: work}
	groups := b.variable("Group by", func(s *style) *string { return &s.GroupBy }, func(v *figure.Variable) bool { return v.Grouping })
	if matrix {
		b.content = tiled(groups, b.labelBy())
		return b
	}
	more := b.sections(groups, resized)
	more.Hide()
	var toggle *kit.Button
	toggle = kit.NewButton("More", theme.MenuDropDownIcon(), func() {
		kit.SetVisible(more, !more.Visible())
		toggle.SetIcon(map[bool]fyne.Resource{false: theme.MenuDropDownIcon(), true: theme.MenuDropUpIcon()}[more.Visible()])
		resized()
	}).Quiet()
	toggle.IconPlacement = widget.ButtonIconTrailingText
	row := container.NewGridWithColumns(2,
		b.variable("Size", func(s *style) *string { return &s.SizeBy }, func(v *figure.Variable) bool { return v.Numeric }),
		b.variable("Colour", func(s *style) *string { return &s.ColourBy }, func(*figure.Variable) bool { return true }))
	b.content = kit.Column(5, kit.Wrap(320, row, container.NewHBox(kit.Wide(184, b.layout()), toggle)), more)
	return b
}

func (b *styleBar) update() {
	if g := b.work.Graph(); g != nil {
		for _, update := range b.updates {
			update(g, b.work.Style())
		}
	}
}

// tiled sets controls at one width, in as many lines as they need.
func tiled(controls ...fyne.CanvasObject) *fyne.Container {
	all := kit.Flow(4)
	for _, c := range controls {
		all.Add(kit.Wide(232, c))
	}
	return all
}

func labelled(label string, control fyne.CanvasObject) fyne.CanvasObject {
	return kit.Inset(3, 0, kit.Labelled(label, control))
}

// list returns a drop-down list for a field of the style. A value that is not
// on offer shows as the first, which is how the picture treats it.
func list[T comparable](b *styleBar, label string, field func(*style) *T, choices func(*figure.Graph) []kit.Choice[T]) fyne.CanvasObject {
	s := kit.NewSelect(func(value T) { b.work.SetStyle("Change “"+label+"”", func(s *style) { *field(s) = value }) })
	b.updates = append(b.updates, func(g *figure.Graph, now style) {
		offered := choices(g)
		at := slices.IndexFunc(offered, func(c kit.Choice[T]) bool { return c.Value == *field(&now) })
		s.Offer(offered[max(at, 0)].Value, offered...)
	})
	return labelled(label, s)
}

func (b *styleBar) variable(label string, field func(*style) *string, suits func(*figure.Variable) bool) fyne.CanvasObject {
	return list(b, label, field, func(g *figure.Graph) []kit.Choice[string] {
		choices := []kit.Choice[string]{{Value: figure.Auto, Label: "Automatic"}, {Value: figure.None, Label: "All alike"}}
		for _, v := range g.Variables() {
			if suits(v) {
				choices = append(choices, kit.Choice[string]{Value: v.Key, Label: v.Title})
			}
		}
		return choices
	})
}

func (b *styleBar) labels() fyne.CanvasObject {
	return list(b, "Labels", func(s *style) *figure.Labels { return &s.Labels }, func(*figure.Graph) []kit.Choice[figure.Labels] {
		return LabelChoices
	})
}

// LabelChoices are the choices of which nodes to name.
var LabelChoices = []kit.Choice[figure.Labels]{
	{Value: figure.LabelsAuto, Label: "Main nodes"}, {Value: "5", Label: "The largest 5"}, {Value: "10", Label: "The largest 10"}, {Value: "20", Label: "The largest 20"},
	{Value: figure.LabelsChosen, Label: "Only those I chose"}, {Value: figure.LabelsAll, Label: "All that fit"}, {Value: figure.LabelsNone, Label: "None"},
}

func (b *styleBar) labelBy() fyne.CanvasObject {
	return list(b, "Label with", func(s *style) *string { return &s.LabelBy }, func(g *figure.Graph) []kit.Choice[string] {
		choices := []kit.Choice[string]{{Label: "Name"}}
		for _, name := range g.LabelChoices() {
			choices = append(choices, kit.Choice[string]{Value: name, Label: name})
		}
		return choices
	})
}

func (b *styleBar) layout() fyne.CanvasObject {
	const again layout.Kind = "again"
	var now layout.Kind
	s := kit.NewSelect(func(kind layout.Kind) {
		if kind == again {
			b.work.Arrange(now)
		} else if kind != now {
			b.work.Arrange(kind)
		}
	})
	b.updates = append(b.updates, func(g *figure.Graph, st style) {
		kinds := g.Layouts(st)
		if l := b.work.Layout(); l != nil {
			now = l.Kind
		} else if now = b.work.Project().View.Kind; !slices.Contains(kinds, now) {
			now = kinds[0]
		}
		if !slices.Contains(kinds, now) {
			kinds = append(kinds, now)
		}
		var choices []kit.Choice[layout.Kind]
		for _, kind := range kinds {
			choices = append(choices, kit.Choice[layout.Kind]{Value: kind, Label: kind.Title()})
		}
		s.Offer(now, append(choices, kit.Choice[layout.Kind]{Value: again, Label: "Arrange again"})...)
	})
	return labelled("Layout", s)
}

// scale is a slider that halves or doubles a size.
func (b *styleBar) scale(label string, field func(*style) *float64) fyne.CanvasObject {
	slider := widget.NewSlider(-1.5, 1.5)
	slider.Step = 0.125
	slider.OnChanged = func(power float64) {
		b.work.SetStyle("Change size of "+label, func(s *style) { *field(s) = math.Exp2(power) })
	}
	b.updates = append(b.updates, func(_ *figure.Graph, now style) {
		if slider.Value = 0; *field(&now) > 0 {
			slider.Value = min(max(math.Log2(*field(&now)), slider.Min), slider.Max)
		}
		slider.Refresh()
	})
	return labelled(label, slider)
}

func (b *styleBar) tick(label string, field func(*style) *bool) fyne.CanvasObject {
	check := kit.NewCheck(label, false, func(on bool) { b.work.SetStyle(label, func(s *style) { *field(s) = on }) })
	b.updates = append(b.updates, func(_ *figure.Graph, now style) {
		check.Checked = *field(&now)
		check.Refresh()
	})
	return check
}
