package networkview

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"edgewise/app/internal/figure"
	"edgewise/app/internal/figure/palette"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/workspace"
)

type choice = kit.Choice[string]

// sections holds the less common choices, of which one kind is shown at a time.
func (b *styleBar) sections(groups fyne.CanvasObject, resized func()) fyne.CanvasObject {
	var buttons []*kit.Button
	row, stage := container.NewHBox(), kit.Column(0)
	for i, s := range []struct {
		title    string
		controls []fyne.CanvasObject
	}{
		{"Which to draw", []fyne.CanvasObject{b.only(), b.ties(), b.tick("Hide nodes with no tie", func(s *style) *bool { return &s.HideLone }), groups}},
		{"Colours", append([]fyne.CanvasObject{b.palette()}, b.marks()...)},
		{"Lines and sizes", []fyne.CanvasObject{
			b.tieValue("Tie width", func(s *style) *string { return &s.TieWidthBy }, choice{Value: figure.None, Label: "All alike"}),
			b.tieValue("Tie colour", func(s *style) *string { return &s.TieColourBy }, choice{Value: figure.ByGroup, Label: "That of its group"}),
			b.scale("Ties", func(s *style) *float64 { return &s.TieScale }), b.scale("Nodes", func(s *style) *float64 { return &s.NodeScale }),
		}},
		{"Names", []fyne.CanvasObject{b.labels(), b.labelBy(), b.chosen(), b.tick("Names in italics", func(s *style) *bool { return &s.Italic })}},
		{"Titles", b.titles()},
	} {
		controls := tiled(s.controls...)
		buttons = append(buttons, kit.NewButton(s.title, nil, func() {
			for j, button := range buttons {
				button.Importance = map[bool]widget.Importance{true: widget.MediumImportance, false: widget.LowImportance}[i == j]
				button.Refresh()
			}
			kit.Fill(stage, controls)
			resized()
		}))
		if row.Add(buttons[i]); i == 0 {
			stage.Add(controls)
		} else {
			buttons[i].Quiet()
		}
	}
	return kit.Column(4, widget.NewSeparator(), row, stage)
}

func (b *styleBar) ties() fyne.CanvasObject {
	return list(b, "Draw ties", func(s *style) *figure.Ties { return &s.Ties }, func(*figure.Graph) []kit.Choice[figure.Ties] {
		return []kit.Choice[figure.Ties]{{Label: "Backbone if dense"}, {Value: figure.TiesBackbone, Label: "Backbone"}, {Value: figure.TiesAll, Label: "All"}}
	})
}

func (b *styleBar) palette() fyne.CanvasObject {
	return list(b, "Palette", func(s *style) *string { return &s.Palette }, func(*figure.Graph) (choices []choice) {
		for _, s := range palette.Schemes {
			choices = append(choices, choice{Value: s.Name, Label: s.Title})
		}
		choices[0].Value = ""
		return choices
	})
}

func (b *styleBar) tieValue(label string, field func(*style) *string, other choice) fyne.CanvasObject {
	return list(b, label, field, func(g *figure.Graph) []choice {
		choices := []choice{{Label: "Automatic"}}
		if _, groups := g.Groups(b.work.Style()); other.Value != figure.ByGroup || groups != nil {
			choices = append(choices, other)
		}
		for _, v := range g.TieValues() {
			choices = append(choices, choice{Value: v.Key, Label: v.Title})
		}
		return choices
	})
}

// selected returns the id of the node that is selected, if one is.
func (b *styleBar) selected() (string, bool) {
	if s := b.work.Selection(); s.Nodes == 1 {
		return b.work.Data().Nodes[s.A], true
	}
	return "", false
}

// only offers the parts around the node that is selected, beside the part that is drawn.
func (b *styleBar) only() fyne.CanvasObject {
	type part struct {
		scope  figure.Scope
		around string
	}
	titles := map[figure.Scope]string{figure.Neighbours: "Neighbours of ", figure.TwoSteps: "Two steps from ", figure.Component: "Component of "}
	s := kit.NewSelect(func(p part) {
		if p.around == "" && titles[p.scope] != "" {
			b.work.Say("Press a node first, or find it by its name. This list then offers its neighbours and its component.")
			b.update()
			return
		}
		b.work.SetStyle("Change the nodes drawn", func(s *style) { s.Only, s.Around = p.scope, p.around })
		b.work.Select(workspace.Selection{}) // whose veil would hide the rest
		b.work.Fit()
	})
	b.updates = append(b.updates, func(g *figure.Graph, now style) {
		choices := []kit.Choice[part]{{Label: "All"}, {Value: part{scope: figure.Largest}, Label: "Largest component"}}
		shown, centres := part{}, []string{}
		if now.Only == figure.Largest {
			shown.scope = now.Only
		} else if titles[now.Only] != "" && slices.Contains(g.Data.Nodes, now.Around) {
			shown, centres = part{now.Only, now.Around}, []string{now.Around}
		}
		if id, ok := b.selected(); ok {
			centres = slices.Compact(append(centres, id))
		} else if len(centres) == 0 {
			choices = append(choices, kit.Choice[part]{Value: part{scope: figure.Neighbours}, Label: "Around one node…"})
		}
		for _, id := range centres {
			for _, scope := range figure.Scopes[1:] {
				choices = append(choices, kit.Choice[part]{Value: part{scope, id}, Label: titles[scope] + id})
			}
		}
		s.Offer(shown, choices...)
	})
	return labelled("Draw nodes", s)
}

// chosen lists the nodes that are always named, and adds the selected one or takes any away.
func (b *styleBar) chosen() fyne.CanvasObject {
	type step struct {
		id  string
		add bool
	}
	s := kit.NewSelect(func(to step) {
		if to.id == "" && to.add {
			b.work.Say("Press a node first, or find it by its name. This list then offers to name it.")
		} else if to.id != "" {
			b.work.SetStyle("Change the label of "+to.id, func(s *style) {
				s.Customise(func(c *figure.Custom) {
					if c.Labelled = slices.DeleteFunc(c.Labelled, func(id string) bool { return id == to.id }); to.add {
						c.Labelled = append(c.Labelled, to.id)
					}
				})
				if to.add && s.Labels == figure.LabelsNone {
					s.Labels = figure.LabelsChosen
				}
			})
		}
		b.update()
	})
	b.updates = append(b.updates, func(_ *figure.Graph, now style) {
		ids := now.Own().Labelled
		choices := []kit.Choice[step]{{Label: prose.Of(len(ids), "node")}}
		if id, ok := b.selected(); ok && !slices.Contains(ids, id) {
			choices = append(choices, kit.Choice[step]{Value: step{id, true}, Label: "Add " + id})
		} else {
			choices = append(choices, kit.Choice[step]{Value: step{add: true}, Label: "Add a node…"})
		}
		for _, id := range ids {
			choices = append(choices, kit.Choice[step]{Value: step{id: id}, Label: "Remove " + id})
		}
		s.Offer(step{}, choices...)
	})
	return labelled("Always name", s)
}

// picker is a list that says which group or key the controls beside it change.
func (b *styleBar) picker(picked *string, none string, names func(*figure.Graph, style) []string) *kit.Select[string] {
	s := kit.NewSelect(func(name string) {
		*picked = name
		b.update()
	})
	b.updates = append(b.updates, func(g *figure.Graph, now style) {
		all := names(g, now)
		choices := make([]choice, len(all))
		for i, name := range all {
			choices[i] = choice{Value: name, Label: name}
		}
		if kit.SetEnabled(s, len(all) > 0); len(all) == 0 {
			choices = []choice{{Label: none}}
		}
		if !slices.Contains(all, *picked) {
			*picked = choices[0].Value
		}
		s.Offer(*picked, choices...)
	})
	return s
}

// marks sets the colour and the shape of one of the groups that colour the nodes.
func (b *styleBar) marks() []fyne.CanvasObject {
	const another = "another…"
	var of, group string
	groups := b.picker(&group, "Not coloured by groups", func(g *figure.Graph, now style) (names []string) {
		of, names = g.Groups(now)
		return names
	})
	control := func(label string, field func(*figure.Mark) *string, names []string) fyne.CanvasObject {
		set := func(value string) {
			mark := b.work.Style().Own().Mark(of, group)
			*field(&mark) = value
			b.work.SetStyle("Change the look of "+group, func(s *style) { s.SetMark(mark) })
		}
		var s *kit.Select[string]
		s = kit.NewSelect(func(value string) {
			if value != another {
				set(value)
				return
			}
			b.update()
			kit.Ask(kit.CanvasOf(s), "The code of a colour, such as #0072b2", "#", "Use", func(code string) {
				if _, ok := palette.Parse(strings.TrimSpace(code)); ok {
					set(strings.TrimSpace(code))
				} else {
					kit.Tell(kit.CanvasOf(s), "That is no colour", "Write # and six hexadecimal digits, such as #0072b2.")
				}
			})
		})
		b.updates = append(b.updates, func(_ *figure.Graph, now style) {
			mark, choices := now.Own().Mark(of, group), []choice{{Label: "Automatic"}}
			for _, name := range names {
				choices = append(choices, choice{Value: name, Label: strings.ToUpper(name[:1]) + name[1:]})
			}
			if own := *field(&mark); own != "" && !slices.Contains(names, own) {
				choices = append(choices, choice{Value: own, Label: own})
			}
			kit.SetEnabled(s.Offer(*field(&mark), choices...), group != "")
		})
		return labelled(label, s)
	}
	var colours []string
	for _, c := range palette.Named {
		colours = append(colours, c.Name)
	}
	return []fyne.CanvasObject{
		labelled("Group", groups),
		control("Its colour", func(m *figure.Mark) *string { return &m.Colour }, append(colours, another)),
		control("Its shape", func(m *figure.Mark) *string { return &m.Shape }, figure.ShapeNames),
	}
}

func (b *styleBar) titles() []fyne.CanvasObject {
	var key string
	keys := b.picker(&key, "None", (*figure.Graph).KeyTitles)
	entry := func(label, hint string, get func(style) string, set func(*style, string)) fyne.CanvasObject {
		e := kit.NewEntry("", hint, func(text string) { b.work.SetStyle("Change “"+label+"”", func(s *style) { set(s, text) }) })
		e.Recorded = true
		b.updates = append(b.updates, func(_ *figure.Graph, now style) { e.Display(get(now)) })
		return labelled(label, e)
	}
	return []fyne.CanvasObject{
		labelled("Legend key", keys),
		entry("Its title", "As it is", func(s style) string { return s.Own().Titles[key] }, func(s *style, text string) {
			s.Customise(func(c *figure.Custom) { c.Titles[key] = text })
		}),
		entry("Figure title", "None", func(s style) string { return s.Title }, func(s *style, text string) { s.Title = text }),
	}
}
