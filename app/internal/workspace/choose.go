package workspace

import (
	"context"
	"fmt"
	"slices"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/project"
	"edgewise/app/internal/result"
	"edgewise/sdk"
)

// automatic stands, in the lists of models, for leaving one to Edgewise.
func automatic(kind sdk.Kind) sdk.Description {
	return sdk.Description{
		Name: result.Auto, Kind: kind, Title: "Choose for me", Effects: kind == sdk.NetworkModel,
		Summary: "Tries a short list of models, and takes the one that best predicts pairs that it was not shown. Of equals it takes the plainest.",
	}
}

// firstSettings leaves the models to Edgewise, unless the user has wished for a data model.
func firstSettings(p *project.Project, models []sdk.Description) result.Settings {
	if p.Next.Data != "" {
		return analysis.Suggest(p.Data, models, p.Next.Data)
	}
	s := analysis.Defaults()
	s.Network, s.Data = result.Auto, result.Auto
	return s
}

// choose races the short list. If there is no run to look at meanwhile, and no effect is asked for, a quick
// fit is shown first. The winner takes its place, and Cancel leaves it.
func (w *Workspace) choose(settings result.Settings) {
	ds, catalog, first := w.Data(), w.Catalog(), w.Result() == nil && len(settings.Effects) == 0
	w.Start("Choosing models", func(ctx context.Context, report func(Status)) (func(), error) {
		var quick *result.Result
		if first {
			quick, _ = analysis.Run(ctx, catalog, ds, analysis.Suggest(ds, catalog.Models(), settings.Data), nil) // the race reports what is wrong
			w.Tasks.Post(func() {
				if quick != nil && ctx.Err() == nil {
					w.AddRun(quick)
					w.job.kept = "The quick first fit stays."
					w.Say("This is a quick first fit. It will be replaced when the models have been chosen.")
				}
			})
		}
		best, err := analysis.Choose(ctx, catalog, ds, settings, RaceProgress(report))
		return func() {
			w.edit("Run", func(p *project.Project) {
				p.Runs = slices.DeleteFunc(p.Runs, func(r project.Run) bool { return r.Result == quick })
				adoptRun(p, best)
			})
		}, err
	})
}

// RaceProgress turns the progress of a comparison into a job's status.
func RaceProgress(report func(Status)) func(analysis.CompareProgress) {
	return func(p analysis.CompareProgress) {
		report(Status{Done: p.Done, Detail: fmt.Sprintf("%d of %d left: %s", p.Left, p.Pairs, p.Network.Title)})
	}
}
