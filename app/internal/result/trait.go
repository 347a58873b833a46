package result

import (
	"fmt"
	"math"
	"slices"

	"edgewise/engine"
)

// Trait relates a statistic of the nodes to a column of the node list.
type Trait struct {
	Statistic engine.Statistic
	Column    string
	// Samples is how many networks were drawn.
	Samples int
	// Effects has the slope for one unit of a column of numbers, or a contrast for each level of a category but the first.
	Effects []TraitEffect
	// Levels has a category's levels, from the reference. It is empty for a column of numbers.
	Levels []TraitLevel
	// Line has points of the fitted line, across the range of a column of numbers.
	Line []TraitPoint
	// X holds each node's number, or its place among the Levels. It is NaN for a node that was left out.
	X []float64
	// Mean holds each node's statistic, and Low and High the ends of its 95% interval.
	Mean, Low, High []float64
	// Nodes counts the nodes that take part.
	Nodes int
	// Left out are the Unknown, who have no value, those Alone in their level, and the Unseen, of whom the data say nothing.
	Unknown, Alone, Unseen []string
	// BothSides says that nodes of both sides of a two-mode network take part, and are compared within their side.
	BothSides bool
	// Apart says that the levels are nearly separate networks, which the statistic cannot compare.
	Apart  bool
	Effort TraitEffort
	// Doubts are about how the column was read.
	Doubts []string
}

// Name is the trait as it is asked for: "strength~sex".
func (t *Trait) Name() string { return t.Statistic.Name + "~" + t.Column }

// Validate reports whether the parts of a trait fail to fit together, or to fit a network of so many nodes.
func (t *Trait) Validate(nodes int) error {
	levels := float64(len(t.Levels))
	stray := func(x float64) bool { return levels > 0 && !math.IsNaN(x) && !(x >= 0 && x < levels) }
	if len(t.X) != nodes || len(t.Mean) != nodes || len(t.Low) != nodes || len(t.High) != nodes ||
		len(t.Effects) != max(1, len(t.Levels)-1) || slices.ContainsFunc(t.X, stray) {
		return fmt.Errorf("the parts of the trait %.40q do not match", t.Name())
	}
	return nil
}

// TraitEffect is a slope, or the difference between a level's mean and the reference's.
type TraitEffect struct {
	// Name is its key in result files: "strength~age", "strength~sex" or, with more than two levels, "strength~dept[DMCT]".
	Name string
	// Level is empty for a slope.
	Level           string
	engine.Contrast `json:",inline"`
	// Readings, if there are any, has the effect in the data as they are, and in data thinned to equal
	// effort. Value is then the first one's, Interval spans both of theirs, and P is the larger.
	Readings []engine.Contrast
}

// Clear reports whether the effect is told from 0. P has Bonferroni's correction for the number of the trait's effects.
func (e TraitEffect) Clear() bool { return e.P < 0.05 }

// TraitLevel is a level of a category, with the mean statistic of its nodes.
type TraitLevel struct {
	Name     string
	Nodes    int
	Mean     float64
	Interval Interval
}

// TraitPoint is the mean statistic of nodes whose number is At.
type TraitPoint struct {
	At, Mean float64
	Interval Interval
}

// TraitEffort says how unequally the nodes were watched, and what was done about it.
type TraitEffort struct {
	// Ratio is the effort of the most watched level over that of the least, or the same for the two ends of a column of numbers.
	Ratio float64
	// TimesSeen says that effort shows only in how often each node was seen, as in sightings of groups. Otherwise it is in the trials.
	TimesSeen bool
	// TooLarge says that the data should have been thinned to equal effort, and had too many pairs.
	TooLarge bool
}

// Thinned reports whether the trait was estimated at equal effort too.
func (t *Trait) Thinned() bool { return len(t.Effects[0].Readings) == 2 }
