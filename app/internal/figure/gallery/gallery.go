// Package gallery lists every kind of figure, and draws any of them. A new kind
// needs only an entry in [Kinds]: the command line, the export dialog and the
// report all work from that list.
package gallery

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"edgewise/app/internal/figure"
	"edgewise/app/internal/figure/chart"
	"edgewise/app/internal/figure/layout"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/result"
)

// Request is all that decides a figure.
type Request struct {
	Kind string
	// Graph is the run to draw, and Other one to set beside it.
	Graph, Other    *figure.Graph
	Name, OtherName string
	// Parts is what the kinds [Kind.OfParts] draw, in place of a run.
	Parts *result.Parts
	// Layout may be nil, for the default.
	Layout   *layout.Layout
	Style    figure.Style
	Viewport figure.Viewport
	// Parameter names one of the kind's [Kind.Parameters]; empty takes the usual ones.
	Parameter string
	// Width, Height and FontSize are in the scene's units. A Height of 0 takes
	// what suits the figure.
	Width, Height, FontSize float64
}

// Kind is one kind of figure.
type Kind struct {
	// Name is what the command line calls it.
	Name, Title string
	// Arranged says that it uses the layout, OfNodes that it can name nodes, and
	// Paired that it shows a second run. OfSides is of a two-mode network only.
	Arranged, OfNodes, Paired, OfParts, OfSides bool

	// lacks says what a run lacks for it, parameters what it can show, and wide
	// whether it needs more than one column of a page. Any may be nil.
	wide       func(Request) bool
	lacks      func(Request) string
	remedy     string                    // the code of what lacks reports
	applies    func(*result.Result) bool // nil if it applies to any run
	parameters func(*result.Result) []result.Quantity
	draw       func(context.Context, Request) (*scene.Scene, error)
}

// Kinds holds the kinds in the order of menus and of the report.
var Kinds = []Kind{
	{Name: "network", Title: "The network", wide: always, Arranged: true, OfNodes: true, draw: network},
	{Name: "matrix", Title: "The matrix", wide: always, OfNodes: true, draw: matrix},
	{Name: "web", Title: "The web, with bars and bands", wide: always, OfNodes: true, lacks: lacksSides, OfSides: true, draw: web},
	{Name: "nested", Title: "The nested matrix", wide: always, OfNodes: true, lacks: lacking(hasNestedness, "the nestedness of a two-mode web"), remedy: result.NeedsStatistics, applies: hasNestedness,
		draw: webMatrix("The nested matrix", figure.None, "nodf", "weighted_nodf")},
	{Name: "modules", Title: "The modules", wide: always, OfNodes: true, lacks: lacking(hasModules, "Barber’s modularity of a two-mode web"), remedy: result.NeedsStatistics, applies: hasModules,
		draw: webMatrix("The modules", result.Module, "barber_modularity")},
	{Name: "effort", Title: "What more effort would add", wide: always, lacks: lacking(hasEffort, "the completeness of the sampling"), remedy: result.NeedsStatistics, applies: hasEffort, draw: effort},
	{Name: "effects", Title: "Effects on the ties", wide: longLabels, lacks: lacksEffects, remedy: result.LacksEffects, applies: hasEffects, draw: forest},
	{Name: "predicted", Title: "Predicted ties against a covariate", wide: severalCovariates, lacks: lacksEffects, remedy: result.LacksEffects, applies: hasEffects, parameters: covariates, draw: predicted},
	{Name: "trait", Title: "A node statistic against an attribute", wide: severalTraits, lacks: lacksTraits, remedy: result.NeedsTraits, applies: hasTraits, parameters: traitNames, draw: traits},
	{Name: "rates", Title: "Rates per mode", wide: always, lacks: lacksModes, parameters: perMode, draw: rates},
	{Name: "spread", Title: "Spread of node values", wide: severalSpreads, lacks: lacksNodeValues, parameters: perNode, draw: spread},
	{Name: "ranked", Title: "Nodes ranked, with intervals", wide: longNames, lacks: lacksNodeIntervals, parameters: withIntervals, draw: ranked},
	{Name: "evidence", Title: "Probability against times seen", draw: evidence},
	{Name: "association", Title: "Strength against the raw index", lacks: lacksStrengths, applies: isGraded, draw: association},
	{Name: "degrees", Title: "Degree distribution", wide: severalDegrees, draw: degrees},
	{Name: "fit", Title: "The data against simulations", wide: always, lacks: lacksCheck, remedy: result.NeedsCheck, draw: fit},
	{Name: "ranking", Title: "Ranking of models", wide: always, lacks: lacksRanking, draw: ranking},
	{Name: "traces", Title: "Likelihood traces", lacks: lacksTraces, draw: traces},
	{Name: "compare", Title: "Two runs side by side", wide: always, Arranged: true, OfNodes: true, Paired: true, lacks: lacksOther, draw: compare},
	{Name: "parts", Title: "The parts side by side", wide: always, OfNodes: true, OfParts: true, draw: sideBySide},
	{Name: "across", Title: "Statistics across the parts", wide: always, OfParts: true, draw: across},
}

// Find returns the kind of that name.
func Find(name string) (Kind, error) {
	if at := slices.IndexFunc(Kinds, func(k Kind) bool { return k.Name == name }); at >= 0 {
		return Kinds[at], nil
	}
	return Kind{}, fmt.Errorf("there is no kind of figure %q; there are %s", name, strings.Join(Names(), ", "))
}

// Names lists the names of the kinds.
func Names() (names []string) {
	for _, k := range Kinds {
		names = append(names, k.Name)
	}
	return names
}

// Unavailable says why the kind cannot be drawn of a run, or is empty if it can.
func (k Kind) Unavailable(r Request) string {
	switch {
	case k.OfParts && r.Parts == nil:
		return "this figure needs a study that was split into parts"
	case k.OfParts:
	case r.Graph == nil:
		return "there are no data to draw"
	case r.Graph.Result == nil && (!k.OfNodes || k.lacks != nil):
		return "this figure needs a run; run an analysis first"
	case k.lacks != nil:
		return k.lacks(r)
	}
	return ""
}

func always(Request) bool { return true }

// Wide reports whether the figure needs the full width of a page.
func (k Kind) Wide(r Request) bool { return k.wide != nil && k.Unavailable(r) == "" && k.wide(r) }

// Parameters lists what [Request.Parameter] can name for this kind.
func (k Kind) Parameters(res *result.Result) []result.Quantity {
	if k.parameters == nil || res == nil {
		return nil
	}
	return k.parameters(res)
}

// Applies reports whether the run's models give the kind anything to show. One
// that applies may still be [Kind.Unavailable], for want of a further step.
func (k Kind) Applies(res *result.Result) bool {
	return !k.OfParts && (k.parameters == nil || len(k.Parameters(res)) > 0) && (k.applies == nil || res != nil && k.applies(res))
}

// Draw draws a figure. Its warnings include any labels that no font can show.
func Draw(ctx context.Context, r Request) (*scene.Scene, error) {
	k, err := Find(r.Kind)
	if err != nil {
		return nil, err
	}
	if why := k.Unavailable(r); why != "" {
		return nil, &result.Obstacle{Code: k.remedy, Reason: why}
	}
	if r.FontSize <= 0 {
		r.FontSize = 12
	}
	if k.Arranged && !r.Layout.Suits(len(r.Graph.Data.Nodes)) {
		if r.Layout, err = r.Arrange(ctx, "", r.Graph.Seed()); err != nil {
			return nil, err
		}
	}
	s, err := k.draw(ctx, r)
	if err != nil {
		return nil, err
	}
	if warning := s.FontWarning(); warning != "" {
		s.Warn(warning)
	}
	if len(s.Overflowing()) > 0 {
		s.Warn("Some text does not fit in the figure; make it larger or the type smaller.")
	}
	return s, ctx.Err()
}

// Arrange lays out the request's run. Of two runs it takes the one with more
// ties, whose layout serves both.
func (r Request) Arrange(ctx context.Context, kind layout.Kind, seed uint64) (*layout.Layout, error) {
	g := r.Graph
	if lacksOther(r) == "" && r.Other.Weight() > g.Weight() {
		g = r.Other
	}
	return g.Arrange(ctx, kind, r.Style, seed)
}

func (r Request) view() figure.View {
	v := figure.View{Graph: r.Graph, Layout: r.Layout, Style: r.Style, Viewport: r.Viewport, Width: r.Width, Height: r.Height, FontSize: r.FontSize}
	if r.Viewport == (figure.Viewport{}) {
		v.Layout = r.Layout.Refitted()
	}
	return v
}

func (r Request) sheet() chart.Sheet {
	return chart.Sheet{Width: r.Width, Height: r.Height, FontSize: r.FontSize, Palette: r.Style.Theme.Palette(), HideLegend: r.Style.HideLegend}
}

func network(_ context.Context, r Request) (*scene.Scene, error) {
	return new(figure.Drawer).Network(r.view()).Scene, nil
}

func matrix(_ context.Context, r Request) (*scene.Scene, error) {
	return new(figure.Drawer).Matrix(r.view()).Scene, nil
}

func lacksOther(r Request) string {
	switch {
	case r.Other == nil || r.Other.Result == nil:
		return "this figure needs a second run on the same data"
	case !slices.Equal(r.Graph.Data.Nodes, r.Other.Data.Nodes) || r.Graph.Data.Data.Shape != r.Other.Data.Data.Shape:
		return "the two runs do not have the same nodes and direction; fit both to the same files, with the same import options"
	}
	return ""
}

func compare(_ context.Context, r Request) (*scene.Scene, error) {
	r.Viewport = figure.Viewport{}
	return figure.SideBySide(r.view(), r.Other, [2]string{r.Name, r.OtherName}), nil
}

// chosen returns the quantity that the request names or, if it names none, the usual ones.
func (r Request) chosen(all, usual []result.Quantity) ([]result.Quantity, error) {
	if r.Parameter == "" {
		return usual, nil
	}
	var names []string
	for _, q := range all {
		if names = append(names, q.Name); q.Name == r.Parameter {
			return []result.Quantity{q}, nil
		}
	}
	return nil, fmt.Errorf("this figure cannot show %q; for this run it can show %s", r.Parameter, strings.Join(names, ", "))
}
