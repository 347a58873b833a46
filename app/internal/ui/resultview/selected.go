package resultview

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"edgewise/app/internal/figure"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/look"
	"edgewise/app/internal/wording"
	"edgewise/app/internal/workspace"
	"edgewise/app/internal/workspace/task"
	"edgewise/sdk"
)

// mostListed is how many ties of a node, or lines of evidence, the panel lists.
const mostListed = 30

func (v *View) describeSelection() []fyne.CanvasObject {
	s := v.work.Selection()
	if s.Nodes == 0 {
		return nil
	}
	drop := kit.NewButton("", theme.CancelIcon(), func() { v.work.Select(workspace.Selection{}) }).Quiet()
	parts := []fyne.CanvasObject{kit.Sides(kit.Heading([]string{"Selected node", "Selected pair"}[s.Nodes-1]), drop)}
	if s.Nodes == 1 {
		return append(parts, v.describeNode(s.A)...)
	}
	return append(parts, v.describePair(s.A, s.B)...)
}

func (v *View) describeNode(node int) []fyne.CanvasObject {
	ds, res := v.work.Data(), v.work.Result()
	parts := []fyne.CanvasObject{kit.Title(ds.Nodes[node])}
	for _, a := range ds.Attributes[:min(len(ds.Attributes), mostListed)] {
		if a.Values[node] != "" {
			parts = append(parts, kit.Body(a.Name+": "+a.Values[node]).In(look.Muted).Limit(2))
		}
	}
	if res == nil {
		return parts
	}
	own := v.work.Own()
	if own.Silent != nil && own.Silent[node] {
		parts = append(parts, kit.Note("Did not answer, so has no rates of naming."))
	}
	for _, q := range own.Values {
		if !res.IsPlace(q) {
			parts = append(parts, line(kit.Body(wording.Heading(q.Parameter)), wording.NodeValue(q)(node)))
		}
		if len(q.RankLow) > 0 {
			parts = append(parts, kit.Note("Rank "+wording.Rank(q, node)+"; chance of the top five "+wording.TopFive(q, node)))
		}
	}
	rows := workspace.TiesOf(&res.Ties, node)
	heading := "Its " + wording.Tie(res).Plural
	if len(res.Ties.Strength) > 0 {
		heading += ", by strength"
	} else if res.Network.Graded {
		heading = figure.ProbabilityTitle(res)
	}
	list := kit.Column(0, kit.Gap(4), kit.Heading(heading))
	for _, row := range rows[:min(len(rows), mostListed)] {
		source, target := int(res.Ties.Source[row]), int(res.Ties.Target[row])
		name := ds.Nodes[source+target-node]
		if ds.Data.Directed {
			name = map[bool]string{true: "to ", false: "from "}[source == node] + name
		}
		var entry fyne.CanvasObject
		found, evidence := workspace.FindingAt(res, row), kit.Note(ds.Evidence(source, target))
		value := cmp.Or(found.Strength, wording.Chance(found.Probability))
		if len(name)+len(evidence.Text) <= 28 && found.Strength == "" {
			entry = line(kit.Row(kit.Label(name), evidence.Limit(1), nil), value)
		} else {
			entry = kit.Column(0, line(kit.Body(name).Limit(1), value), evidence.Limit(2))
		}
		list.Add(kit.NewTile(kit.Inset(0, 2, entry), func() { v.work.Select(workspace.Pair(source, target)) }))
	}
	if more := len(rows) - mostListed; more > 0 {
		list.Add(kit.Note(fmt.Sprintf("The %s table has %s.", res.Reword("Ties"), prose.Of(more, "more pair"))))
	} else if len(rows) == 0 {
		list.Add(kit.Note("It was never seen with another node, and no " + wording.Tie(res).Name + " is likely."))
	}
	return append(parts, list)
}

func (v *View) describePair(source, target int) []fyne.CanvasObject {
	ds, res := v.work.Data(), v.work.Result()
	chances := kit.Column(4)
	parts := []fyne.CanvasObject{kit.Title(wording.PairName(ds, source, target)), chances, kit.Body(kit.Sentence(ds.Evidence(source, target)))}
	lines := ds.EvidenceLines(source, target)
	for _, text := range lines[:min(len(lines), 10*mostListed)] {
		parts = append(parts, kit.Note(text))
	}
	ends := container.NewGridWithColumns(2)
	for _, node := range slices.Compact([]int{source, target}) {
		name := kit.Body("Go to " + ds.Nodes[node]).In(theme.ColorNameHyperlink).Limit(1)
		ends.Add(kit.NewTile(kit.Inset(0, 3, name), func() { v.work.Select(workspace.Node(node)) }))
	}
	if parts = append(parts, ends); res == nil {
		return parts
	}
	record, _, _ := ds.Record(source, target)
	if row, listed := workspace.TieRow(&res.Ties, source, target); listed {
		chances.Objects = describeFinding(res, workspace.FindingAt(res, row), record)
		return parts
	}
	task.Replace(v.lookup, func(context.Context) (workspace.Finding, error) {
		return workspace.WorkOut(ds, res, source, target)
	}, func(found workspace.Finding, err error) {
		if err != nil {
			chances.Add(kit.Note(kit.Sentence(err.Error())))
		} else {
			chances.Objects = describeFinding(res, found, record)
		}
		v.content.Refresh()
	})
	return parts
}

func describeFinding(res *result.Result, f workspace.Finding, record sdk.Record) (parts []fyne.CanvasObject) {
	chance := "Chance of " + wording.RealTie(res)
	if res.Network.Graded {
		chance = figure.ProbabilityTitle(res)
	}
	if f.Strength != "" {
		parts = append(parts, line(kit.Body("Strength"), f.Strength), line(kit.Body("Raw association index"), wording.RawIndex(res, record)))
	}
	parts = append(parts, line(kit.Body(chance), wording.Chance(f.Probability)), kit.NewBar(f.Probability))
	for k, probability := range f.Kinds {
		parts = append(parts, line(kit.Body(res.States[k+1].Name).In(look.Muted), wording.Chance(probability)))
	}
	return parts
}
