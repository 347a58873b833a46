package workspace

import (
	"context"
	"slices"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/project"
	"edgewise/app/internal/result"
)

// Parts returns the comparison of the study's parts, or nil.
func (w *Workspace) Parts() *project.Parts { return w.now.project.Parts }

// CompareParts splits the study that is shown, which must be the whole, and fits each part with the chosen models. It computes the statistics
// of the run that is shown and, if asked, the usual ones. The comparison replaces any earlier one, as a step that Undo takes back.
func (w *Workspace) CompareParts(split analysis.Split, usual bool) {
	now, job := w.Project(), analysis.PartsJob{Catalog: w.Catalog(), Settings: w.Settings()}
	var names []string
	for _, s := range analysis.Statistics {
		shown := now.Result() != nil && slices.ContainsFunc(now.Result().Metrics, func(m result.Metric) bool { return m.Name == s.Name })
		if !s.PerNode && (shown || usual && slices.Contains(analysis.UsualStatistics(now.Data), s.Name)) {
			names = append(names, s.Name)
		}
	}
	if names != nil {
		job.Then = func(ctx context.Context, ds *dataset.Dataset, res *result.Result) (*result.Result, error) {
			return analysis.AddStatistics(ctx, ds, res, names, analysis.DefaultSamples, nil)
		}
	}
	w.Start("Comparing the parts", func(ctx context.Context, report func(Status)) (func(), error) {
		options, err := now.Reading()
		if err != nil {
			return nil, err
		}
		var whole *project.Import
		var guessed importer.Options
		if now.HasRows() {
			whole, guessed = now.Import, now.Import.Used
		}
		parts, outcomes, err := split.Read(ctx, options, guessed, func(int, int) { report(Status{Detail: "Reading the parts"}) })
		if err != nil {
			return nil, inWords(err)
		}
		for _, part := range parts.All {
			if part.Data != nil && now.Data.Data.TwoMode() {
				part.Data.Sides = now.Data.Sides // which the user may have named
			}
		}
		job.Progress = func(done float64, what string) { report(Status{Done: done, Detail: what}) }
		err = job.Run(ctx, parts)
		return func() {
			w.edit("Compare parts", func(p *project.Project) { p.Parts, p.Source = project.NewParts(parts, whole, outcomes), options.Kept })
		}, err
	})
}

// ShowPart puts the whole study, for 0, or the part of that number in the ordinary views. It reports whether that is now so.
func (w *Workspace) ShowPart(number int) bool {
	switch parts := w.Parts(); {
	case parts == nil || parts.Shown == number:
	case w.Busy(): // a change of the data would drop the job
		w.Say(w.job.title + " is still under way. Wait for it, or cancel it.")
		return false
	default:
		next := w.Project().Showing(number)
		w.picture.viewport = next.View.Viewport
		if w.amend(func(p *project.Project) { *p = *next }); number > 0 {
			w.Say("The views now show " + parts.Title(parts.All[number-1]) + " alone. The Parts tab leads back to the whole study.")
		}
	}
	return true
}
