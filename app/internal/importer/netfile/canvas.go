package netfile

import (
	"cmp"
	"slices"
	"strconv"
)

// The keys that Network Canvas gives all its nodes and links.
const (
	canvasType = "networkCanvasType"
	canvasID   = "networkCanvasUUID"
)

// interview is a graph of Network Canvas: the people whom one respondent named, and the ties among them.
type interview struct {
	name   string
	mutual bool
	// nodes lists its people, and firstLink is the number of its first link.
	nodes     []int
	firstLink int
	// renamed holds new ids for those that an earlier interview has used.
	renamed map[string]string
}

// fileID returns the id that a node of the open interview has in the file as a whole.
func (g *xmlGraph) fileID(id string, declaring bool) string {
	if len(g.interviews) < 2 {
		return id
	}
	last := g.interviews[len(g.interviews)-1]
	if i, taken := g.index[id]; declaring && taken && g.declared[i] {
		last.renamed[id] = id + " (" + strconv.Itoa(len(g.interviews)) + ")"
	}
	return cmp.Or(last.renamed[id], id)
}

// joinInterviews makes the kinds of tie modes, and several interviews occasions. A person
// who was picked from a roster has the same UUID in each interview, and is one node.
func (g *xmlGraph) joinInterviews() error {
	own := &g.level.attributes
	for _, name := range []string{canvasID, "networkCanvasSourceUUID", "networkCanvasTargetUUID"} {
		own.remove(name)
	}
	if a := slices.Index(own.names, canvasType); a >= 0 {
		own.names[a] = "mode"
	}
	to, first := upTo(len(g.ids)), map[string]int32{}
	for node := range to {
		if id := g.attributes.own(canvasID, node); id != "" {
			if _, known := first[id]; !known {
				first[id] = int32(node)
			}
			to[node] = first[id]
		}
		if a := slices.Index(g.attributes.names, "label"); g.attributes.own("label", node) == "Node" { // its label for one with no name
			g.attributes.values[a][node] = ""
		}
	}
	g.attributes.remove(canvasID)
	if len(g.interviews) > 0 {
		g.warn(0, "Network Canvas stores no respondent as a node, so only the ties among the people whom they named were read")
	}
	if len(g.interviews) > 1 {
		if err := g.markOccasions(); err != nil {
			return err
		}
	}
	g.merge(to)
	return nil
}

// markOccasions gives each link its interview. A person with no tie in an interview gets a row without a target, to show that they were in it.
func (g *xmlGraph) markOccasions() (err error) {
	end, taken := len(g.level.links), map[string]bool{}
	for i, v := range slices.Backward(g.interviews) {
		if v.name == "" || taken[v.name] {
			v.name += " (" + strconv.Itoa(i+1) + ")"
		}
		taken[v.name] = true
		tied := map[int32]bool{}
		for row := v.firstLink; row < end; row++ {
			k := g.level.links[row]
			tied[k.source], tied[k.target] = true, true
			err = cmp.Or(err, g.level.attributes.set("occasion", row, "interview "+v.name, int(k.line)))
		}
		for _, node := range v.nodes {
			if !tied[int32(node)] {
				err = cmp.Or(err, g.level.attributes.set("occasion", len(g.level.links), "interview "+v.name, g.line))
				err = cmp.Or(err, g.level.attributes.set("mode", len(g.level.links), g.level.attributes.own("mode", 0), g.line)) // any will do
				g.level.links = append(g.level.links, link{source: int32(node), target: nobody, line: int32(g.line), mutual: v.mutual})
			}
		}
		end = v.firstLink
	}
	g.Interviews = true
	return err
}
