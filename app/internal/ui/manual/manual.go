// Package manual shows the pages of the manual, which the program carries with it.
package manual

import (
	"cmp"
	"io/fs"
	"net/url"
	"path"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"edgewise/app/internal/ui/kit"
)

// First is the page that the manual opens at.
const First = "window.md"

// leading are the pages to list before those for programmers.
var leading = []string{"first-analysis.md", First, "data.md", "edits.md", "models.md", "effects.md", "parts.md", "indices.md", "trust.md", "export.md", "results.md", "priors.md", "method.md", "validation.md", "speed.md", "plugins.md", "command-line.md", "install.md"}

// Manual is a list of pages, a search and the page that is open.
type Manual struct {
	Content fyne.CanvasObject

	files    fs.FS
	pages    []*page
	open     *page
	search   *kit.Entry
	contents *fyne.Container
	text     *fyne.Container
	scroll   *container.Scroll
}

// New returns a manual of the Markdown files at the top of a file system.
func New(files fs.FS) *Manual {
	m := &Manual{files: files, contents: kit.Column(0), text: kit.Column(0)}
	names, _ := fs.Glob(files, "*.md") // the pattern is sound
	for _, name := range names {
		if source, err := fs.ReadFile(files, name); err == nil {
			m.pages = append(m.pages, parse(name, source))
		}
	}
	place := func(p *page) uint { return uint(slices.Index(leading, p.name)) } // the greatest if it is not there
	slices.SortStableFunc(m.pages, func(a, b *page) int { return cmp.Compare(place(a), place(b)) })
	m.search = kit.NewEntry("", "Search the manual", func(string) { m.list() })
	m.scroll = kit.Page(760, m.text)
	side := container.NewBorder(m.search, nil, nil, nil, container.NewVScroll(m.contents))
	m.Content = kit.Frame(nil, nil, kit.Panel(kit.Wide(250, kit.Inset(10, 10, side))), nil, m.scroll)
	return m
}

// Show opens a page such as "data.md", at a heading if "#its-anchor" follows.
// It reports whether there is such a page.
func (m *Manual) Show(link string) bool {
	name, anchor, _ := strings.Cut(link, "#")
	if name == "" && m.open != nil {
		name = m.open.name
	}
	i := slices.IndexFunc(m.pages, func(p *page) bool { return p.name == path.Base(name) })
	if i < 0 {
		return false
	}
	if m.open != m.pages[i] {
		m.open = m.pages[i]
		kit.Fill(m.text, m.blocks(m.open.root)...)
		m.scroll.Refresh()
	}
	top := float32(0)
	for _, s := range m.open.sections {
		if s.anchor == anchor {
			top = m.text.Objects[s.block].Position().Y
		}
	}
	m.scroll.ScrollToOffset(fyne.NewPos(0, top))
	m.list()
	return true
}

// TypedKey scrolls the page.
func (m *Manual) TypedKey(e *fyne.KeyEvent) {
	screen, all := m.scroll.Size().Height-40, m.text.Size().Height
	by := map[fyne.KeyName]float32{
		fyne.KeyUp: -40, fyne.KeyDown: 40, fyne.KeyPageUp: -screen, fyne.KeyPageDown: screen, fyne.KeySpace: screen, fyne.KeyHome: -all, fyne.KeyEnd: all,
	}[e.Name]
	m.scroll.ScrollToOffset(m.scroll.Offset.AddXY(0, by))
}

// list shows the pages with the open one's headings or, in a search, the
// headings whose text has every word.
func (m *Manual) list() {
	sought := strings.Fields(strings.ToLower(m.search.Text))
	var tiles []fyne.CanvasObject
	for _, p := range m.pages {
		var found []fyne.CanvasObject
		for _, s := range p.sections {
			lacks := slices.ContainsFunc(sought, func(word string) bool { return !strings.Contains(s.text, word) })
			if len(sought) > 0 && !lacks || len(sought) == 0 && p == m.open && s.level == 2 {
				found = append(found, kit.NewTile(kit.Inset(18, 3, kit.Body(s.title).Limit(2)), func() { m.Show(p.name + "#" + s.anchor) }))
			}
		}
		if len(sought) == 0 || len(found) > 0 {
			tiles = append(tiles, kit.NewTile(kit.Inset(6, 5, kit.Body(p.title).Bold().Limit(2)), func() { m.Show(p.name) }).Marked(p == m.open))
			tiles = append(tiles, found...)
		}
	}
	if len(tiles) == 0 {
		tiles = append(tiles, kit.Inset(6, 6, kit.Note("No section has all those words. Try fewer.")))
	}
	kit.Fill(m.contents, tiles...)
}

func (m *Manual) follow(link string) {
	if address, err := url.Parse(link); err == nil && (address.Scheme == "https" || address.Scheme == "http") {
		if err := fyne.CurrentApp().OpenURL(address); err != nil {
			kit.Tell(kit.CanvasOf(m.search), "No browser could be opened", "The address is "+link)
		}
	} else if !m.Show(link) {
		kit.Tell(kit.CanvasOf(m.search), "Not in the manual", link+" is a file in the source code of Edgewise.")
	}
}

func rule() fyne.CanvasObject {
	return container.NewStack(kit.Gap(1), kit.NewBox(theme.ColorNameSeparator, "", 0))
}
