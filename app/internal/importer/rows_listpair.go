package importer

import (
	"math"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/importer/value"
	"edgewise/sdk"
)

// pair records what a row says of its source and one target.
func (s *lister) pair(row *table.Row, target string, o dataset.Observation) (reason string, err error) {
	if o.Target, err = s.nodeIn(row, target, s.targetFacts); err != nil {
		return "", err
	}
	s.nodes.facts[o.Source] |= asSource
	s.attend(o.Target, &o, false)
	if err := s.measure(row, &o); err != nil {
		return "", err
	}
	if s.reporter >= 0 && !s.revised.observers {
		if reason, err = s.whoSaid(row, &o); reason != "" || err != nil {
			return reason, err
		}
	}
	if o.Count > 0 {
		s.report.Links++
	}
	if o.Source == o.Target {
		if s.report.SelfPairs++; s.o.SelfPairs {
			return "", s.add(o)
		}
		s.noteIdle(&o)
		return selfPair, nil
	}
	if level := s.l.level; s.o.Direction == Undirected && level != nil && level.Symmetric && o.Source > o.Target {
		return "", nil
	}
	if s.o.Direction != Undirected && s.isMutual(row) {
		back := o
		back.Source, back.Target = o.Target, o.Source
		s.nodes.facts[back.Source] |= hasRow
		if err := s.add(back); err != nil {
			return "", err
		}
	}
	return "", s.add(o)
}

// isMutual reports whether the file says that a row's link runs both ways.
func (s *lister) isMutual(row *table.Row) bool {
	if s.kind < 0 {
		return s.l.level != nil && !s.l.level.Directed
	}
	directed, ok := directedness(row.Cell(s.kind))
	return ok && !directed
}

// measure reads a row's count, category and trials.
func (s *lister) measure(row *table.Row, o *dataset.Observation) (err error) {
	if s.count >= 0 {
		var category int32
		if o.Count, category, err = s.values.readValue(s.l, row.Line, row.Cell(s.count)); err != nil {
			return err
		}
		if s.o.Values == Signs || s.o.Values == Categories {
			o.Category = category
		}
	}
	if s.category >= 0 && o.Count > 0 {
		seen, category, err := s.values.readCategory(s.l, row.Line, row.Cell(s.category))
		if err != nil {
			return err
		}
		o.Count, o.Category = o.Count*seen, category
	}
	if cell := row.Cell(s.trials); cell != "" {
		if o.Trials, _, err = s.values.readTrials(s.l, row.Line, cell); err != nil {
			return err
		}
		if o.OwnTrials = true; o.Trials == 0 && (s.count < 0 || !value.IsNumber(cell)) {
			o.Count = math.NaN()
		}
	}
	return nil
}

// whoSaid finds the end that reported. If it was neither, the reporters are observers.
func (s *lister) whoSaid(row *table.Row, o *dataset.Observation) (reason string, err error) {
	cell := s.idIn(row, row.Cell(s.reporter))
	switch who, ok := s.nodes.find(cell); {
	case cell == "":
		return noReporter, nil
	case !ok || who != o.Source && who != o.Target:
		s.revised.observers = true
		return "", errAgain
	case who == o.Target:
		o.Reporter = sdk.TargetEnd
		fallthrough
	default:
		s.nodes.facts[who] |= hasRow
		s.attend(who, o, true)
	}
	return "", nil
}
