package netfile

import (
	"cmp"
	"context"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/importer/value"
)

// pajek reads a .net file, or a .paj project whose networks share their nodes.
type pajek struct {
	Network
	labels []string
	line   int
	// section is the last keyword, and title the name of the network or attribute that it is in.
	section, title string
	networks       int
	level          *Level
	levels         map[string]*Level
	// attribute says that the vertices that follow are values of a partition or a vector.
	attribute *dataset.Attribute
	values    []*dataset.Attribute
	matrix    []numberedLine
}

type numberedLine struct {
	line   int
	fields []string
}

func parsePajek(ctx context.Context, text string) (*Network, error) {
	p := &pajek{levels: map[string]*Level{}}
	for line := range strings.Lines(text) {
		var err error
		p.line++
		switch line = table.Trim(line); {
		case p.line%4096 == 0 && ctx.Err() != nil:
			err = ctx.Err()
		case line == "" || line[0] == '%' || line[0] == '#':
		case line[0] == '*':
			err = cmp.Or(p.endMatrix(), p.keyword(line))
		default:
			err = p.row(line)
		}
		if err != nil {
			return nil, err
		}
	}
	if err := p.endMatrix(); err != nil {
		return nil, err
	}
	p.label(p.labels)
	for _, a := range p.values {
		if len(a.Values) == len(p.labels) {
			p.Attributes = append(p.Attributes, *a)
		}
	}
	if filled := slices.DeleteFunc(slices.Clone(p.Levels), func(l *Level) bool { return l.links == nil && l.Name == "" }); len(filled) > 0 {
		p.Levels = filled
	}
	for i, l := range p.Levels {
		l.Name = cmp.Or(l.Name, strconv.Itoa(i+1))
	}
	return &p.Network, nil
}

func (p *pajek) keyword(line string) error {
	fields := table.Fields(line)
	p.section = strings.ToLower(fields[0][1:])
	title := pajekText(strings.Trim(strings.TrimPrefix(line, fields[0]), " \t\""))
	switch p.section {
	case "network":
		p.title, p.attribute = title, nil
		p.networks++
	case "partition", "vector", "permutation", "cluster", "hierarchy":
		if p.attribute = (&dataset.Attribute{Name: cmp.Or(title, p.section)}); p.section == "partition" || p.section == "vector" {
			p.values = append(p.values, p.attribute)
		}
	case "vertices":
		return p.vertices(fields)
	case "arcs", "edges", "arcslist", "edgeslist", "matrix":
		if p.labels == nil {
			return table.Errorf(p.line, "links come before any *Vertices line")
		}
		number, name := "", ""
		if rest, ok := strings.CutPrefix(title, ":"); ok {
			number, name, _ = strings.Cut(strings.TrimSpace(rest), " ")
		}
		return p.choose(number, strings.Trim(name, " \t\""))
	default:
		p.warn(p.line, "a section that is not about nodes or links was skipped")
	}
	return nil
}

func (p *pajek) vertices(fields []string) error {
	if p.attribute != nil {
		return nil
	}
	sizes := [2]int64{}
	for i, field := range fields[1:min(len(fields), 3)] {
		sizes[i], _ = value.Whole(field)
	}
	switch {
	case sizes[0] > MaxNodes:
		return tooManyNodes(p.line)
	case sizes[0] == 0 || sizes[1] >= sizes[0]:
		return table.Errorf(p.line, "*Vertices needs the number of nodes and, for two sides, the smaller number in the first")
	case p.labels == nil:
		p.labels, p.FirstSide = make([]string, sizes[0]), int(sizes[1])
	case int(sizes[0]) != len(p.labels) || int(sizes[1]) != p.FirstSide:
		return p.otherNodes()
	}
	return nil
}

func (p *pajek) otherNodes() error {
	return table.Errorf(p.line, "this network has other nodes than the first; save each network in a file of its own")
}

// choose makes a relation of the current network the level that links go to.
func (p *pajek) choose(number, name string) error {
	key := strconv.Itoa(p.networks) + ":" + number
	if p.level = p.levels[key]; p.level == nil {
		if len(p.Levels) >= MaxLevels {
			return table.Errorf(p.line, "there are more than the limit of %d relations", MaxLevels)
		}
		p.level = &Level{valued: true, Name: number}
		p.levels[key], p.Levels = p.level, append(p.Levels, p.level)
	}
	if p.level.Name = cmp.Or(name, p.level.Name); p.level.Name == "" && p.section == "matrix" {
		p.level.Name = p.title
	}
	return nil
}

func (p *pajek) node(field string) (int32, error) {
	n, ok := value.Whole(strings.TrimPrefix(field, "-"))
	if !ok || n < 1 || int(n) > len(p.labels) {
		return 0, table.Errorf(p.line, "%.60q is not the number of a node, from 1 to %d", field, len(p.labels))
	}
	return int32(n - 1), nil
}

func (p *pajek) row(line string) error {
	fields := table.Fields(line)
	if len(fields) == 0 {
		return nil
	}
	switch {
	case p.attribute != nil:
		p.attribute.Values = append(p.attribute.Values, pajekValue(fields[0], ""))
	case p.section == "vertices":
		i, err := p.node(fields[0])
		if err != nil || len(fields) < 2 {
			return err
		}
		label := pajekText(fields[1])
		if p.labels[i] != "" && p.labels[i] != label {
			return p.otherNodes()
		}
		p.labels[i] = label
	case p.section == "matrix":
		p.matrix = append(p.matrix, numberedLine{p.line, fields})
	case strings.HasPrefix(p.section, "arcs") || strings.HasPrefix(p.section, "edges"):
		return p.links(fields)
	}
	return nil
}

func (p *pajek) links(fields []string) error {
	if p.level == nil {
		return nil
	}
	level := p.level
	if number, ok := strings.CutSuffix(fields[0], ":"); ok && len(fields) > 1 {
		defer func(own *Level) { p.level = own }(p.level)
		if err := p.choose(number, ""); err != nil {
			return err
		}
		level, fields = p.level, fields[1:]
	}
	source, err := p.node(fields[0])
	if err != nil {
		return err
	}
	targets, weight := fields[1:], "1"
	if !strings.HasSuffix(p.section, "list") {
		if len(fields) < 2 {
			return table.Errorf(p.line, "a link needs two nodes")
		}
		if targets = fields[1:2]; len(fields) > 2 && value.IsNumber(fields[2]) {
			weight = pajekValue(fields[2], "NA")
		}
		if slices.ContainsFunc(fields[2:], func(f string) bool { return strings.HasPrefix(f, "[") }) {
			p.warn(p.line, "the times of links, in square brackets, were not read")
		}
	}
	for _, field := range targets {
		target, err := p.node(field)
		if err != nil {
			return err
		}
		k := link{source: source, target: target, line: int32(p.line), mutual: p.section[0] == 'e', value: weight}
		if first := int32(p.FirstSide); first > 0 {
			if source < first == (target < first) {
				return table.Errorf(p.line, "this link joins two nodes of the same side")
			}
			k.source, k.target = min(source, target), max(source, target)
		}
		if field[0] == '-' {
			k.value = "-1"
		}
		level.links = append(level.links, k)
	}
	return nil
}

// endMatrix reads the matrix whose lines have been collected. Its rows may be wrapped.
func (p *pajek) endMatrix() error {
	if p.section != "matrix" || p.attribute != nil {
		return nil
	}
	lines, rows, columns := p.matrix, len(p.labels), len(p.labels)
	if p.matrix = nil; p.FirstSide > 0 {
		rows, columns = p.FirstSide, columns-p.FirstSide
	}
	byLine := len(lines) == rows && !slices.ContainsFunc(lines, func(l numberedLine) bool { return len(l.fields) < columns })
	n := 0
	for _, l := range lines {
		if byLine && len(l.fields) > columns {
			p.warn(l.line, "rows of the matrix have more values than it has columns, and those at the end were left out")
			l.fields = l.fields[:columns]
		}
		for _, field := range l.fields {
			if n < rows*columns && !isZero(field) {
				p.level.links = append(p.level.links, link{source: int32(n / columns), target: int32(p.FirstSide + n%columns), line: int32(l.line), value: pajekValue(field, "NA")})
			}
			n++
		}
	}
	if p.level.Directed = true; n != rows*columns {
		return table.Errorf(p.line, "the matrix that ends here has %d values, where %d rows of %d need %d", n, rows, columns, rows*columns)
	}
	return nil
}

// pajekValue replaces the number by which Pajek says that a value is missing.
func pajekValue(field, missing string) string {
	if v, _ := strconv.ParseFloat(field, 64); v == 999999998 {
		return missing
	}
	return field
}

var numericReference = regexp.MustCompile(`&#(\d+|[xX][[:xdigit:]]+);`)

// pajekText reads the references, such as &#269;, by which Pajek writes Unicode. Any other & stands for itself.
func pajekText(text string) string {
	return numericReference.ReplaceAllStringFunc(text, func(reference string) string {
		digits, base := strings.ToLower(reference[2:len(reference)-1]), 10
		if digits[0] == 'x' {
			digits, base = digits[1:], 16
		}
		if code, err := strconv.ParseInt(digits, base, 32); err == nil && code > 0 && utf8.ValidRune(rune(code)) {
			return string(rune(code))
		}
		return reference
	})
}

func isZero(field string) bool {
	if field == "0" {
		return true
	}
	v, ok := (&value.Numbers{Mark: '.'}).Read(field)
	return ok && v == 0
}
