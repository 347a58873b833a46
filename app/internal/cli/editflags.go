package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"edgewise/app/internal/dataset"
)

// editFlag adds to a list that all the edits share, so that they keep the order in which they were typed.
type editFlag struct {
	kind  dataset.EditKind
	edits *[]dataset.Edit
}

func (f editFlag) String() string { return "" }
func (f editFlag) Type() string   { return "stringArray" }

// Set adds a value to the edit before it if that is alike. Values to keep of one column are alternatives, wherever they stand.
func (f editFlag) Set(text string) error {
	e, err := dataset.ParseEdit(f.kind, text)
	if err != nil {
		return err
	}
	edits := *f.edits
	at := len(edits) - 1
	if e.Filters() && !e.Not {
		at = slices.IndexFunc(edits, e.Like)
	}
	if at >= 0 && edits[at].Like(e) && e.Values != nil {
		if !slices.Contains(edits[at].Values, e.Values[0]) {
			edits[at].Values = append(edits[at].Values, e.Values[0])
		}
	} else {
		*f.edits = append(edits, e)
	}
	return nil
}

// warnOfExchanges warns of B=A after A=B. Edits apply in order, so the two become one.
func warnOfExchanges(cmd *cobra.Command, edits []dataset.Edit) {
	for i, e := range edits {
		for _, earlier := range edits[:i] {
			if (e.Kind == dataset.Rename || e.Kind == dataset.Recode) && earlier.Kind == e.Kind && earlier.Column == e.Column &&
				earlier.To != e.To && slices.Contains(e.Values, earlier.To) && slices.Contains(earlier.Values, e.To) {
				warn(cmd, fmt.Sprintf("edits apply in order, so %[1]q and %[2]q are now both %[1]q; to exchange them, go through a third name: %[1]s=x, %[2]s=%[1]s, x=%[2]s", e.To, earlier.To))
			}
		}
	}
}

func addEditFlags(cmd *cobra.Command, edits *[]dataset.Edit) {
	for _, flag := range []struct {
		kind  dataset.EditKind
		usage string
	}{
		{dataset.Where, "keep these rows, or nodes for a column of the node list; also != and FROM..TO. Edits can be repeated, and apply in order"},
		{dataset.WhereNode, "keep these nodes, as --where does; node=NAME keeps by name"},
		{dataset.Exclude, "leave out this node"},
		{dataset.MinSeen, "leave out the nodes that were seen less often"},
		{dataset.Rename, "rename a node; a name that exists merges the two"},
		{dataset.RenameAttribute, "rename a column of the node list"},
		{dataset.Recode, "change a value of an attribute, wherever it stands"},
		{dataset.SetAttribute, "correct one node's value of an attribute"},
	} {
		cmd.Flags().Var(editFlag{flag.kind, edits}, string(flag.kind), "`"+dataset.EditForms[flag.kind]+"`: "+flag.usage)
	}
}

// editLines says what each edit did.
func editLines(ds *dataset.Dataset) (lines []string) {
	for _, step := range ds.Edits {
		lines = append(lines, strings.Map(func(r rune) rune { return max(r, ' ') }, step.Line(6))+".")
	}
	return lines
}
