package netfile

import (
	"html"
	"regexp"
	"strings"

	"edgewise/app/internal/prose"
)

// drawingKey reports whether a key of GraphML is one under which yEd keeps its drawing. The
// desktop program gives such keys a yfiles.type, and yEd Live an address of its makers.
func drawingKey(get func(string) string) bool {
	name := get("attr.name")
	return get("yfiles.type") != "" || strings.Contains(get("attr.uri"), "yworks.com") || name == "NodeLabels" || name == "EdgeLabels"
}

var htmlTags = regexp.MustCompile(`<[^>]*>`)

// drawnLabel takes a label in a drawing for that of its node or link, unless this has one.
func (g *xmlGraph) drawnLabel(e element, text string) error {
	if e.item < 0 || g.attributesOf(e).own("label", e.item) != "" {
		return nil
	}
	if text = strings.TrimSpace(text); strings.HasPrefix(strings.ToLower(text), "<html>") {
		text = html.UnescapeString(htmlTags.ReplaceAllString(text, " "))
	}
	return g.set(e, "label", prose.OneLine(text))
}

// drawnArrows gives a link the direction that it is drawn with. yEd calls every graph directed.
func (g *xmlGraph) drawnArrows(e element, source, target string) {
	if e.class != "edge" || e.item < 0 {
		return
	}
	k, atSource, atTarget := &g.level.links[e.item], source != "" && source != "none", target != "" && target != "none"
	if k.mutual = k.mutual || atSource == atTarget; atSource && !atTarget {
		k.source, k.target = k.target, k.source
	}
}

// ungroup drops the boxes that a drawing has around groups of nodes, unless a link
// ends at one, and gives each node the label of its box as an attribute.
func (g *xmlGraph) ungroup() error {
	to := upTo(len(g.ids))
	for node, box := range g.boxes {
		to[box] = -1
		if g.attributes.own("group", node) == "" {
			if err := g.set(element{class: "node", item: node}, "group", g.attributes.own("label", box)); err != nil {
				return err
			}
		}
	}
	for _, k := range g.level.links {
		to[k.source], to[k.target] = k.source, k.target
	}
	g.merge(to)
	return nil
}
