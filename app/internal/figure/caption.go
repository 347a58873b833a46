package figure

import (
	"fmt"
	"strings"

	"edgewise/app/internal/wording"
)

// caption describes the marks in sentences that can stand under the figure.
func (k *look) caption() string {
	var b strings.Builder
	if k.g.Result == nil {
		b.WriteString("Lines join the pairs that were seen at least once.")
	} else {
		fmt.Fprintf(&b, "Lines show ties with a probability of %s or more, wider and stronger where more probable.", wording.Digits(max(k.style.Threshold, faintest), 2))
	}
	if k.unseen {
		b.WriteString(" Dotted ties were inferred but never seen.")
	}
	if k.size != nil {
		fmt.Fprintf(&b, " Size of nodes: %s.", k.size.Title)
	}
	if k.colour != nil {
		fmt.Fprintf(&b, " Fill of nodes: %s.", k.colour.Title)
	}
	return b.String()
}

func (m *grid) caption() string {
	order := "so that tied ones lie close"
	if m.look.g.Data.Data.TwoMode() {
		order = "by their expected number of ties"
	}
	if m.group != nil {
		order = "by " + m.group.Title + ", and then " + order
	}
	return "The probability of a tie for each pair of nodes. Nodes are ordered " + order + "."
}
