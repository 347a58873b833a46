package table

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Encoding finds an encoding by any of its usual names.
func Encoding(name string) (encoding.Encoding, error) {
	switch strings.ToLower(name) {
	case "utf-32", "utf-32le":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), nil
	case "utf-32be":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), nil
	}
	if e, err := htmlindex.Get(name); err == nil && e != encoding.Replacement {
		return e, nil
	}
	if e, err := ianaindex.IANA.Encoding(name); err == nil && e != nil {
		return e, nil
	}
	return nil, &Error{Message: fmt.Sprintf("the encoding %.40q is not known", name), Option: "encoding"}
}

// markedEncoding reads a byte-order mark, or the zero bytes of UTF-16 without one.
func markedEncoding(head string) string {
	for _, m := range [][2]string{
		{"\xef\xbb\xbf", "utf-8"}, {"\xff\xfe\x00\x00", "utf-32le"}, {"\x00\x00\xfe\xff", "utf-32be"},
		{"\xff\xfe", "utf-16le"}, {"\xfe\xff", "utf-16be"},
	} {
		if strings.HasPrefix(head, m[0]) {
			return m[1]
		}
	}
	var zeros [2]int
	for i := range len(head) {
		if head[i] == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[1] > len(head)/10 && zeros[1] > 8*zeros[0]:
		return "utf-16le"
	case zeros[0] > len(head)/10 && zeros[0] > 8*zeros[1]:
		return "utf-16be"
	}
	return ""
}

var declaration = regexp.MustCompile(`^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w-]+)["']`)

// declaredEncoding returns the code page that an XML file names. A claim of
// Unicode is left for the bytes to bear out.
func declaredEncoding(head string) string {
	if m := declaration.FindStringSubmatch(head); m != nil && !strings.HasPrefix(strings.ToLower(m[1]), "utf") {
		return strings.ToLower(m[1])
	}
	return ""
}

// guessCodePage returns the code page in which the words look most like words,
// and the first of them as it then reads.
func guessCodePage(words []string) (name, example string) {
	least := -1
	if korean := asKorean(words); korean != "" {
		return "euc-kr", korean
	}
	for _, candidate := range []string{
		"windows-1252", "windows-1250", "windows-1251", "macintosh", "ibm850", "windows-1253", "shift_jis", "gb18030",
	} {
		e, _ := Encoding(candidate)
		decoder, odd, first := e.NewDecoder(), 0, ""
		for _, word := range words {
			decoded, _ := decoder.String(word)
			if odd += oddness(decoded); first == "" {
				first = decoded
			}
		}
		if least < 0 || odd < least {
			least, name, example = odd, candidate, first
		}
	}
	return name, example
}

// asKorean returns the first word if the words read as Hangul alone. Chinese and
// Cyrillic do so too by chance, but seldom for more than a few letters.
func asKorean(words []string) string {
	e, _ := Encoding("euc-kr")
	all, _ := e.NewDecoder().String(strings.Join(words, " "))
	letters := map[rune]bool{}
	for _, r := range all {
		if unicode.Is(unicode.Hangul, r) && r >= 0xac00 {
			letters[r] = true
		} else if r >= 0x80 {
			return ""
		}
	}
	if len(letters) < 5 || strings.ContainsFunc(strings.Join(words, ""), func(r rune) bool { return r < 0x80 }) {
		return ""
	}
	first, _, _ := strings.Cut(all, " ")
	return first
}

// oddness counts what would be strange in a name.
func oddness(word string) (odd int) {
	var previous rune
	accents := 0
	latin := func(r rune) bool { return unicode.Is(unicode.Latin, r) }
	for i, r := range word {
		if accents++; r < 0x80 || !latin(r) {
			accents = 0
		}
		switch {
		case unicode.IsLetter(previous) && strings.ContainsRune("‘“", r), unicode.IsLower(r) && unicode.IsUpper(previous) && previous >= 0x80 && i > 2 && latin(r):
			odd++
		case r < 0x80 && previous < 0x80, strings.ContainsRune("\u00a0’‘“”–—°€£×…", r):
		case r >= 0x80 && !unicode.IsLetter(r), r >= 0xff61 && r <= 0xff9f, r == 'ƒ', r == 'ˆ':
			odd += 3
		case unicode.IsLetter(previous) && unicode.IsLetter(r) && latin(previous) != latin(r),
			unicode.IsLower(previous) && unicode.IsUpper(r), accents > 2:
			odd += 2
		case r >= 0x80 && !latin(r) && previous == 0 && len([]rune(word)) == 1:
			odd++
		}
		previous = r
	}
	return odd
}
