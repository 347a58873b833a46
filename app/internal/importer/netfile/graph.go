package netfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer/table"
)

// graph collects a network whose links name their nodes by id, in any order.
type graph struct {
	Network
	level      Level
	ids        []string
	index      map[string]int32
	declared   []bool
	attributes attributeSet
}

func (g *graph) node(id string, line int) (int32, error) {
	if id = table.Trim(id); id == "" {
		return 0, table.Errorf(line, "a node has no id, or a link lacks its source or its target")
	}
	i, ok := g.index[id]
	if !ok {
		if g.index == nil {
			g.index = map[string]int32{}
		}
		i, g.ids, g.declared = int32(len(g.ids)), append(g.ids, id), append(g.declared, false)
		if g.index[id] = i; i >= MaxNodes {
			return 0, tooManyNodes(line)
		}
	}
	return i, nil
}

func (g *graph) declare(id string, line int) (int, error) {
	i, err := g.node(id, line)
	if err != nil {
		return 0, err
	}
	if g.declared[i] {
		return 0, table.Errorf(line, "two nodes have the id %.60q; give each its own", id)
	}
	g.declared[i] = true
	return int(i), nil
}

func (g *graph) link(source, target string, mutual bool, line int) (int, error) {
	a, err := g.node(source, line)
	if err != nil {
		return 0, err
	}
	b, err := g.node(target, line)
	g.level.links = append(g.level.links, link{source: a, target: b, line: int32(line), mutual: mutual})
	return len(g.level.links) - 1, err
}

func upTo(n int) []int32 {
	numbers := make([]int32, n)
	for i := range numbers {
		numbers[i] = int32(i)
	}
	return numbers
}

// merge makes each node one with the node that to gives, which is no later, or drops it for -1.
// It is for a graph that has been read to its end.
func (g *graph) merge(to []int32) {
	number, kept := make([]int32, len(to)), 0
	for node, same := range to {
		if same < 0 {
			continue
		}
		if number[node] = number[same]; int(same) == node {
			number[node], kept = int32(kept), kept+1
			g.ids[number[node]], g.declared[number[node]] = g.ids[node], g.declared[node]
		}
	}
	g.ids, g.declared = g.ids[:kept], g.declared[:kept]
	for a, values := range g.attributes.values {
		merged := make([]string, kept)
		for node, value := range values {
			if to[node] >= 0 && merged[number[node]] == "" {
				merged[number[node]] = value
			}
		}
		g.attributes.values[a] = merged
	}
	for i := range g.level.links {
		k := &g.level.links[i]
		if k.source = number[k.source]; k.target != nobody {
			k.target = number[k.target]
		}
	}
}

// completeLabels gives each node a label of its own, if any has one. It is for files whose ids mean nothing to users.
func (g *graph) completeLabels() {
	a := slices.Index(g.attributes.names, "label")
	if a < 0 {
		return
	}
	labels := g.attributes.column(a, len(g.ids))
	if !slices.ContainsFunc(labels, func(label string) bool { return label != "" }) {
		g.attributes.remove("label")
		return
	}
	for i, label := range labels {
		labels[i] = cmp.Or(label, g.ids[i])
	}
	g.label(labels)
	g.attributes.values[a] = labels
}

// finish names the nodes by their labels, if each has its own, and else by their ids.
func (g *graph) finish() *Network {
	if i := slices.Index(g.declared, false); i >= 0 {
		g.warn(0, fmt.Sprintf("links name nodes that the file does not declare, such as %.60q, and these were added", g.ids[i]))
	}
	g.Nodes = g.ids
	named := false
	for a, name := range g.attributes.names {
		values := g.attributes.column(a, len(g.ids))
		if lower := strings.ToLower(name); !named && (lower == "label" || lower == "name") && !slices.Contains(values, "") &&
			len(slices.Compact(slices.Sorted(slices.Values(values)))) == len(values) {
			if g.Nodes, named = values, true; slices.Equal(values, g.ids) || slices.Contains(g.attributes.names, "id") {
				continue
			}
			name, values = "id", g.ids
		}
		g.Attributes = append(g.Attributes, dataset.Attribute{Name: name, Values: values})
	}
	own := &g.level.attributes
	for a, name := range own.names {
		if slices.Contains([]string{"weight", "value", "count"}, strings.ToLower(name)) && own.defaults[a] == "" {
			own.defaults[a] = "1"
		}
	}
	g.Levels = []*Level{&g.level}
	return &g.Network
}
