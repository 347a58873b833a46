package netfile

import (
	"regexp"
	"slices"
	"strings"

	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/importer/value"
)

// dlHeader is what a DL file says before its data.
type dlHeader struct {
	// size holds the rows and the columns.
	size     [2]int
	twoMode  bool
	matrices int
	format   string
	diagonal bool
	// labels are those of the rows, the columns and the matrices.
	labels   [3][]string
	embedded [2]bool
}

var (
	dlData   = regexp.MustCompile(`(?i)(^|[\s,])data\s*:|(?m:^[ \t]*data[ \t]*$)`)
	dlLabels = regexp.MustCompile(`(?i)\b(?:(row|col|column|level|matrix)\s+)?labels?\s*(:|[=\s]\s*embedded\s*:?)`)
	// dlSetting is a setting that follows a list of labels.
	dlSetting = regexp.MustCompile(`(?i)\b(n|nr|nc|nm|format|diagonal)\s*=|(?m:^\s*(format|diagonal)\s)`)
	dlFormats = map[string]string{
		"fm": "fullmatrix", "uh": "upperhalf", "lh": "lowerhalf", "nl1": "nodelist1", "nl2": "nodelist2", "nl1b": "nodelist1b",
		"el1": "edgelist1", "el2": "edgelist2", "edgelist": "edgelist1", "nodelist": "nodelist1", "full": "fullmatrix",
	}
)

// dlFields cuts text at blanks and commas, keeping quoted labels together.
func dlFields(text string) []string {
	var fields []string
	for i, part := range strings.Split(text, `"`) {
		if i%2 == 1 {
			fields = append(fields, part)
		} else {
			fields = append(fields, strings.FieldsFunc(part, func(r rune) bool { return r <= ' ' || r == ',' })...)
		}
	}
	return fields
}

// dlLabelList reads labels. Where splitting at blanks gives too many, as it does
// for unquoted names with spaces, lines or commas part them.
func dlLabelList(text string, want int) []string {
	labels := dlFields(text)
	for _, marks := range []string{"\n", ",\n"} {
		parts := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(marks, r) })
		parts = slices.DeleteFunc(parts, func(s string) bool { return table.Trim(s) == "" })
		if len(labels) > want && len(parts) == want {
			for i := range parts {
				parts[i] = strings.Trim(parts[i], " \t\",")
			}
			return parts
		}
	}
	return labels
}

func parseDLHeader(text string) (h dlHeader, err error) {
	h.matrices, h.format, h.diagonal = 1, "fullmatrix", true
	var lists [4]string // rows, columns, matrices, both rows and columns
	marks := dlLabels.FindAllStringSubmatchIndex(text, -1)
	settings := text
	if len(marks) > 0 {
		settings = text[:marks[0][0]]
	}
	for i, m := range marks {
		body, kind := text[m[1]:], 3
		if i+1 < len(marks) {
			body = text[m[1]:marks[i+1][0]]
		}
		if m[2] >= 0 {
			kind = map[byte]int{'r': 0, 'c': 1, 'l': 2, 'm': 2}[text[m[2]]|0x20]
		}
		if text[m[4]:m[5]] != ":" || strings.EqualFold(strings.TrimSpace(body), "embedded") {
			h.embedded = [2]bool{h.embedded[0] || kind == 0 || kind == 3, h.embedded[1] || kind == 1 || kind == 3}
			settings += " " + body
			continue
		}
		if at := dlSetting.FindStringIndex(body); at != nil {
			body, settings = body[:at[0]], settings+" "+body[at[0]:]
		}
		lists[kind] = body
	}
	if err := h.settle(dlFields(strings.ReplaceAll(strings.ToLower(settings), "=", " "))); err != nil {
		return h, err
	}
	if both := lists[3]; both != "" && h.twoMode {
		all := dlLabelList(both, h.size[0]+h.size[1])
		h.labels[0], h.labels[1] = all[:min(len(all), h.size[0])], all[min(len(all), h.size[0]):]
	} else if both != "" {
		lists[0] = both
	}
	for kind, want := range []int{h.size[0], h.size[1], h.matrices} {
		if lists[kind] != "" {
			h.labels[kind] = dlLabelList(lists[kind], want)
		}
		if n := len(h.labels[kind]); n > want || n > 0 && n < want && (kind == 2 || !h.embedded[kind]) {
			return h, table.Errorf(1, "there are %d labels for %d %s; put labels that hold spaces in quotation marks", n, want, []string{"rows", "columns", "matrices"}[kind])
		}
	}
	if h.twoMode && h.size[0] == h.size[1] && !strings.HasSuffix(h.format, "2") && slices.Equal(h.labels[0], h.labels[1]) && !h.embedded[0] {
		h.twoMode = false
	}
	return h, nil
}

func (h *dlHeader) settle(words []string) error {
	for i, word := range words[:max(len(words)-1, 0)] {
		next := words[i+1]
		n, isNumber := value.Whole(next)
		switch {
		case isNumber && n > MaxNodes/2 && (word == "nr" || word == "nc") || n > MaxNodes && word == "n":
			return tooManyNodes(1)
		case word == "n" && isNumber:
			h.size = [2]int{int(n), int(n)}
		case word == "nr" && isNumber:
			h.size[0], h.twoMode = int(n), true
		case word == "nc" && isNumber:
			h.size[1], h.twoMode = int(n), true
		case word == "nm" && isNumber:
			if h.matrices = int(n); n < 1 || n > MaxLevels {
				return table.Errorf(1, "the number of matrices must be from 1 to the limit of %d", MaxLevels)
			}
		case word == "diagonal":
			h.diagonal = next != "absent"
		case word == "format":
			if h.format = next; dlFormats[next] != "" {
				h.format = dlFormats[next]
			}
		}
	}
	if h.size[0] == 0 || h.size[1] == 0 {
		return table.Errorf(1, "the header needs the number of nodes, as N=5 or as NR=5 NC=3")
	}
	if !slices.Contains([]string{"fullmatrix", "upperhalf", "lowerhalf", "edgelist1", "edgelist2", "nodelist1", "nodelist2", "nodelist1b"}, h.format) {
		return table.Errorf(1, "the format %.40q cannot be read; export the data as a full matrix or an edge list", h.format)
	}
	h.twoMode = h.twoMode || strings.HasSuffix(h.format, "2")
	return nil
}
