package safefile

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// longestName is in bytes. It leaves room for the rest of a path within the 260 characters of Windows.
const longestName = 60

// reserved matches the devices of Windows, and what a spreadsheet or a shell would take for a formula or a flag.
var reserved = regexp.MustCompile(`(?i)^((con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\.|$)|'*([=@]|[+-]($|.*[^0-9.])))`)

// Names turns users' texts into names of files or folders that Windows, macOS and Linux all take, and all tell
// apart from each other and from those that are taken. A text that is such a name stays as it is.
func Names(texts, taken []string) []string {
	names, used := make([]string, len(texts)), map[string]bool{}
	claim := func(name string) bool {
		key := norm.NFD.String(cases.Fold().String(strings.ToUpper(name)))
		free := !used[key]
		used[key] = true
		return free
	}
	for _, name := range taken {
		claim(name)
	}
	for i, text := range texts {
		if text == portable(text) && claim(text) {
			names[i] = text
		}
	}
	for i, text := range texts {
		for name, n := portable(text), 2; names[i] == ""; name, n = portable(text)+"-"+strconv.Itoa(n), n+1 {
			if claim(name) {
				names[i] = name
			}
		}
	}
	return names
}

func portable(text string) string {
	name := strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) || r == unicode.ReplacementChar || strings.ContainsRune(`<>:"/\|?*`, r) {
			return '_'
		}
		return r
	}, text)
	name = strings.Trim(strings.ToValidUTF8(name[:min(len(name), longestName)], ""), ". ")
	if name == "" || reserved.MatchString(name) {
		return "_" + name
	}
	return name
}
