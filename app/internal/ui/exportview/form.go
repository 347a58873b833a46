package exportview

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"edgewise/app/internal/export"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/ui/kit"
)

// form makes entries for numbers, and keeps what is wrong with each.
type form struct {
	faults  map[string]string
	changed func()
}

func newForm(changed func()) *form { return &form{map[string]string{}, changed} }

// limits are the values that an entry takes.
type limits struct {
	low, high float64
	whole     bool
	// blank, if set, is what an empty entry stands for. Its value is 0.
	blank string
}

func (f *form) number(label string, value float64, within limits, set func(float64)) *kit.Entry {
	text := prose.Numeral(value)
	if value == 0 && within.blank != "" {
		text = ""
	}
	return kit.NewEntry(text, within.blank, func(text string) {
		v, err := kit.ParseNumber(text)
		delete(f.faults, label)
		switch {
		case within.blank != "" && strings.TrimSpace(text) == "":
			set(0)
		case err != nil || v < within.low || v > within.high || within.whole && v != math.Trunc(v):
			f.faults[label] = fmt.Sprintf("%s: type a %snumber from %.0f to %.0f.", label, map[bool]string{true: "whole "}[within.whole], within.low, within.high)
		default:
			set(v)
		}
		f.changed()
	})
}

// fault returns what is wrong with the entries, leaving out those that do not apply.
func (f *form) fault(applies func(label string) bool) string {
	for _, label := range slices.Sorted(maps.Keys(f.faults)) {
		if applies(label) {
			return f.faults[label]
		}
	}
	return ""
}

func formatChoices(endings []string) (choices []kit.Choice[string]) {
	for _, ending := range endings {
		choices = append(choices, kit.Choice[string]{Value: ending, Label: export.FormatTitle(ending)})
	}
	return choices
}

// first returns the endings with the chosen one at the front.
func first(chosen string, endings []string) []string {
	return append([]string{chosen}, slices.DeleteFunc(slices.Clone(endings), func(e string) bool { return e == chosen })...)
}

func pair(a, b fyne.CanvasObject) *fyne.Container { return container.NewGridWithColumns(2, a, b) }

// beside sets a column of controls to the left of what they act on.
func beside(controls, rest fyne.CanvasObject) fyne.CanvasObject {
	return kit.Row(kit.Wide(300, container.NewVScroll(kit.Row(nil, controls, kit.Wide(8, kit.Gap(0))))), rest, nil)
}
