package safefile

import (
	"slices"
	"strings"
	"testing"
)

func TestNamesSuitEverySystem(t *testing.T) {
	long := strings.Repeat("é", 200)
	cases := [][2]string{
		{"a/b", "a_b-2"}, {"a_b", "a_b"}, {"..", "_"}, {"", "_-2"}, {`..\up`, "_up"}, {"../../etc", "_.._etc"}, {"CON", "_CON"}, {"nul.txt", "_nul.txt"}, {"console", "console"},
		{"Site", "Site"}, {"SITE", "SITE-2"}, {"site. ", "site-3"}, {"caf\u00e9", "caf\u00e9"}, {"cafe\u0301", "cafe\u0301-2"}, {"Differences.CSV", "Differences.CSV-2"},
		{"12:30\n\u202e\xff", "12_30___"}, {"x" + long, "x" + long[:58]}, {"x" + long + "y", "x" + long[:58] + "-2"}, {"冬", "冬"}, {"=1+1", "_=1+1"}, {"-1", "-1"}, {"-rf", "_-rf"},
	}
	var texts, want []string
	for _, c := range cases {
		texts, want = append(texts, c[0]), append(want, c[1])
	}
	if got := Names(texts, []string{"differences.csv"}); !slices.Equal(got, want) {
		t.Errorf("got\n%q, want\n%q", got, want)
	}
}
