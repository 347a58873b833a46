package picker

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"edgewise/app/internal/ui/grid"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/look"
)

type picker struct {
	Request
	purpose purpose
	chosen  func([]string)

	dir     string
	entries []entry
	showAll bool

	canvas     fyne.Canvas
	dialog     *kit.Dialog
	path, name *kit.Entry
	files      *grid.Grid
	message    *kit.Text
}

func show(w fyne.Window, r Request, to purpose, chosen func([]string)) {
	p := &picker{Request: r, purpose: to, chosen: chosen, canvas: w.Canvas(), message: kit.Note("").Limit(2)}
	p.path = kit.NewEntry("", "", nil)
	p.path.OnSubmitted = func(path string) { p.enter(resolve(p.dir, path)) }
	p.name = kit.NewEntry(r.Name, "Name, or a whole path", nil)
	p.name.OnSubmitted = func(string) { p.submit() }
	p.files = grid.New(p.cell)
	p.files.OnSelect, p.files.OnActivate, p.files.OnRune = p.selected, p.activate, p.jumpTo
	p.files.OnKey = func(e *fyne.KeyEvent) {
		if e.Name == fyne.KeyBackspace {
			p.up()
		}
	}

	p.dialog = kit.NewDialog(p.canvas, r.Title, fyne.NewSize(780, 540), p.body())
	p.dialog.AddButton("Cancel", nil)
	verb := map[purpose]string{openOne: "Open", openMany: "Open", save: "Save"}[to]
	p.dialog.AddButton(verb, nil).Primary().OnTapped = p.submit
	p.enter(startFolder(r.Folder))
	p.dialog.Open(p.name)
	p.name.TypedShortcut(&fyne.ShortcutSelectAll{})
}

func (p *picker) body() fyne.CanvasObject {
	shortcuts := kit.Column(0)
	for _, place := range places() {
		row := container.NewBorder(nil, nil, widget.NewIcon(place.icon), nil, kit.Body(place.title).Limit(1))
		shortcuts.Add(kit.NewTile(kit.Inset(6, 5, row), func() { p.enter(place.path) }))
	}
	var extra []fyne.CanvasObject
	if p.purpose == save {
		extra = append(extra, kit.NewButton("New folder", theme.FolderNewIcon(), p.makeFolder))
	} else if len(p.Extensions) > 0 {
		extra = append(extra, kit.NewCheck("All files", false, func(on bool) { p.showAll = on; p.enter(p.dir) }))
	}
	top := kit.Row(kit.NewButton("Up", theme.MoveUpIcon(), p.up), p.path, container.NewHBox(extra...))
	bottom := kit.Column(4, kit.Labelled("Name ", p.name), p.message)
	files := container.NewStack(kit.NewBox(theme.ColorNameBackground, "", 0), p.files, kit.NewBox("", theme.ColorNameSeparator, 0))
	middle := kit.Row(kit.Wide(136, container.NewVScroll(shortcuts)), files, nil)
	return container.New(layout.NewBorderLayout(top, bottom, nil, nil), top, kit.Inset(0, 3, middle), bottom)
}

func (p *picker) up() { p.enter(filepath.Dir(p.dir)) }

// enter shows the contents of a folder, or says why it cannot.
func (p *picker) enter(dir string) {
	entries, err := list(dir, func(name string) bool {
		return p.showAll || len(p.Extensions) == 0 || hasExtension(name, p.Extensions)
	})
	if err != nil {
		p.complain(fmt.Sprintf("Cannot look in %s: %v.", dir, errors.Unwrap(err)))
		return
	}
	if p.purpose != save {
		p.name.SetText(p.Name)
	}
	p.dir, p.entries = dir, entries
	p.path.SetText(dir)
	p.files.Set([]grid.Column{{Title: "Name", Width: 160, Grow: 1000}, {Title: "Size", Width: 90, Number: true}, {Title: "Changed", Width: 150}}, len(entries))
	hint := ""
	if p.purpose == openMany {
		hint = "Hold Shift to choose several files, such as one for each day or method."
	}
	p.message.In(look.Muted).SetText(hint)
}

func (p *picker) complain(message string) { p.message.In(theme.ColorNameError).SetText(message) }

func (p *picker) cell(row, column int) grid.Cell {
	e := &p.entries[row]
	e.describe(p.dir)
	switch {
	case column > 0:
		return grid.Cell{Text: []string{e.size, e.changed}[column-1], Muted: true}
	case e.folder:
		return grid.Cell{Text: e.name, Icon: theme.NewPrimaryThemedResource(theme.FolderIcon())}
	}
	return grid.Cell{Text: e.name, Icon: theme.FileIcon()}
}

func (p *picker) selected(row int) {
	if files := p.selectedFiles(); p.purpose == openMany && len(files) > 1 {
		p.name.SetText(several(len(files)))
	} else if e := p.entries[row]; !e.folder || p.purpose != save {
		p.name.SetText(e.name)
	}
}

func (p *picker) selectedFiles() (paths []string) {
	from, to := p.files.Selection()
	for _, e := range p.entries[from:to] {
		if !e.folder {
			paths = append(paths, filepath.Join(p.dir, e.name))
		}
	}
	return paths
}

func (p *picker) activate(row int) {
	if e := p.entries[row]; e.folder {
		p.enter(filepath.Join(p.dir, e.name))
	} else {
		p.selected(row)
		p.submit()
	}
}

// jumpTo selects the next entry that starts with a letter.
func (p *picker) jumpTo(letter rune) {
	starts := func(e entry) bool { return strings.HasPrefix(strings.ToLower(e.name), strings.ToLower(string(letter))) }
	for _, from := range []int{p.files.Row() + 1, 0} {
		if i := slices.IndexFunc(p.entries[from:], starts); i >= 0 {
			p.files.Select(from + i)
			p.selected(from + i)
			return
		}
	}
}
