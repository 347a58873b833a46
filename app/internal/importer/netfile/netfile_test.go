package netfile

import (
	"fmt"
	"strings"
	"testing"

	"edgewise/app/internal/importer/table"
)

type sample struct {
	name, text string
	// rows has the heading and the links, and nodes the names and each attribute. Either may be "".
	rows, nodes string
	// says is a part of the warnings or the error. Without it there must be none.
	says string
}

func check(t *testing.T, samples []sample) {
	for _, s := range samples {
		n, err := Parse(t.Context(), Detect(s.text), s.text)
		if err != nil {
			if s.says == "" || s.rows != "" || !strings.Contains(err.Error(), s.says) {
				t.Errorf("%s: %v", s.name, err)
			}
			continue
		}
		rows, nodes := []string{strings.Join(n.Levels[0].Columns[2:], ",")}, strings.Join(n.Nodes, ",")
		_ = n.Rows(n.Levels[0])(func(r *table.Row) error { rows = append(rows, strings.Join(r.Cells, ",")); return nil })
		for _, a := range n.Attributes {
			nodes += "; " + a.Name + "=" + strings.Join(a.Values, ",")
		}
		if got := strings.Join(rows, "; "); s.rows != "" && got != s.rows || s.nodes != "" && nodes != s.nodes {
			t.Errorf("%s:\n got %s\nwant %s\n got %s\nwant %s", s.name, got, s.rows, nodes, s.nodes)
		}
		if said := fmt.Sprint(n.Warnings); !strings.Contains(said, s.says) || s.says == "" && n.Warnings != nil {
			t.Errorf("%s: it says %s", s.name, said)
		}
	}
}

func TestDynamicGEXF(t *testing.T) {
	gexf := func(graph, c, ab, bc string) string {
		return `<gexf><graph mode="dynamic" ` + graph + `><attributes class="edge"><attribute id="w" title="Weight"/></attributes>` +
			`<nodes><node id="a"/><node id="b"/><node id="c" ` + c + `</node></nodes>` +
			`<edges><edge source="a" target="b" ` + ab + `</edge><edge source="b" target="c" ` + bc + `</edge></edges></graph></gexf>`
	}
	edges := func(ab, bc string) string { return gexf("", ">", ab, bc) }
	check(t, []sample{
		{name: "timestamps", text: edges(`timestamps="&lt;[2000.0, 2010.0]&gt;">`, `timestamp="2005">`), rows: "occasion; a,b,2000; a,b,2010; b,c,2005"},
		{name: "spells of an instant", text: edges(`><spells><spell timestamp="1"/><spell start="5" end="5"/></spells>`, `>`),
			rows: "occasion; a,b,1; a,b,5; b,c,1; b,c,5", says: "the file's times"},
		{name: "intervals", text: edges(`intervals="&lt;[1, 3]; [3, 4); (5, 6]&gt;">`, `startopen="1" endopen="3">`),
			rows: "occasion; a,b,1; a,b,2; a,b,3; a,b,6; b,c,2", says: "each whole number"},
		{name: "spells within a start and an end", text: edges(`start="1" end="4"><spells><spell start="1" end="1"/><spell start="4" end="4"/></spells>`, `timestamp="2">`),
			rows: "occasion; a,b,1; a,b,4; b,c,2"},
		{name: "open ends", text: gexf(`start="1" end="4"`, ">", `start="3" end="Infinity">`, `end="2">`), rows: "occasion; a,b,3; a,b,4; b,c,1; b,c,2", says: "span"},
		{name: "a link ends with its node", text: gexf("", `end="2">`, `start="2" end="3">`, `start="1">`), rows: "occasion; a,b,2; a,b,3; b,c,1; b,c,2", says: "span"},
		{name: "fractions", text: edges(`start="0.5" end="2.5">`, `timestamp="1.25">`), rows: "occasion; a,b,0.5; a,b,1.25; a,b,2.5; b,c,1.25", says: "the file's times"},
		{name: "dates", text: edges(`start="2024-02-28" end="2024-03-01">`, `><slices><slice start="2024-03-01"/></slices>`),
			rows: "occasion; a,b,2024-02-28; a,b,2024-02-29; a,b,2024-03-01; b,c,2024-03-01", says: "every day"},
		{name: "times of day", text: edges(`start="2024-05-01T09:00:30.000+02:00" end="2024-05-01T09:02:00.000+02:00">`, `timestamp="2024-05-02T10:00:00">`),
			rows: "time; a,b,2024-05-01 09:00:30; a,b,2024-05-01 09:01:00; a,b,2024-05-01 09:02:00; b,c,2024-05-02 10:00:00", says: "every minute"},
		{name: "seconds since 1970", text: edges(`timestamp="1.7145E9">`, `timestamp="1714500020">`), rows: "time; a,b,1714500000; b,c,1714500020"},
		{name: "weights at instants", text: edges(`><attvalues><attvalue for="w" value="2" timestamp="1"/><attvalue for="w" value="0" timestamp="2"/></attvalues>`, `weight="4" timestamp="2">`),
			rows: "weight,occasion; a,b,2,1; a,b,0,2; b,c,4,2"},
		{name: "the newest weight holds", text: edges(`start="1" end="3"><attvalues><attvalue for="w" value="5" start="3"/><attvalue for="w" value="2" start="2"/></attvalues>`, `timestamp="1">`),
			rows: "occasion,weight; a,b,1,1; a,b,2,2; a,b,3,5; b,c,1,1", says: "span"},
		{name: "only nodes change", text: gexf("", `start="1"><attvalue for="age" value="1" end="1"/><attvalue for="age" value="2" start="2"/>`, ">", ">"),
			rows: "; a,b; b,c", nodes: "a,b,c; age=,,2", says: `"age" changes`},
		{name: "a node's odd time does not matter", text: gexf("", `start="spring">`, ">", ">"), rows: "; a,b; b,c"},
		{name: "backwards", text: edges(`start="3" end="1">`, ">"), says: "ends before it starts"},
		{name: "no time", text: edges(`start="spring">`, ">"), says: `"spring" cannot be read`},
		{name: "day or month", text: edges(`start="01/02/2024">`, ">"), says: "cannot be read"},
		{name: "dates and numbers", text: edges(`start="2024-05-01">`, `start="3">`), says: "cannot be read"},
	})
}

func TestYEd(t *testing.T) {
	node := func(id, label, inside string) string {
		return `<node id="` + id + `"><data key="g"><y:ShapeNode><y:NodeLabel hasText="false"/><y:NodeLabel>` + label +
			`<y:LabelModel><y:SmartNodeLabelModel/></y:LabelModel>` + "\n" + `</y:NodeLabel><y:NodeLabel>note</y:NodeLabel></y:ShapeNode></data>` + inside + `</node>`
	}
	edge := func(source, target, arrows string) string {
		return `<edge source="` + source + `" target="` + target + `"><data key="g"><y:PolyLineEdge><y:Arrows ` + arrows + `/></y:PolyLineEdge></data></edge>`
	}
	check(t, []sample{
		{
			name: "desktop",
			text: `<graphml><key id="g" yfiles.type="nodegraphics"/><graph edgedefault="directed">` +
				node("n0", "Class 1", `<graph edgedefault="directed">`+node("n0::n0", "Ada\nLee", "")+node("n0::n1", "&lt;html&gt;&lt;b&gt;Bo&lt;/b&gt;", "")+`</graph>`) + node("n1", "Bo", "") +
				edge("n0::n0", "n1", `source="standard" target="none"`) + edge("n0::n1", "n1", `source="none" target="none"`) + `</graph></graphml>`,
			rows: "direction; Bo (3),Ada Lee,directed; Bo,Bo (3),undirected", nodes: "Ada Lee,Bo,Bo (3); id=n0::n0,n0::n1,n1; group=Class 1,Class 1,", says: "same label",
		},
		{
			name: "Live",
			text: `<graphml><key id="e" for="node" attr.name="Expanded" y:attr.uri="http://www.yworks.com/xml/Expanded"><default>true</default></key>` +
				`<key id="l" for="node" attr.name="NodeLabels"/><key id="m" for="edge" attr.name="EdgeLabels"/><graph edgedefault="directed">` +
				`<node id="n0"><data key="l"><x:List><y:Label><y:Label.Text><![CDATA[Ada]]></y:Label.Text><y:Label.Style/></y:Label></x:List></data></node>` +
				`<node id="n1"><data key="l"><x:List><y:Label Text="Bo"/></x:List></data></node><node id="n2"><port name="p"><y:Label Text="in"/></port></node>` +
				`<edge source="n0" target="n1"><data key="m"><y:Label Text="kin"/></data></edge></graph></graphml>`,
			rows: "label; Ada,Bo,kin", nodes: "Ada,Bo,n2; id=n0,n1,n2",
		},
	})
}

func TestNetworkCanvas(t *testing.T) {
	const keys = `<graphml><key id="label" attr.name="label" for="all"/><key id="t" attr.name="networkCanvasType" for="all"/>` +
		`<key id="u" attr.name="networkCanvasUUID" for="all"/><key id="s" attr.name="networkCanvasSourceUUID" for="edge"/><key id="age" attr.name="age" for="graph"/>`
	graph := func(id string, inside ...string) string {
		return `<graph edgedefault="undirected" nc:caseId="` + id + `"><data key="u">ego</data><data key="age">40</data>` + strings.Join(inside, "") + `</graph>`
	}
	node := func(id, uuid, label string) string {
		return `<node id="` + id + `"><data key="u">` + uuid + `</data><data key="label">` + label + `</data></node>`
	}
	edge := func(source, target, kind string) string {
		return `<edge source="` + source + `" target="` + target + `"><data key="u">e</data><data key="t">` + kind + `</data><data key="s">p</data></edge>`
	}
	check(t, []sample{
		{name: "no names", text: keys + graph("x", node("1", "p", "Node"), node("2", "q", "Node"), edge("1", "2", "Kin"), edge("1", "2", "Work")) + `</graphml>`,
			rows: "mode; 1,2,Kin; 1,2,Work", nodes: "1,2", says: "no respondent"},
		{
			name: "two interviews",
			text: keys + graph("x", node("1", "p", "Ada"), node("2", "q", "Bo"), edge("1", "2", "Kin")) +
				graph("y", node("1", "q", "Bo"), node("2", "r", "Cy"), node("3", "p", "Ada"), edge("1", "2", "Kin")) + `</graphml>`,
			rows: "mode,occasion; Ada,Bo,Kin,interview x; Bo,Cy,Kin,interview y; Ada,,Kin,interview y", nodes: "Ada,Bo,Cy; id=1,2,2 (2)", says: "no respondent",
		},
		{name: "other graphs", text: `<graphml><graph/><graph/></graphml>`, says: "more than one graph"},
	})
}

func TestPajekAndGMLText(t *testing.T) {
	check(t, []sample{
		{name: "labels", text: "*Vertices 4\n1 \"R&copy\"\n2 \"Ko&#269;ar&#x10D;\"\n3 \"a&amp;b &#38;#269;\"\n4 \"&#99999999;\"\n*Edges\n1 2", nodes: "R&copy,Kočarč,a&amp;b &#269;,&#99999999;"},
		{
			name: "missing", text: "*Vertices 2\n*Edges\n1 2 999999998\n*Partition sex\n*Vertices 2\n999999998\n1\n*Vector ag&#101;\n*Vertices 2\n1400000000\n999999998.000000",
			rows: "value; 1,2,NA", nodes: "1,2; sex=,1; age=1400000000,",
		},
		{name: "missing in a matrix", text: "*Vertices 2\n*Matrix\n0 999999998\n2 0", rows: "value; 1,2,NA; 2,1,2"},
		{name: "GML", text: `graph [ node [ id 1 label "R&copy" ] node [ id 2 label "Zo&euml; &amp; &#269;" ] ]`, nodes: "R&copy,Zoë & č; id=1,2"},
	})
}
