package chart

import (
	"math"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"edgewise/app/internal/figure/legend"
	"edgewise/app/internal/figure/typeset"
	"edgewise/app/internal/wording"
)

// Scale is how values are spaced along an axis.
type Scale int

// The scales.
const (
	Linear Scale = iota
	// Log needs values above 0.
	Log
	// LogFromZero spaces values by log(1 + v), which suits counts.
	LogFromZero
	// Root spaces values from 0 by their square roots, which suits rates.
	Root
)

// Axis is one axis of a panel.
type Axis struct {
	Title    string
	Min, Max float64
	Scale    Scale
	// Whole allows ticks only at whole numbers.
	Whole bool
	// Round raises Max to a tick.
	Round bool
	// Names label the values 0, 1, 2 and so on; on the upright axis, from the top down.
	Names []string
}

// of returns where a value lies. gonum is given these, on a linear axis, as it misplaces the title of any other.
func (s Scale) of(v float64) float64 {
	switch s {
	case Log:
		return math.Log(max(v, 1e-300))
	case LogFromZero:
		return math.Log1p(max(v, -0.9))
	case Root:
		return math.Sqrt(max(v, 0))
	default:
		return v
	}
}

// apply sets up gonum's axis for a length of so many ems.
func (a Axis) apply(to *plot.Axis, length float64, upright bool) {
	if !(a.Max > a.Min) || math.IsInf(a.Max-a.Min, 0) {
		if !(math.Abs(a.Min) < math.MaxFloat64) {
			a.Min = 0
		}
		a.Max = a.Min + max(1, math.Abs(a.Min)*1e-6)
	}
	room := 2.4
	if !upright {
		room = 1.8 + max(1.2, typeset.Width(wording.Digits(a.Max, 2)), typeset.Width(wording.Digits(a.Min, 2)))
	}
	most := min(8, max(2, length/room))
	var ticks plot.ConstantTicks
	switch {
	case a.Names != nil:
		for i, name := range a.Names {
			ticks = append(ticks, plot.Tick{Value: float64(i), Label: name})
		}
	case a.Scale == Linear, a.Scale == Log && a.Max < 5*a.Min: // too short for round multiples of a power of ten
		ticks = a.evenTicks(most)
	case a.Scale == Root:
		ticks = a.rootTicks(most)
	default:
		ticks = a.logTicks(length / room)
	}
	for i := range ticks {
		ticks[i].Value = a.Scale.of(ticks[i].Value)
	}
	to.Min, to.Max, to.Tick.Marker = a.Scale.of(a.Min), a.Scale.of(a.Max), ticks
	if a.Title != "" {
		to.Label.Text = strings.Join(typeset.Wrap(a.Title, false, max(length, 6)), "\n")
	}
	to.Label.Padding = vg.Length(0.25) * to.Label.TextStyle.Font.Size
}

func (a *Axis) evenTicks(most float64) (ticks []plot.Tick) {
	step := legend.Step((a.Max - a.Min) / most)
	if !a.Round && math.Floor(a.Max/step+1e-9) <= math.Ceil(a.Min/step-1e-9) { // One tick gives no scale.
		step = legend.Step(0.4 * step)
	}
	if a.Whole {
		step = max(1, step)
	}
	if a.Round {
		a.Max = math.Ceil(a.Max/step-1e-9) * step
	}
	decimals := max(0, -int(math.Floor(math.Log10(step)+1e-9)))
	first := math.Ceil(a.Min/step - 1e-9)
	for i := range 20 {
		v := (first + float64(i)) * step
		if v > a.Max+1e-9*step {
			break
		}
		label := wording.Fixed(v, decimals)
		if v == 0 || decimals > 5 && math.Abs(v) < 100*step {
			label = wording.Digits(v, 2)
		}
		ticks = append(ticks, plot.Tick{Value: min(max(v, a.Min), a.Max), Label: label})
	}
	return ticks
}

// rootTicks labels 0 and round values, from the top down, as far apart as the room asks.
func (a *Axis) rootTicks(most float64) []plot.Tick {
	ticks, gap := []plot.Tick{{Label: "0"}}, math.Sqrt(a.Max)/most
	for limit := a.Max; limit >= gap*gap; {
		power := math.Pow10(int(math.Floor(math.Log10(limit))))
		v := math.Floor(limit/power) * power
		if v >= gap*gap {
			ticks = append(ticks, plot.Tick{Value: v, Label: wording.Digits(v, 1)})
		}
		limit = math.Pow(max(0, math.Sqrt(v)-gap), 2)
	}
	return ticks
}

// logTicks labels powers of ten, and 2 and 5 times them where there is room.
func (a *Axis) logTicks(most float64) (ticks []plot.Tick) {
	low := a.Min
	if a.Scale == LogFromZero {
		low, ticks = 1, []plot.Tick{{Value: 0, Label: "0"}}
	}
	decades := math.Log10(a.Max / low)
	every := max(1, int(math.Ceil(decades/most)))
	for power := int(math.Floor(math.Log10(low))); math.Pow10(power) <= a.Max; power++ {
		for _, m := range [...]float64{1, 2, 5} {
			tick := plot.Tick{Value: m * math.Pow10(power)}
			if m == 1 && power%every == 0 || 3*decades <= most {
				tick.Label = wording.Digits(tick.Value, 1)
			}
			if tick.Value >= low && tick.Value <= a.Max && (tick.Label != "" || every == 1) {
				ticks = append(ticks, tick)
			}
		}
	}
	return ticks
}
