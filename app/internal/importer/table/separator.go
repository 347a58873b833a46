package table

import (
	"regexp"
	"strings"
)

var (
	separatorHint = regexp.MustCompile(`(?i)^"?sep=([^"\n])"?[,;\t]*\n`)
	numbersOnly   = regexp.MustCompile(`^[-+0-9.eE \t]*$`)
	decimalCommas = regexp.MustCompile(`^([^,]|\d,\d)*$`)
	inQuotes      = regexp.MustCompile(`"[^"]*"`)
)

// Separator guesses what stands between the cells. It is [Whole] if nothing does.
func (t *Text) Separator() string {
	if m := separatorHint.FindStringSubmatch(t.Head); m != nil {
		return m[1]
	}
	lines := sampleLines(t.Head)
	best, bestFit := "", fit{}
	for _, candidate := range []string{"\t", ";", "|", ","} {
		if f := fitOf(lines, candidate); f.score() > bestFit.score()+0.01 {
			best, bestFit = candidate, f
		}
	}
	blanks := fitOf(lines, " ")
	switch {
	case best == "\t" && (blanks.even > bestFit.even || blanks.even == bestFit.even && blanks.cells > bestFit.cells) && share(lines, numbersOnly.MatchString) > 0.9,
		best == "," && blanks.even >= bestFit.even && blanks.cells > bestFit.cells && share(lines, decimalCommas.MatchString) == 1:
		return " "
	case bestFit.parted >= 0.5 || bestFit.parted > 0 && blanks.even < 0.6:
		return best
	case share(lines, func(s string) bool { return strings.Count(s, " - ") == 1 && strings.Count(s, "-") == 1 }) > 0.9:
		return "-"
	case blanks.parted >= 0.5:
		return " "
	}
	for _, candidate := range []string{":", "-"} {
		if fitOf(lines, candidate).even >= 0.5 {
			return candidate
		}
	}
	if best != "" {
		return best
	}
	if blanks.parted > 0 {
		return " "
	}
	return Whole
}

// sampleLines returns the first lines, without comments, empty lines and quoted text.
func sampleLines(head string) []string {
	var lines, comments []string
	for line := range strings.Lines(inQuotes.ReplaceAllString(head[:min(len(head), 64<<10)], "q")) {
		switch line = strings.TrimSuffix(line, "\n"); {
		case Trim(line) == "":
		case marked(Trim(line)):
			comments = append(comments, line)
		case len(lines) < 300:
			lines = append(lines, line)
		}
	}
	if len(lines) < 2 {
		return append(lines, comments...)
	}
	return lines
}

// fit is how well a separator cuts some lines.
type fit struct {
	// parted is the share of lines that it cuts, and even the share that it cuts
	// into the commonest number of cells.
	parted, even float64
	cells        int
}

func (f fit) score() float64 { return 2*f.parted + f.even }

func fitOf(lines []string, separator string) (f fit) {
	counts := map[int]int{}
	for _, line := range lines {
		n := strings.Count(line, separator) + 1
		if separator == " " {
			n = len(strings.Fields(line))
		}
		if n < 2 {
			continue
		}
		f.parted += 1 / float64(len(lines))
		if counts[n]++; counts[n] >= counts[f.cells] {
			f.cells = n
		}
	}
	f.even = float64(counts[f.cells]) / float64(max(len(lines), 1))
	return f
}

func share(lines []string, holds func(string) bool) float64 {
	n := 0
	for _, line := range lines {
		if holds(line) {
			n++
		}
	}
	return float64(n) / float64(max(len(lines), 1))
}
