// Package prose writes counts and lists in English, and orders names as people do.
package prose

import (
	"strconv"
	"strings"
)

// Count writes a whole number with commas between the thousands.
func Count(n int) string {
	s := strconv.Itoa(n)
	for at := len(s) - 3; at > 0 && s[at-1] != '-'; at -= 3 {
		s = s[:at] + "," + s[at:]
	}
	return strings.Replace(s, "-", "−", 1)
}

// Of writes a count with its noun, such as "1 tie" or "2,000 ties".
func Of(n int, noun string) string {
	if n != 1 {
		noun = Plural(noun)
	}
	return Count(n) + " " + noun
}

// Plural returns the plural of a noun.
func Plural(noun string) string {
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

// Numeral writes a number in full, without an exponent or commas.
func Numeral(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

// Times says how often: "once", "3 times".
func Times(v float64) string {
	if v == 1 {
		return "once"
	}
	return Numeral(v) + " times"
}

// List joins words as "a, b and c". Past most of them it says how many more there are.
func List(words []string, most int) string {
	switch {
	case len(words) > most:
		return strings.Join(words[:most], ", ") + " and " + Count(len(words)-most) + " more"
	case len(words) < 2:
		return strings.Join(words, "")
	default:
		return strings.Join(words[:len(words)-1], ", ") + " and " + words[len(words)-1]
	}
}

// Sentence ends text with a full stop, unless it is empty.
func Sentence(text string) string {
	if text = strings.TrimSpace(text); text == "" || strings.HasSuffix(text, ".") {
		return text
	}
	return text + "."
}

// OneLine makes each run of white space one space, and drops it at the ends.
func OneLine(text string) string { return strings.Join(strings.Fields(text), " ") }
