package ui

import (
	"fyne.io/fyne/v2"

	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/manual"
)

// showManual opens a page of the manual in a window of its own.
func (w *Window) showManual(link string) {
	if w.manual == nil {
		w.manual, w.manualWindow = manual.New(w.pages), w.app.NewWindow(Name+" manual")
		w.manualWindow.SetPadded(false)
		w.manualWindow.SetContent(w.manual.Content)
		w.manualWindow.Resize(fyne.NewSize(1060, 660))
		w.manualWindow.Canvas().SetOnTypedKey(w.manual.TypedKey)
		w.manualWindow.SetOnClosed(func() { w.manual, w.manualWindow = nil, nil })
	}
	w.manualWindow.Show()
	w.manualWindow.RequestFocus()
	if !w.manual.Show(link) {
		w.manual.Show(manual.First)
	}
}

func (w *Window) showAbout() {
	body := kit.Row(kit.Top(logo(64)), kit.Inset(8, 0, kit.Column(8,
		kit.Body(tagline),
		kit.Body("It follows M. E. J. Newman, “Estimating network structure from unreliable measurements”, Physical Review E 98, 062321 (2018)."),
		kit.Note("Version "+w.app.Metadata().Version+". Your data never leave this computer."))), nil)
	d := kit.NewDialog(w.canvas(), Name, fyne.NewSize(480, 0), body)
	d.Open(d.AddButton("Close", nil).Primary())
}
