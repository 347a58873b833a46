package pluginview

import (
	"cmp"
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"edgewise/app/internal/host"
	"edgewise/app/internal/ui/kit"
	"edgewise/sdk"
	"edgewise/sdk/sdktest"
)

var (
	healthWords = map[host.Health]string{
		host.Ready: "Ready", host.Disabled: "Disabled", host.Unapproved: "Needs your consent",
		host.Changed: "Changed; needs your consent", host.Broken: "Broken",
	}
	kindWords = map[sdk.Kind]string{sdk.NetworkModel: "How ties form", sdk.DataModel: "How they were seen"}
)

func joined(parts ...string) string {
	var kept []string
	for _, part := range parts {
		if part != "" {
			kept = append(kept, part)
		}
	}
	return strings.Join(kept, " · ")
}

// summary is an entry's two lines in the list.
func summary(e *entry) fyne.CanvasObject {
	note := kit.Note(joined(kindWords[e.model.Kind], e.model.Version, healthWords[e.plugin.Health])).Limit(1)
	if e.plugin.Waiting() || e.plugin.Health == host.Broken {
		note.In(theme.ColorNameError).SetText(healthWords[e.plugin.Health])
	}
	return kit.Inset(8, 5, kit.Column(1, kit.Body(e.model.Title).Limit(1), note))
}

func origin(p host.Plugin) string {
	switch p.Origin {
	case host.Bundled:
		return "Comes with Edgewise"
	case host.InFolder:
		return "Found in your plugin folder: " + p.Path
	case host.OnPath:
		return "Found through " + host.PathVariable + ": " + p.Path
	}
	return "Installed from " + cmp.Or(p.Source, "an unknown file")
}

// fact is a row of a label and its value, or nothing if there is no value.
func fact(label, value string) fyne.CanvasObject {
	row := container.NewBorder(nil, nil, kit.Wide(96, kit.Top(kit.Inset(0, 1, kit.Note(label)))), nil, kit.Body(value))
	kit.SetVisible(row, value != "")
	return row
}

// describe returns the page of an entry.
func (v *View) describe(e *entry) []fyne.CanvasObject {
	p, d := e.plugin, e.model
	page := []fyne.CanvasObject{kit.Title(d.Title)}
	if d.Summary != "" {
		page = append(page, kit.Body(d.Summary))
	}
	if p.Problem != "" {
		page = append(page, kit.Caution(kit.Body(kit.Sentence(p.Problem))))
	}
	page = append(page, kit.Flow(6, v.actions(e)...))
	if report, ok := v.reports[e.key()]; ok {
		page = append(page, checks(report))
	}
	companions := ""
	if len(p.Models) > 1 {
		companions = p.Names()
	}
	page = append(page, kit.Column(5,
		fact("Health", healthWords[p.Health]), fact("Kind", kindWords[d.Kind]), fact("Name", d.Name), fact("Version", d.Version),
		fact("Author", d.Author), fact("Citation", d.Citation), fact("Origin", origin(p)),
		fact("Plugin holds", companions), fact("SHA-256", p.Checksum)))
	for i, o := range d.Options {
		if i == 0 {
			page = append(page, kit.Heading("Options"))
		}
		page = append(page, explained(fmt.Sprintf("%s (by default %s)", cmp.Or(o.Title, o.Name), cmp.Or(o.Default, "empty")), o.Help))
	}
	for i, q := range d.Parameters {
		if i == 0 {
			page = append(page, kit.Heading("What it estimates"))
		}
		page = append(page, explained(joined(q.Title, cmp.Or(q.Symbol, q.Name)), q.Meaning))
	}
	return page
}

func explained(title, explanation string) fyne.CanvasObject {
	note := kit.Note(explanation)
	kit.SetVisible(note, explanation != "")
	return kit.Column(1, kit.Body(title), note)
}

func checks(report host.Report) fyne.CanvasObject {
	titles := map[string]string{
		"description": "Describes itself", "objective": "Every step improves the fit",
		"determinism": "Gives the same numbers again", "recovery": "Recovers what it simulates",
	}
	var rows []fyne.CanvasObject
	for _, r := range report.Results {
		title := kit.Body(cmp.Or(titles[r.Check], r.Check) + ": " + string(r.Verdict))
		if r.Verdict == sdktest.Failed {
			title.In(theme.ColorNameError).Bold()
		}
		rows = append(rows, kit.Column(1, title, kit.Note(kit.Sentence(r.Detail))))
	}
	return kit.Card(kit.Column(8, rows...))
}

// actions returns the buttons that apply to an entry.
func (v *View) actions(e *entry) (buttons []fyne.CanvasObject) {
	p, w := e.plugin, v.window
	add := func(applies bool, label string, act func()) *kit.Button {
		b := kit.NewButton(label, nil, act)
		if applies {
			buttons = append(buttons, b)
		}
		return b
	}
	own := p.Origin != host.Bundled
	add(p.Waiting(), "Allow…", func() { v.enable(w, p) }).Primary()
	add(p.Health == host.Disabled, "Enable", func() { v.enable(w, p) }).Primary()
	add(p.Health == host.Broken && p.Origin != host.Installed, "Try Again", func() { v.enable(w, p) })
	add(p.Health == host.Ready, "Check", func() { v.check(w, e) })
	add(p.Origin == host.Installed, "Update…", func() { v.choose(w) })
	add(own && p.Health != host.Disabled && (p.Health != host.Broken || p.Origin != host.Installed), "Disable", func() { v.disable(w, p) })
	add(own && p.Origin != host.OnPath, "Remove…", func() { v.remove(w, p) })
	return buttons
}
