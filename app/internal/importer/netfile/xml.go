package netfile

import (
	"cmp"
	"context"
	"encoding/xml"
	"errors"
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
	text   strings.Builder
	// spells holds the times of the open link, when it has several.
	spells []string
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
}

func parseXML(ctx context.Context, text string) (*Network, error) {
	decoder := xml.NewDecoder(strings.NewReader(strings.TrimSpace(text)))
	decoder.Entity = xml.HTMLEntity
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // already decoded
	g := &xmlGraph{keys: map[[2]string]string{}, open: []element{{item: -1}}}
	for n := 0; ; n++ {
		if n%4096 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		token, err := decoder.Token()
		if g.line, _ = decoder.InputPos(); errors.Is(err, io.EOF) {
			return g.finish(), nil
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
			g.text.Write(t)
		}
		if err != nil {
			return nil, err
		}
	}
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
	parent := g.open[len(g.open)-1]
	e := parent
	e.name = t.Name.Local
	g.text.Reset()
	switch e.name {
	case "graph":
		if g.graphs++; g.graphs > 1 && parent.item < 0 {
			return table.Errorf(g.line, "the file holds more than one graph; save each in a file of its own")
		}
		e.mutual = cmp.Or(get("edgedefault"), get("defaultedgetype")) != "directed"
	case "hyperedge":
		return table.Errorf(g.line, "links of more than two nodes cannot be read; save them as a list of groups")
	case "attributes":
		e.class = get("class")
	case "key", "attribute":
		e.class, e.key = cmp.Or(get("for"), e.class, "all"), cmp.Or(get("attr.name"), get("title"), get("id"))
		if get("yfiles.type") != "" {
			e.key = ""
		}
		g.keys[[2]string{e.class, get("id")}] = e.key
	case "node":
		e.class = "node"
		if e.item, err = g.declare(get("id"), g.line); err == nil {
			err = g.set(e, "label", get("label"))
		}
	case "edge":
		e.class, g.spells = "edge", nil
		if directed, ok := map[string]bool{"true": true, "1": true, "directed": true, "false": false, "0": false, "undirected": false, "mutual": false}[cmp.Or(get("directed"), get("type"))]; ok {
			e.mutual = !directed
		}
		e.item, err = g.link(get("source"), get("target"), e.mutual, g.line)
		err = cmp.Or(err, g.set(e, "weight", get("weight")), g.set(e, "kind", get("kind")), g.set(e, "time", cmp.Or(get("timestamp"), get("start"))))
	case "spell":
		if e.class == "edge" {
			g.spells = append(g.spells, cmp.Or(get("timestamp"), get("start")))
		}
	case "data":
		e.key = cmp.Or(g.keys[[2]string{e.class, get("key")}], g.keys[[2]string{"all", get("key")}])
	case "attvalue":
		id := cmp.Or(get("for"), get("id"))
		err = g.set(e, cmp.Or(g.keys[[2]string{e.class, id}], id), get("value"))
	}
	g.open = append(g.open, e)
	return err
}

func (g *xmlGraph) end() error {
	e := g.open[len(g.open)-1]
	g.open = g.open[:len(g.open)-1]
	switch e.name {
	case "data":
		return g.set(e, e.key, g.text.String())
	case "NodeLabel": // as yEd writes labels
		return g.set(e, "label", g.text.String())
	case "default":
		for class, set := range map[string]*attributeSet{"node": &g.attributes, "edge": &g.level.attributes} {
			if (e.class == class || e.class == "all") && e.key != "" && len(set.names) < MaxLevels {
				a := set.index(e.key)
				set.defaults[a] = table.Trim(g.text.String())
			}
		}
	case "edge":
		return g.repeat(e)
	}
	return nil
}

// repeat makes a link with several spells into a link for each.
func (g *xmlGraph) repeat(e element) error {
	first, own := e.item, &g.level.attributes
	for i, start := range g.spells {
		if i > 0 {
			g.level.links, e.item = append(g.level.links, g.level.links[first]), len(g.level.links)
			for a, name := range own.names {
				if err := g.set(e, name, own.get(a, first)); err != nil {
					return err
				}
			}
		}
		if err := g.set(e, "time", start); err != nil {
			return err
		}
	}
	g.spells = nil
	return nil
}

func (g *xmlGraph) set(e element, name, value string) error {
	switch {
	case name == "" || table.Trim(value) == "" || e.item < 0:
		return nil
	case e.class == "node":
		return g.attributes.set(name, e.item, value, g.line)
	}
	return g.level.attributes.set(name, e.item, value, g.line)
}
