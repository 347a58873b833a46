package netfile

import (
	"context"
	"html"
	"regexp"
	"strings"

	"edgewise/app/internal/importer/table"
)

// gmlScanner cuts GML into words, quoted texts and brackets.
type gmlScanner struct {
	rest string
	line int
}

// next returns the next token, which is "" at the end. Quoted text keeps its opening mark.
func (s *gmlScanner) next() (string, error) {
	for s.rest != "" {
		n := 1
		switch c := s.rest[0]; {
		case c == '\n':
			s.line++
		case c <= ' ':
		case c == '#':
			if n = strings.IndexByte(s.rest, '\n'); n < 0 {
				n = len(s.rest)
			}
		case c == '"':
			text, rest, closed := strings.Cut(s.rest[1:], `"`)
			if !closed {
				return "", table.Errorf(s.line, "a quotation mark is never closed")
			}
			token := s.rest[:len(text)+1]
			s.rest, s.line = rest, s.line+strings.Count(text, "\n")
			return token, nil
		default:
			for c != '[' && c != ']' && n < len(s.rest) && s.rest[n] > ' ' && strings.IndexByte(`[]"`, s.rest[n]) < 0 {
				n++
			}
			token := s.rest[:n]
			s.rest = s.rest[n:]
			return token, nil
		}
		s.rest = s.rest[n:]
	}
	return "", nil
}

// list visits the keys and values up to the bracket that closes a list. A value
// that is a list is "[", and the visit must then read that list.
func (s *gmlScanner) list(depth int, visit func(key, value string) error) error {
	if depth > MaxDepth {
		return table.Errorf(s.line, "brackets nest deeper than the limit of %d", MaxDepth)
	}
	for {
		key, err := s.next()
		if err != nil || key == "]" && depth > 0 || key == "" && depth == 0 {
			return err
		}
		value, err := s.next()
		switch {
		case err != nil:
			return err
		case key == "" || value == "":
			return table.Errorf(s.line, "the file ends before its last bracket; it may be cut short")
		case key == "[" || key == "]" || key[0] == '"' || value == "]":
			return table.Errorf(s.line, "%.60q stands where a key and its value should", key)
		}
		if err := visit(key, value); err != nil {
			return err
		}
	}
}

func (s *gmlScanner) skip(depth int, value string) error {
	if value != "[" {
		return nil
	}
	return s.list(depth+1, func(_, value string) error { return s.skip(depth+1, value) })
}

func parseGML(ctx context.Context, text string) (*Network, error) {
	s, g := &gmlScanner{rest: text, line: 1}, new(graph)
	directed, graphs := false, 0
	err := s.list(0, func(key, value string) error {
		if !strings.EqualFold(key, "graph") || value != "[" {
			return s.skip(0, value)
		}
		if graphs++; graphs > 1 {
			return table.Errorf(s.line, "the file holds more than one graph; save each in a file of its own")
		}
		return s.list(1, func(key, value string) error {
			switch key = strings.ToLower(key); {
			case key == "directed":
				directed = value == "1"
			case (key == "node" || key == "edge") && value == "[":
				if err := ctx.Err(); err != nil {
					return err
				}
				return g.gmlItem(s, key == "node")
			}
			return s.skip(1, value)
		})
	})
	for i := range g.level.links {
		g.level.links[i].mutual = !directed
	}
	if err != nil {
		return nil, err
	}
	return g.finish(), nil
}

// entity matches a character written as in HTML. Without its semicolon, as in R&copy, it is plain text.
var entity = regexp.MustCompile(`&#?\w+;`)

// gmlItem reads a node or an edge.
func (g *graph) gmlItem(s *gmlScanner, isNode bool) error {
	line := s.line
	var id, source, target string
	var more [][2]string
	err := s.list(2, func(key, value string) error {
		if value == "[" {
			return s.skip(2, value)
		}
		if value[0] == '"' {
			value = entity.ReplaceAllStringFunc(value[1:], html.UnescapeString)
		}
		switch lower := strings.ToLower(key); {
		case lower == "id":
			id = value
		case lower == "source" && !isNode:
			source = value
		case lower == "target" && !isNode:
			target = value
		default:
			more = append(more, [2]string{key, value})
		}
		return nil
	})
	if err != nil {
		return err
	}
	item, set := 0, &g.attributes
	if isNode {
		item, err = g.declare(id, line)
	} else {
		set = &g.level.attributes
		item, err = g.link(source, target, false, line)
	}
	for i := 0; i < len(more) && err == nil; i++ {
		err = set.set(more[i][0], item, more[i][1], line)
	}
	return err
}
