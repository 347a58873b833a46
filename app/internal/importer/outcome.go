package importer

import (
	"fmt"
	"slices"
	"strings"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/prose"
)

// Outcome is all that [Read] found out.
type Outcome struct {
	// Options are the ones given, with the guesses filled in as far as reading
	// got. An option that does not apply to these data stays empty.
	Options Options
	Preview Preview
	// Dataset is nil when reading failed.
	Dataset *dataset.Dataset
	Report  Report
	// Unnamed holds the listed nodes that no row names.
	Unnamed []string
}

// Preview is the top of the first table, cut into cells.
type Preview struct {
	// Sheets names all the sheets, members or levels, when there are several.
	Sheets []string
	// Columns has the name of each column, "Column 3" where it has none. It
	// matches [Options.Columns].
	Columns []string
	// Rows holds the first rows that are not empty, titles and header included.
	Rows []PreviewRow
	// FirstData indexes the first row of data in Rows.
	FirstData int
	// NodeColumns names the columns of the node list.
	NodeColumns []string
	// Modes names those that the rows have, once all are read.
	Modes []string
}

// PreviewRow is a row of the preview, with one cell for each column.
type PreviewRow struct {
	Line  int
	Cells []string
}

// Report accounts for every row: Rows is Used plus the counts in Skipped and SetAside.
type Report struct {
	Rows int `json:"rows"`
	Used int `json:"used"`
	// Skipped holds the rows that are not data: titles, headers, comments, empty rows.
	Skipped []RowCount `json:"skipped,omitempty"`
	// SetAside holds the rows of data that could not be used.
	SetAside []RowCount `json:"set_aside,omitempty"`

	// Links is how many links the file holds as written, before any are joined
	// or set aside: rows or cells that are not zero. For groups it is the sightings.
	Links     int `json:"links"`
	SelfPairs int `json:"self_pairs"`
	Nodes     int `json:"nodes"`
	PairsSeen int `json:"pairs_seen"`
	Occasions int `json:"occasions,omitempty"`
	// EmptyOccasions counts the windows, between the first record and the last,
	// that hold no record and so are not trials.
	EmptyOccasions int `json:"empty_occasions,omitempty"`
	// Trials is the most trials that the design gives in one mode, and no more than some pair has.
	Trials         float64 `json:"trials"`
	NonRespondents int     `json:"non_respondents,omitempty"`

	// Summary is one line, such as "96 people, 8 days, 299 pairs seen, 3 rows set aside".
	Summary string `json:"summary"`
	// Trial says what one was, in sentences for a methods text.
	Trial string `json:"trial,omitempty"`
	// Notes say how the data were understood.
	Notes []string `json:"notes,omitempty"`
	// Warnings say what the user should check.
	Warnings []Problem `json:"warnings,omitempty"`
}

// RowCount is the rows that were left out for one reason.
type RowCount struct {
	Reason string `json:"reason"`
	Count  int    `json:"count"`
	// Examples holds the first of them, up to 100.
	Examples []Example `json:"examples,omitempty"`
}

// Example is a row that was left out.
type Example struct {
	File string `json:"file"`
	Line int    `json:"line"`
	Text string `json:"text,omitempty"`
}

// RowsSetAside returns how many rows of data were not used.
func (r Report) RowsSetAside() int {
	n := 0
	for _, c := range r.SetAside {
		n += c.Count
	}
	return n
}

// Details returns the account of the rows and the notes, a line each.
func (r Report) Details() []string {
	lines := []string{fmt.Sprintf("%s read, %s used.", prose.Of(r.Rows, "row"), prose.Count(r.Used))}
	for _, c := range r.Skipped {
		lines = append(lines, "Skipped "+c.String()+".")
	}
	for _, c := range r.SetAside {
		lines = append(lines, "Set aside "+c.String()+".")
	}
	return append(lines, r.Notes...)
}

// String gives the count, the reason and the first few lines.
func (c RowCount) String() string {
	var lines []string
	for _, e := range c.Examples[:min(len(c.Examples), 5)] {
		lines = append(lines, fmt.Sprint(e.Line))
	}
	s := prose.Of(c.Count, "row") + ": " + c.Reason
	switch {
	case len(lines) == 0:
		return s
	case c.Count == 1:
		return s + " (line " + lines[0] + ")"
	case c.Count > len(lines):
		lines = append(lines, "…")
	}
	return s + " (lines " + strings.Join(lines, ", ") + ")"
}

// Reading says in a line how the data were read: the shape, the direction and the columns.
func (o *Outcome) Reading() string {
	parts := []string{title(Shapes, o.Options.Shape), strings.ToLower(title(Directions, o.Options.Direction))}
	var roles []Role
	columns := map[Role][]string{}
	for i, role := range o.Options.Columns {
		if role != Ignore && role != Cells && role != Label {
			if columns[role] = append(columns[role], o.Preview.Columns[i]); len(columns[role]) == 1 {
				roles = append(roles, role)
			}
		}
	}
	for _, role := range roles {
		parts = append(parts, string(role)+" "+some(columns[role]))
	}
	return strings.Join(parts, "; ") + "."
}

// Missed returns an error if an edit, from some place in the list on, names what the data do not have.
func (o *Outcome) Missed(from int) error {
	for _, step := range o.Dataset.Edits[from:] {
		if step.Miss != "" {
			return problemf(o.Dataset.Name, "%s", step.Miss)
		}
	}
	return nil
}

func title[T ~string](choices []Choice[T], v T) string {
	for _, c := range choices {
		if c.Value == v {
			return c.Title
		}
	}
	return string(v)
}

func (r *Report) notef(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(r.Notes, note) {
		r.Notes = append(r.Notes, note)
	}
}

// warn adds a warning, unless another sheet has already raised it.
func (r *Report) warn(p Problem) {
	if !slices.ContainsFunc(r.Warnings, func(q Problem) bool { return q.Message == p.Message }) {
		r.Warnings = append(r.Warnings, p)
	}
}
