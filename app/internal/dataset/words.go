package dataset

import (
	"fmt"
	"strings"

	"edgewise/app/internal/prose"
	"edgewise/sdk"
)

// Record returns what was measured of two nodes, given in either order unless
// the network is directed, and the two in the order that the record has them.
// The record is empty if they are not a pair.
func (ds *Dataset) Record(a, b int) (record sdk.Record, source, target int) {
	if !ds.Data.Directed && a > b {
		a, b = b, a
	}
	if !ds.Data.Has(a, b) {
		return nil, a, b
	}
	return ds.Data.RecordOf(a, b), a, b
}

// Evidence puts what was measured of a pair into a few words, such as
// "seen 2 of 8", "named by Ann, not by Bo" or "not measured".
func (ds *Dataset) Evidence(a, b int) string {
	record, source, target := ds.Record(a, b)
	if len(record) == 0 {
		return "not measured"
	}
	d := ds.Data
	if d.Reported && len(d.Modes) == 1 && len(d.Categories) == 0 && !d.Unbounded {
		if words, ok := ds.namings(record, source, target); ok {
			return words
		}
	}
	total := sdk.Tally{ByCategory: make([]float64, len(d.Categories))}
	total.Seen, total.Trials = record.Total()
	for _, t := range record {
		for c, count := range t.ByCategory {
			total.ByCategory[c] += count
		}
	}
	if d.Unbounded && len(record) > 1 {
		total.Trials = 1 // Efforts in different modes have no common unit.
	}
	return ds.tallyWords(total)
}

// EvidenceLines gives a line for each mode and reporter that measured a pair,
// such as "lunch: seen 1 of 1". It is empty when [Dataset.Evidence] says it all.
func (ds *Dataset) EvidenceLines(a, b int) []string {
	if len(ds.Data.Modes) == 1 && !ds.Data.Reported {
		return nil
	}
	record, source, target := ds.Record(a, b)
	lines := make([]string, len(record))
	for i, t := range record {
		var who []string
		if mode := ds.Data.Modes[t.Mode]; mode != "" {
			who = append(who, mode)
		}
		if !ds.Data.SeesDirection(t.Mode) {
			who = append(who, "either direction")
		}
		if ds.Data.Reported {
			who = append(who, "asked of "+ds.reporter(t, source, target))
		}
		lines[i] = strings.Join(who, ", ") + ": " + ds.tallyWords(t)
	}
	return lines
}

// Trial says what one was, in the past tense. An occasion is such as "day on which both were present", and own says
// where each pair's number of trials, or its effort, came from. Either may be empty.
func (ds *Dataset) Trial(occasion, own string) string {
	d, what := ds.Data, "check of a pair"
	switch {
	case d.Unbounded && own != "":
		return "Each pair’s effort was taken from " + own + "."
	case d.Unbounded && occasion != "":
		return "A unit of effort was one " + occasion + "."
	case d.Unbounded:
		return "The counts were not out of a number of trials."
	case d.Reported && occasion != "":
		what = "respondent’s answer about another, in one " + occasion
	case d.Reported:
		what = "respondent’s answer about another"
	case occasion != "":
		what = occasion
	}
	if len(d.Modes) > 1 {
		what += map[bool]string{false: ", in one mode", true: ", to one question"}[d.Reported]
	}
	if own != "" {
		what += "; each pair’s number of trials was taken from " + own
	}
	return "A trial was one " + what + "."
}

func (ds *Dataset) reporter(t sdk.Tally, source, target int) string {
	if t.Reporter == sdk.TargetEnd {
		return ds.Nodes[target]
	}
	return ds.Nodes[source]
}

// namings words a survey in which each end was asked once at most.
func (ds *Dataset) namings(record sdk.Record, source, target int) (string, bool) {
	var yes, no []string
	for _, t := range record {
		switch name := ds.reporter(t, source, target); {
		case t.Trials != 1:
			return "", false
		case t.Seen > 0:
			yes = append(yes, name)
		default:
			no = append(no, name)
		}
	}
	switch {
	case len(yes) == 2:
		return "named by both", true
	case len(no) == 2:
		return "named by neither", true
	case len(record) == 2:
		return fmt.Sprintf("named by %s, not by %s", yes[0], no[0]), true
	}
	absent := ds.Nodes[target]
	if record[0].Reporter == sdk.TargetEnd {
		absent = ds.Nodes[source]
	}
	if len(yes) == 1 {
		return fmt.Sprintf("named by %s; no answer from %s", yes[0], absent), true
	}
	return fmt.Sprintf("not named by %s; no answer from %s", no[0], absent), true
}

func (ds *Dataset) tallyWords(t sdk.Tally) string {
	var s string
	switch {
	case !ds.Data.Unbounded:
		s = "seen " + prose.Numeral(t.Seen) + " of " + prose.Numeral(t.Trials)
	case t.Seen == 0:
		s = "never seen"
	case t.Seen == 1:
		s = "seen once"
	default:
		s = "seen " + prose.Numeral(t.Seen) + " times"
	}
	if ds.Data.Unbounded && t.Trials != 1 {
		s += " with effort " + prose.Numeral(t.Trials)
	}
	var parts []string
	for c, count := range t.ByCategory {
		if count > 0 {
			parts = append(parts, prose.Numeral(count)+" "+ds.Data.Categories[c])
		}
	}
	if len(parts) > 0 {
		s += " (" + strings.Join(parts, ", ") + ")"
	}
	return s
}
