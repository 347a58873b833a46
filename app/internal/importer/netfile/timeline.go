package netfile

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/importer/value"
)

const (
	// maxSteps is the most steps that spans are cut into, and maxSightings the most rows that they may make.
	maxSteps, maxSightings = 10_000, 20_000_000
	// leastEpoch is the least number that is taken for seconds since 1970. It falls in 1973.
	leastEpoch = 1e8
)

// span is a stretch of time, or an instant. An end that the file does not give is infinite.
type span struct {
	start, end float64
	// startOpen and endOpen say that the end itself is left out.
	startOpen, endOpen bool
}

var always = span{start: math.Inf(-1), end: math.Inf(1)}

func (s span) holds(t float64) bool {
	return (t > s.start || t == s.start && !s.startOpen) && (t < s.end || t == s.end && !s.endOpen)
}

// timedValue is the value of a link's attribute during a span.
type timedValue struct {
	span
	name, value string
}

// timeline holds the times of a dynamic GEXF file, as numbers or as seconds from the start of 1970.
type timeline struct {
	// nodes and links hold the spans of those that have any, and values the links' changing values.
	nodes, links map[int][]span
	values       map[int][]timedValue
	// whole is the span of the graph, and times every time that the file names.
	whole span
	times []float64
	dates value.Dates
	// dated and numbered say how the times were written.
	dated, numbered bool
	// fault is about the first time that could not be read. It matters only if links have times.
	fault error
}

func newTimeline() *timeline {
	return &timeline{nodes: map[int][]span{}, links: map[int][]span{}, values: map[int][]timedValue{}, whole: always}
}

// spans reads the times of an element from its attributes, in any of the ways of GEXF 1.1 to 1.3.
func (l *timeline) spans(get func(string) string, line int) (spans []span) {
	fail := func(format string, args ...any) { l.fault = cmp.Or(l.fault, table.Errorf(line, format, args...)) }
	read := func(text string, absent float64) float64 {
		if text = strings.Trim(text, " \t\r\n\"'[]()"); text == "" {
			return absent
		}
		t, bad := strconv.ParseFloat(text, 64)
		if math.IsInf(t, 0) {
			return t
		}
		ok := !math.IsNaN(t)
		if l.numbered = l.numbered || bad == nil; bad != nil {
			var seconds int64
			seconds, ok = l.dates.Read(text)
			t, l.dated = float64(seconds), true
		}
		if !ok || l.dated && l.numbered || l.dates.Doubts > 0 {
			fail("the time %.60q cannot be read; write all times as numbers, or all as 2024-05-31 or 2024-05-31T14:30:00", text)
		}
		l.times = append(l.times, t)
		return t
	}
	add := func(start, end string, startOpen, endOpen bool) {
		s := span{read(start, always.start), read(end, always.end), startOpen, endOpen}
		if spans = append(spans, s); s.start > s.end {
			fail("the span from %.60s to %.60s ends before it starts; correct it", start, end)
		}
	}
	if start, end := cmp.Or(get("start"), get("startopen")), cmp.Or(get("end"), get("endopen")); start != "" || end != "" {
		add(start, end, get("start") == "", get("end") == "")
	}
	// Lists are written as <[1, 2, 3]> and as <[1, 2]; [4, 6]>.
	list := func(name, separators string) []string {
		return slices.DeleteFunc(strings.FieldsFunc(get(name), func(r rune) bool { return strings.ContainsRune(separators, r) }),
			func(item string) bool { item = strings.Trim(item, " []"); return item == "" || item == "empty" })
	}
	for _, instant := range append(list("timestamp", ""), list("timestamps", "<>,;")...) {
		add(instant, instant, false, false)
	}
	for _, interval := range list("intervals", "<>;") {
		start, end, ok := strings.Cut(strings.TrimSpace(interval), ",")
		if add(start, end, strings.HasPrefix(start, "("), strings.HasSuffix(end, ")")); !ok {
			fail("the interval %.60q needs a start and an end, as in [1, 3]", interval)
		}
	}
	return spans
}

// steps returns the times at which links are looked for, and the length of a step between them, or 0 if
// they are only those that the file names. Spans of whole numbers, days or seconds hold the times between too.
func (l *timeline) steps() (times []float64, step float64) {
	slices.Sort(l.times)
	times = slices.Compact(l.times)
	lasting := false
	for _, spans := range l.links {
		lasting = lasting || slices.ContainsFunc(spans, func(s span) bool { return s.start < s.end })
	}
	if !lasting || !l.multiples(1) {
		return times, 0
	}
	first, last := times[0], times[len(times)-1]
	for _, step := range []float64{1, 60, 3600, value.Day} {
		if l.inDays() && step < value.Day || (last-first)/step > maxSteps {
			continue
		}
		times = slices.Clone(times)
		for i := range int((last-first)/step) + 1 {
			times = append(times, min(last, (math.Ceil(first/step)+float64(i))*step))
		}
		slices.Sort(times)
		return slices.Compact(times), step
	}
	return times, 0
}

func (l *timeline) multiples(unit float64) bool {
	return !slices.ContainsFunc(l.times, func(t float64) bool { return math.Mod(t, unit) != 0 })
}

func (l *timeline) inDays() bool { return l.dated && l.multiples(value.Day) }

// column names the links' column of times, and writes them. Days and small numbers are
// occasions as they stand. Times of day and counts of seconds have to be cut into windows.
func (l *timeline) column(times []float64) (name string, cells []string) {
	name, layout := "occasion", time.DateOnly
	if first, last := times[0], times[len(times)-1]; l.dated && !l.inDays() || l.numbered && (first >= leastEpoch || last-first > maxSteps) {
		name, layout = "time", time.DateTime
	}
	for _, t := range times {
		if l.dated {
			cells = append(cells, time.Unix(int64(t), 0).UTC().Format(layout))
		} else {
			cells = append(cells, strconv.FormatFloat(t, 'f', -1, 64))
		}
	}
	return name, cells
}

// present returns the places among the times at which a link exists. Where its span has
// no start or no end, it lasts as long as the graph and both its nodes do.
func (l *timeline) present(i int, k link, times []float64) (places []int) {
	spans := l.links[i]
	if spans == nil {
		spans = []span{always}
	}
	exists := func(node int32, t float64) bool {
		own := l.nodes[int(node)]
		return own == nil || slices.ContainsFunc(own, func(s span) bool { return s.holds(t) })
	}
	for _, s := range spans {
		bounded := !math.IsInf(s.end-s.start, 0)
		for at, _ := slices.BinarySearch(times, s.start); at < len(times) && times[at] <= s.end; at++ {
			if t := times[at]; s.holds(t) && (bounded || t == s.start || t == s.end || l.whole.holds(t) && exists(k.source, t) && exists(k.target, t)) {
				places = append(places, at)
			}
		}
		if len(places) > 2*len(times) { // spans that overlap
			slices.Sort(places)
			places = slices.Compact(places)
		}
	}
	slices.Sort(places)
	return slices.Compact(places)
}

// unfold replaces each link by one for each time at which it exists, with the values that it has then.
// A link that has no times of its own exists while it has a value, if its values change, and else always.
func (l *timeline) unfold(ctx context.Context, g *graph) error {
	for i, values := range l.values {
		slices.SortStableFunc(values, func(a, b timedValue) int { return cmp.Compare(a.start, b.start) }) // so that the newest holds
		if l.links[i] == nil {
			for _, v := range values {
				l.links[i] = append(l.links[i], v.span)
			}
		}
	}
	if len(l.links) == 0 || len(l.times) == 0 {
		return nil
	}
	if l.fault != nil {
		return l.fault
	}
	times, step := l.steps()
	name, cells := l.column(times)
	folded, own, repeated := g.level, &g.level.attributes, false
	g.level.links, own.values = nil, make([][]string, len(own.names))
	for i, k := range folded.links {
		places, first := l.present(i, k, times), len(g.level.links)
		if first+len(places) > maxSightings {
			return table.Errorf(int(k.line), "the links' spans hold more than the limit of %d million sightings; export a shorter stretch of time", maxSightings/1_000_000)
		}
		repeated = repeated || len(places) > len(l.links[i])
		err := ctx.Err()
		for row, at := range places {
			g.level.links = append(g.level.links, k)
			for a, name := range folded.attributes.names {
				err = cmp.Or(err, own.set(name, first+row, folded.attributes.get(a, i), int(k.line)))
			}
			err = cmp.Or(err, own.set(name, first+row, cells[at], int(k.line)))
		}
		for _, v := range l.values[i] {
			row, _ := slices.BinarySearchFunc(places, v.start, func(at int, t float64) int { return cmp.Compare(times[at], t) })
			for ; row < len(places) && times[places[row]] <= v.end; row++ {
				if v.holds(times[places[row]]) {
					err = cmp.Or(err, own.set(v.name, first+row, v.value, int(k.line)))
				}
			}
		}
		if err != nil {
			return err
		}
	}
	if repeated {
		g.warn(0, fmt.Sprintf("a link that lasts over a span counts as seen %s in it, which overstates the evidence unless it was observed so often", l.each(name, step)))
	}
	return nil
}

// each says in words at which times a link is looked for.
func (l *timeline) each(column string, step float64) string {
	switch {
	case step == 0:
		return "at each of the file's times that lie"
	case step == 1 && column == "occasion":
		return "at each whole number"
	}
	return "once every " + map[float64]string{1: "second", 60: "minute", 3600: "hour", value.Day: "day"}[step]
}
