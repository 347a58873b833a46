package trustview

import (
	"context"
	"reflect"
	"slices"
	"sync"

	"fyne.io/fyne/v2"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/figure"
	"edgewise/app/internal/figure/gallery"
	"edgewise/app/internal/project"
	"edgewise/app/internal/result"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/pageview"
	"edgewise/app/internal/wording"
	"edgewise/app/internal/workspace"
	"edgewise/app/internal/workspace/task"
)

// Compare is the view of the ranking of models, and of two runs side by side.
type Compare struct {
	pageview.Page
	work          *workspace.Workspace
	ranking, pair *fyne.Container
	// winner is the run whose ranking is shown, and other the run that is set
	// beside the current one.
	winner, other *result.Result
}

// NewCompare returns the view.
func NewCompare(work *workspace.Workspace) *Compare {
	v := &Compare{work: work, ranking: kit.Column(0), pair: kit.Column(0)}
	v.Page = pageview.New(work, kit.NewButton("Compare all models", nil, func() { CompareModels(work) }).Primary())
	return v
}

// Update shows what has changed.
func (v *Compare) Update(c workspace.Change) {
	v.UpdateToolbar(c)
	if !c.Has(workspace.Runs | workspace.Picture | workspace.Style) {
		return
	}
	if winner := v.latestWinner(); winner != v.winner || len(v.ranking.Objects) == 0 {
		v.winner = winner
		v.ranking.Objects = []fyne.CanvasObject{v.describeRanking()}
	}
	v.pair.Objects = []fyne.CanvasObject{v.describePair()}
	v.Fill(v.ranking, v.pair)
}

func (v *Compare) latestWinner() *result.Result {
	for _, run := range slices.Backward(v.work.Project().Runs) {
		if run.Result.Trust.Comparison != nil {
			return run.Result
		}
	}
	return nil
}

func (v *Compare) describeRanking() fyne.CanvasObject {
	if v.winner == nil {
		s := wording.Comparison(nil)
		s.Verdict = "The models have not been compared yet."
		s.Notes = []string{"“Compare all models”, above, fits every pair of models that suits your data, and ranks them by how well they predict " +
			"pairs that they have not seen. It takes from seconds to minutes, and the winner is kept as a run."}
		return pageview.Section(s)
	}
	c := v.winner.Trust.Comparison
	s := wording.Comparison(c)
	parts := []fyne.CanvasObject{
		v.Chart(s.Figure, "", v.winner),
		pageview.Table(s.Table, func(row int) { v.show(c.Ranking[row].Settings) }),
		kit.Note("Press a row to see that fit as a run."),
	}
	if caution := wording.WinnersMisfit(v.work.Data(), v.winner, wording.Models); caution != "" {
		parts = slices.Insert(parts, 0, fyne.CanvasObject(kit.Caution(kit.Body(caution))))
	}
	if reasons := kit.Column(4); len(c.LeftOut) > 0 {
		for _, l := range c.LeftOut {
			reasons.Add(kit.Note(workspace.Remedies.LeftOut(l)))
		}
		parts = append(parts, kit.Disclosure("Models that were not ranked", reasons))
	}
	return pageview.Section(s, parts...)
}

// show goes to the run with those settings, and first fits it if there is none.
func (v *Compare) show(settings result.Settings) {
	if at := slices.IndexFunc(v.work.Project().Runs, func(r project.Run) bool { return reflect.DeepEqual(r.Result.Settings, settings) }); at >= 0 {
		v.work.ShowRun(at)
		return
	}
	if ds, catalog := v.work.Data(), v.work.Catalog(); catalog != nil {
		v.work.Start("Fitting", func(ctx context.Context, report func(workspace.Status)) (func(), error) {
			res, err := analysis.Run(ctx, catalog, ds, settings, workspace.FitProgress(report))
			return func() { v.work.AdoptRun(res) }, err
		})
	}
}

func (v *Compare) describePair() fyne.CanvasObject {
	s, p := wording.Section{Title: "How do two runs differ?"}, v.work.Project()
	if len(p.Runs) < 2 {
		s.Verdict = "Make a second run, with other models, to see the two side by side."
		return pageview.Section(s)
	}
	var choices []kit.Choice[int]
	other := -1
	for i, run := range p.Runs {
		if i != p.Current {
			if choices = append(choices, kit.Choice[int]{Value: i, Label: run.Name}); other < 0 || p.Runs[other].Result != v.other {
				other = i
			}
		}
	}
	choose := kit.NewSelect(func(i int) {
		v.other = p.Runs[i].Result
		v.Update(workspace.Runs)
	}).Offer(other, choices...)
	shown, beside := p.Runs[p.Current], p.Runs[other]
	s.Verdict = wording.Agreement(shown.Name, beside.Name, shown.Result, beside.Result)
	for _, run := range []project.Run{shown, beside} {
		if run.Result.Network.Graded {
			s.Notes = append(s.Notes, "In “"+run.Name+"”, the ties that are counted are the "+wording.Ties(run.Result)+". Its picture is cut by strength.")
		}
	}
	parts := []fyne.CanvasObject{kit.Labelled("Beside", choose)}
	if g := v.work.Graph(); g != nil && v.work.Layout() != nil {
		otherGraph := sync.OnceValue(func() *figure.Graph { return figure.NewGraph(p.Data, beside.Result) })
		request := gallery.Request{Kind: "compare", Graph: g, Name: shown.Name, OtherName: beside.Name, Layout: v.work.Layout(), Style: v.work.Style(), Height: 440}
		parts = append(parts, v.Picture(request, func(r *gallery.Request) { r.Other = otherGraph() }))
	}
	return pageview.Section(s, parts...)
}

// inBackground does work that cannot fail, unless the slot gets other work first.
func inBackground[T any](slot *task.Slot, work func() T, done func(T)) {
	task.Replace(slot, func(context.Context) (T, error) { return work(), nil }, func(value T, err error) {
		if err == nil {
			done(value)
		}
	})
}
