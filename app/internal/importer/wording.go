package importer

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// grouped writes a number with commas between its thousands.
func grouped(n int) string {
	s := strconv.Itoa(n)
	for i := len(s) - 3; i > 0; i -= 3 {
		s = s[:i] + "," + s[i:]
	}
	return s
}

// counted writes a number with its noun: "1 row", "2,000 rows".
func counted(n int, noun string) string {
	if n != 1 {
		noun = plural(noun)
	}
	return grouped(n) + " " + noun
}

func plural(noun string) string {
	switch noun {
	case "person":
		return "people"
	case "category":
		return "categories"
	case "fish":
		return noun
	}
	return noun + "s"
}

// clip shortens text that is too long for a message.
func clip(s string, most int) string {
	n := 0
	for i := range s {
		if n++; n > most {
			return s[:i] + "…"
		}
	}
	return s
}

func quote(s string) string { return strconv.Quote(clip(s, 60)) }

// some quotes the first few names and counts the rest.
func some(names []string) string {
	const most = 6
	quoted := make([]string, min(len(names), most))
	for i := range quoted {
		quoted[i] = quote(names[i])
	}
	s := strings.Join(quoted, ", ")
	if len(names) > most {
		s += fmt.Sprintf(" and %s more", grouped(len(names)-most))
	}
	return s
}

// several joins the first few phrases and counts the rest.
func several(phrases []string) string {
	const most = 5
	if len(phrases) > most {
		return strings.Join(phrases[:most], "; ") + "; and " + grouped(len(phrases)-most) + " more"
	}
	return strings.Join(phrases, "; ")
}

func numeral(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

func countedTrials(v float64) string {
	if v == 1 {
		return "1 trial"
	}
	return numeral(v) + " trials"
}

// printable keeps a name from a file from acting on the terminal that shows it.
func printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, clip(s, 120))
}

func times(v float64) string {
	if v == 1 {
		return "once"
	}
	return numeral(v) + " times"
}
