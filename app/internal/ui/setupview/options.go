package setupview

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/result"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/workspace"
	"edgewise/sdk"
)

// optionsForm edits a draft of the settings, which OK hands to the workspace.
type optionsForm struct {
	work  *workspace.Workspace
	draft result.Settings
	rows  *fyne.Container
	ok    *kit.Button
	// faults counts the entries whose text cannot be used.
	faults int
	first  fyne.Focusable
}

// ShowOptions offers every setting of the next run, from the two models' own descriptions.
func ShowOptions(c fyne.Canvas, work *workspace.Workspace) {
	f := &optionsForm{work: work, rows: kit.Column(8)}
	d := kit.NewDialog(c, "Options", fyne.NewSize(640, 0), kit.Inset(8, 0, f.rows))
	d.AddButton("Reset", nil).OnTapped = func() {
		usual := analysis.Defaults()
		usual.Network, usual.Data, usual.Groups, usual.Communities = f.draft.Network, f.draft.Data, f.draft.Groups, f.draft.Communities
		f.fill(usual)
		d.Refresh()
	}
	d.AddButton("Cancel", nil)
	f.ok = d.AddButton("OK", func() {
		work.SetNext("Change options", func(s *result.Settings) {
			f.draft.Groups, f.draft.Communities = s.Groups, s.Communities
			if *s = f.draft; len(s.Options) == 0 {
				s.Options = nil
			}
			if len(s.Fixed) == 0 {
				s.Fixed = nil
			}
		})
	}).Primary()
	f.fill(work.Settings())
	d.Open(f.first)
}

func (f *optionsForm) fill(s result.Settings) {
	f.draft, f.faults, f.rows.Objects = s, 0, nil
	f.draft.Options, f.draft.Fixed = map[string]string{}, map[string]float64{}
	maps.Copy(f.draft.Options, s.Options)
	maps.Copy(f.draft.Fixed, s.Fixed)
	f.ok.Enable()
	for _, kind := range kinds {
		if d, _ := f.work.Chosen(kind); len(d.Options) > 0 {
			f.section(d.Title, "")
			for _, o := range d.Options {
				f.option(o)
			}
		}
	}
	f.section("Search", "")
	f.search()
	f.section("Known values", "If you know a value, such as a false-alarm rate from a calibration, type it to hold it there. The rest are estimated.")
	f.knownValues()
}

func (f *optionsForm) section(title, note string) {
	heading := kit.Column(2, kit.Gap(float32(min(len(f.rows.Objects), 1)*6)), kit.Heading(title))
	if note != "" {
		heading.Add(kit.Note(note))
	}
	f.rows.Add(heading)
}

func (f *optionsForm) row(title, help string, control fyne.CanvasObject, below ...fyne.CanvasObject) {
	text := kit.Column(0, kit.Body(title))
	if help != "" {
		text.Add(kit.Note(help))
	}
	text.Objects = append(text.Objects, below...)
	f.rows.Add(container.NewBorder(nil, nil, nil, kit.Top(kit.Wide(170, control)), kit.Middle(text)))
	if focusable, ok := control.(fyne.Focusable); ok && f.first == nil {
		f.first = focusable
	}
}

// entry adds a line of text that take checks and puts into the draft.
func (f *optionsForm) entry(title, help, text, hint string, take func(string) error) {
	complaint := kit.Complaint()
	e := kit.NewEntry(text, hint, func(text string) {
		if complaint.Visible() {
			f.faults--
		}
		if err := take(strings.TrimSpace(text)); err != nil {
			f.faults++
			complaint.Say(kit.Sentence(err.Error()))
		} else {
			complaint.Say("")
		}
		kit.SetEnabled(f.ok, f.faults == 0)
		f.rows.Refresh()
	})
	e.OnSubmitted = func(string) { f.ok.Tapped(nil) }
	f.row(title, help, e, complaint)
}

func (f *optionsForm) option(o sdk.Option) {
	value, ok := f.draft.Options[o.Name]
	if !ok {
		value = o.Default
	}
	set := func(value string) {
		if f.draft.Options[o.Name] = value; value == o.Default {
			delete(f.draft.Options, o.Name)
		}
	}
	switch o.Type {
	case sdk.BooleanOption:
		f.row(o.Title, o.Help, kit.NewCheck("", value == "true", func(on bool) { set(strconv.FormatBool(on)) }))
	case sdk.ColumnOption:
		choices := []kit.Choice[string]{{Label: "None"}}
		for _, name := range analysis.NumericColumns(f.work.Data()) {
			choices = append(choices, kit.Choice[string]{Value: name, Label: name})
		}
		if !slices.ContainsFunc(choices, func(c kit.Choice[string]) bool { return c.Value == value }) { // so that it can be taken back
			choices = append(choices, kit.Choice[string]{Value: value, Label: value})
		}
		f.row(o.Title, o.Help, kit.NewSelect(set).Offer(value, choices...))
	case sdk.ChoiceOption:
		var choices []kit.Choice[string]
		for _, c := range o.Choices {
			choices = append(choices, kit.Choice[string]{Value: c, Label: c})
		}
		f.row(o.Title, o.Help, kit.NewSelect(set).Offer(value, choices...))
	default:
		f.entry(o.Title, o.Help, value, o.Default, func(text string) error {
			if x, err := kit.ParseNumber(text); err == nil && o.Type == sdk.NumberOption && strings.Contains(text, ",") {
				text = strconv.FormatFloat(x, 'g', -1, 64)
			} else if text == "" && o.Type != sdk.TextOption {
				text = o.Default
			}
			checked := o
			checked.Name = "it"
			set(text)
			return checked.Check(text)
		})
	}
}

func (f *optionsForm) knownValues() {
	for _, kind := range slices.Backward(kinds[:]) {
		d, _ := f.work.Chosen(kind)
		for _, p := range d.Parameters {
			for _, v := range f.work.Holdable(kind, p) {
				text := ""
				if x, held := f.draft.Fixed[v.Key]; held {
					text = strconv.FormatFloat(x, 'g', -1, 64)
				}
				f.entry(v.Title, "", text, "estimated", func(text string) error { return f.hold(v.Key, p.Domain, text) })
			}
		}
	}
}

func (f *optionsForm) hold(key string, domain sdk.Domain, text string) error {
	if delete(f.draft.Fixed, key); text == "" {
		return nil
	}
	digits, percent := strings.CutSuffix(text, "%")
	x, err := kit.ParseNumber(digits)
	if percent {
		x /= 100
	}
	switch share := domain == sdk.Probability || domain == sdk.Simplex; {
	case share && (err != nil || x < 0 || x > 1):
		return errors.New("type a number from 0 to 1, or a percentage such as 5%")
	case domain == sdk.Positive && (err != nil || x < 0):
		return errors.New("type a number that is 0 or more")
	case err == nil:
		f.draft.Fixed[key] = x
	}
	return err
}

func (f *optionsForm) search() {
	s, usual := &f.draft, analysis.Defaults()
	f.row("Priors", "Pooled allows for the doubt in every rate, and draws a node with little data toward the average. Flat priors are the published method.",
		kit.NewSelect(func(priors string) { s.Priors = priors }).Offer(s.Priors,
			kit.Choice[string]{Value: result.Pooled, Label: "Pooled"}, kit.Choice[string]{Value: result.Flat, Label: "Flat priors"}))
	whole(f, "Starts", "The fit is tried from this many random starts, and the best is kept.", &s.Restarts, usual.Restarts, 1, analysis.MaxRestarts)
	whole(f, "Most steps", "A start that has not settled after this many steps is stopped.", &s.MaxIterations, usual.MaxIterations, 1, analysis.MaxIterations)
	whole(f, "Seed", "The same seed gives the same numbers.", &s.Seed, usual.Seed, 0, 1<<64-1)
	f.entry("Tolerance", "A start has settled when a step changes less than this.", shown(s.Tolerance, usual.Tolerance), fmt.Sprint(usual.Tolerance), func(text string) (err error) {
		if s.Tolerance = usual.Tolerance; text != "" {
			if s.Tolerance, err = kit.ParseNumber(text); err != nil || s.Tolerance <= 0 || s.Tolerance >= 1 {
				return errors.New("type a number between 0 and 1, such as 1e-8")
			}
		}
		return nil
	})
}

// whole adds an entry for a whole number, which is the usual one while the entry is empty.
func whole[T int | uint64](f *optionsForm, title, help string, value *T, usual T, least, most uint64) {
	hint := fmt.Sprint(usual)
	if uint64(usual) < least {
		hint = "automatic"
	}
	f.entry(title, help, shown(*value, usual), hint, func(text string) error {
		if *value = usual; text == "" {
			return nil
		}
		n, err := strconv.ParseUint(text, 10, 64)
		if err != nil || n < least || n > most {
			return fmt.Errorf("type a whole number from %d to %d", least, most)
		}
		*value = T(n)
		return nil
	})
}

func shown[T comparable](value, usual T) string {
	if value == usual {
		return ""
	}
	return fmt.Sprint(value)
}
