package cli

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"edgewise/app/internal/figure"
	"edgewise/app/internal/figure/gallery"
	"edgewise/app/internal/figure/layout"
	"edgewise/app/internal/project"
)

// styleFlags change the style and the layout that a project was saved with.
type styleFlags struct {
	style                      figure.Style
	labels, greyscale, dark    bool
	layout                     string
	top                        int
	labelled, marks, keyTitles []string
	seed                       uint64
}

func (f *styleFlags) addTo(cmd *cobra.Command) {
	flags, s := cmd.Flags(), &f.style
	flags.BoolVar(&f.labels, "labels", false, "name every node that there is room for; --labels=false names none")
	flags.IntVar(&f.top, "label-top", 0, "name the largest `N` nodes")
	flags.StringArrayVar(&f.labelled, "label", nil, "name this `NODE`; may be repeated")
	flags.StringVar(&s.LabelBy, "label-by", "", "node list's `COLUMN` to label with, in place of the ids")
	flags.BoolVar(&s.Italic, "italic", false, "set the names of nodes in italics, as for species")
	flags.Float64Var(&s.Threshold, "threshold", figure.DefaultStyle().Threshold, "least `PROBABILITY` of a tie that is drawn")
	flags.Float64Var(&s.LeastStrength, "min-strength", 0, "least `STRENGTH` of a tie that is drawn, where ties have strengths (default: up to about eight ties for each node)")
	flags.StringVar((*string)(&s.Ties), "ties", "", "`WHICH` of those ties to draw: all, backbone or auto (default: the backbone of a dense network, unless a cut is given)")
	flags.StringVar(&s.TieWidthBy, "tie-width-by", "", "`NAME` of a value of the ties or pairs for their width, or none")
	flags.StringVar(&s.TieColourBy, "tie-colour-by", "", "`NAME` of such a value for their colour, or group")
	flags.StringVar((*string)(&s.Only), "only", "", "`PART` to draw: all, largest, or with --around neighbours, two-steps or component")
	flags.StringVar(&s.Around, "around", "", "`NODE` whose neighbours, or other part, to draw")
	flags.StringVar(&s.SizeBy, "size-by", "", "`NAME` of a node value or attribute for the size of nodes, or none")
	flags.StringVar(&s.ColourBy, "colour-by", "", "`NAME` of a node value or attribute for their colour, or none")
	flags.StringVar(&s.Palette, "palette", "", "`NAME` of the colours: "+strings.Join(schemeNames(), ", "))
	flags.StringArrayVar(&f.marks, "mark", nil, "`GROUP=COLOUR,SHAPE`, or either alone, such as Male=#0072b2,square; may be repeated")
	flags.StringVar(&s.Title, "title", "", "`TEXT` to set above a picture of nodes")
	flags.StringArrayVar(&f.keyTitles, "legend-title", nil, "`OLD=NEW`: another title for a key of the legend; may be repeated")
	flags.StringVar(&s.GroupBy, "group-by", "", "`NAME` of the attribute that orders the matrix and the group layout, or none")
	flags.StringVar(&f.layout, "layout", "", "`KIND` of layout: force, circle, group, places or two-mode")
	flags.Uint64Var(&f.seed, "seed", 0, "`NUMBER` that decides the layout (default: the run's)")
	flags.Float64Var(&s.NodeScale, "node-scale", 1, "`FACTOR` on the size of nodes")
	flags.Float64Var(&s.TieScale, "tie-scale", 1, "`FACTOR` on the width of ties")
	flags.BoolVar(&s.HideLone, "hide-lone", false, "leave out the nodes that have no tie shown")
	flags.BoolVar(&s.HideLegend, "no-legend", false, "leave out the legend")
	flags.BoolVar(&f.greyscale, "greyscale", false, "use greys, shapes and dashes in place of colours")
	flags.BoolVar(&f.dark, "dark", false, "draw on a dark ground, for slides")
}

func (f *styleFlags) check() error {
	switch s := f.style; {
	case !(s.Threshold >= 0 && s.Threshold <= 1):
		return usagef("--threshold must be from 0 to 1")
	case s.LeastStrength < 0 || !figure.Finite(s.LeastStrength):
		return usagef("--min-strength must be a number from 0 up")
	case !(s.NodeScale >= 0.1 && s.NodeScale <= 5 && s.TieScale >= 0.1 && s.TieScale <= 5):
		return usagef("--node-scale and --tie-scale must be from 0.1 to 5")
	case f.top < 0:
		return usagef("--label-top must be a number from 0 up")
	case f.dark && f.greyscale:
		return usagef("choose one of --greyscale and --dark")
	}
	return nil
}

// apply gives a request the project's style and layout, with the flags that were given.
func (f *styleFlags) apply(cmd *cobra.Command, r *gallery.Request, p *project.Project, kind gallery.Kind) (err error) {
	s, saved := p.View.Style, p.View.Layout
	given := cmd.Flags().Changed
	first, second := r.Graph.Graded(), cmp.Or(r.Other, r.Graph).Graded()
	switch {
	case given("threshold") && first && second:
		return usagef("--threshold cuts by probability, but this run's ties are drawn by their strength; use --min-strength")
	case given("min-strength") && !first && !second:
		return usagef("--min-strength does not apply, since this run's ties have no strengths; use --threshold")
	}
	for flag, set := range map[string]func(){
		"threshold": func() { s.Threshold = f.style.Threshold }, "hide-lone": func() { s.HideLone = f.style.HideLone },
		"node-scale": func() { s.NodeScale = f.style.NodeScale }, "tie-scale": func() { s.TieScale = f.style.TieScale },
		"no-legend": func() { s.HideLegend = f.style.HideLegend }, "label-by": func() { s.LabelBy = f.style.LabelBy },
		"italic":       func() { s.Italic = f.style.Italic },
		"min-strength": func() { s.LeastStrength = cmp.Or(f.style.LeastStrength, figure.AnyStrength) },
	} {
		if given(flag) {
			set()
		}
	}
	if choices := r.Graph.LabelChoices(); f.style.LabelBy != "" && !slices.Contains(choices, f.style.LabelBy) {
		return usagef("--label-by cannot use %q; the nodes have these attributes: %s", f.style.LabelBy, strings.Join(choices, ", "))
	}
	for _, c := range []struct {
		flag, name string
		key        *string
		suits      func(*figure.Variable) bool
	}{
		{"size-by", f.style.SizeBy, &s.SizeBy, func(v *figure.Variable) bool { return v.Numeric }},
		{"colour-by", f.style.ColourBy, &s.ColourBy, func(*figure.Variable) bool { return true }},
		{"group-by", f.style.GroupBy, &s.GroupBy, func(v *figure.Variable) bool { return v.Grouping }},
	} {
		if c.name != "" {
			if *c.key, err = variableKey(r.Graph, c.flag, c.name, c.suits); err != nil {
				return err
			}
		}
	}
	if err := f.customise(cmd, &s, r, kind); err != nil {
		return err
	}
	switch s.Theme = figure.Light; {
	case f.greyscale:
		s.Theme = figure.Greyscale
	case f.dark:
		s.Theme = figure.Dark
	}
	r.Style, r.Layout = s, saved
	if kind.Arranged {
		if err := f.arrange(cmd, r); err != nil {
			return err
		}
	}
	switch {
	case f.labels:
		r.Style.Labels = figure.LabelsAll
	case given("label-top"):
		r.Style.Labels = figure.Labels(strconv.Itoa(f.top))
	case !given("labels") && (f.labelled != nil || given("around")) && (saved == nil || s.Labels == figure.LabelsNone):
		if r.Style.Labels = figure.LabelsAuto; f.labelled != nil {
			r.Style.Labels = figure.LabelsChosen
		}
	case given("labels"), saved == nil && kind.Arranged && r.Layout.Kind != layout.TwoMode && !given("label-by"):
		r.Style.Labels = figure.LabelsNone
	}
	return nil
}

// arrange keeps the saved layout unless a flag asks for another.
func (f *styleFlags) arrange(cmd *cobra.Command, r *gallery.Request) (err error) {
	given, kind := cmd.Flags().Changed, layout.Kind(f.layout)
	if kinds := r.Graph.Layouts(r.Style); kind != "" && !slices.Contains(kinds, kind) {
		names := make([]string, len(kinds))
		for i, k := range kinds {
			names[i] = string(k)
		}
		return usagef("--layout cannot be %q; for this run there are %s", kind, strings.Join(names, ", "))
	}
	if r.Layout != nil && kind == "" {
		if kind = r.Layout.Kind; !given("seed") && (!given("group-by") || kind.Free()) {
			return nil
		}
	}
	if !given("seed") {
		f.seed = r.Graph.Seed()
	}
	r.Layout, err = r.Arrange(cmd.Context(), kind, f.seed)
	return err
}

// variableKey finds a variable by the name that it has in nodes.csv.
func variableKey(g *figure.Graph, flag, name string, suits func(*figure.Variable) bool) (string, error) {
	names := []string{figure.None}
	for _, v := range g.Variables() {
		if short := strings.TrimPrefix(v.Key, figure.AttributePrefix); suits(v) {
			if name == v.Key || name == short {
				return v.Key, nil
			}
			names = append(names, short)
		}
	}
	if name == figure.None {
		return name, nil
	}
	return "", usagef("--%s cannot use %q; it can use %s", flag, name, strings.Join(names, ", "))
}
