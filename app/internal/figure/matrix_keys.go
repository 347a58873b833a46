package figure

import (
	"image/color"

	"edgewise/app/internal/figure/legend"
	"edgewise/app/internal/figure/palette"
	"edgewise/app/internal/prose"
)

func (m *sheet) shade(state int, share float64) color.NRGBA {
	if pal := m.look.pal; len(m.look.states) > 1 && !pal.Monochrome {
		return palette.Mix(pal.Heat(0), m.look.stateColour(state), share)
	}
	return m.look.pal.Heat(share)
}

// marked says that a kind of tie gets a hollow square, as negative ones do in greyscale.
func (m *sheet) marked(state int) bool {
	return m.look.pal.Monochrome && len(m.look.states) > 1 && m.look.g.Result.States[state+1].Value < 0
}

func (m *sheet) legend(merged bool) legend.Legend {
	k := m.look
	l := legend.Legend{FontSize: legendType * m.em, Palette: k.pal}
	if merged {
		l.Notes = append(l.Notes, "Each square covers several pairs and shows the "+k.g.foremost()+".")
	}
	if k.style.HideLegend {
		return l
	}
	if k.g.Result == nil {
		l.Keys = append(l.Keys, legend.Key{Title: beforeRun, Entries: []legend.Entry{legend.Patch("seen at least once", m.shade(0, 1))}})
	}
	for state := range k.states {
		title := k.g.title()
		if len(k.states) > 1 && !k.pal.Monochrome {
			title += ": " + k.g.Result.States[state+1].Name
		} else if m.marked(state) {
			l.Notes = append(l.Notes, "Hollow squares are most probably "+k.g.Result.States[state+1].Name+".")
		}
		if k.g.Result != nil && (state == 0 || !k.pal.Monochrome) {
			ramp := legend.Ramp("0", k.g.valueText(k.gauge.top), func(t float64) color.NRGBA { return m.shade(state, t) })
			l.Keys = append(l.Keys, legend.Key{Title: title, Entries: []legend.Entry{ramp}})
		}
	}
	if m.marksSeen() {
		l.Keys = append(l.Keys, legend.Key{Title: "Raw data", Entries: []legend.Entry{legend.Dot("seen", m.seenDot(0.26*m.em), 0.7)}})
	}
	if k.gauge.root > 1 {
		l.Notes = append(l.Notes, "Shades follow the "+map[float64]string{2: "square", 4: "fourth"}[k.gauge.root]+" root of strength, so the middle one is about "+k.g.valueText(k.gauge.at(0.5))+".")
	}
	if unlisted := k.g.Unlisted(); unlisted != "" {
		l.Notes = append(l.Notes, "Shaded as 0: "+unlisted+".")
	}
	if m.group != nil {
		key := legend.Key{Title: m.group.Title}
		for class, name := range m.names {
			key.Entries = append(key.Entries, legend.Patch(name, m.groupColour(class)))
		}
		l.Keys = append(l.Keys, key)
	}
	l.Keys = k.retitled(l.Keys)
	switch sides := k.g.Sides(); {
	case k.g.Data.Data.Directed:
		l.Notes = append(l.Notes, prose.Of(len(m.nodes[down]), "node")+". Ties run from the row to the column.")
	case !k.g.Data.Data.TwoMode():
		l.Notes = append(l.Notes, "Rows and columns hold the same "+prose.Of(len(m.nodes[down]), "node")+", in the same order.")
	case sides != plainSides:
		l.Notes = append(l.Notes, "Rows: "+sides[0]+" ("+prose.Count(len(m.nodes[down]))+"). Columns: "+sides[1]+" ("+prose.Count(len(m.nodes[across]))+").")
	}
	return l
}
