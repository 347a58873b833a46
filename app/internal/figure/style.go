// Package figure draws a network and its matrix as scenes, for the screen and
// for files alike. Package gallery adds the charts.
package figure

import (
	"edgewise/app/internal/figure/palette"
	"edgewise/app/internal/figure/typeset"
)

// Style is the user's choices of how a network looks. Projects store it. A
// choice that a run cannot meet, such as a parameter it lacks, acts as [Auto].
type Style struct {
	// Threshold hides the ties that are less probable.
	Threshold float64 `json:"threshold"`
	// LeastStrength takes its place for a graded run, and hides the weaker ties; 0 leaves it to [Graph.LeastStrength].
	LeastStrength float64 `json:"least_strength,omitempty"`
	// SizeBy, ColourBy and GroupBy hold Auto, None or the Key of a [Variable].
	SizeBy   string `json:"size_by,omitempty"`
	ColourBy string `json:"colour_by,omitempty"`
	GroupBy  string `json:"group_by,omitempty"`
	Labels   Labels `json:"labels,omitempty"`
	// LabelBy names the attribute that labels nodes in place of their ids.
	LabelBy string `json:"label_by,omitempty"`
	Theme   Theme  `json:"theme,omitempty"`
	// Italic sets the names of nodes in italics, as for species.
	Italic bool `json:"italic,omitempty"`
	// NodeScale and TieScale multiply the sizes of nodes and the widths of ties; 0 means 1.
	NodeScale float64 `json:"node_scale,omitempty"`
	TieScale  float64 `json:"tie_scale,omitempty"`
	// HideLone hides the nodes that have no tie shown.
	HideLone   bool `json:"hide_lone,omitempty"`
	HideLegend bool `json:"hide_legend,omitempty"`
}

// DefaultStyle returns the style of a new project.
func DefaultStyle() Style { return Style{Threshold: 0.5} }

// nameType is the type that the names of nodes are measured in.
func (s Style) nameType() typeset.Style { return typeset.Style{Italic: s.Italic} }

// Choices of a variable besides those of [Graph.Variables].
const (
	Auto = ""
	None = "none"
)

// Labels says which nodes are named.
type Labels string

// The choices of labels. Labels never overlap.
const (
	// LabelsAuto names the best connected nodes, as far as the picture stays clear.
	LabelsAuto Labels = ""
	// LabelsAll names every node that there is room for, in smaller type if need be.
	LabelsAll  Labels = "all"
	LabelsNone Labels = "none"
)

// Theme is a set of colours.
type Theme string

// The themes.
const (
	Light     Theme = ""
	Dark      Theme = "dark"
	Greyscale Theme = "greyscale"
)

// Palette returns the theme's colours.
func (t Theme) Palette() *palette.Palette {
	switch t {
	case Dark:
		return palette.Dark
	case Greyscale:
		return palette.Greyscale
	default:
		return palette.Light
	}
}

// factor reads a stored multiplier.
func factor(v float64) float64 {
	if !(v > 0) {
		return 1
	}
	return clamp(v, 0.1, 5)
}

func clamp(v, low, high float64) float64 { return max(low, min(v, high)) }
