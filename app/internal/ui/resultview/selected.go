package resultview

import (
	"context"
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/look"
	"edgewise/app/internal/wording"
	"edgewise/app/internal/workspace"
	"edgewise/app/internal/workspace/table"
	"edgewise/app/internal/workspace/task"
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
		parts = append(parts, line(kit.Body(wording.Heading(q.Parameter)), table.NodeValue(q, node)))
	}
	rows := workspace.TiesOf(&res.Ties, node)
	list := kit.Column(0, kit.Gap(4), kit.Heading("Its ties"))
	for _, row := range rows[:min(len(rows), mostListed)] {
		source, target := int(res.Ties.Source[row]), int(res.Ties.Target[row])
		name := ds.Nodes[source+target-node]
		if ds.Data.Directed {
			name = map[bool]string{true: "to ", false: "from "}[source == node] + name
		}
		var entry fyne.CanvasObject
		chance, evidence := wording.Chance(res.Ties.Probability[row]), kit.Note(ds.Evidence(source, target))
		if len(name)+len(evidence.Text) <= 28 {
			entry = line(kit.Row(kit.Label(name), evidence.Limit(1), nil), chance)
		} else {
			entry = kit.Column(0, line(kit.Body(name).Limit(1), chance), evidence.Limit(2))
		}
		list.Add(kit.NewTile(kit.Inset(0, 2, entry), func() { v.work.Select(workspace.Pair(source, target)) }))
	}
	if more := len(rows) - mostListed; more > 0 {
		list.Add(kit.Note(fmt.Sprintf("The Ties table has %s.", prose.Of(more, "more pair"))))
	} else if len(rows) == 0 {
		list.Add(kit.Note("It was never seen with another node, and no tie is likely."))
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
	for _, node := range []int{source, target} {
		name := kit.Body("Go to " + ds.Nodes[node]).In(theme.ColorNameHyperlink).Limit(1)
		ends.Add(kit.NewTile(kit.Inset(0, 3, name), func() { v.work.Select(workspace.Node(node)) }))
	}
	if parts = append(parts, ends); res == nil {
		return parts
	}
	show := func(tie float64, states []float64) {
		chances.Objects = []fyne.CanvasObject{line(kit.Body("Chance of a real tie"), wording.Chance(tie)), kit.NewBar(tie)}
		for k := 0; len(states) > 1 && k < len(states); k++ {
			chances.Add(line(kit.Body(res.States[k+1].Name).In(look.Muted), wording.Chance(states[k])))
		}
	}
	if row, listed := workspace.TieRow(&res.Ties, source, target); listed {
		var states []float64
		for _, column := range res.Ties.ByState {
			states = append(states, column[row])
		}
		show(res.Ties.Probability[row], states)
		return parts
	}
	task.Replace(v.lookup, func(context.Context) ([]float64, error) {
		posterior, err := analysis.Posterior(ds, res)
		if err != nil {
			return nil, err
		}
		return posterior.States(source, target), nil
	}, func(states []float64, err error) {
		if err != nil {
			chances.Add(kit.Note(kit.Sentence(err.Error())))
		} else {
			show(1-states[0], states[1:])
		}
		v.content.Refresh()
	})
	return parts
}
