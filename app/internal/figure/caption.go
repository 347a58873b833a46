package figure

import (
	"fmt"
	"slices"
	"strings"

	"edgewise/app/internal/figure/layout"
	"edgewise/app/internal/wording"
)

// cut says which ties are drawn.
func (k *look) cut() string {
	if k.gauge.least <= AnyStrength {
		return "any strength"
	} else if k.g.Graded() {
		return "a strength of at least " + k.g.StrengthText(k.gauge.least) + " " + k.g.unit()
	}
	return "a probability of " + wording.Digits(k.gauge.least, 2) + " or more"
}

// tieCaption describes the lines in a sentence that can stand under the figure.
func (k *look) tieCaption() string {
	text := "Lines join the pairs that were seen at least once."
	if k.g.Result != nil {
		how, more := "wider and stronger", "more probable"
		if k.g.Graded() {
			how, more = "wider", "stronger"
		}
		if k.width.on() || k.style.TieWidthBy == None {
			how = "darker"
		} else if k.tint.on() || k.tintsGroups() {
			how = "wider"
		}
		if text = "Lines show " + wording.Tie(k.g.Result).Plural + " with " + k.cut(); k.showsValue() {
			text += ", " + how + " where " + more
		}
		if text += "."; !k.g.Graded() {
			text = strings.TrimSpace(text + " " + wording.TieMeaning(k.g.Result))
		}
	}
	if k.width.on() {
		text += " Width of lines: " + k.titled(k.width.Title) + "."
	}
	if k.tint.on() {
		text += " Colour of lines: " + k.titled(k.tint.Title) + "."
	} else if k.tintsGroups() {
		text += " A line within a group has its colour."
	}
	return text
}

// selection says what a backbone or a scope leaves out, in sentences that follow.
func (k *look) selection() (text string) {
	if k.perNode > 0 {
		text = " " + k.backboneNote()
	}
	if k.scope != "" {
		text += " " + k.scopeNote()
	}
	return text
}

// caption describes the other marks, in sentences that follow.
func (k *look) caption(l *layout.Layout) string {
	var b strings.Builder
	if k.unseen {
		b.WriteString(" Dotted " + wording.Tie(k.g.Result).Plural + " were inferred but never seen.")
	}
	if slices.ContainsFunc(k.rows, func(row int32) bool { return k.g.ties.Source[row] == k.g.ties.Target[row] }) {
		b.WriteString(" A loop joins a node to itself.")
	}
	if k.size != nil {
		fmt.Fprintf(&b, " Size of nodes: %s.", k.titled(k.size.Title))
	}
	if k.colour != nil {
		fmt.Fprintf(&b, " Fill of nodes: %s.", k.titled(k.colour.Title))
	}
	if l.Kind == layout.Places {
		b.WriteString(" Nodes are arranged by the first two dimensions of their hidden places, and eased apart where they would overlap.")
	}
	return b.String()
}

func (m *grid) caption() string {
	order := "so that tied ones lie close"
	if m.look.g.Data.Data.TwoMode() {
		order = "by their expected number of " + wording.Tie(m.look.g.Result).Plural
	}
	if m.group != nil {
		order = "by " + m.group.Title + ", and then " + order
	}
	return "The " + strings.ToLower(m.look.g.title()) + " for each pair of nodes. Nodes are ordered " + order + "."
}
