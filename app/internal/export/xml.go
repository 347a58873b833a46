package export

import (
	"encoding/xml"
	"strconv"
	"strings"
)

func escape(text string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(text)) // a builder does not fail
	return b.String()
}

// ids returns the escaped names, with a number after any that is met twice, as a
// name can be on both sides of a two-mode network.
func (n *network) ids() []string {
	ids, taken := make([]string, len(n.names)), make(map[string]int, len(n.names))
	for i, name := range n.names {
		ids[i] = escape(name)
		taken[ids[i]] = 0
	}
	for i, id := range ids {
		if taken[id]++; taken[id] == 1 {
			continue
		}
		for number, exists := taken[id], true; exists; number++ {
			ids[i] = id + " (" + strconv.Itoa(number) + ")"
			_, exists = taken[ids[i]]
		}
		taken[ids[i]] = 1
	}
	return ids
}

func (n *network) direction() string {
	if n.Directed {
		return "directed"
	}
	return "undirected"
}

func (c column) xmlType() string {
	if c.text != nil {
		return "string"
	}
	return "double"
}

// values prints a row's values that are not missing, each with its column's number.
func (w *printer) values(format string, columns []column, row int) {
	for k, c := range columns {
		if value := c.cell(row); value != "" {
			w.printf(format, k, escape(value))
		}
	}
}

// placeScale turns the layout's units into those in which Gephi's nodes do not overlap.
const placeScale = 30

// writeGraphML names each node twice over: igraph looks for "name" and Gephi for "label".
func (n *network) writeGraphML(w *printer) {
	nodes := append([]column{texts("name", n.names), texts("label", n.names)}, n.nodes.columns...)
	if n.places != nil {
		nodes = append(nodes,
			column{name: "x", number: func(i int) float64 { return placeScale * n.places[i].X }},
			column{name: "y", number: func(i int) float64 { return -placeScale * n.places[i].Y }})
	}
	w.printf(xml.Header + `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">` + "\n")
	keys := func(of string, columns []column) {
		for k, c := range columns {
			w.printf(`  <key id="%c%d" for="%s" attr.name="%s" attr.type="%s"/>`+"\n", of[0], k, of, escape(c.name), c.xmlType())
		}
	}
	keys("node", nodes)
	keys("edge", n.ties.columns)
	if n.TwoMode() {
		w.printf(`  <key id="type" for="node" attr.name="type" attr.type="boolean"/>` + "\n")
	}
	if n.description != "" {
		w.printf(`  <key id="description" for="graph" attr.name="description" attr.type="string"/>` + "\n")
	}
	w.printf(`  <graph edgedefault="%s">`+"\n", n.direction())
	if n.description != "" {
		w.printf(`    <data key="description">%s</data>`+"\n", escape(n.description))
	}
	ids := n.ids()
	for i, id := range ids {
		w.printf(`    <node id="%s">`, id)
		w.values(`<data key="n%d">%s</data>`, nodes, i)
		if n.TwoMode() {
			w.printf(`<data key="type">%t</data>`, i >= n.FirstSide)
		}
		w.printf("</node>\n")
	}
	for i := range n.ties.rows {
		source, target := n.ends(i)
		w.printf(`    <edge source="%s" target="%s">`, ids[source], ids[target])
		w.values(`<data key="e%d">%s</data>`, n.ties.columns, i)
		w.printf("</edge>\n")
	}
	w.printf("  </graph>\n</graphml>\n")
}

// writeGEXF writes version 1.2, which more programs read than 1.3.
func (n *network) writeGEXF(w *printer) {
	description := ""
	if n.description != "" {
		description = "<description>" + escape(n.description) + "</description>"
	}
	w.printf(xml.Header+`<gexf xmlns="http://www.gexf.net/1.2draft" xmlns:viz="http://www.gexf.net/1.2draft/viz" version="1.2">`+"\n"+
		"  <meta><creator>Edgewise</creator>%s</meta>\n"+`  <graph mode="static" defaultedgetype="%s">`+"\n", description, n.direction())
	declare := func(class string, columns []column) {
		w.printf(`    <attributes class="%s" mode="static">`+"\n", class)
		for k, c := range columns {
			w.printf(`      <attribute id="%c%d" title="%s" type="%s"/>`+"\n", class[0], k, escape(c.name), c.xmlType())
		}
		w.printf("    </attributes>\n")
	}
	weight, ties := n.ties.columns[0], n.ties.columns[1:]
	declare("node", n.nodes.columns)
	declare("edge", ties)
	w.printf("    <nodes>\n")
	ids := n.ids()
	for i, id := range ids {
		w.printf(`      <node id="%s" label="%s"><attvalues>`, id, escape(n.names[i]))
		w.values(`<attvalue for="n%d" value="%s"/>`, n.nodes.columns, i)
		w.printf("</attvalues>")
		if n.places != nil {
			w.printf(`<viz:position x="%.2f" y="%.2f" z="0"/>`, placeScale*n.places[i].X, -placeScale*n.places[i].Y)
		}
		w.printf("</node>\n")
	}
	w.printf("    </nodes>\n    <edges>\n")
	for i := range n.ties.rows {
		source, target := n.ends(i)
		w.printf(`      <edge id="%d" source="%s" target="%s" weight="%s"><attvalues>`, i, ids[source], ids[target], weight.cell(i))
		w.values(`<attvalue for="e%d" value="%s"/>`, ties, i)
		w.printf("</attvalues></edge>\n")
	}
	w.printf("    </edges>\n  </graph>\n</gexf>\n")
}
