package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/look"
	"edgewise/app/internal/ui/networkview"
	"edgewise/app/internal/ui/resultview"
	"edgewise/app/internal/ui/setupview"
	"edgewise/app/internal/workspace"
)

// workbench is the screen of an open project: the set-up at the left, the tabs
// in the middle and the result at the right.
type workbench struct {
	content fyne.CanvasObject
	window  *Window
	setup   *setupview.View
	result  *resultview.View
	panels  *panels

	tabs    []*openTab
	strip   *fyne.Container
	current int
	stage   *fyne.Container
	noRun   fyne.CanvasObject
}

// widestTab bounds a title that has a model's word for its ties.
const widestTab = 100

// openTab is a tab in this window.
type openTab struct {
	tab
	// view is made when the tab is first shown.
	view view
	// missed holds the changes since it was last shown.
	missed workspace.Change
	label  *kit.Text
	line   *kit.Box
}

func newWorkbench(w *Window) *workbench {
	b := &workbench{window: w, stage: container.NewStack(), noRun: kit.Empty("No run yet", "Choose the two models at the left, and press Run.")}
	b.setup, b.result = setupview.New(w.window, w.work, w.reimport, w.chooseEffects, w.readNewer), resultview.New(w.window, w.work, w.export, w.chooseStatistics)
	b.strip = container.NewHBox()
	for i, t := range tabs {
		open := &openTab{tab: t, missed: workspace.Everything, label: kit.Label(t.title).Bold(), line: kit.NewBox("", "", 1)}
		b.tabs = append(b.tabs, open)
		tile := kit.NewTile(kit.Inset(10, 6, open.label), func() { b.showTab(i) })
		b.strip.Add(kit.Column(0, kit.Gap(3), tile, container.NewStack(kit.Gap(2.5), open.line)))
	}
	b.panels = newPanels(b.setup.Content(), b.result.Content(), b.strip, b.stage, func() { w.menu.update() })
	b.content = b.panels.content
	return b
}

func (b *workbench) update(c workspace.Change) {
	b.setup.Update(c)
	b.result.Update(c)
	for _, t := range b.tabs {
		t.missed |= c
		if title := kit.Shorten(b.window.work.Result().Reword(t.title), widestTab, 14, fyne.TextStyle{Bold: true}); title != t.label.Text {
			t.label.SetText(title)
			b.strip.Refresh()
		}
	}
	b.updateTab()
}

func (b *workbench) showTab(i int) {
	b.current = i
	b.updateTab()
	b.window.menu.update()
}

// updateTab tells only the view that is shown what has changed.
func (b *workbench) updateTab() {
	t, content := b.tabs[b.current], b.noRun
	if !t.needsRun || b.window.work.Result() != nil {
		if t.view == nil {
			t.view = t.make(b.window)
		}
		missed := t.missed
		t.missed, content = 0, t.view.Content()
		t.view.Update(missed)
	}
	if len(b.stage.Objects) == 0 || b.stage.Objects[0] != content {
		kit.Fill(b.stage, content)
	}
	for _, other := range b.tabs {
		ink, line := look.Muted, fyne.ThemeColorName("")
		if other == t {
			ink, line = theme.ColorNamePrimary, theme.ColorNamePrimary
		}
		if other.label.Color != ink {
			other.line.Fill = line
			other.line.Refresh()
			other.label.In(ink).Refresh()
		}
	}
}

// shown returns the view on the screen, or nil.
func (b *workbench) shown() view {
	if t := b.tabs[b.current]; t.view != nil && b.stage.Objects[0] == t.view.Content() {
		return t.view
	}
	return nil
}

// picture returns the picture that is shown, or else the network.
func (b *workbench) picture() *networkview.View {
	if v, ok := b.shown().(*networkview.View); ok {
		return v
	}
	return b.tabs[0].view.(*networkview.View)
}
