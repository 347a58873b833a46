// Package figure draws a network and its matrix as scenes, for the screen and
// for files alike. Package gallery adds the charts.
package figure

import (
	"strconv"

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
	// Ties says whether a dense network is cut to its backbone.
	Ties Ties `json:"ties,omitempty"`
	// TieWidthBy and TieColourBy hold Auto or the Key of a [TieValue]. The first may be None, and the second [ByGroup].
	TieWidthBy  string `json:"tie_width_by,omitempty"`
	TieColourBy string `json:"tie_colour_by,omitempty"`
	// Only limits the picture to some nodes, and Around is the id of the node that they lie around.
	Only   Scope  `json:"only,omitempty"`
	Around string `json:"around,omitempty"`
	// Palette names one of [palette.Schemes].
	Palette string  `json:"palette,omitempty"`
	Title   string  `json:"title,omitempty"`
	Custom  *Custom `json:"custom,omitempty"`
}

// Colours returns the colours of the style's theme and palette.
func (s Style) Colours() *palette.Palette { return s.Theme.Palette().With(s.Palette) }

// Ties says which of the ties that pass the cut are drawn.
type Ties string

// The choices of ties. TiesAuto is the backbone of a dense network, and all of any other.
const (
	TiesAuto     Ties = ""
	TiesAll      Ties = "all"
	TiesBackbone Ties = "backbone"
)

// Scope is a part of a network. The empty one is all of it.
type Scope string

// The scopes. All but the first lie around a node.
const (
	Largest    Scope = "largest"
	Neighbours Scope = "neighbours"
	TwoSteps   Scope = "two-steps"
	Component  Scope = "component"
)

// Scopes lists the scopes.
var Scopes = []Scope{Largest, Neighbours, TwoSteps, Component}

// DefaultStyle returns the style of a new project.
func DefaultStyle() Style { return Style{Threshold: 0.5} }

// nameType is the type that the names of nodes are measured in.
func (s Style) nameType() typeset.Style { return typeset.Style{Italic: s.Italic} }

// Choices of a variable besides those of [Graph.Variables].
const (
	Auto = ""
	None = "none"
)

// Labels says which nodes are named. A number names the chosen nodes and so many of the largest.
type Labels string

// The choices of labels. Labels never overlap.
const (
	// LabelsAuto names the chosen nodes and the largest, as far as the picture stays clear.
	LabelsAuto Labels = ""
	// LabelsAll names every node that there is room for, in smaller type if need be.
	LabelsAll  Labels = "all"
	LabelsNone Labels = "none"
	// LabelsChosen names only those of [Custom.Labelled].
	LabelsChosen Labels = "0"
)

// most returns how many nodes are named for their size, out of so many.
func (l Labels) most(nodes int) int {
	if n, err := strconv.Atoi(string(l)); err == nil {
		return max(0, min(n, nodes))
	}
	return nodes
}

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
