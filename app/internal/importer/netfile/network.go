// Package netfile parses the files of network programs: UCINET DL, Pajek,
// GraphML, GEXF and GML. It gives their nodes, and their links as tables.
package netfile

import (
	"cmp"
	"context"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"edgewise/app/internal/csvtext"
	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer/table"
)

// The limits on a network file.
const (
	MaxNodes = 10_000_000
	// MaxLevels is the most networks in a file, and the most attributes of nodes or of links.
	MaxLevels = 1000
	// MaxDepth is how deep elements or brackets may nest.
	MaxDepth = 100
	// maxValues is the most nodes, or links, times their attributes.
	maxValues = 100_000_000
)

// Network is the contents of a network file.
type Network struct {
	Nodes []string
	// Numbered says that the file has no labels, so the nodes are 1, 2, 3….
	Numbered   bool
	Attributes []dataset.Attribute
	// FirstSide is the size of the first side of a two-mode network, or 0.
	FirstSide int
	// Interviews says that each occasion asked only about the nodes that it names.
	Interviews bool
	Levels     []*Level
	Warnings   []table.Error
}

// Level is one of the networks, or relations, on the nodes.
type Level struct {
	Name string
	// Directed says that some links have a direction. Symmetric says that the format
	// cannot do without one, and that each link has its reverse, with the same value.
	Directed, Symmetric bool
	// Columns names the cells of each row, from the source and the target on.
	Columns []string

	links []link
	// attributes holds the links' values, which only valued links keep themselves.
	attributes attributeSet
	valued     bool
}

type link struct {
	source, target, line int32
	mutual               bool
	value                string
}

// nobody is the target of a row that only says that its source was there.
const nobody = -1

var signatures = []struct {
	format string
	start  *regexp.Regexp
}{
	{"graphml", regexp.MustCompile(`(?s)^\s*(<[?!].*?>\s*)*<(\w+:)?graphml[\s>]`)},
	{"gexf", regexp.MustCompile(`(?s)^\s*(<[?!].*?>\s*)*<(\w+:)?gexf[\s>]`)},
	{"xml", regexp.MustCompile(`(?i)^\s*<(\?xml|!doctype|html)`)},
	{"dl", regexp.MustCompile(`(?is)^\s*([#%][^\n]*\n\s*)*dl[\s,].*\b(n|nr|nc)\s*[=\s]\s*\d`)},
	{"pajek", regexp.MustCompile(`(?im)^[ \t]*\*vertices\s+\d`)},
	{"gml", regexp.MustCompile(`(?i)^\s*((#[^\n]*\n|\w+\s+("[^"]*"|[-\d.]+))\s*)*graph\s*\[`)},
}

// Detect returns the format of a text that starts so, or "" if it is no network file.
func Detect(head string) string {
	head = head[:min(len(head), 16<<10)]
	for _, s := range signatures {
		if s.start.MatchString(head) {
			return s.format
		}
	}
	return ""
}

// Parse reads a text in a format that [Detect] named.
func Parse(ctx context.Context, format, text string) (n *Network, err error) {
	switch format {
	case "dl":
		n, err = parseDL(ctx, strings.ReplaceAll(text, "\u00a0", " "))
	case "pajek":
		n, err = parsePajek(ctx, strings.ReplaceAll(text, "\u00a0", " "))
	case "gml":
		n, err = parseGML(ctx, text)
	case "graphml", "gexf":
		n, err = parseXML(ctx, text)
	default:
		err = table.Errorf(0, "this is a web page, or XML that is neither GraphML nor GEXF; save the table as .csv or .xlsx")
	}
	if err != nil {
		return nil, err
	}
	if len(n.Levels) == 0 {
		return nil, table.Errorf(0, "the file has no links")
	}
	for _, l := range n.Levels {
		l.Columns = []string{"source", "target"}
		if l.valued {
			l.Columns = append(l.Columns, "value")
		}
		l.Columns = append(l.Columns, l.attributes.names...)
		l.Directed = l.Directed || slices.ContainsFunc(l.links, func(k link) bool { return !k.mutual })
		if l.Directed && slices.ContainsFunc(l.links, func(k link) bool { return k.mutual }) {
			l.Columns = append(l.Columns, "direction")
		} else if l.Directed && l.valued && n.FirstSide == 0 {
			l.Symmetric = symmetric(l.links)
		}
	}
	return n, nil
}

func symmetric(links []link) bool {
	var up, down []link
	for _, k := range links {
		if k.source < k.target {
			up = append(up, link{source: k.source, target: k.target, value: k.value})
		} else if k.source > k.target {
			down = append(down, link{source: k.target, target: k.source, value: k.value})
		}
	}
	if len(up) != len(down) {
		return false
	}
	order := func(a, b link) int {
		return cmp.Or(cmp.Compare(a.source, b.source), cmp.Compare(a.target, b.target), cmp.Compare(a.value, b.value))
	}
	slices.SortFunc(up, order)
	slices.SortFunc(down, order)
	return slices.Equal(up, down)
}

// Rows gives the links of a level as a table.
func (n *Network) Rows(l *Level) table.Rows {
	return func(visit func(*table.Row) error) error {
		var row table.Row
		for i, k := range l.links {
			row.Line, row.Cells = int(k.line), append(row.Cells[:0], csvtext.Guard(n.Nodes[k.source]), "")
			if k.target != nobody {
				row.Cells[1] = csvtext.Guard(n.Nodes[k.target])
			}
			if l.valued {
				row.Cells = append(row.Cells, k.value)
			}
			for a := range l.attributes.names {
				row.Cells = append(row.Cells, l.attributes.get(a, i))
			}
			if len(row.Cells) < len(l.Columns) && k.mutual {
				row.Cells = append(row.Cells, "undirected")
			} else if len(row.Cells) < len(l.Columns) {
				row.Cells = append(row.Cells, "directed")
			}
			if err := visit(&row); err != nil {
				return err
			}
		}
		return nil
	}
}

func (n *Network) warn(line int, message string) {
	if !slices.ContainsFunc(n.Warnings, func(w table.Error) bool { return w.Message == message }) {
		n.Warnings = append(n.Warnings, table.Error{Line: line, Message: message})
	}
}

// label names the nodes. A node without a label takes its number, and one whose label is taken adds it.
func (n *Network) label(labels []string) {
	n.Nodes, n.Numbered = labels, !slices.ContainsFunc(labels, func(s string) bool { return s != "" })
	taken := map[string]bool{}
	for i := range labels {
		if labels[i] = table.Trim(labels[i]); labels[i] == "" {
			labels[i] = strconv.Itoa(i + 1)
		}
		for taken[labels[i]] {
			n.warn(0, "some nodes have the same label, and were told apart by their numbers")
			labels[i] += " (" + strconv.Itoa(i+1) + ")"
		}
		if !n.Numbered {
			taken[labels[i]] = true
		}
	}
}

func tooManyNodes(line int) error {
	return table.Errorf(line, "there are more than the limit of %d million nodes", MaxNodes/1_000_000)
}

// attributeSet holds named values of nodes or of links.
type attributeSet struct {
	names, defaults []string
	values          [][]string
	size            int
}

func (s *attributeSet) index(name string) int {
	i := slices.Index(s.names, name)
	if i < 0 {
		i, s.names, s.defaults, s.values = len(s.names), append(s.names, name), append(s.defaults, ""), append(s.values, nil)
	}
	return i
}

func (s *attributeSet) set(name string, item int, value string, line int) error {
	a := s.index(name)
	if s.size = max(s.size, item+1); a >= MaxLevels || len(s.names)*s.size > maxValues {
		return table.Errorf(line, "there are more than the limit of %d attributes, or %d million values", MaxLevels, maxValues/1_000_000)
	}
	for len(s.values[a]) <= item {
		s.values[a] = append(s.values[a], "")
	}
	s.values[a][item] = table.Trim(value)
	return nil
}

func (s *attributeSet) get(a, item int) string {
	if item < len(s.values[a]) && s.values[a][item] != "" {
		return s.values[a][item]
	}
	return s.defaults[a]
}

// own returns the value that an item was given, whatever the default.
func (s *attributeSet) own(name string, item int) string {
	if a := slices.Index(s.names, name); a >= 0 && item < len(s.values[a]) {
		return s.values[a][item]
	}
	return ""
}

func (s *attributeSet) remove(name string) {
	if a := slices.Index(s.names, name); a >= 0 {
		s.names, s.defaults, s.values = slices.Delete(s.names, a, a+1), slices.Delete(s.defaults, a, a+1), slices.Delete(s.values, a, a+1)
	}
}

func (s *attributeSet) column(a, items int) []string {
	values := make([]string, items)
	for i := range values {
		values[i] = s.get(a, i)
	}
	return values
}
