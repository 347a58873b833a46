package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/host"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/engine"
	"edgewise/sdk"
)

// TraitChoices returns the statistics and the columns of the node list that [AddTrait] can relate.
func TraitChoices(ds *dataset.Dataset) (statistics []engine.Statistic, columns []string) {
	for _, a := range ds.Attributes {
		if CheckTrait(ds, "degree", a.Name) == nil {
			columns = append(columns, a.Name)
		}
	}
	return engine.NodeStatistics(ds.Data.Shape), columns
}

// CheckTrait reports what would keep [AddTrait] from relating a statistic to a column, without a run.
func CheckTrait(ds *dataset.Dataset, statistic, column string) error {
	_, err := newTraitModel(ds, statistic, column)
	return err
}

// AddTrait returns a copy of the result in which a statistic of the nodes is related to a column of the node
// list, over that many sampled networks. The trait comes last in Traits, and replaces an earlier one of its name.
// Where the nodes were watched unequally, it may fit the run's models once more.
func AddTrait(ctx context.Context, catalog *host.Catalog, ds *dataset.Dataset, res *result.Result, statistic, column string, samples int, progress func(done, total int)) (*result.Result, error) {
	again := func(thinned *dataset.Dataset) (*engine.Result, error) {
		s, err := open(ctx, catalog, thinned, res.Settings)
		if err != nil {
			return nil, err
		}
		defer s.close()
		return engine.Fit(ctx, s.Study, engineSettings(s.settings, nil))
	}
	return addTrait(ctx, again, ds, res, statistic, column, samples, progress)
}

// refitter fits a run's models to other data.
type refitter func(*dataset.Dataset) (*engine.Result, error)

func addTrait(ctx context.Context, again refitter, ds *dataset.Dataset, res *result.Result, statistic, column string, samples int, progress func(done, total int)) (*result.Result, error) {
	m, err := newTraitModel(ds, statistic, column)
	if err != nil {
		return nil, err
	}
	posterior, sampling, err := prepareSampling(ds, res, []string{m.Statistic.Name}, samples, progress)
	if err != nil {
		return nil, err
	}
	m.regression.Sampling = sampling
	fit, err := posterior.Regress(ctx, m.regression)
	if errors.Is(err, engine.ErrSingular) {
		why := "too few nodes differ in it"
		if m.BothSides {
			why += " within one side of the network"
		}
		return nil, fmt.Errorf("%s cannot be related to the column %q: %s; choose another column", m.Statistic.Name, m.Column, why)
	} else if err != nil {
		return nil, err
	}
	m.take(fit)
	m.Apart = m.Statistic.Name == "eigenvector" && m.keepApart(ds.Data)
	if err := m.confirm(ctx, again, ds, res); err != nil {
		return nil, err
	}
	for k := range m.Effects {
		m.Effects[k].P = min(1, m.Effects[k].P*float64(len(m.Effects)))
	}
	added := *res
	added.Traits = append(slices.DeleteFunc(slices.Clone(res.Traits), func(t result.Trait) bool { return t.Name() == m.Name() }), m.Trait)
	return &added, nil
}

// traitModel is a trait before it is estimated. The contrasts are its effects, and then its levels or the points of its line.
type traitModel struct {
	result.Trait
	regression engine.Regression
	// effort has how much each node was watched.
	effort    []float64
	firstSide int
}

// fewestNodes leaves a slope three degrees of freedom.
const fewestNodes = 5

func newTraitModel(ds *dataset.Dataset, statistic, column string) (*traitModel, error) {
	m := &traitModel{firstSide: ds.Data.FirstSide}
	if err := m.read(ds, statistic, column); err != nil {
		return nil, fmt.Errorf("%s cannot be related to %s: %w", statistic, column, err)
	}
	if x := m.column(func(node int) float64 { return m.X[node] }); m.Levels == nil {
		m.addLine(x)
	} else {
		m.addLevels()
	}
	side := m.column(func(node int) float64 { return indicator(node < m.firstSide) })
	if m.BothSides = floats.Min(side) < floats.Max(side); m.BothSides {
		floats.AddConst(-stat.Mean(side, nil), side)
		m.regression.Columns = append(m.regression.Columns, side)
		for k, contrast := range m.regression.Contrasts {
			m.regression.Contrasts[k] = append(slices.Clip(contrast), 0)
		}
	}
	return m, nil
}

func (m *traitModel) read(ds *dataset.Dataset, statistic, column string) error {
	var statistics []string
	for _, s := range engine.NodeStatistics(ds.Data.Shape) {
		if statistics = append(statistics, s.Name); strings.EqualFold(s.Name, strings.TrimPrefix(statistic, "expected_")) {
			m.Statistic = s
		}
	}
	if m.Statistic.Name == "" {
		return fmt.Errorf("the nodes of this network have no statistic %q; they have %s", statistic, strings.Join(statistics, ", "))
	}
	c, err := findNodeColumn(ds, column)
	if err != nil {
		return err
	}
	m.Column, m.X = c.name, c.values
	for _, w := range c.warnings(sdk.Sum, 0) {
		m.Doubts = append(m.Doubts, w.Message)
	}
	m.effort = dataset.Occasions(ds.Data)
	if m.Effort.TimesSeen = m.effort != nil; m.effort == nil {
		m.effort = dataset.TrialsOfNodes(ds.Data)
	}
	m.leaveOut(&m.Unknown, func(node int) bool { return math.IsNaN(c.values[node]) }, ds.Nodes)
	least := 1e-9 * floats.Max(m.effort) // more than rounding leaves of a sum
	m.leaveOut(&m.Unseen, func(node int) bool { return m.effort[node] <= least && !math.IsNaN(m.X[node]) }, ds.Nodes)
	switch counts := c.counts(m.X); {
	case len(counts) == 0:
		return fmt.Errorf("no node that was measured has a value in the column %q", c.name)
	case len(counts) == 1:
		return fmt.Errorf("the column %q is constant: every node with a value has the same one, so there is nothing to compare; choose another", c.name)
	default:
		if err := m.findLevels(c, counts); err != nil {
			return err
		}
	}
	for node, x := range m.X {
		if !math.IsNaN(x) {
			m.regression.Nodes = append(m.regression.Nodes, node)
		}
	}
	if m.Nodes = len(m.regression.Nodes); m.Nodes < fewestNodes {
		return fmt.Errorf("only %s can be compared, and at least %d are needed; fill in the column, or choose another", prose.Of(m.Nodes, "node"), fewestNodes)
	}
	return nil
}

// leaveOut names some nodes in a list, and takes their values away.
func (m *traitModel) leaveOut(list *[]string, which func(node int) bool, names []string) {
	for node, name := range names {
		if which(node) {
			*list, m.X[node] = append(*list, name), math.NaN()
		}
	}
}

// findLevels numbers the levels of a category from its reference: the first of two, or the commonest of more.
// Two numbers that are 1 apart, such as 0 and 1, are a category too.
func (m *traitModel) findLevels(c *column, counts map[float64]float64) error {
	values, name := slices.Sorted(maps.Keys(counts)), prose.Numeral
	if !c.numeric() {
		name = func(level float64) string { return c.levels[int(level)] }
		slices.SortStableFunc(values, func(a, b float64) int { return prose.Compare(name(a), name(b)) })
	} else if len(values) > 2 || values[1]-values[0] != 1 {
		return nil
	}
	// The spread within a level of one node cannot be known.
	m.leaveOut(&m.Alone, func(node int) bool { return counts[m.X[node]] == 1 }, c.ds.Nodes)
	switch values = slices.DeleteFunc(values, func(level float64) bool { return counts[level] == 1 }); {
	case len(values) < 2:
		return fmt.Errorf("a comparison needs two values that at least two nodes have each, and the column %q has %d; join the rare ones, or choose another", c.name, len(values))
	case len(values) > MaxLevels:
		return fmt.Errorf("the column %q has %s different values, and at most %d can be compared; join the rare ones", c.name, prose.Count(len(counts)), MaxLevels)
	case len(values) > 2:
		reference := slices.MaxFunc(values, func(a, b float64) int { return cmp.Compare(counts[a], counts[b]) })
		values = slices.Insert(slices.DeleteFunc(values, func(level float64) bool { return level == reference }), 0, reference)
	}
	for _, level := range values {
		m.Levels = append(m.Levels, result.TraitLevel{Name: name(level), Nodes: int(counts[level])})
	}
	for node, x := range m.X {
		if !math.IsNaN(x) {
			m.X[node] = float64(slices.Index(values, x))
		}
	}
	return nil
}

// keepApart reports whether under a tenth of the pairs that were seen join two levels.
func (m *traitModel) keepApart(d *sdk.Data) bool {
	var across, all float64
	for _, p := range d.Pairs {
		if seen, _ := d.Records[p.Record].Total(); seen > 0 && !math.IsNaN(m.X[p.Source]+m.X[p.Target]) {
			across, all = across+indicator(m.X[p.Source] != m.X[p.Target]), all+1
		}
	}
	return m.Levels != nil && across < all/10
}

func indicator(is bool) float64 {
	if is {
		return 1
	}
	return 0
}

func (m *traitModel) column(of func(node int) float64) []float64 {
	values := make([]float64, len(m.regression.Nodes))
	for row, node := range m.regression.Nodes {
		values[row] = of(node)
	}
	return values
}

// addLine standardises the numbers, so that their unit cannot harm the arithmetic.
func (m *traitModel) addLine(x []float64) {
	const points = 21
	r := &m.regression
	mean, sd := stat.MeanStdDev(x, nil)
	r.Columns = [][]float64{slices.Repeat([]float64{1}, len(x)), m.column(func(node int) float64 { return (m.X[node] - mean) / sd })}
	m.Effects, r.Contrasts = []result.TraitEffect{{Name: m.Name()}}, [][]float64{{0, 1 / sd}}
	for _, at := range floats.Span(make([]float64, points), floats.Min(x), floats.Max(x)) {
		m.Line, r.Contrasts = append(m.Line, result.TraitPoint{At: at}), append(r.Contrasts, []float64{1, (at - mean) / sd})
	}
}

// addLevels gives each level a coefficient, which is its mean.
func (m *traitModel) addLevels() {
	r := &m.regression
	var means [][]float64
	for k, level := range m.Levels {
		r.Columns = append(r.Columns, m.column(func(node int) float64 { return indicator(m.X[node] == float64(k)) }))
		means = append(means, make([]float64, len(m.Levels)))
		if means[k][k] = 1; k == 0 {
			continue
		}
		effect := result.TraitEffect{Name: m.Name(), Level: level.Name}
		if len(m.Levels) > 2 {
			effect.Name += "[" + level.Name + "]"
		}
		m.Effects, r.Contrasts = append(m.Effects, effect), append(r.Contrasts, floats.SubTo(make([]float64, len(m.Levels)), means[k], means[0]))
	}
	r.Contrasts = append(r.Contrasts, means...)
}

func (m *traitModel) take(fit *engine.Regressed) {
	t, means := &m.Trait, fit.Estimates[len(m.Effects):]
	t.Samples, t.Mean, t.Low, t.High = m.regression.Samples, fit.Mean, fit.Low, fit.High
	for k := range t.Effects {
		t.Effects[k].Contrast = fit.Estimates[k]
	}
	for k := range t.Levels {
		// No statistic is below 0.
		t.Levels[k].Mean, t.Levels[k].Interval = means[k].Value, result.Interval{max(means[k].Interval[0], min(0, means[k].Value)), means[k].Interval[1]}
	}
	for k := range t.Line {
		t.Line[k].Mean, t.Line[k].Interval = means[k].Value, means[k].Interval
	}
}
