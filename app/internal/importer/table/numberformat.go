package table

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// numberFormat is the sections of a cell's number format (ECMA-376, part 1, 18.8.31). It tells
// what a stored number is: a time, an id, or a quantity, which keeps every digit however it is shown.
type numberFormat []section

type sectionKind int

const (
	quantity sectionKind = iota
	identifier
	date
	clock
	elapsed
)

type section struct {
	kind sectionKind
	// The section is for the numbers that stand in this relation, if it has one, to the bound.
	relation string
	bound    float64
	// places has a 0, # or @ for each place that a digit or text can take, and literals the text around and between them.
	places   string
	literals []string
}

// builtInFormat returns a code of the same kind as a format that a file gives only by its number
// (18.8.30). Those from 27 to 36 and from 50 on are East Asian and Thai.
func builtInFormat(id int) string {
	switch {
	case id == 46, id == 79:
		return "[h]:mm:ss"
	case id >= 18 && id <= 21, id == 32, id == 33, id == 45, id == 47, id == 75, id == 76, id == 78, id == 80:
		return "h:mm:ss"
	case id >= 14 && id <= 22, id >= 27 && id <= 36, id >= 50 && id <= 58, id >= 71 && id <= 81:
		return "yyyy-mm-dd"
	}
	return "General"
}

var (
	formatTokens = regexp.MustCompile(`(?is)"[^"]*"?|[\\_*].|\[[^\]]*\]|general|am/pm|a/p|e[-+]|s[.,]0+|.`)
	condition    = regexp.MustCompile(`^\[(<=|>=|<>|<|>|=)\s*(-?[\d.]+)\]$`)
	elapsedUnit  = regexp.MustCompile(`^\[(h+|m+|s+)\]`)
	// A name comes before an id, as in "Bird 101", or is joined to its end, as in "101F" and "101-b". A unit stands apart or is in lower case.
	namePrefix = regexp.MustCompile(`^[^=\p{Sc}]*[\pL\d#№][^=\p{Sc}]*$`)
	nameSuffix = regexp.MustCompile(`^(\p{Lu}|[-_/][\p{Lu}\d]|[-_]\pL|号|號|番|번)`)
)

// maxFormat is the length of the longest code that a spreadsheet accepts, in bytes.
const maxFormat = 4 * 255

func parseFormat(code string) (f numberFormat) {
	tokens := append(formatTokens.FindAllString(code[:min(len(code), maxFormat)], -1), ";")
	for from, i := 0, 0; i < len(tokens); i++ {
		if tokens[i] == ";" {
			f, from = append(f, parseSection(tokens[from:i])), i+1
		}
	}
	return f
}

func parseSection(tokens []string) section {
	s := section{literals: []string{""}}
	var dated, months, timed, lasting, measured bool
	for _, token := range tokens {
		lower, literal := strings.ToLower(token), token
		switch {
		case token[0] == '"':
			literal = strings.Trim(token, `"`)
		case token[0] == '\\':
			literal = token[1:]
		case token[0] == '_' || token[0] == '*': // padding
			continue
		case token[0] == '[': // or else a colour, or a language
			if m := condition.FindStringSubmatch(token); m != nil {
				s.relation = m[1]
				s.bound, _ = strconv.ParseFloat(m[2], 64)
			}
			lasting = lasting || elapsedUnit.MatchString(lower)
			measured = measured || strings.HasPrefix(token, "[$") && !strings.HasPrefix(token, "[$-") // a currency
			continue
		case token == "0" || token == "#" || token == "@" || lower == "general":
			s.places, s.literals = s.places+strings.Replace(lower, "general", "#", 1), append(s.literals, "")
			continue
		case token == "?" || token == "%" || lower == "e+" || lower == "e-":
			measured = true
		case token == "." || token == ",":
			measured = measured || s.places != ""
		case lower[0] == 'h' || lower[0] == 's' || strings.Contains(lower, "/p"):
			timed = true
		case lower == "m": // a month or a minute
			months = true
		case strings.Contains("ydegba", lower): // the last four are for eras and weekdays in Asia
			dated = true
		}
		s.literals[len(s.literals)-1] += literal
	}
	switch {
	case lasting:
		s.kind = elapsed
	case s.places == "" && timed && !dated:
		s.kind = clock
	case s.places == "" && (dated || months):
		s.kind = date
	case s.places != "" && !measured && s.names():
		s.kind = identifier
	}
	return s
}

// names reports whether the section shows a whole number as an id.
func (s section) names() bool {
	last := len(s.places)
	prefix, inner, suffix := s.literals[0], strings.Join(s.literals[1:last], ""), s.literals[last]
	switch {
	case inner != "" && strings.Trim(inner, " \u00a0\u202f'’,.") == "" && s.places[0] == '#': // thousands, marked by hand
		return false
	case inner != "" || namePrefix.MatchString(prefix) || nameSuffix.MatchString(suffix):
		return true
	}
	return strings.Count(s.places, "0") > 1 && Trim(prefix) == "" && !strings.HasPrefix(suffix, " ")
}

func (s section) applies(v float64) bool {
	return s.relation == "" || v < s.bound && strings.Contains(s.relation, "<") ||
		v > s.bound && strings.Contains(s.relation, ">") || v == s.bound && strings.Contains(s.relation, "=")
}

// fill sets digits in the places from the right. The first place takes all that are left.
func (s section) fill(digits string) string {
	text := s.literals[len(s.places)]
	for i := len(s.places) - 1; i >= 0; i-- {
		cut := 0
		if i > 0 {
			cut = max(0, len(digits)-1)
		}
		if digits == "" && s.places[i] == '0' {
			text = "0" + text
		}
		text, digits = s.literals[i]+digits[cut:]+text, digits[:cut]
	}
	return Trim(text)
}

// text returns a cell of text with the name that the format puts before it, if any.
func (f numberFormat) text(text string) string {
	for _, s := range f {
		if s.kind == identifier && s.places == "@" && text != "" {
			return s.fill(text)
		}
	}
	return text
}

const (
	day = 24 * 60 * 60
	// leapDay is the number of 29 February 1900, which spreadsheets count though there was none, and lastDay that of 31 December 9999.
	leapDay, lastDay = 60, 2958465
)

// number returns a stored number as the time or the id that it stands for, or else with all its digits.
func (f numberFormat) number(stored string, from1904 bool) string {
	v, err := strconv.ParseFloat(stored, 64)
	if err != nil {
		return stored
	}
	if size := math.Abs(v); strings.ContainsAny(stored, ".Ee") && size < 1e15 && (size > 1e-15 || v == 0) {
		stored = strconv.FormatFloat(v, 'f', -1, 64) // for 3E+5, 17.0 and 1.1000000000000001
	}
	for _, s := range f {
		if !s.applies(v) {
			continue
		}
		if s.kind == identifier && strings.Trim(stored, "0123456789") == "" {
			return s.fill(stored)
		} else if s.kind >= date && v >= 0 && v < lastDay+1 {
			return s.kind.time(v, from1904)
		}
		break
	}
	return stored
}

// time writes a number of days. A date keeps its time of day, and a time its date, though only one is shown.
func (kind sectionKind) time(days float64, from1904 bool) string {
	seconds, origin := int64(math.Round(days*day)), time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	switch {
	case kind == elapsed:
		return fmt.Sprintf("%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
	case kind == clock && days < leapDay, days < 1 && !from1904:
		return time.Unix(seconds, 0).UTC().Format(time.TimeOnly)
	case from1904:
		origin = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	case days < leapDay:
		seconds += day
	}
	return moment(time.Unix(origin.Unix()+seconds, 0).UTC())
}

func moment(t time.Time) string { return strings.TrimSuffix(t.Format(time.DateTime), " 00:00:00") }

// isoMoment reads a cell that holds a date or a time as ISO 8601 text.
func isoMoment(stored string) string {
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05", "2006-01-02T15:04", "15:04:05Z07:00", time.TimeOnly, "T15:04:05"} {
		t, err := time.Parse(layout, stored)
		if t = t.Round(time.Second); err != nil {
			continue
		}
		if t.Year() == 0 || t.Year() == 1899 && t.YearDay() >= 364 { // the days on which times without a date are put
			return t.Format(time.TimeOnly)
		}
		return moment(t)
	}
	return stored
}
