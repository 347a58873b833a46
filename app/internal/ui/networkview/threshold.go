package networkview

import (
	"fmt"
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/wording"
	"edgewise/app/internal/workspace"
)

// threshold is the slider that hides ties: by their probability or, where they have one, by their strength.
type threshold struct {
	content             *fyne.Container
	work                *workspace.Workspace
	slider              *widget.Slider
	label, value, shown *kit.Text
	// strengths holds the strength at each position, or is nil if a position is a probability in percent.
	strengths []float64
}

func newThreshold(work *workspace.Workspace) *threshold {
	t := &threshold{work: work, slider: widget.NewSlider(0, 99), label: kit.Note("").Limit(0), value: kit.Label("").Bold(), shown: kit.Note("").Limit(1)}
	t.slider.OnChanged = func(position float64) {
		work.SetStyle("Change threshold", func(s *style) {
			if t.strengths != nil {
				s.LeastStrength = t.strengths[min(int(position), len(t.strengths)-1)]
			} else {
				s.Threshold = position / 100
			}
		})
	}
	t.content = kit.Row(t.label, t.slider, container.NewHBox(kit.Wide(56, t.value), kit.Wide(72, t.shown)))
	return t
}

func (t *threshold) update() {
	g := t.work.Graph()
	if g == nil {
		return
	}
	position, last := math.Round(100*t.work.Style().Threshold), 99
	label, value := "Show "+wording.Tie(g.Result).Plural+" above", fmt.Sprintf("%.0f%%", position)
	if t.strengths = nil; g.Graded() {
		least := g.LeastStrength(t.work.Style())
		t.strengths = g.StrengthSteps()
		step, _ := slices.BinarySearch(t.strengths, least)
		last = max(1, len(t.strengths)-1)
		position, label, value = float64(min(step, last)), "Show strengths from", g.StrengthText(least)
	}
	if t.slider.Value != position || t.slider.Max != float64(last) {
		t.slider.Value, t.slider.Max = position, float64(last)
		t.slider.Refresh()
	}
	t.label.SetText(label)
	t.value.SetText(value)
}
