package result

import "strings"

const byAttribute = "assortativity("

// ByAttribute returns the name of the [Metric] that is the assortativity by a column of the node list.
// Asking for it also gives the ratio of ties within the column's groups to ties between.
func ByAttribute(column string) string { return byAttribute + column + ")" }

// AttributeOf undoes [ByAttribute].
func AttributeOf(name string) (column string, ok bool) {
	column, ok = strings.CutPrefix(name, byAttribute)
	return strings.TrimSuffix(column, ")"), ok
}
