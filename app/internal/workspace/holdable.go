package workspace

import (
	"maps"
	"slices"
	"strings"

	"edgewise/app/internal/wording"
	"edgewise/sdk"
)

// mostHoldable bounds the values of one parameter that are offered one by one.
const mostHoldable = 60

// Holdable is a value that the user may hold fixed.
type Holdable struct {
	// Key is its name in the settings, such as "alpha[email]".
	Key   string
	Title string
}

// Holdable lists the ways to hold a parameter of the chosen model of a kind:
// as a whole, and value by value. A description does not name the values, so
// they are the data's modes, the model's states, or those of its latest run.
func (w *Workspace) Holdable(kind sdk.Kind, p sdk.Parameter) (all []Holdable) {
	chosen, _ := w.Chosen(kind)
	if d := w.Data().Data; p.Index == "mode" && len(d.Modes) > 1 {
		p.Labels = d.Modes
	}
	for _, run := range w.now.project.Runs {
		if name := map[sdk.Kind]string{sdk.NetworkModel: run.Result.Network.Name, sdk.DataModel: run.Result.Data.Name}[kind]; name != chosen.Name {
			continue
		}
		for _, q := range run.Result.Estimates {
			if q.Model == kind && q.Name == p.Name {
				p.Labels, p.Constrained = q.Labels, q.Constrained || q.Derived
			}
		}
	}
	if p.Constrained {
		return nil
	}
	title := wording.Heading(p)
	switch {
	case p.Domain == sdk.Simplex && p.Index != "":
	case p.Index == "":
		all = append(all, Holdable{p.Name, title})
	default:
		all = append(all, Holdable{p.Name, title + ", for every " + p.Index})
	}
	for i, label := range p.Labels[:min(len(p.Labels), mostHoldable)] {
		all = append(all, Holdable{p.Key(i), title + ": " + wording.ValueName(p, label, nil)})
	}
	// What is held already must be in reach, or it could not be let go.
	for _, key := range slices.Sorted(maps.Keys(w.now.project.Next.Fixed)) {
		name, label, _ := strings.Cut(key, "[")
		if name == p.Name && !slices.ContainsFunc(all, func(h Holdable) bool { return h.Key == key }) {
			all = append(all, Holdable{key, title + ": " + strings.TrimSuffix(label, "]")})
		}
	}
	return all
}
