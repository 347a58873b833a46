package workspace

import (
	"cmp"
	"strings"

	"edgewise/app/internal/project"
)

// NameSides names the two sides of two-mode data. A blank name changes nothing.
func (w *Workspace) NameSides(first, second string) {
	renamed := *w.Data()
	sides := [2]string{cmp.Or(strings.TrimSpace(first), renamed.Sides[0]), cmp.Or(strings.TrimSpace(second), renamed.Sides[1])}
	switch {
	case sides == renamed.Sides:
	case sides[0] == sides[1]:
		w.Say("The two sides need different names. Nothing has changed.")
	case w.Busy(): // a change of the data would drop the job
		w.Say(w.job.title + " is still under way. Wait for it, or cancel it.")
	default:
		renamed.Sides = sides
		w.edit("Name the sides", func(p *project.Project) { p.Data = &renamed })
	}
}
