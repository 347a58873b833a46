package cli

import (
	"cmp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"edgewise/app/internal/figure"
	"edgewise/app/internal/figure/gallery"
	"edgewise/app/internal/figure/palette"
	"edgewise/app/internal/prose"
)

func schemeNames() (names []string) {
	for _, s := range palette.Schemes {
		names = append(names, s.Name)
	}
	return names
}

// customise gives a style the flags that choose its ties, its part, its colours and its words.
func (f *styleFlags) customise(cmd *cobra.Command, s *figure.Style, r *gallery.Request, kind gallery.Kind) error {
	given, asked, g := cmd.Flags().Changed, f.style, r.Graph
	if given("threshold") || given("min-strength") { // which draw every tie that passes them
		s.Ties = figure.TiesAll
	}
	if given("around") {
		s.Only, s.Around = figure.Neighbours, asked.Around
	}
	if given("title") {
		s.Title = asked.Title
	}
	var values []string
	for _, v := range g.TieValues() {
		values = append(values, v.Key)
	}
	for _, c := range []struct {
		flag, name string
		field      *string
		// usual names the choice that is stored as nothing.
		usual   string
		choices []string
	}{
		{"ties", string(asked.Ties), (*string)(&s.Ties), "auto", []string{string(figure.TiesAll), string(figure.TiesBackbone)}},
		{"only", string(asked.Only), (*string)(&s.Only), "all", []string{string(figure.Largest), string(figure.Neighbours), string(figure.TwoSteps), string(figure.Component)}},
		{"palette", asked.Palette, &s.Palette, schemeNames()[0], schemeNames()[1:]},
		{"tie-width-by", asked.TieWidthBy, &s.TieWidthBy, "auto", slices.Concat([]string{figure.None}, values)},
		{"tie-colour-by", asked.TieColourBy, &s.TieColourBy, "auto", slices.Concat([]string{figure.ByGroup}, values)},
	} {
		switch at := slices.IndexFunc(c.choices, func(key string) bool { return key == c.name || key == figure.PairPrefix+c.name }); {
		case at >= 0:
			*c.field = c.choices[at]
		case c.name == c.usual:
			*c.field = ""
		case given(c.flag):
			return usagef("--%s cannot be %q; it can be %s, %s", c.flag, c.name, c.usual, strings.Join(c.choices, ", "))
		}
	}
	_, groups := g.Groups(*s)
	linked := kind.Arranged || kind.OfSides || kind.OfParts && kind.OfNodes
	switch central := s.Only != "" && s.Only != figure.Largest; {
	case given("only") && central && s.Around == "":
		return usagef("--only %s needs a node; name it with --around", s.Only)
	case given("around") && !central:
		return usagef("--around does not apply to --only %s", asked.Only)
	case (given("around") || given("only")) && !linked:
		return usagef("--only and --around do not apply to --kind %s", kind.Name)
	case (given("label") || given("label-top")) && !linked:
		return usagef("--label and --label-top do not apply to --kind %s", kind.Name)
	case given("labels") && (given("label-top") || !f.labels && given("label")):
		return usagef("--labels names all nodes or none; leave it out to name some")
	case (given("title") || given("legend-title")) && !kind.OfNodes:
		return usagef("--title and --legend-title do not apply to --kind %s", kind.Name)
	case (f.marks != nil || asked.TieColourBy == figure.ByGroup) && groups == nil:
		return usagef("the nodes are not coloured by groups; choose those with --colour-by")
	}
	named, nodes := slices.Clone(f.labelled), g.Data.Nodes
	if given("around") {
		named = append(named, asked.Around)
	}
	if kind.OfParts {
		nodes, _, _ = r.Parts.Nodes()
	}
	for _, id := range named {
		if !slices.Contains(nodes, id) {
			return usagef("there is no node %q; the nodes are %s", id, prose.List(nodes, 5))
		}
	}
	if f.labelled != nil {
		s.Customise(func(c *figure.Custom) { c.Labelled = f.labelled })
	}
	return cmp.Or(f.setMarks(s, g), f.setKeyTitles(s, g))
}

// assignment splits NAME=VALUE, where the name is one of some and either may hold an equals sign.
func assignment(flag, text string, names []string) (name, value string, err error) {
	for _, n := range names {
		if rest, ok := strings.CutPrefix(text, n+"="); ok && len(n) > len(name) {
			name, value = n, rest
		}
	}
	if name == "" {
		err = usagef("--%s cannot use %q; it must begin with one of these and an equals sign: %s", flag, text, strings.Join(names, "; "))
	}
	return name, value, err
}

func (f *styleFlags) setMarks(s *figure.Style, g *figure.Graph) error {
	of, groups := g.Groups(*s)
	for _, text := range f.marks {
		group, value, err := assignment("mark", text, groups)
		if err != nil {
			return err
		}
		mark := s.Own().Mark(of, group)
		for word := range strings.SplitSeq(value, ",") {
			word = strings.TrimSpace(word)
			if _, colour := palette.Parse(word); colour {
				mark.Colour = word
			} else if mark.Shape = word; !slices.Contains(figure.ShapeNames, word) {
				return usagef("--mark: %q is neither a colour, such as blue or #0072b2, nor one of the shapes %s", word, strings.Join(figure.ShapeNames, ", "))
			}
		}
		s.SetMark(mark)
	}
	return nil
}

func (f *styleFlags) setKeyTitles(s *figure.Style, g *figure.Graph) error {
	for _, text := range f.keyTitles {
		usual, title, err := assignment("legend-title", text, g.KeyTitles(*s))
		if err != nil {
			return err
		}
		s.Customise(func(c *figure.Custom) { c.Titles[usual] = title })
	}
	return nil
}
