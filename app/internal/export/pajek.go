package export

import (
	"html"
	"strconv"
	"strings"
	"unicode"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/figure/layout"
	"edgewise/app/internal/prose"
)

// pajekMissing is the value that Pajek reads as missing.
const pajekMissing = "999999998"

// writePajek writes a network file or, with project, a project file, which also
// holds each node attribute as a vector or a partition.
func (n *network) writePajek(w *printer, project bool) (warnings []string) {
	if project {
		w.printf("*Network Edgewise\r\n")
	}
	w.printf("*Vertices %d", n.Nodes)
	if n.TwoMode() {
		w.printf(" %d", n.FirstSide)
	}
	w.printf("\r\n")
	low, high := layout.Bounds(n.places)
	size := max(high.X-low.X, high.Y-low.Y, 1) / 0.9
	var coded []string
	for i, name := range n.names {
		label := pajekText(name)
		if label != name {
			coded = append(coded, name)
		}
		w.printf(`%d "%s"`, i+1, label)
		if n.places != nil {
			w.printf(" %.5f %.5f 0.5", 0.5+(n.places[i].X-(low.X+high.X)/2)/size, 0.5+(n.places[i].Y-(low.Y+high.Y)/2)/size)
		}
		w.printf("\r\n")
	}
	if n.Directed {
		w.printf("*Arcs\r\n")
	} else {
		w.printf("*Edges\r\n")
	}
	for i := range n.ties.rows {
		source, target := n.ends(i)
		w.printf("%d %d %s\r\n", source+1, target+1, n.ties.columns[0].cell(i))
	}
	if project {
		for _, c := range n.nodes.columns {
			w.pajekColumn(c, n.Nodes)
		}
	}
	if len(coded) > 0 {
		warnings = append(warnings, "Pajek's format holds quotation marks, backslashes and line breaks only as codes such as &#34;, "+
			"which some programs show as they are. This affects "+prose.List(coded, 5)+". GraphML keeps such names exactly.")
	}
	return warnings
}

// pajekColumn writes numbers as a vector, and text as a partition whose classes
// are named in comments.
func (w *printer) pajekColumn(c column, nodes int) {
	values := make([]string, nodes)
	classes := map[string]string{}
	var key strings.Builder
	for i := range values {
		if values[i] = c.cell(i); dataset.Missing(values[i]) {
			values[i] = pajekMissing
			continue
		} else if c.text == nil {
			continue
		}
		if _, known := classes[values[i]]; !known {
			classes[values[i]] = strconv.Itoa(len(classes) + 1)
			key.WriteString("% " + classes[values[i]] + " " + pajekText(values[i]) + "\r\n")
		}
		values[i] = classes[values[i]]
	}
	section := "Vector"
	if c.text != nil {
		section = "Partition"
	}
	w.printf("\r\n*%s %s\r\n%s*Vertices %d\r\n%s\r\n", section, pajekText(c.name), &key, nodes, strings.Join(values, "\r\n"))
}

// pajekText replaces what would end a label early with character references.
func pajekText(text string) string {
	looksCoded := html.UnescapeString(text) != text
	var b strings.Builder
	for _, r := range text {
		if r == '"' || r == '\\' || unicode.IsControl(r) || r == '&' && looksCoded {
			b.WriteString("&#" + strconv.Itoa(int(r)) + ";")
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}
