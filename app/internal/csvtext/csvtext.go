// Package csvtext keeps users' text as text in the CSV files that Edgewise writes.
package csvtext

import (
	"strconv"
	"strings"
)

// Guard puts an apostrophe before text that a spreadsheet would run as a
// formula. Plain numbers stay as they are. [Unguard] undoes it for any text.
func Guard(s string) string {
	if formula(strings.TrimLeft(s, "'")) {
		return "'" + s
	}
	return s
}

// Unguard removes the apostrophe that [Guard] added.
func Unguard(s string) string {
	if strings.HasPrefix(s, "'") && formula(strings.TrimLeft(s, "'")) {
		return s[1:]
	}
	return s
}

func formula(s string) bool {
	if s == "" {
		return false
	}
	switch s[0] {
	case '=', '@', '\t', '\r':
		return true
	case '+', '-':
		_, err := strconv.ParseFloat(s, 64)
		return err != nil || strings.Trim(s, "+-.0123456789eE") != ""
	}
	return false
}

// AppendField appends text as one guarded field, quoted where it has to be.
func AppendField(row []byte, s string) []byte {
	s = Guard(s)
	if !strings.ContainsAny(s, ",;\"\t\r\n") && strings.TrimSpace(s) == s {
		return append(row, s...)
	}
	row = append(row, '"')
	row = append(row, strings.ReplaceAll(s, `"`, `""`)...)
	return append(row, '"')
}
