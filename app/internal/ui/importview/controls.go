package importview

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"

	"edgewise/app/internal/importer"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/picker"
	"edgewise/app/internal/wording"
)

// offer fills a list whose first entry leaves the option to be guessed, and
// names the guess. It reports whether the option has a value.
func offer[T comparable](f *form, list *kit.Select[T], field func(*options) *T, title func(T) string, values ...T) bool {
	var none T
	chosen, used := *field(&f.im.Chosen), *field(&f.im.Outcome.Options)
	choices := []kit.Choice[T]{{Label: "Automatic"}}
	if chosen == none && used != none {
		choices[0].Label = title(used) + " (guessed)"
	} else if chosen != none && !slices.Contains(values, chosen) {
		values = append([]T{chosen}, values...)
	}
	for _, value := range values {
		choices = append(choices, kit.Choice[T]{Value: value, Label: title(value)})
	}
	list.Offer(chosen, choices...)
	return chosen != none || used != none
}

func set[T any](f *form, field func(*options) *T) func(T) {
	return func(value T) { f.im.Change(func(o *options) { *field(o) = value }) }
}

func choose[T ~string](f *form, label string, choices []importer.Choice[T], field func(*options) *T) control {
	list, values := kit.NewSelect(set(f, field)), make([]T, len(choices))
	for i, c := range choices {
		values[i] = c.Value
	}
	return control{kit.Field(label, list), func() bool {
		return offer(f, list, field, func(value T) string { return titleOf(choices, value) }, values...)
	}}
}

// line chooses the line of a header.
func (f *form) line(label string, field func(*options) *int) control {
	list := kit.NewSelect(set(f, field))
	title := func(line int) string {
		if line == importer.NoHeader {
			return "No line"
		}
		return fmt.Sprintf("Line %d", line)
	}
	return control{kit.Field(label, list), func() bool {
		lines := []int{importer.NoHeader, 1, 2, 3, 4, 5}
		for _, row := range f.im.Outcome.Preview.Rows {
			if row.Line > 5 && len(lines) < 30 {
				lines = append(lines, row.Line)
			}
		}
		return offer(f, list, field, title, lines...)
	}}
}

// nodeColumn chooses a column of the node list.
func (f *form) nodeColumn(label string, optional bool, field func(*options) *string) control {
	list := kit.NewSelect(set(f, field))
	return control{kit.Field(label, list), func() bool {
		columns := f.im.Outcome.Preview.NodeColumns
		title := func(value string) string {
			if n, err := strconv.Atoi(value); err == nil && n >= 1 && n <= len(columns) && !slices.Contains(columns, value) {
				return columns[n-1]
			}
			return strings.Replace(value, importer.None, "None", 1)
		}
		values := slices.Clone(columns)
		if optional {
			values = append(values, importer.None)
		}
		return offer(f, list, field, title, values...)
	}}
}

// source chooses a file, or a sheet of the data's own file.
func (f *form) source(label string, field func(*options) *string) control {
	const browse = "\x00"
	var list *kit.Select[string]
	var update func() bool
	list = kit.NewSelect(func(value string) {
		if value != browse {
			set(f, field)(value)
			return
		}
		update() // in case the user cancels
		picker.Open(f.window, picker.Request{Title: label, Extensions: importer.Extensions}, set(f, field))
	})
	update = func() bool {
		chosen, used := *field(&f.im.Chosen), *field(&f.im.Outcome.Options)
		choices := []kit.Choice[string]{{Label: "None"}}
		if chosen == importer.None {
			choices = []kit.Choice[string]{{Label: "Automatic"}, {Value: importer.None, Label: "None"}}
		} else if chosen == "" && used != "" && used != importer.None {
			choices = []kit.Choice[string]{{Label: filepath.Base(used) + " (guessed)"}, {Value: importer.None, Label: "None"}}
		} else if chosen != "" && !slices.Contains(f.im.Outcome.Preview.Sheets, chosen) {
			choices = append(choices, kit.Choice[string]{Value: chosen, Label: filepath.Base(chosen)})
		}
		choices = append(choices, kit.Choice[string]{Value: browse, Label: "Choose a file…"})
		for _, sheet := range f.im.Outcome.Preview.Sheets {
			choices = append(choices, kit.Choice[string]{Value: sheet, Label: "Sheet: " + sheet})
		}
		list.Offer(chosen, choices...)
		return chosen != "" || used != ""
	}
	return control{kit.Field(label, list), update}
}

// files adds files to a list, and takes them off it.
func (f *form) files(label string, field func(*options) *[]string) control {
	const unchanged, browse = -1, -2
	used := false // The control stays when its last file is left out, so that another can take its place.
	var update func() bool
	list := kit.NewSelect(func(i int) {
		switch chosen := slices.Clone(*field(&f.im.Chosen)); i {
		case unchanged:
		case browse:
			update() // in case the user cancels
			picker.Open(f.window, picker.Request{Title: label, Extensions: importer.Extensions}, func(path string) { set(f, field)(append(chosen, path)) })
		default:
			set(f, field)(slices.Delete(chosen, i, i+1))
		}
	})
	update = func() bool {
		var names []string
		choices := []kit.Choice[int]{{Value: unchanged}, {Value: browse, Label: "Add a file…"}}
		for i, path := range *field(&f.im.Chosen) {
			names = append(names, filepath.Base(path))
			choices = append(choices, kit.Choice[int]{Value: i, Label: "Leave out " + names[i]})
		}
		choices[0].Label = cmp.Or(strings.Join(names, ", "), "None")
		list.Offer(unchanged, choices...)
		used = used || names != nil
		return used
	}
	return control{kit.Field(label, list), update}
}

// several chooses any number of some names, such as the sheets'. A rare choice is folded away.
func (f *form) several(label string, rare bool, offered func() []string, field func(*options) *[]string) control {
	var names []string
	var checks []*kit.Check
	boxes := kit.Column(0)
	changed := func(bool) {
		var picked []string
		for i, check := range checks {
			if check.Checked {
				picked = append(picked, names[i])
			}
		}
		set(f, field)(picked)
	}
	every := kit.NewButton("", nil, nil).Quiet()
	object := kit.Field(label, kit.Capped(190, boxes), every)
	if rare {
		object = kit.Disclosure(label, boxes)
	}
	return control{object, func() bool {
		if all := offered(); !slices.Equal(all, names) {
			names, checks, boxes.Objects = all, nil, nil
			for _, name := range names {
				check := kit.NewCheck(kit.Shorten(name, 220, 13, fyne.TextStyle{}), false, changed)
				checks, boxes.Objects = append(checks, check), append(boxes.Objects, check)
			}
		}
		picked := *field(&f.im.Chosen)
		if len(picked) == 0 {
			picked = *field(&f.im.Outcome.Options)
		}
		for i, check := range checks {
			check.Checked = slices.Contains(picked, names[i])
		}
		every.Text, every.OnTapped = "Tick all", func() { set(f, field)(names) }
		if len(picked) == len(names) {
			every.Text, every.OnTapped = "Tick only the first", func() { set(f, field)(names[:1]) }
		}
		kit.SetVisible(every, len(names) > 3)
		return len(names) > 1 && len(picked) > 0
	}}
}

func (f *form) tick(label string, field func(*options) *bool) control {
	check := kit.NewCheck(label, false, set(f, field))
	return control{check, func() bool {
		check.Checked = *field(&f.im.Chosen) || *field(&f.im.Outcome.Options)
		return check.Checked
	}}
}

// text takes a few characters, and shows the guess while there are none.
func (f *form) text(label, hint string, field func(*options) *string) control {
	entry := kit.NewEntry("", hint, set(f, field))
	return control{kit.Field(label, entry), func() bool {
		chosen, used := *field(&f.im.Chosen), *field(&f.im.Outcome.Options)
		if entry.PlaceHolder = hint; used != "" && chosen == "" {
			entry.PlaceHolder = used + " (guessed)"
		}
		entry.Display(chosen)
		return chosen != "" || used != "" || entry.HasFocus()
	}}
}

// codes takes a few words with commas between them.
func (f *form) codes(label, hint string, field func(*options) *[]string) control {
	entry := kit.NewEntry("", hint, func(text string) {
		var codes []string
		for code := range strings.SplitSeq(text, ",") {
			if code = strings.TrimSpace(code); code != "" {
				codes = append(codes, code)
			}
		}
		set(f, field)(codes)
	})
	return control{kit.Field(label, entry), func() bool {
		if !entry.HasFocus() {
			entry.Display(strings.Join(*field(&f.im.Chosen), ", "))
		}
		return entry.Text != "" || entry.HasFocus()
	}}
}

func (f *form) trials() control {
	complaint := kit.Complaint()
	entry := kit.NewEntry("", "", func(text string) {
		n, err := kit.ParseNumber(text)
		switch complaint.Say(""); {
		case strings.TrimSpace(text) == "":
			f.im.Change(func(o *options) { o.Trials = nil })
		case err != nil || n < 0:
			complaint.Say("Type a number, or 0 for not measured.")
			f.content.Refresh()
		default:
			f.im.Change(func(o *options) { o.Trials = &n })
		}
	})
	return control{kit.Field("Trials: how often was each pair checked?", entry, complaint), func() bool {
		if entry.PlaceHolder = "Not known"; f.im.Outcome.Dataset != nil && !f.im.Outcome.Dataset.Data.Unbounded {
			entry.PlaceHolder = wording.Number(f.im.Outcome.Report.Trials) + " (guessed)"
			if effort := f.im.Outcome.Options.Effort; effort != "" && effort != importer.AllOccasions {
				entry.PlaceHolder = "They differ from pair to pair"
			}
		}
		if chosen := f.im.Chosen.Trials; !entry.HasFocus() {
			if entry.Display(""); chosen != nil {
				entry.Display(strconv.FormatFloat(*chosen, 'f', -1, 64))
			}
			complaint.Say("")
		}
		return true
	}}
}
