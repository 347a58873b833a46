package workspace

import (
	"context"
	"slices"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/dataset"
	"edgewise/app/internal/result"
)

// SetEffects chooses the terms whose effects the next run estimates. Models that cannot give way to an automatic choice.
func (w *Workspace) SetEffects(terms []string) {
	next := w.now.project.Next
	replaced := len(terms) > 0 && !w.Pair(next).TakesEffects()
	w.SetNext("Choose effects", func(s *result.Settings) {
		if s.Effects = append([]string(nil), terms...); replaced {
			s.Network, s.Data = result.Auto, result.Auto
		}
	})
	if replaced {
		w.Say("“" + w.Pair(next).Network.Title + "” cannot estimate effects, so the models are now left to Edgewise.")
	}
}

// EffectsAwaitRun reports whether effects are chosen that are not those of the run that is shown.
func (w *Workspace) EffectsAwaitRun() bool {
	chosen := w.now.project.Next.Effects
	return len(chosen) > 0 && (w.Result() == nil || !slices.Equal(chosen, w.Result().Settings.Effects))
}

// AddTrait relates a statistic of the nodes to a column of the node list, in the run that is shown.
func (w *Workspace) AddTrait(statistic, column string) {
	catalog := w.Catalog()
	w.Improve("Comparing nodes", func(ctx context.Context, ds *dataset.Dataset, res *result.Result, progress func(int, int)) (*result.Result, error) {
		return analysis.AddTrait(ctx, catalog, ds, res, statistic, column, analysis.DefaultSamples, progress)
	})
}
