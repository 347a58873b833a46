// Package value reads numbers and times as people and spreadsheets spell them.
package value

import (
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"edgewise/app/internal/dataset"
)

// Missing reports whether a cell says that there is no value.
func Missing(cell string) bool { return cell != "" && dataset.Missing(cell) }

// Dash reports whether a cell holds only a dash, which people write for an empty cell.
func Dash(cell string) bool { return cell == "-" || cell == "--" || cell == "–" || cell == "—" }

// Truth reads yes and no, in several spellings, as 1 and 0.
func Truth(cell string) (v float64, ok bool) {
	if len(cell) > 9 {
		return 0, false
	}
	switch strings.ToLower(cell) {
	case "true", "yes", "y", "t", "x", "✓", "✔", "present", "wahr", "ja", "vrai", "oui", "sí", "si", "sim", "verdadero", "checked":
		return 1, true
	case "false", "no", "n", "f", "absent", "falsch", "nein", "faux", "non", "não", "falso", "unchecked":
		return 0, true
	}
	return 0, false
}

// Numbers reads the numbers of one table, and learns its decimal mark from them.
type Numbers struct {
	// Mark is the decimal mark that settles numbers such as 1,200 and 1.200.
	Mark byte
	// Points and Commas say that some number showed that mark to be the decimal one.
	Points, Commas bool
	// Doubts counts the numbers that Mark had to settle.
	Doubts int
}

// NumbersOf returns a reader for some cells, whose decimal mark is the comma if they show only that.
func NumbersOf(cells []string) Numbers {
	n := Numbers{Mark: '.'}
	for _, cell := range cells {
		n.Amount(cell)
	}
	if n.Commas && !n.Points {
		n.Mark = ','
	}
	return n
}

// Unclear reports whether a cell is a number whose comma was taken to mark thousands, though no number has settled that.
func (n Numbers) Unclear(cell string) bool {
	if n.Commas || n.Points || !strings.Contains(cell, ",") {
		return false
	}
	n.Doubts = 0
	n.Amount(cell)
	return n.Doubts > 0
}

// Amount is Read for a cell that may also be a percentage. 35% is 0.35, as in a spreadsheet.
func (n *Numbers) Amount(cell string) (float64, bool) {
	if number, percent := strings.CutSuffix(cell, "%"); percent {
		x, ok := n.Read(strings.TrimSpace(number))
		return x / 100, ok
	}
	return n.Read(cell)
}

// Fraction reads a proper fraction, such as the kinship 1/8.
func Fraction(cell string) (float64, bool) {
	above, below, _ := strings.Cut(cell, "/")
	a, okA := Whole(above)
	b, okB := Whole(below)
	if !okA || !okB || a >= b || above[0] == '0' || below[0] == '0' {
		return 0, false
	}
	return float64(a) / float64(b), true
}

// IsNumber reports whether a cell is a number.
func IsNumber(cell string) bool {
	_, ok := (&Numbers{Mark: '.'}).Read(cell)
	return ok
}

var groupers = strings.NewReplacer("\u00a0", "_", "\u202f", "_", "\u2009", "_", " ", "_", "'", "_", "’", "_", "_", "!", "−", "-")

// Read returns the finite number in a cell.
func (n *Numbers) Read(cell string) (float64, bool) {
	if v, ok := Whole(cell); ok {
		return float64(v), true
	}
	if cell == "" || len(cell) > 64 || cell[0] > '9' && cell[0] < 0x80 {
		return 0, false
	}
	s := cell
	if strings.Trim(s, "+-.,0123456789eE") != "" {
		s = width.Narrow.String(groupers.Replace(s))
	}
	digits, exponent := s, ""
	if i := strings.IndexAny(s, "eE"); i >= 0 {
		digits, exponent = s[:i], s[i:]
	}
	sign := ""
	if digits != "" && (digits[0] == '-' || digits[0] == '+') {
		sign, digits = digits[:1], digits[1:]
	}
	if strings.Trim(digits, "0123456789.,_") != "" || strings.Contains(exponent, "_") {
		return 0, false
	}
	whole, fraction, shown, doubt := digits, "", byte(0), false
	if i := strings.LastIndexAny(digits, ".,"); i >= 0 {
		mark := digits[i]
		switch {
		case strings.IndexByte(digits, mark) < i:
			shown = '.' + ',' - mark
		case exponent == "" && grouped(digits, mark):
			if doubt = true; mark == n.Mark {
				whole, fraction = digits[:i], digits[i+1:]
			}
		default:
			whole, fraction, shown = digits[:i], digits[i+1:], mark
		}
	}
	if i := strings.IndexAny(whole, ".,_"); i >= 0 {
		if !grouped(whole, whole[i]) {
			return 0, false
		}
		whole = strings.ReplaceAll(whole, whole[i:i+1], "")
	}
	v, err := strconv.ParseFloat(sign+whole+"."+fraction+exponent, 64)
	if err != nil || math.IsInf(v, 0) || strings.Contains(fraction, "_") {
		return 0, false
	}
	n.Points, n.Commas = n.Points || shown == '.', n.Commas || shown == ','
	if doubt {
		n.Doubts++
	}
	return v + 0, true
}

// grouped reports whether digits stand in threes between marks.
func grouped(s string, mark byte) bool {
	first := strings.IndexByte(s, mark)
	if first < 1 || first > 3 || s[0] == '0' || (len(s)-first)%4 != 0 {
		return false
	}
	for i := range len(s) {
		if isMark := i >= first && (i-first)%4 == 0; isMark != (s[i] == mark) || !isMark && s[i]-'0' > 9 {
			return false
		}
	}
	return true
}

// Whole reads a cell of up to 18 digits and nothing else.
func Whole(cell string) (v int64, ok bool) {
	if cell == "" || len(cell) > 18 {
		return 0, false
	}
	for i := range len(cell) {
		digit := cell[i] - '0'
		if digit > 9 {
			return 0, false
		}
		v = 10*v + int64(digit)
	}
	return v, true
}
