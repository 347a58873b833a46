package resultview

import (
	"cmp"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/wording"
	"edgewise/sdk"
)

// gists has the line that stands for each kind of warning. Any other shows its own start.
var gists = map[string]string{
	"misfit":            "The models fit poorly",
	"not-identifiable":  "Too few data to settle the rates",
	"not-converged":     "The fit did not finish",
	"objective-fell":    "A model is faulty",
	"starts-disagree":   "Another fit disagrees",
	"boundary":          "Some estimates are at a limit",
	"too-dense":         "Too dense for this model",
	"seldom-seen":       "Some nodes were seldom seen",
	"no-direction":      "Direction cannot be settled",
	"import":            "Check how the data were read",
	"separation":        "An effect has no limit",
	"few-samples":       "Too few sampled networks",
	"unseen-cut":        "Not all pairs are listed",
	"abundance-unknown": "Some abundances are missing",
}

// notices gives the warnings, and then the notes on the run, a line each.
func (v *View) notices(res *result.Result) fyne.CanvasObject {
	warnings, lines := v.work.Warnings(), kit.Column(4)
	if wording.Misfit(v.work.Data(), res) {
		warnings = slices.Insert(warnings, 0, sdk.Warning{Code: "misfit", Message: "The models do not describe these data well, so take the numbers here as rough. The Fit tab says why, and what follows."})
	}
	var away []string
	for _, w := range warnings {
		// One that is put away for these models and data must show again for others.
		message, key := kit.Sentence(w.Message), res.Network.Name+res.Data.Name+v.work.Data().Name+w.Message
		if v.dismissed[key] {
			away = append(away, key)
			continue
		}
		dismiss := kit.NewTile(kit.Inset(5, 0, kit.Label("×").Bold()), func() { v.dismiss(true, key) })
		lines.Add(kit.Inset(6, 0, kit.Caution(kit.Row(nil, v.folded(res.Reword(gists[w.Code]), message), kit.Top(dismiss)))))
	}
	if len(away) > 0 {
		lines.Add(link("Show "+prose.Of(len(away), "warning")+" again", func() { v.dismiss(false, away...) }))
	}
	for _, note := range [][2]string{{"Why these models?", wording.Choice(res.Trust.Comparison, wording.Models)}, {"The count includes unseen pairs", wording.Unseen(v.work.Data(), res)}} {
		if note[1] != "" {
			lines.Add(kit.Inset(6, 0, v.folded(note[0], note[1])))
		}
	}
	if res.Trust.Check == nil {
		lines.Add(kit.Inset(6, 0, kit.Note("Not yet checked: see the Fit tab.")))
	}
	kit.SetVisible(lines, len(lines.Objects) > 0)
	return lines
}

func (v *View) dismiss(away bool, keys ...string) {
	for _, key := range keys {
		v.dismissed[key] = away
	}
	kit.Fill(v.findings, v.describeResult()...)
	v.content.Refresh()
}

// folded shows one line, and the whole message when it is pressed.
func (v *View) folded(gist, message string) fyne.CanvasObject {
	short, whole := kit.Note("▸ "+cmp.Or(gist, message)).In(theme.ColorNameForeground).Limit(1), kit.Note(message).In(theme.ColorNameForeground)
	whole.Hide()
	return kit.NewTile(kit.Inset(0, 1, kit.Column(0, short, whole)), func() {
		kit.SetVisible(short, whole.Visible())
		kit.SetVisible(whole, !whole.Visible())
		v.content.Refresh()
	})
}
