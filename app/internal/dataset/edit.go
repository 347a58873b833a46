package dataset

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"edgewise/app/internal/prose"
)

// EditKind says what an edit does. It is also the name of its flag.
type EditKind string

// The kinds of edit.
const (
	// Where keeps the rows whose Column has one of the Values or, with Not, none of them. A value
	// is a text, or a range FROM..TO or FROM..<TO. For a column that the data lack it is WhereNode.
	Where EditKind = "where"
	// WhereNode is Where for the nodes, by an attribute or by [NameColumn].
	WhereNode EditKind = "where-node"
	// Exclude leaves out the nodes that the Values name.
	Exclude EditKind = "exclude"
	// MinSeen leaves out the nodes whose [Dataset.TimesSeen] is below Least.
	MinSeen EditKind = "min-seen"
	// Rename gives the name To to the nodes that the Values name. Nodes of one name become one.
	Rename EditKind = "rename"
	// RenameAttribute gives the name To to the attribute Column.
	RenameAttribute EditKind = "rename-attribute"
	// Recode changes the Values of the attribute Column to To.
	Recode EditKind = "recode"
	// SetAttribute gives the nodes that the Values name the value To of the attribute Column.
	SetAttribute EditKind = "set-attribute"
)

// NameColumn stands for the nodes' names where an edit takes an attribute.
const NameColumn = "node"

// Edit is a change to a study that is made while it is read. Edits apply in order, each to what the earlier ones left.
type Edit struct {
	Kind   EditKind `json:"kind"`
	Column string   `json:"column,omitempty"`
	Values []string `json:"values,omitempty"`
	Not    bool     `json:"not,omitempty"`
	To     string   `json:"to,omitempty"`
	Least  int      `json:"least,omitempty"`
}

// Step is an edit that was made.
type Step struct {
	Edit `json:",inline"`
	// Effect says what it changed, such as "12 rows left out".
	Effect string `json:"effect,omitempty"`
	// Miss says what it names that the data do not have. It is empty if they have all.
	Miss string `json:"miss,omitempty"`
}

// Line says what the step did, naming so many values at most.
func (s Step) Line(most int) string {
	if outcome := strings.Trim(s.Effect+"; "+s.Miss, "; "); outcome != "" {
		return s.Describe(most) + " (" + outcome + ")"
	}
	return s.Describe(most)
}

// EditsOf returns the edits of some steps.
func EditsOf(steps []Step) (edits []Edit) {
	for _, s := range steps {
		edits = append(edits, s.Edit)
	}
	return edits
}

// Equal reports whether two edits are the same.
func (e Edit) Equal(other Edit) bool {
	return e.Like(other) && e.Least == other.Least && slices.Equal(e.Values, other.Values)
}

// Like reports whether two edits differ only in their values, so that the command line cannot tell them apart.
func (e Edit) Like(other Edit) bool {
	return e.Kind == other.Kind && e.Column == other.Column && e.Not == other.Not && e.To == other.To
}

// Filters reports whether an edit keeps rows or nodes by a column.
func (e Edit) Filters() bool { return e.Kind == Where || e.Kind == WhereNode }

// String says what the edit does, naming six values at most.
func (e Edit) String() string { return e.Describe(6) }

// Describe says what the edit does, as in "Renamed “Anne” to “Ann”".
func (e Edit) Describe(most int) string {
	var values []string
	for _, v := range e.Values {
		values = append(values, valueWords(v, e.Filters()))
	}
	all, column, to := prose.List(values, most), quoted(e.Column), valueWords(e.To, false)
	switch e.Kind {
	case Where, WhereNode:
		what := map[EditKind]string{Where: "rows", WhereNode: "nodes"}[e.Kind]
		verb := map[bool]string{false: "Kept", true: "Left out"}[e.Not]
		if e.Kind == WhereNode && e.Column == NameColumn {
			return verb + " the nodes " + all
		}
		if last := len(values) - 1; last > 0 && last < most {
			all = strings.Join(values[:last], ", ") + " or " + values[last]
		}
		return verb + " the " + what + " whose " + column + " is " + all
	case Exclude:
		return "Left out " + all
	case MinSeen:
		if e.Least == 1 {
			return "Left out the nodes that were never seen"
		}
		return "Left out the nodes seen fewer than " + prose.Count(e.Least) + " times"
	case Rename:
		return "Renamed " + all + " to " + to
	case RenameAttribute:
		return "Renamed the attribute " + column + " to " + to
	case Recode:
		return "Changed " + all + " to " + to + " in " + column
	}
	return "Set " + column + " to " + to + " for " + all
}

func quoted(s string) string { return "“" + s + "”" }

func valueWords(v string, ranges bool) string {
	from, to, open, ok := CutRange(v)
	switch {
	case v == "":
		return "blank"
	case !ok || !ranges:
		return quoted(v)
	case to == "":
		return "from " + from + " on"
	case from == "":
		return map[bool]string{false: "up to ", true: "below "}[open] + to
	}
	return "from " + from + map[bool]string{false: " to ", true: " to before "}[open] + to
}

// CutRange reads FROM..TO, or FROM..<TO, which is open at its upper end. One end may be empty, and an end has a digit.
func CutRange(v string) (from, to string, open, ok bool) {
	from, to, ok = strings.Cut(v, "..")
	to, open = strings.CutPrefix(to, "<")
	from, to = strings.TrimSpace(from), strings.TrimSpace(to)
	end := func(s string) bool { return s == "" || strings.ContainsAny(s, "0123456789") }
	return from, to, open, ok && from+to != "" && end(from) && end(to)
}

// EditForms gives what the flag of each kind of edit takes.
var EditForms = map[EditKind]string{
	Where: "COLUMN=VALUE", WhereNode: "ATTRIBUTE=VALUE", Exclude: "NODE", MinSeen: "TIMES", Rename: "OLD=NEW",
	RenameAttribute: "OLD=NEW", Recode: "ATTRIBUTE:OLD=NEW", SetAttribute: "ATTRIBUTE:NODE=VALUE",
}

// ParseEdit reads the argument of an edit's flag. In all but its last part, a backslash makes the next sign plain text.
func ParseEdit(kind EditKind, text string) (Edit, error) {
	e, mark := Edit{Kind: kind, Values: []string{text}}, "="
	switch kind {
	case Where, WhereNode:
		e.Column, e.Values[0], mark = cutAt(text, "=", "!=")
		e.Not = mark == "!="
	case MinSeen:
		e.Least, _ = strconv.Atoi(text)
		e.Values = nil
	case Rename:
		e.Values[0], e.To, mark = cutAt(text, "=")
	case RenameAttribute:
		e.Column, e.To, mark = cutAt(text, "=")
		e.Values = nil
	case Recode, SetAttribute:
		e.Column, text, _ = cutAt(text, ":")
		e.Values[0], e.To, mark = cutAt(text, "=")
	}
	if mark == "" || !e.Complete() {
		return e, errors.New("it takes " + EditForms[kind] + map[bool]string{true: ", also with != or with a range FROM..TO"}[e.Filters()])
	}
	return e, nil
}

// Complete reports whether an edit has all that its kind needs.
func (e Edit) Complete() bool {
	named, to := len(e.Values) > 0 && !slices.Contains(e.Values, ""), strings.TrimSpace(e.To) != ""
	return map[EditKind]bool{
		Where: e.Column != "" && e.Values != nil, WhereNode: e.Column != "" && e.Values != nil, Exclude: named, MinSeen: e.Least > 0, Rename: named && to,
		RenameAttribute: e.Column != "" && to, Recode: e.Column != "" && e.Values != nil, SetAttribute: e.Column != "" && named,
	}[e.Kind]
}

// cutAt cuts a text at the first of some marks that has no backslash before it, and takes those out of the first part.
func cutAt(text string, marks ...string) (before, after, mark string) {
	for i := 0; i < len(text); i++ {
		if at := slices.IndexFunc(marks, func(m string) bool { return strings.HasPrefix(text[i:], m) }); at >= 0 {
			return strings.TrimSpace(before), strings.TrimSpace(text[i+len(marks[at]):]), marks[at]
		}
		if text[i] == '\\' && i+1 < len(text) && strings.IndexByte(`\=:!`, text[i+1]) >= 0 {
			i++
		}
		before += text[i : i+1]
	}
	return before, "", ""
}

var escape = strings.NewReplacer(`\`, `\\`, "=", `\=`, ":", `\:`, "!", `\!`).Replace

// Arguments returns the flags that make the edit.
func (e Edit) Arguments() (args []string) {
	flag := "--" + string(e.Kind)
	switch e.Kind {
	case MinSeen:
		return []string{flag, strconv.Itoa(e.Least)}
	case RenameAttribute:
		return []string{flag, escape(e.Column) + "=" + e.To}
	}
	for _, v := range e.Values {
		switch e.Kind {
		case Where, WhereNode:
			v = escape(e.Column) + map[bool]string{false: "=", true: "!="}[e.Not] + v
		case Rename:
			v = escape(v) + "=" + e.To
		case Recode, SetAttribute:
			v = escape(e.Column) + ":" + escape(v) + "=" + e.To
		}
		args = append(args, flag, v)
	}
	return args
}

// Corrections returns the edits that rename an attribute and change some values to others, all at once:
// a value is changed only after the nodes that have its new one have been. Two can even change places.
func Corrections(attribute, name string, values, to []string) (edits []Edit) {
	if name != "" && name != attribute {
		edits, attribute = append(edits, Edit{Kind: RenameAttribute, Column: attribute, To: name}), name
	}
	var waiting [][2]string
	for i, v := range values {
		if to[i] != v {
			waiting = append(waiting, [2]string{v, to[i]})
		}
	}
	for len(waiting) > 0 {
		at := slices.IndexFunc(waiting, func(c [2]string) bool {
			return !slices.ContainsFunc(waiting, func(other [2]string) bool { return other[0] == c[1] })
		})
		change := waiting[max(at, 0)]
		if at < 0 {
			change[1] = "was " + change[0]
			waiting[0][0] = change[1]
		} else {
			waiting = slices.Delete(waiting, at, at+1)
		}
		e := Edit{Kind: Recode, Column: attribute, Values: []string{change[0]}, To: change[1]}
		if last := len(edits) - 1; last >= 0 && edits[last].Like(e) {
			edits[last].Values = append(edits[last].Values, change[0])
		} else {
			edits = append(edits, e)
		}
	}
	return edits
}
