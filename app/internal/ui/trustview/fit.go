package trustview

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/pageview"
	"edgewise/app/internal/wording"
	"edgewise/app/internal/workspace"
	"edgewise/app/internal/workspace/task"
)

// The most rows of a table on the page, and of a list of differences in a dialog.
const (
	mostRows        = 14
	mostDifferences = 100_000
)

// Fit is the view of how far the run that is shown can be trusted.
type Fit struct {
	pageview.Page
	work        *workspace.Workspace
	canvas      fyne.Canvas
	listing     *task.Slot
	bootstrap   *kit.Button
	noBootstrap *kit.Text
	ds          *dataset.Dataset
	res         *result.Result
}

// NewFit returns the view. It needs a result.
func NewFit(w fyne.Window, work *workspace.Workspace) *Fit {
	v := &Fit{work: work, canvas: w.Canvas(), listing: work.Tasks.Slot(), bootstrap: kit.NewButton("Bootstrap the intervals", nil, func() { Bootstrap(work) }), noBootstrap: kit.Note("")}
	v.Page = pageview.New(work, kit.NewButton("Check the fit", nil, func() { CheckFit(work) }), v.bootstrap)
	v.AddToToolbar(v.noBootstrap)
	return v
}

// Update shows what has changed.
func (v *Fit) Update(c workspace.Change) {
	v.UpdateToolbar(c)
	kit.SetEnabled(v.bootstrap, CanBootstrap(v.work))
	if v.work.Result() == nil || v.work.Result() == v.res {
		return
	}
	v.ds, v.res = v.work.Data(), v.work.Result()
	v.listing.Cancel()
	if v.noBootstrap.Say(""); v.res.Sampled() {
		v.noBootstrap.Say("This run needs no bootstrap: its intervals come from draws of the node values.")
	}
	var sections []fyne.CanvasObject
	if cautions := v.cautions(); len(cautions) > 0 {
		sections = append(sections, kit.Column(6, cautions...))
	}
	v.Fill(append(sections, v.check(), v.intervals(), v.baselines(), v.advice(), v.search())...)
}

func (v *Fit) cautions() (all []fyne.CanvasObject) {
	for _, w := range v.res.Warnings {
		if w.Code != "import" {
			all = append(all, kit.Caution(kit.Body(kit.Sentence(v.work.InWords(w.Message)))))
		}
	}
	return all
}

func (v *Fit) check() fyne.CanvasObject {
	var runs []*result.Result
	for _, run := range v.work.Project().Runs {
		runs = append(runs, run.Result)
	}
	s := wording.Fit(v.ds, v.res, runs...)
	if s.Verdict == "" {
		s.Verdict, s.Notes = "The fit has not been checked yet.", []string{"“Check the fit”, above, simulates the study from the fitted models, and shows whether your data look like the simulations."}
		return pageview.Section(s)
	}
	return pageview.Section(s, v.Chart(s.Figure, "", v.res), kit.Disclosure("The same in numbers", pageview.Table(s.Table, nil)))
}

func (v *Fit) intervals() fyne.CanvasObject {
	s := wording.Intervals(v.res, "“Bootstrap the intervals”")
	s.Verdict = v.work.InWords(s.Verdict)
	rows := s.Table.Rows
	s.Table.Rows = rows[:min(len(rows), mostRows)]
	parts := []fyne.CanvasObject{pageview.Table(s.Table, nil)}
	if len(rows) > mostRows {
		parts = append(parts, pageview.Link(fmt.Sprintf("All %d estimates…", len(rows)), func() {
			pageview.ShowRows(v.canvas, "Estimates", s.Table, len(rows), func(i int) []string { return rows[i] }, nil)
		}))
	}
	return pageview.Section(s, parts...)
}

// strengths takes the place of the rules of thumb for a graded run.
func (v *Fit) strengths() fyne.CanvasObject {
	const most = 8
	s := wording.Section{Title: "How does strength compare with the raw index?", Verdict: wording.StrengthMeaning(v.res)}
	return pageview.Section(s, v.Chart("association", "", v.res), kit.Disclosure("The strongest pairs", pageview.Table(wording.Strongest(v.ds, v.res, most), nil)))
}

func (v *Fit) baselines() fyne.CanvasObject {
	if v.res.Network.Graded {
		return v.strengths()
	}
	s := wording.Baselines(v.res)
	if s.Verdict == "" {
		s.Verdict = "This run has no such comparison; run it again."
		return pageview.Section(s)
	}
	parts := []fyne.CanvasObject{pageview.Table(s.Table, nil)}
	for _, b := range v.res.Trust.Baselines {
		if n := b.Doubted + b.Missed; n > 0 {
			parts = append(parts, pageview.Link("The "+prose.Of(n, "pair")+" on which we differ from “"+wording.RuleTitle(b.Rule)+"”…", func() { v.showDifferences(b) }))
		}
	}
	return pageview.Section(s, kit.Column(0, slices.Insert(parts, 1, kit.Gap(4))...))
}

func (v *Fit) showDifferences(b result.Baseline) {
	ds, res, title := v.ds, v.res, "Where we differ from “"+wording.RuleTitle(b.Rule)+"”"
	if b.Doubted+b.Missed > mostDifferences {
		title += ": the clearest " + prose.Count(mostDifferences)
	}
	inBackground(v.listing, func() []int { return wording.Differences(ds, res, b.Rule, mostDifferences) }, func(rows []int) {
		pageview.ShowRows(v.canvas, title, wording.DifferenceHeader, len(rows),
			func(i int) []string { return wording.DifferenceRow(ds, res, rows[i]) },
			func(i int) { v.selectPair(ds, res.Ties.Source[rows[i]], res.Ties.Target[rows[i]]) })
	})
}

// selectPair passes over a pair of data that are no longer open.
func (v *Fit) selectPair(ds *dataset.Dataset, source, target int32) {
	if ds == v.work.Data() {
		v.work.Select(workspace.Pair(int(source), int(target)))
	}
}

func (v *Fit) advice() fyne.CanvasObject {
	const most = 8
	ds, s := v.ds, wording.Advice(v.ds, v.res)
	switch {
	case s.Verdict != "":
	case v.res.Network.Graded:
		s.Verdict = "This cannot be worked out for ties of every strength."
		s.Notes = []string{"The advice finds the pairs that another trial would settle as tied or not, and here every pair has a strength instead. " +
			"The pairs with the widest intervals, in the Ties table, are those that are known least well."}
	default:
		s.Verdict, s.Notes = "This has not been worked out yet.", []string{"“Check the fit”, above, also finds the pairs of which another trial would tell most."}
	}
	if len(s.Table.Rows) == 0 {
		return pageview.Section(s)
	}
	pairs := v.res.Trust.Advice.Pairs
	selected := func(i int) { v.selectPair(ds, pairs[i].Source, pairs[i].Target) }
	s.Table.Rows = s.Table.Rows[:min(most, len(s.Table.Rows))]
	parts := []fyne.CanvasObject{pageview.Table(s.Table, selected)}
	if len(pairs) > most {
		parts = append(parts, pageview.Link(fmt.Sprintf("The best %d pairs…", len(pairs)), func() {
			pageview.ShowRows(v.canvas, "Pairs to measure next", s.Table, len(pairs), func(i int) []string { return wording.AdviceRow(ds, pairs[i]) }, selected)
		}))
	}
	return pageview.Section(s, parts...)
}

func (v *Fit) search() fyne.CanvasObject {
	title, note := "Was the best fit found?", "Each start climbs from a random guess. When many end at the same height, a better fit is unlikely to exist."
	if v.res.Sampled() {
		title, note = "Has the fit settled?", "This fit draws the node values again and again, and averages over them. Once it has settled, the line wanders about one level."
	}
	return pageview.Section(wording.Section{Title: title, Verdict: wording.SearchVerdict(v.res) + ".", Notes: []string{note}}, v.Chart("traces", "", v.res))
}
