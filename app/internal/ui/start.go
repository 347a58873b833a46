package ui

import (
	"fmt"
	"os"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"edgewise/app/internal/examples"
	"edgewise/app/internal/project/recovery"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/look"
	"edgewise/icons"
)

const tagline = "Find which ties in your network data are real, and how sure you can be."

// start is the screen with no project open.
type start struct {
	content      fyne.CanvasObject
	window       *Window
	open         *kit.Button
	left, recent *fyne.Container
}

func newStart(w *Window) *start {
	s := &start{window: w, left: kit.Column(6), recent: kit.Column(4)}
	s.open = kit.NewButton("Open a file…", theme.FolderOpenIcon(), w.askToOpen).Primary()
	name := kit.Title(Name)
	name.Scale = theme.SizeNameHeadingText
	own := kit.Card(kit.Inset(12, 14, kit.Column(10,
		kit.Title("Start with your own data").Centred(),
		kit.Body("A list of pairs, a matrix, survey nominations or group sightings: from Excel, CSV, UCINET, Pajek or Gephi.").In(look.Muted).Centred(),
		container.NewCenter(container.NewHBox(s.open, kit.NewButton("Paste a table", theme.ContentPasteIcon(), w.pasteTable))),
		kit.Note("You can also drop a file on this window.").Centred())))
	samples := container.NewGridWithColumns(2)
	for _, e := range examples.All() {
		text := kit.Inset(12, 9, kit.Column(2, kit.Body(e.Title).Bold(), kit.Note(e.Summary).Limit(3)))
		samples.Add(kit.NewTile(text, func() { w.OpenExample(e) }).On(look.Panel, theme.ColorNameSeparator))
	}
	s.content = container.NewVScroll(kit.Inset(20, 14, kit.Centre(720, kit.Column(18,
		kit.Row(logo(64), kit.Inset(8, 0, kit.Middle(kit.Column(0, name, kit.Body(tagline).In(look.Muted)))), nil),
		s.left, own, s.recent,
		kit.Column(6, kit.Heading("Or try an example"), samples)))))
	return s
}

func logo(size float32) fyne.CanvasObject {
	picture := canvas.NewImageFromResource(icons.App())
	picture.FillMode = canvas.ImageFillContain
	picture.SetMinSize(fyne.NewSquareSize(size))
	return picture
}

func (s *start) focus() { kit.Focus(s.open) }

func (s *start) update() {
	const mostShown = 4
	s.left.Objects = nil
	for _, left := range s.window.work.Left() {
		s.left.Add(s.offer(left))
	}
	kit.SetVisible(s.left, len(s.left.Objects) > 0)

	tiles := container.NewGridWithColumns(2)
	for _, path := range s.window.recent() {
		if _, err := os.Stat(path); err == nil && len(tiles.Objects) < mostShown {
			text := kit.Inset(12, 6, kit.Column(0, kit.Body(filepath.Base(path)).Bold().Limit(1), kit.Note(filepath.Dir(path)).Limit(1)))
			tiles.Add(kit.NewTile(text, func() { s.window.Open([]string{path}, "") }).On(look.Panel, theme.ColorNameSeparator))
		}
	}
	s.recent.Objects = []fyne.CanvasObject{kit.Column(6, kit.Heading("Recent projects"), tiles)}
	kit.SetVisible(s.recent, len(tiles.Objects) > 0)
	s.content.Refresh()
}

func (s *start) offer(left recovery.Left) fyne.CanvasObject {
	discard := func() {
		kit.Confirm(s.window.canvas(), "Discard the unsaved work?", "It cannot be brought back afterwards.", "Discard", func() {
			left.Discard()
			s.update()
		})
	}
	return kit.Caution(kit.Sides(kit.Body(describeLeft(left)), kit.Middle(container.NewHBox(
		kit.NewButton("Discard", nil, discard), kit.NewButton("Restore", nil, func() { s.window.recover(left) }).Primary()))))
}

func describeLeft(left recovery.Left) string {
	return fmt.Sprintf("Edgewise closed before %s was saved. Your work up to %s was kept.", left.Name, left.Time.Local().Format("2 January, 15:04"))
}
