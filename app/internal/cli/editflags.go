package cli

import (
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
		edits[at].Values = append(edits[at].Values, e.Values...)
	} else {
		*f.edits = append(edits, e)
	}
	return nil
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
