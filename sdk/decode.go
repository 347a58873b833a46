package sdk

import "edgewise/sdk/internal/wire"

// rows converts a flat slice that holds rows of the given width.
func rows[T any](flat []int32, width int, convert func([]int32) T) []T {
	if len(flat) < width {
		return nil
	}
	to := make([]T, len(flat)/width)
	for i := range to {
		to[i] = convert(flat[i*width:])
	}
	return to
}

func decodeDescription(d *wire.Description) Description {
	n := d.GetNeeds()
	return Description{
		Name: d.Name, Kind: Kind(d.Kind), Title: d.Title, FormalName: d.FormalName, Summary: d.Summary, Version: d.Version,
		Author: d.Author, Citation: d.Citation, Restarts: int(d.Restarts), Simulates: d.Simulates, Infers: d.Infers, Graded: d.Graded, Effects: d.Effects, Exact: d.Exact,
		Parameters: each(d.Parameters, decodeParameter), States: each(d.States, decodeState), Suits: d.Suits, SelfPairs: d.SelfPairs, UndirectedModes: d.UndirectedModes,
		Tie: TieWords{d.Tie.GetName(), d.Tie.GetPlural(), d.Tie.GetMeaning()},
		Options: each(d.Options, func(o *wire.Option) Option {
			return Option{
				Name: o.Name, Title: o.Title, Help: o.Help, Type: OptionType(o.Type),
				Default: o.Default, Min: o.Min, Max: o.Max, Choices: o.Choices,
			}
		}),
		Needs: Needs{
			Groups: n.GetGroups(), Trials: n.GetTrials(), Reports: n.GetReports(), Categories: n.GetCategories(),
			TwoMode: n.GetTwoMode(), Pairs: n.GetPairs(), MaxStates: int(n.GetMaxStates()), Unsigned: n.GetUnsigned(), Graded: n.GetGraded(), Covariates: n.GetCovariates(),
		},
	}
}

func decodeState(s *wire.State) State { return State{Name: s.Name, Value: s.Value} }

func decodeParameter(p *wire.Parameter) Parameter {
	return Parameter{
		Name: p.GetName(), Title: p.GetTitle(), Symbol: p.GetSymbol(), Meaning: p.GetMeaning(), Domain: Domain(p.GetDomain()),
		Index: p.GetIndex(), Labels: p.GetLabels(), Row: int(p.GetRow()), Constrained: p.GetConstrained(),
	}
}

func decodeProblem(p *wire.Problem) *Problem {
	d, columns := p.Data, map[string][]float64{}
	for _, c := range p.Columns {
		columns[c.Option] = c.Values
	}
	return &Problem{
		Groups: p.Groups, Group: p.Group, States: each(p.States, decodeState),
		Pooled: p.Pooled, Options: p.Options, Fixed: p.Fixed, Frequency: p.Frequency, Communities: int(p.Communities), Graded: p.Graded,
		Covariates: each(p.Covariates, decodeCovariate), Columns: columns,
		Data: &Data{
			Shape: Shape{Nodes: int(d.Nodes), Directed: d.Directed, FirstSide: int(d.FirstSide), SelfPairs: d.SelfPairs},
			Modes: d.Modes, Categories: d.Categories, Reported: d.Reported, Unbounded: d.Unbounded,
			Class:    d.NodeClass,
			Unlisted: each(d.Unlisted, (*wire.Integers).GetValues),
			Records:  each(d.Records, func(r *wire.Record) Record { return each(r.Tallies, decodeTally) }),
			Pairs:    rows(d.Pairs, 3, func(r []int32) Pair { return Pair{r[0], r[1], r[2]} }),
		},
	}
}

func decodeCovariate(w *wire.Covariate) Covariate {
	c := Covariate{Name: w.Name, Form: Form(w.Form), Nodes: w.Nodes, Unknown: w.Unknown}
	c.Pairs = rows(w.Pairs, 2, func(r []int32) PairValue { return PairValue{Source: r[0], Target: r[1]} })
	for i := range c.Pairs {
		c.Pairs[i].Value = w.Values[i]
	}
	return c
}

func decodeTally(t *wire.Tally) Tally {
	return Tally{Mode: int(t.Mode), Reporter: End(t.Reporter), Trials: t.Trials, Seen: t.Seen, ByCategory: t.ByCategory}
}

func decodeLayout(l *wire.Layout) Layout {
	return Layout{
		Parameters: each(l.GetParameters(), decodeParameter), States: each(l.GetStates(), decodeState),
		Terms: each(l.GetTerms(), func(t *wire.Term) Term {
			return Term{By: Selector(t.By), Class: t.NodeClass, Listed: t.Listed, Communities: int(t.Communities), Poisson: t.Poisson, Predictor: decodePredictor(t.Predictor)}
		}),
	}
}

func decodeValues(v []*wire.Numbers) Values { return each(v, (*wire.Numbers).GetValues) }

func decodeTables(v []*wire.Numbers, states int) []Table {
	return each(v, func(n *wire.Numbers) Table { return Table{States: states, Values: n.Values} })
}

func decodeFindings(f *wire.Findings) Findings {
	return Findings{
		Estimates: each(f.GetEstimates(), func(e *wire.Estimate) Estimate { return Estimate{decodeParameter(e.Parameter), e.Values} }),
		Warnings:  each(f.GetWarnings(), func(w *wire.Warning) Warning { return Warning{w.Code, w.Message} }),
	}
}

func decodeTies(flat []int32) []Tie {
	return rows(flat, 3, func(r []int32) Tie { return Tie{r[0], r[1], r[2]} })
}

func decodeSightings(w *wire.Sightings) []Sighting {
	sightings := rows(w.GetPlaces(), 5, func(r []int32) Sighting {
		return Sighting{Source: r[0], Target: r[1], Mode: r[2], Category: r[3], Reporter: End(r[4])}
	})
	for i, count := range w.GetCounts()[:min(len(sightings), len(w.GetCounts()))] {
		sightings[i].Count = count
	}
	return sightings
}
