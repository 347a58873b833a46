package netfile

import (
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"edgewise/app/internal/importer/table"
)

// xmlGraph reads GraphML and GEXF, which differ little in what matters here.
type xmlGraph struct {
	graph
	line int
	// open holds the elements that are open, outermost first.
	open []element
	// keys gives the name of each declared attribute, by its class and its id.
	keys   map[[2]string]string
	graphs int
	times  *timeline
	// drawn says that yEd wrote the file, and boxes gives the node that a node is nested in.
	drawn bool
	boxes map[int]int
	// canvas says that Network Canvas wrote the file.
	canvas     bool
	interviews []*interview
}

// element is an open element, with what its children need to know.
type element struct {
	name string
	// class is "node" or "edge", and item that node's or link's number.
	class string
	item  int
	// key is the attribute that is being declared or given.
	key    string
	mutual bool
	// box is the node that holds the open graph, or -1.
	box int
	// spelled says that a spell has been read in it.
	spelled bool
	// text is the element's own, without that of its children.
	text []byte
}

func parseXML(ctx context.Context, text string) (*Network, error) {
	decoder := xml.NewDecoder(strings.NewReader(strings.TrimSpace(text)))
	decoder.Entity = xml.HTMLEntity
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // already decoded
	g := &xmlGraph{keys: map[[2]string]string{}, open: []element{{item: -1, box: -1}}, times: newTimeline(), boxes: map[int]int{}}
	for n := 0; ; n++ {
		if n%4096 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		token, err := decoder.Token()
		if g.line, _ = decoder.InputPos(); errors.Is(err, io.EOF) {
			return g.complete(ctx)
		} else if e, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return nil, table.Errorf(e.Line, "the XML is damaged (%.100s); export the file again", e.Msg)
		} else if err != nil {
			return nil, table.Errorf(g.line, "the XML cannot be read (%.100v); export the file again", err)
		}
		switch t := token.(type) {
		case xml.StartElement:
			err = g.start(t)
		case xml.EndElement:
			err = g.end()
		case xml.CharData:
			e := &g.open[len(g.open)-1]
			e.text = append(e.text, t...)
		}
		if err != nil {
			return nil, err
		}
	}
}

// complete applies what the program that wrote the file means by it.
func (g *xmlGraph) complete(ctx context.Context) (*Network, error) {
	err := g.times.unfold(ctx, &g.graph)
	if err == nil && g.canvas {
		err = g.joinInterviews()
	} else if err == nil && g.drawn {
		err = g.ungroup()
	}
	if err != nil {
		return nil, err
	}
	if g.canvas || g.drawn {
		g.completeLabels()
	}
	return g.finish(), nil
}

func (g *xmlGraph) start(t xml.StartElement) (err error) {
	if len(g.open) > MaxDepth {
		return table.Errorf(g.line, "elements nest deeper than the limit of %d", MaxDepth)
	}
	get := func(name string) string {
		if i := slices.IndexFunc(t.Attr, func(a xml.Attr) bool { return a.Name.Local == name }); i >= 0 {
			return strings.TrimSpace(t.Attr[i].Value)
		}
		return ""
	}
	e := g.open[len(g.open)-1]
	e.name, e.text = t.Name.Local, nil
	switch e.name {
	case "graph":
		err = g.startGraph(&e, get)
	case "hyperedge":
		return table.Errorf(g.line, "links of more than two nodes cannot be read; save them as a list of groups")
	case "attributes":
		e.class = get("class")
	case "key", "attribute":
		e.class, e.key = cmp.Or(get("for"), e.class, "all"), cmp.Or(get("attr.name"), get("title"), get("id"))
		if g.canvas = g.canvas || e.key == canvasType; drawingKey(get) {
			e.key, g.drawn = "", true
		} else if e.name == "attribute" && e.class == "edge" && e.key == "Weight" { // Gephi's title for a weight that changes
			e.key = "weight"
		}
		g.keys[[2]string{e.class, get("id")}] = e.key
	case "node":
		err = g.startNode(&e, get)
	case "edge":
		e.class = "edge"
		if directed, ok := map[string]bool{"true": true, "1": true, "directed": true, "false": false, "0": false, "undirected": false, "mutual": false}[cmp.Or(get("directed"), get("type"))]; ok {
			e.mutual = !directed
		}
		e.item, err = g.link(g.fileID(get("source"), false), g.fileID(get("target"), false), e.mutual, g.line)
		err = cmp.Or(err, g.set(e, "weight", get("weight")), g.set(e, "kind", get("kind")))
		g.addSpans(e, get)
	case "port":
		e.item = -1
	case "spell", "slice":
		g.addSpans(e, get)
	case "data":
		e.key = cmp.Or(g.keys[[2]string{e.class, get("key")}], g.keys[[2]string{"all", get("key")}])
	case "attvalue":
		err = g.addValue(e, get)
	case "Label":
		err = g.drawnLabel(e, get("Text"))
	case "Arrows":
		g.drawnArrows(e, get("source"), get("target"))
	}
	g.open = append(g.open, e)
	return err
}

func (g *xmlGraph) startGraph(e *element, get func(string) string) error {
	e.mutual = cmp.Or(get("edgedefault"), get("defaultedgetype")) != "directed"
	if e.item >= 0 { // nested in a node or a link
		if e.class == "node" {
			e.box = e.item
		}
		e.item = -1
		return nil
	}
	if g.graphs++; g.canvas && (get("caseId") != "" || get("sessionUUID") != "") {
		g.interviews = append(g.interviews, &interview{name: get("caseId"), mutual: e.mutual, firstLink: len(g.level.links), renamed: map[string]string{}})
	}
	if g.graphs > max(1, len(g.interviews)) {
		return table.Errorf(g.line, "the file holds more than one graph; save each in a file of its own")
	}
	if spans := g.times.spans(get, g.line); len(spans) == 1 {
		g.times.whole = spans[0]
	}
	return nil
}

func (g *xmlGraph) startNode(e *element, get func(string) string) (err error) {
	e.class = "node"
	if e.item, err = g.declare(g.fileID(get("id"), true), g.line); err != nil {
		return err
	}
	if e.box >= 0 {
		g.boxes[e.item] = e.box
	}
	if n := len(g.interviews); n > 0 {
		g.interviews[n-1].nodes = append(g.interviews[n-1].nodes, e.item)
	}
	g.addSpans(*e, get)
	return g.set(*e, "label", get("label"))
}

// addSpans notes when a node or a link exists.
func (g *xmlGraph) addSpans(e element, get func(string) string) {
	spans := g.times.spans(get, g.line)
	if spans == nil || e.item < 0 {
		return
	}
	of := g.times.links
	if e.class == "node" {
		of = g.times.nodes
	}
	// The start and end of an element that has spells only bound them.
	if parent := &g.open[len(g.open)-1]; e.name != e.class && !parent.spelled {
		of[e.item], parent.spelled = nil, true
	}
	of[e.item] = append(of[e.item], spans...)
}

// addValue reads a value of GEXF, which may hold only for a time.
func (g *xmlGraph) addValue(e element, get func(string) string) error {
	id, value := cmp.Or(get("for"), get("id")), get("value")
	name := cmp.Or(g.keys[[2]string{e.class, id}], id)
	switch spans := g.times.spans(get, g.line); {
	case spans == nil || e.item < 0:
	case e.class == "edge":
		for _, s := range spans {
			g.times.values[e.item] = append(g.times.values[e.item], timedValue{s, name, value})
		}
		return nil
	case !slices.Contains([]string{"", value}, g.attributes.own(name, e.item)):
		g.warn(g.line, fmt.Sprintf("the nodes' attribute %.60q changes over time, and each node's last value was kept", name))
	}
	return g.set(e, name, value)
}

func (g *xmlGraph) end() error {
	e := g.open[len(g.open)-1]
	g.open = g.open[:len(g.open)-1]
	switch e.name {
	case "data":
		return g.set(e, e.key, string(e.text))
	case "NodeLabel", "EdgeLabel", "Label.Text":
		return g.drawnLabel(e, string(e.text))
	case "default":
		for class, set := range map[string]*attributeSet{"node": &g.attributes, "edge": &g.level.attributes} {
			if (e.class == class || e.class == "all") && e.key != "" && len(set.names) < MaxLevels {
				a := set.index(e.key)
				set.defaults[a] = table.Trim(string(e.text))
			}
		}
	}
	return nil
}

func (g *xmlGraph) attributesOf(e element) *attributeSet {
	if e.class == "node" {
		return &g.attributes
	}
	return &g.level.attributes
}

func (g *xmlGraph) set(e element, name, value string) error {
	if name == "" || table.Trim(value) == "" || e.item < 0 {
		return nil
	}
	return g.attributesOf(e).set(name, e.item, value, g.line)
}
