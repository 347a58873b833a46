package setupview

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/result"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/look"
	"edgewise/app/internal/wording"
	"edgewise/app/internal/workspace"
	"edgewise/sdk"
)

var (
	kinds      = [2]sdk.Kind{sdk.NetworkModel, sdk.DataModel}
	kindTitles = map[sdk.Kind]string{sdk.NetworkModel: "How ties form", sdk.DataModel: "How they were seen"}
)

// models shows the two chosen models, the groups if they need any, the effects, and the way to the options.
type models struct {
	content fyne.CanvasObject
	canvas  fyne.Canvas
	work    *workspace.Workspace

	titles           [2]*kit.Text
	groups           *kit.Select[grouping]
	groupsField      fyne.CanvasObject
	effects, changed *kit.Text
}

// grouping is one way to have groups: an attribute, or communities to be found.
type grouping struct{ attribute, communities string }

// otherNumber stands for a number of communities that the user is to type.
const otherNumber = "other"

func newModels(c fyne.Canvas, work *workspace.Workspace, reimport func(sdk.Description), chooseEffects func()) *models {
	m := &models{canvas: c, work: work, effects: kit.Body("").Limit(2), changed: kit.Note("").Limit(3)}
	var fields [2]fyne.CanvasObject
	for i, kind := range kinds {
		m.titles[i] = kit.Body("").Limit(2)
		fields[i] = choice(kindTitles[kind], m.titles[i], func() { ChooseModel(c, work, kind, reimport) })
	}
	m.groups = kit.NewSelect(m.setGroups)
	m.groupsField = kit.Field("Groups", m.groups)
	options := kit.NewButton("Options…", theme.SettingsIcon(), func() { ShowOptions(c, work) }).Quiet()
	options.Alignment = widget.ButtonAlignLeading
	m.content = kit.Column(6, kit.Heading("Model"), fields[0], m.groupsField, fields[1], choice("What drives the ties", m.effects, chooseEffects), kit.Column(0, options, m.changed))
	return m
}

// choice shows what is chosen, as a list that opens a dialog.
func choice(label string, chosen *kit.Text, open func()) fyne.CanvasObject {
	face := kit.Inset(8, 6, container.NewBorder(nil, nil, nil, widget.NewIcon(theme.MenuDropDownIcon()), chosen))
	return kit.Field(label, kit.NewTile(face, open).On(theme.ColorNameInputBackground, ""))
}

func (m *models) update() {
	for i, kind := range kinds {
		d, _ := m.work.Chosen(kind)
		m.titles[i].SetText(d.Title)
	}
	s := m.work.Settings()
	var effects []string
	for _, term := range s.Effects {
		form, column := analysis.ParseTerm(term)
		effects = append(effects, wording.TermTitle(m.work.Data(), result.Term{Form: form, Column: column}))
	}
	m.effects.SetText(cmp.Or(strings.Join(effects, ", "), "No effects"))
	pair := m.work.Pair(s)
	choices := []kit.Choice[grouping]{{Value: grouping{communities: result.Auto}, Label: "Find communities"}}
	for _, a := range m.work.Data().Attributes {
		choices = append(choices, kit.Choice[grouping]{Value: grouping{attribute: a.Name}, Label: "As given by “" + a.Name + "”"})
	}
	counts := []string{"2", "3", "4", "5", "6"}
	if s.Communities != "" && s.Communities != result.Auto && !slices.Contains(counts, s.Communities) {
		counts = append(counts, s.Communities)
	}
	for _, k := range counts {
		choices = append(choices, kit.Choice[grouping]{Value: grouping{communities: k}, Label: "Find " + k + " communities"})
	}
	choices = append(choices, kit.Choice[grouping]{Value: grouping{communities: otherNumber}, Label: "Find another number…"})
	if !pair.Infers() || len(m.work.Data().Data.UndirectedModes) > 0 {
		choices = slices.DeleteFunc(choices, func(c kit.Choice[grouping]) bool { return c.Value.communities != "" })
	}
	m.groups.Offer(grouping{s.Groups, s.Communities}, choices...)
	kit.SetVisible(m.groupsField, pair.NeedsGroups())
	m.changed.Say(m.work.InWords(nonDefaults(s)))
}

func (m *models) setGroups(g grouping) {
	if g.communities != otherNumber {
		m.work.SetNext("Choose groups", func(s *result.Settings) { s.Groups, s.Communities = g.attribute, g.communities })
		return
	}
	m.update() // in case the user cancels
	kit.Ask(m.canvas, "How many communities?", "", "OK", func(text string) {
		if k, err := strconv.Atoi(text); err == nil && k >= 1 && k <= analysis.MaxCommunities {
			m.setGroups(grouping{communities: strconv.Itoa(k)})
		} else {
			kit.Tell(m.canvas, "That is no number of communities", fmt.Sprintf("Type a whole number from 1 to %d.", analysis.MaxCommunities))
		}
	})
}

// nonDefaults lists the settings that are not the usual ones.
func nonDefaults(s result.Settings) string {
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(s.Options)) {
		parts = append(parts, "option "+name+" "+s.Options[name])
	}
	for _, key := range slices.Sorted(maps.Keys(s.Fixed)) {
		parts = append(parts, fmt.Sprintf("%s held at %g", key, s.Fixed[key]))
	}
	usual := analysis.Defaults()
	for _, setting := range []struct {
		format       string
		value, usual any
	}{
		{"%v priors", s.Priors, usual.Priors}, {"%v starts", s.Restarts, usual.Restarts}, {"seed %v", s.Seed, usual.Seed},
		{"tolerance %v", s.Tolerance, usual.Tolerance}, {"at most %v steps", s.MaxIterations, usual.MaxIterations},
	} {
		if setting.value != setting.usual {
			parts = append(parts, fmt.Sprintf(setting.format, setting.value))
		}
	}
	return strings.Join(parts, ", ")
}

// ChooseModel lists the models of a kind with what each assumes, and why any cannot be used.
func ChooseModel(c fyne.Canvas, work *workspace.Workspace, kind sdk.Kind, reimport func(sdk.Description)) {
	list := kit.Column(2)
	d := kit.NewDialog(c, kindTitles[kind], fyne.NewSize(680, 0), list)
	if offers := work.Offers(kind); work.Project().Import != nil && slices.ContainsFunc(offers, func(o workspace.Offer) bool { return o.Reason != "" }) {
		d.AddButton("Change how the data are read…", func() { reimport(sdk.Description{}) })
	}
	var focus fyne.Focusable = d.AddButton("Cancel", nil)
	chosen, _ := work.Chosen(kind)
	for _, offer := range work.Offers(kind) {
		title := kit.Body(offer.Title).Bold()
		lines := kit.Column(1, kit.Sides(title, kit.Note(offer.Name).Limit(0)), kit.Body(offer.Summary).In(look.Muted))
		tile := kit.NewTile(kit.Inset(10, 6, lines), func() {
			if d.Close(); offer.Reread {
				reimport(offer.Description)
			} else {
				work.Choose(offer.Description)
			}
		}).Marked(offer.Name == chosen.Name)
		if offer.Reread {
			lines.Add(kit.Note("Choosing it reads the file again, with each row as its source’s report on a tie."))
		} else if offer.Reason != "" {
			title.In(theme.ColorNameDisabled)
			lines.Objects[1].(*kit.Text).In(theme.ColorNameDisabled)
			lines.Add(kit.Note(kit.Sentence(offer.Reason)).In(theme.ColorNameWarning))
			tile.Disable()
		} else if offer.Name == chosen.Name {
			focus = tile
		}
		list.Add(tile)
	}
	d.Open(focus)
}
