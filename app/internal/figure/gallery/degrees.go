package gallery

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/figure"
	"edgewise/app/internal/figure/chart"
	"edgewise/app/internal/figure/legend"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/wording"
	"edgewise/sdk"
)

// degreeSort is one sort of degree: of some nodes, counting ties at some ends.
type degreeSort struct {
	side
	axis           string
	source, target bool
	// observed and each of sampled hold the number of nodes with each degree.
	observed []float64
	sampled  [][]float64
}

func (s *degreeSort) count(ties []sdk.Tie) []float64 {
	degree := make([]int32, s.to-s.from)
	add := func(node int32, counts bool) {
		if counts && int(node) >= s.from && int(node) < s.to {
			degree[int(node)-s.from]++
		}
	}
	for _, t := range ties {
		add(t.Source, s.source)
		add(t.Target, s.target)
	}
	nodes := make([]float64, slices.Max(degree)+1)
	for _, k := range degree {
		nodes[k]++
	}
	return nodes
}

// sampleDegrees draws up to 200 networks, and fewer of a very large one.
func sampleDegrees(ctx context.Context, g *figure.Graph) ([]*degreeSort, error) {
	posterior, err := analysis.Posterior(g.Data, g.Result)
	if err != nil {
		return nil, err
	}
	d := g.Data.Data
	var sorts []*degreeSort
	for _, side := range sidesOf(g) {
		if d.Directed {
			sorts = append(sorts, &degreeSort{side: side, axis: "Ties sent (out-degree)", source: true}, &degreeSort{side: side, axis: "Ties received (in-degree)", target: true})
		} else {
			sorts = append(sorts, &degreeSort{side: side, axis: g.Result.Reword("Ties (degree)"), source: true, target: true})
		}
	}
	var seen []sdk.Tie
	for _, p := range d.Pairs {
		if count, _ := d.Records[p.Record].Total(); count > 0 {
			seen = append(seen, sdk.Tie{Source: p.Source, Target: p.Target})
		}
	}
	for _, s := range sorts {
		s.observed = s.count(seen)
	}
	rng := rand.New(rand.NewPCG(g.Result.Settings.Seed, 0x64656772656573))
	cost := d.Nodes + g.Result.Ties.Len()
	if len(g.Result.Places()) > 0 {
		cost = int(d.PairCount())
	}
	for range min(200, max(40, 40_000_000/cost)) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		ties := posterior.Sample(rng)
		for _, s := range sorts {
			s.sampled = append(s.sampled, s.count(ties))
		}
	}
	return sorts, nil
}

// band returns, for each degree below a limit, the mean and the 2.5% and 97.5%
// points of the samples.
func band(samples [][]float64, limit int) (mean, low, high []float64) {
	values := make([]float64, len(samples))
	for k := range limit {
		for i, sample := range samples {
			if values[i] = 0; k < len(sample) {
				values[i] = sample[k]
			}
		}
		slices.Sort(values)
		mean = append(mean, stat.Mean(values, nil))
		low, high = append(low, stat.Quantile(0.025, stat.Empirical, values, nil)), append(high, stat.Quantile(0.975, stat.Empirical, values, nil))
	}
	return mean, low, high
}

// atLeast turns the numbers of nodes with each degree into those with that degree or more.
func atLeast(counts []float64) []float64 {
	sums := slices.Clone(counts)
	for k := len(sums) - 2; k >= 0; k-- {
		sums[k] += sums[k+1]
	}
	return sums
}

// limit returns one more than the highest degree.
func (s *degreeSort) limit() int {
	limit := len(s.observed)
	for _, sample := range s.sampled {
		limit = max(limit, len(sample))
	}
	return limit
}

// sparse says that most degrees have one node or none, so that the tail of the
// distribution tells more than the distribution itself.
func (s *degreeSort) sparse() bool { return s.limit() > 80 || 4*s.limit() > s.to-s.from }

func severalDegrees(r Request) bool { return r.Graph.Data.Data.Directed || r.Graph.Data.Data.TwoMode() }

func (s *degreeSort) panel(tail bool) chart.Panel {
	limit := s.limit()
	x, y := chart.Axis{Title: s.axis, Max: float64(limit - 1), Whole: true}, chart.Axis{Title: "Nodes", Whole: true, Round: true}
	observed, sampled := s.observed, slices.Clone(s.sampled)
	if tail {
		observed, y.Title = atLeast(observed), "Nodes with at least this many"
		for i, sample := range sampled {
			sampled[i] = atLeast(sample)
		}
	}
	mean, low, high := band(sampled, limit)
	y.Max = max(slices.Max(high), slices.Max(observed))
	if limit > 80 {
		x.Scale, y.Scale = chart.LogFromZero, chart.LogFromZero
	}
	return chart.Panel{Heading: s.name, X: x, Y: y, Draw: func(p *chart.Pen) {
		lower := curve(low)
		slices.Reverse(lower)
		p.Fill(append(curve(high), lower...), pale(p.Palette))
		p.Line(curve(slices.Concat(observed, make([]float64, limit-len(observed)))), p.Palette.Accent, 0.12, 0.35, 0.25)
		p.Line(curve(mean), strong(p.Palette), 0.18)
	}}
}

// curve returns values against their positions, without the inner points of level runs.
func curve(values []float64) (points []chart.XY) {
	for k, v := range values {
		if k == 0 || k+1 == len(values) || v != values[k-1] || v != values[k+1] {
			points = append(points, chart.XY{X: float64(k), Y: v})
		}
	}
	return points
}

func degrees(ctx context.Context, r Request) (*scene.Scene, error) {
	sorts, err := sampleDegrees(ctx, r.Graph)
	if err != nil {
		return nil, err
	}
	pal, em := r.Style.Theme.Palette(), float32(r.FontSize)
	parameters := ", with the parameters held at their estimates"
	if len(r.Graph.Result.Mixed) > 0 {
		parameters = ", each at a draw of the parameters"
	}
	c := chart.Chart{
		Title: "Degree distribution",
		Caption: fmt.Sprintf("The distribution of the number of %s per node. The solid line is the mean of %d networks drawn from the posterior, "+
			"and the band holds 95%% of them%s. The dashed line counts every pair that was ever seen.", wording.Tie(r.Graph.Result).Plural, len(sorts[0].sampled), parameters),
		Keys: []legend.Key{{Entries: []legend.Entry{
			legend.Line("estimate", scene.Line{Width: 0.18 * em, Colour: strong(pal)}),
			legend.Patch("95% range", pale(pal)),
			legend.Line("seen at least once", scene.Line{Width: 0.12 * em, Dash: 0.35 * em, Gap: 0.25 * em, Colour: pal.Accent}),
		}}},
	}
	if res := r.Graph.Result; res.Network.Graded {
		c.Caption, c.Notes = c.Caption+" "+wording.TieMeaning(res), []string{"In the estimate, a tie is a pair " + wording.StrongerThan(res) + "."}
	} else if res.OwnTie().Name != "" {
		c.Caption, c.Notes = c.Caption+" "+wording.TieMeaning(res), []string{"The estimate counts " + wording.Ties(res) + "."}
	}
	for _, s := range sorts {
		c.Panels = append(c.Panels, s.panel(slices.ContainsFunc(sorts, (*degreeSort).sparse)))
	}
	return c.Draw(r.sheet()), nil
}
