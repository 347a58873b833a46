package networkview

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"edgewise/app/internal/result"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/wording"
	"edgewise/app/internal/workspace"
	"edgewise/sdk"
)

// tip says, beside the pointer, what lies under it.
type tip struct {
	layer, card, lines *fyne.Container
}

func newTip() *tip {
	t := &tip{lines: kit.Column(0)}
	t.card = kit.Card(t.lines)
	t.card.Hide()
	t.layer = container.NewWithoutLayout(t.card)
	return t
}

func (t *tip) hide() { kit.SetVisible(t.card, false) }

func (t *tip) describe(work *workspace.Workspace, s workspace.Selection) {
	const mostValues, widest = 5, 300
	if s.Nodes == 0 {
		t.hide()
		return
	}
	ds, res := work.Data(), work.Result()
	texts := []string{ds.Nodes[s.A]}
	if s.Nodes == 2 {
		record, source, target := ds.Record(s.A, s.B)
		texts = []string{wording.PairName(ds, source, target), ds.Evidence(source, target)}
		if res != nil {
			if row, listed := workspace.TieRow(&res.Ties, source, target); listed {
				texts = append(texts, findingLines(res, workspace.FindingAt(res, row), record)...)
			}
		}
	} else if res != nil {
		for _, q := range work.Own().Values {
			if len(texts) <= mostValues && !strings.HasPrefix(q.Name, result.MembershipPrefix) && !res.IsPlace(q) {
				texts = append(texts, wording.Heading(q.Parameter)+": "+wording.NodeValue(q)(s.A))
			}
		}
	}
	t.lines.Objects = nil
	for i, text := range texts {
		line := kit.Note(kit.Shorten(text, widest, 12, fyne.TextStyle{})).Limit(0)
		if i == 0 {
			line = kit.Label(line.Text).Bold()
		}
		t.lines.Objects = append(t.lines.Objects, line)
	}
	t.card.Resize(t.card.MinSize())
	t.card.Show()
	t.card.Refresh()
}

func findingLines(res *result.Result, f workspace.Finding, record sdk.Record) (lines []string) {
	if !res.Network.Graded {
		return []string{wording.Chance(f.Probability) + " chance of " + wording.RealTie(res)}
	}
	if f.Strength != "" {
		lines = []string{"Strength: " + f.Strength, "Raw index: " + wording.RawIndex(res, record)}
	}
	return append(lines, wording.Chance(f.Probability)+" chance of being "+wording.StrongerThan(res))
}

// place keeps the tip clear of the pointer and inside the picture.
func (t *tip) place(pointer fyne.Position, room fyne.Size) {
	if !t.card.Visible() {
		return
	}
	size, at := t.card.Size(), pointer.AddXY(16, 18)
	if at.X+size.Width > room.Width {
		at.X = max(0, pointer.X-size.Width-10)
	}
	if at.Y+size.Height > room.Height {
		at.Y = max(0, pointer.Y-size.Height-10)
	}
	t.card.Move(at)
}
