package importer

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"edgewise/app/internal/prose"
)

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
		s += fmt.Sprintf(" and %s more", prose.Count(len(names)-most))
	}
	return s
}

// several joins the first few phrases and counts the rest.
func several(phrases []string) string {
	const most = 5
	if len(phrases) > most {
		return strings.Join(phrases[:most], "; ") + "; and " + prose.Count(len(phrases)-most) + " more"
	}
	return strings.Join(phrases, "; ")
}

func countedTrials(v float64) string {
	if v == 1 {
		return "1 trial"
	}
	return prose.Numeral(v) + " trials"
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
