package sdk

import (
	"errors"
	"fmt"
	"math"
)

// Validate reports the first way in which the data break the rules in the
// comments of [Data].
func (d *Data) Validate() error {
	switch {
	case d.FirstSide < 0 || d.Nodes < 2 || d.FirstSide >= d.Nodes:
		return errors.New("the network has no pairs")
	case d.TwoMode() && d.Directed:
		return errors.New("a two-mode network cannot be directed")
	case d.SelfPairs && (d.TwoMode() || d.Reported):
		return errors.New("no node pairs with itself in a two-mode network, or where each end reports")
	case len(d.Modes) == 0:
		return errors.New("the data have no mode")
	}
	for i, record := range d.Records {
		if err := d.validateRecord(record); err != nil {
			return fmt.Errorf("record %d: %w", i, err)
		}
	}
	for i, p := range d.Pairs {
		if !d.Has(int(p.Source), int(p.Target)) || p.Record < 0 || int(p.Record) >= len(d.Records) {
			return fmt.Errorf("listed pair %d (%d, %d) is out of range", i, p.Source, p.Target)
		}
		if i > 0 {
			if q := d.Pairs[i-1]; q.Source > p.Source || q.Source == p.Source && q.Target >= p.Target {
				return fmt.Errorf("listed pair %d (%d, %d) is out of order", i, p.Source, p.Target)
			}
		}
	}
	if err := d.validateClasses(); err != nil {
		return err
	}
	return d.validateUndirectedModes()
}

func (d *Data) validateRecord(record Record) error {
	previous := -1
	for _, t := range record {
		place := 2*t.Mode + int(t.Reporter)
		if t.Mode >= len(d.Modes) || place <= previous || t.Reporter > TargetEnd || t.Reporter == TargetEnd && !d.Reported {
			return errors.New("a tally is out of range or out of order")
		}
		previous = place
		if !(t.Trials > 0 && t.Seen >= 0) || math.IsInf(t.Trials+t.Seen, 0) {
			return fmt.Errorf("%g sightings in %g trials", t.Seen, t.Trials)
		}
		if !d.Unbounded && (t.Seen > t.Trials || t.Trials != math.Trunc(t.Trials) || t.Seen != math.Trunc(t.Seen)) {
			return fmt.Errorf("%g sightings in %g trials", t.Seen, t.Trials)
		}
		sum := 0.0
		for _, count := range t.ByCategory {
			sum += count
		}
		if len(t.ByCategory) != len(d.Categories) || len(d.Categories) > 0 && math.Abs(sum-t.Seen) > 1e-9*t.Seen {
			return errors.New("the categories do not add up to the sightings")
		}
	}
	return nil
}

func (d *Data) validateClasses() error {
	classes := len(d.Unlisted)
	if classes == 0 || d.Class != nil && len(d.Class) != d.Nodes {
		return errors.New("some nodes have no class")
	}
	for node, class := range d.Class {
		if class < 0 || int(class) >= classes {
			return fmt.Errorf("node %d has the unknown class %d", node, class)
		}
	}
	for r, row := range d.Unlisted {
		if len(row) != classes {
			return errors.New("the table of unlisted records is not square")
		}
		for s, record := range row {
			if record < 0 || int(record) >= len(d.Records) {
				return fmt.Errorf("classes %d and %d have an unknown record", r, s)
			}
			if seen, _ := d.Records[record].Total(); seen > 0 {
				return fmt.Errorf("unlisted pairs of classes %d and %d have sightings", r, s)
			}
		}
	}
	return nil
}
