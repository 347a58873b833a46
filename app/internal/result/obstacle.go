package result

// Obstacle is an error that the user can remove. It says only what is wrong: each
// front end words the remedy, as a flag or as a control.
type Obstacle struct {
	// Code says which remedy applies, and is empty if Reason says it all.
	Code, Reason string
}

func (o *Obstacle) Error() string { return o.Reason }

// The codes of obstacles. The first three are those of engine.Unmet.
const (
	NeedsCategories = "categories"
	NeedsTrials     = "trials"
	NeedsReports    = "reports"
	NeedsGroups     = "groups"
	NeedsCheck      = "check"
	// NeedsEffects bars models that cannot take effects, and NeedsPairs an effect of pairs where these have no columns.
	NeedsEffects = "effects"
	NeedsPairs   = "pairs"
	NeedsTraits  = "traits"
	// NeedsStatistics bars a figure of a statistic that the run lacks.
	NeedsStatistics = "statistics"
	// LacksEffects bars the figures and the table of effects, in a run without any.
	LacksEffects = "no-effects"
	// TooLarge keeps a model out of a comparison, though it could be fitted alone.
	TooLarge = "size"
)
