package sdk

import "edgewise/sdk/internal/wire"

// each converts a slice, keeping an empty one nil.
func each[A, B any](from []A, convert func(A) B) []B {
	if len(from) == 0 {
		return nil
	}
	to := make([]B, len(from))
	for i, a := range from {
		to[i] = convert(a)
	}
	return to
}

func encodeDescription(d Description) *wire.Description {
	n := d.Needs
	return &wire.Description{
		Name: d.Name, Kind: string(d.Kind), Title: d.Title, FormalName: d.FormalName, Summary: d.Summary, Version: d.Version,
		Author: d.Author, Citation: d.Citation, Restarts: int32(d.Restarts), Simulates: d.Simulates, Infers: d.Infers, Graded: d.Graded, Effects: d.Effects, Exact: d.Exact,
		Parameters: each(d.Parameters, encodeParameter), States: each(d.States, encodeState), Suits: d.Suits, SelfPairs: d.SelfPairs, UndirectedModes: d.UndirectedModes,
		Tie: &wire.TieWords{Name: d.Tie.Name, Plural: d.Tie.Plural, Meaning: d.Tie.Meaning},
		Options: each(d.Options, func(o Option) *wire.Option {
			return &wire.Option{
				Name: o.Name, Title: o.Title, Help: o.Help, Type: string(o.Type),
				Default: o.Default, Min: o.Min, Max: o.Max, Choices: o.Choices,
			}
		}),
		Needs: &wire.Needs{
			Groups: n.Groups, Trials: n.Trials, Reports: n.Reports, Categories: n.Categories,
			TwoMode: n.TwoMode, Pairs: n.Pairs, MaxStates: int32(n.MaxStates), Unsigned: n.Unsigned, Graded: n.Graded, Covariates: n.Covariates,
		},
	}
}

func encodeState(s State) *wire.State { return &wire.State{Name: s.Name, Value: s.Value} }

func encodeParameter(p Parameter) *wire.Parameter {
	return &wire.Parameter{
		Name: p.Name, Title: p.Title, Symbol: p.Symbol, Meaning: p.Meaning, Domain: string(p.Domain),
		Index: p.Index, Labels: p.Labels, Row: int32(p.Row), Constrained: p.Constrained,
	}
}

func encodeProblem(model Description, p *Problem, withPairs bool) *wire.Problem {
	data := &wire.Data{
		Nodes: int32(p.Nodes), Directed: p.Directed, FirstSide: int32(p.FirstSide), SelfPairs: p.SelfPairs,
		Modes: p.Modes, Categories: p.Categories, Reported: p.Reported, Unbounded: p.Unbounded,
		NodeClass: p.Class,
		Unlisted:  each(p.Unlisted, func(row []int32) *wire.Integers { return &wire.Integers{Values: row} }),
		Records:   each(p.Records, func(r Record) *wire.Record { return &wire.Record{Tallies: each(r, encodeTally)} }),
	}
	if withPairs {
		data.Pairs = make([]int32, 0, 3*len(p.Pairs))
		for _, pair := range p.Pairs {
			data.Pairs = append(data.Pairs, pair.Source, pair.Target, pair.Record)
		}
	}
	var columns []*wire.Column
	for _, o := range model.Options {
		if o.Type == ColumnOption && p.Options[o.Name] != "" {
			columns = append(columns, &wire.Column{Option: o.Name, Values: p.Columns[o.Name]})
		}
	}
	return &wire.Problem{
		Model: model.Name, Data: data, Columns: columns, Groups: p.Groups, Group: p.Group, States: each(p.States, encodeState),
		Pooled: p.Pooled, Options: p.Options, Fixed: p.Fixed, Frequency: p.Frequency, Communities: int32(p.Communities), Graded: p.Graded,
		Covariates: each(p.Covariates, func(c Covariate) *wire.Covariate { return encodeCovariate(c, model.Needs.Covariates) }),
	}
}

func encodeCovariate(c Covariate, withValues bool) *wire.Covariate {
	w := &wire.Covariate{Name: c.Name, Form: string(c.Form)}
	if withValues {
		w.Nodes, w.Unknown = c.Nodes, c.Unknown
		for _, p := range c.Pairs {
			w.Pairs, w.Values = append(w.Pairs, p.Source, p.Target), append(w.Values, p.Value)
		}
	}
	return w
}

func encodeTally(t Tally) *wire.Tally {
	return &wire.Tally{Mode: int32(t.Mode), Reporter: int32(t.Reporter), Trials: t.Trials, Seen: t.Seen, ByCategory: t.ByCategory}
}

func encodeLayout(l Layout) *wire.Layout {
	return &wire.Layout{
		Parameters: each(l.Parameters, encodeParameter), States: each(l.States, encodeState),
		Terms: each(l.Terms, func(t Term) *wire.Term {
			return &wire.Term{By: string(t.By), NodeClass: t.Class, Listed: t.Listed, Communities: int32(t.Communities), Poisson: t.Poisson, Predictor: encodePredictor(t.Predictor)}
		}),
	}
}

func encodeValues(v Values) []*wire.Numbers {
	return each(v, func(x []float64) *wire.Numbers { return &wire.Numbers{Values: x} })
}

func encodeTables(tables []Table) []*wire.Numbers {
	return each(tables, func(t Table) *wire.Numbers { return &wire.Numbers{Values: t.Values} })
}

func encodeFindings(f Findings) *wire.Findings {
	return &wire.Findings{
		Estimates: each(f.Estimates, func(e Estimate) *wire.Estimate {
			return &wire.Estimate{Parameter: encodeParameter(e.Parameter), Values: e.Values}
		}),
		Warnings: each(f.Warnings, func(w Warning) *wire.Warning { return &wire.Warning{Code: w.Code, Message: w.Message} }),
	}
}

func encodeTies(ties []Tie) []int32 {
	flat := make([]int32, 0, 3*len(ties))
	for _, t := range ties {
		flat = append(flat, t.Source, t.Target, t.State)
	}
	return flat
}

func encodeSightings(sightings []Sighting) *wire.Sightings {
	w := &wire.Sightings{}
	for _, s := range sightings {
		w.Places = append(w.Places, s.Source, s.Target, s.Mode, s.Category, int32(s.Reporter))
		w.Counts = append(w.Counts, s.Count)
	}
	return w
}
