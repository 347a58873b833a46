package project

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/result"
	"edgewise/engine"
	"edgewise/sdk"
)

// Validate reports the first way in which the parts of the project do not fit
// together. What passes can be drawn and tabled without any index going astray.
func (p *Project) Validate() error {
	if err := validateData(p.Data); err != nil {
		return fmt.Errorf("the data: %w", err)
	}
	if p.Current < 0 || p.Current >= max(1, len(p.Runs)) {
		return errors.New("the run to show does not exist")
	}
	for i, run := range p.Runs {
		if err := validateResult(run.Result, p.Data.Data); err != nil {
			return fmt.Errorf("run %d: %w", i+1, err)
		}
	}
	for i := range p.Earlier {
		if e := &p.Earlier[i]; len(e.Runs) == 0 || len(e.Earlier) > 0 {
			return errors.New("a group of earlier runs is empty, or holds another")
		} else if err := e.Validate(); err != nil {
			return fmt.Errorf("earlier runs: %w", err)
		}
	}
	if err := p.Parts.validate(); err != nil {
		return fmt.Errorf("the parts: %w", err)
	}
	return p.View.validate(len(p.Data.Nodes))
}

func validateData(ds *dataset.Dataset) error {
	if ds == nil || ds.Data == nil {
		return errors.New("there are none")
	}
	if len(ds.Nodes) != ds.Data.Nodes {
		return fmt.Errorf("%d nodes have %d names", ds.Data.Nodes, len(ds.Nodes))
	}
	for _, a := range ds.Attributes {
		if len(a.Values) != len(ds.Nodes) {
			return fmt.Errorf("the attribute %.40q does not have a value for each node", a.Name)
		}
	}
	for _, c := range ds.PairColumns {
		if err := c.Validate(ds.Data.Shape); err != nil {
			return err
		}
	}
	return ds.Data.Validate()
}

func validateResult(res *result.Result, d *sdk.Data) error {
	if res == nil {
		return errors.New("it has no result")
	}
	states := len(res.States)
	most, columns := sdk.MaxStates, states-1
	if res.Network.Graded {
		most, columns = sdk.MaxGrades, 0
	}
	if states < 2 || states > most {
		return fmt.Errorf("it has %d states", states)
	}
	if res.Best < 0 || res.Best >= max(1, len(res.Traces)) {
		return errors.New("its best start does not exist")
	}
	if k := len(res.Communities); len(res.Membership) != k || slices.ContainsFunc(res.Community, func(c int32) bool { return c < 0 || int(c) >= k }) {
		return errors.New("a node's community does not exist")
	}
	for _, q := range res.Parameters() {
		if err := validateQuantity(q, max(1, len(q.Labels))); err != nil {
			return err
		}
	}
	for _, q := range res.NodeValues() {
		if err := cmp.Or(validateQuantity(q, d.Nodes), validateStanding(q, d.Nodes), validateChance(q.Name, q.Observed, q.Null, d.Nodes)); err != nil {
			return err
		}
	}
	for _, m := range res.Metrics {
		if err := validateChance(m.Name, nil, m.Null, 1); err != nil {
			return err
		}
	}
	if err := validateTies(&res.Ties, d, columns); err != nil {
		return err
	}
	if res.Network.Graded && len(res.Ties.Strength) != res.Ties.Len() {
		return errors.New("its ties lack their strengths")
	}
	if res.Effects != nil && (len(res.Effects.Terms) != len(res.EffectTerms) || len(res.Effects.Terms) != len(res.Covariates)) {
		return errors.New("its effects and their terms do not match")
	}
	for _, t := range res.Traits {
		if err := t.Validate(d.Nodes); err != nil {
			return err
		}
	}
	if err := res.Trust.Validate(d); err != nil {
		return err
	}
	return validateTables(res, d)
}

func validateQuantity(q result.Quantity, n int) error {
	if len(q.Values) != n || q.SD != nil && len(q.SD) != n || q.Fixed != nil && len(q.Fixed) != n {
		return fmt.Errorf("%.40q should have %d values", q.Name, n)
	}
	return nil
}

func validateStanding(q result.Quantity, n int) error {
	if ranks := len(q.RankLow); len(q.Intervals) > 0 && len(q.Intervals) != n || ranks > 0 && ranks != n || len(q.RankHigh) != ranks || len(q.TopFive) != ranks {
		return fmt.Errorf("%.40q should have an interval for each node, or none", q.Name)
	}
	// An interval without width may be reversed by rounding.
	if slices.ContainsFunc(q.Intervals, func(ends result.Interval) bool { return ends[0] > ends[1]+1e-9*math.Abs(ends[1]) }) {
		return fmt.Errorf("an interval of %.40q ends before it begins", q.Name)
	}
	for i, low := range q.RankLow {
		if high, top := q.RankHigh[i], q.TopFive[i]; !(1 <= low && low <= high && high <= float64(n) && top >= 0 && top <= 1) {
			return fmt.Errorf("a rank in %.40q is out of range", q.Name)
		}
	}
	return nil
}

func validateChance(name string, observed []float64, null engine.Null, n int) error {
	if observed != nil && len(observed) != n || null.Model != "" && (len(null.Mean) != n || len(null.SD) != n || len(null.Low) != n || len(null.High) != n) {
		return fmt.Errorf("%.40q should have %d values as observed and by chance, or none", name, n)
	}
	return nil
}

func validateTies(t *result.Ties, d *sdk.Data, columns int) error {
	n := t.Len()
	if len(t.Target) != n || len(t.Record) != n || len(t.ByState) != columns && (columns > 1 || len(t.ByState) > 0) {
		return errors.New("its ties lack a column")
	}
	// Sums of probabilities may pass their bounds by rounding.
	improbable := func(q float64) bool { return !(q >= -1e-9 && q <= 1+1e-9) }
	for _, column := range append([][]float64{t.Probability}, t.ByState...) {
		if len(column) != n || slices.ContainsFunc(column, improbable) {
			return errors.New("a tie has no probability from 0 to 1")
		}
	}
	for _, column := range [][]float64{t.Either, t.Expected, t.ExpectedBack, t.Strength, t.StrengthLow, t.StrengthHigh} {
		if len(column) > 0 && len(column) != n || len(t.StrengthLow) != len(t.Strength) || len(t.StrengthHigh) != len(t.Strength) {
			return errors.New("its ties lack a prediction")
		}
	}
	for i, source := range t.Source {
		if !d.Has(int(source), int(t.Target[i])) || t.Record[i] < 0 || int(t.Record[i]) >= len(d.Records) {
			return fmt.Errorf("tie %d is out of range", i)
		}
		if i > 0 && (t.Source[i-1] > source || t.Source[i-1] == source && t.Target[i-1] >= t.Target[i]) {
			return fmt.Errorf("tie %d is out of order", i)
		}
	}
	return nil
}

func validateTables(res *result.Result, d *sdk.Data) error {
	if len(res.Terms) != len(res.Weights) {
		return errors.New("its terms and tables do not match")
	}
	states := len(res.States)
	for i, term := range res.Terms {
		if err := term.Validate(d); err != nil {
			return fmt.Errorf("term %d: %w", i, err)
		}
		if w := res.Weights[i]; w.States != states || len(w.Values) != term.Cells(d)*states {
			return fmt.Errorf("table %d has the wrong size", i)
		}
	}
	if len(res.Draws)+len(res.Mixed) > 0 || len(res.Terms) > 0 && res.Terms[0].Predictor != nil {
		_, err := res.Restore(d)
		return err
	}
	return nil
}
