package table

import (
	"encoding/csv"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// The standard library writes the table, which is long enough to span several pieces.
func TestRowsReadWhatCSVWrites(t *testing.T) {
	rng, letters := rand.New(rand.NewPCG(1, 2)), []rune("ab é小\",;\t\n")
	for _, separator := range ",;\t" {
		var want [][]string
		for range 30_000 {
			row := make([]string, 2+rng.IntN(3))
			for i := range row {
				for range rng.IntN(9) {
					row[i] += string(letters[rng.IntN(len(letters))])
				}
				row[i] = strings.TrimSpace(row[i])
			}
			want = append(want, row)
		}
		var written strings.Builder
		w := csv.NewWriter(&written)
		w.Comma, w.UseCRLF = separator, separator == ';'
		if err := w.WriteAll(want); err != nil {
			t.Fatal(err)
		}
		text, err := Pasted(t.Context(), "", written.String()).Decode("")
		if err != nil {
			t.Fatal(err)
		}
		n := 0
		err = text.Rows(string(separator))(func(row *Row) error {
			if !slices.Equal(row.Cells, want[n]) {
				t.Fatalf("row %d: got %q, want %q", n, row.Cells, want[n])
			}
			n++
			return nil
		})
		if err != nil || n != len(want) {
			t.Fatalf("got %d rows and %v", n, err)
		}
	}
}

func TestSeparator(t *testing.T) {
	for content, want := range map[string]string{
		"a;b;2,5\nb;c;1,5": ";", "1 2 2,5\n2 3 1,5": " ", "Ann Lee,Bo Ng\nCy,Di": ",", "1\t2  3\n2 3\t\t4": " ", "\t1\t0\n1\t\t1\n0\t1\t": "\t", "a b\tc\nd\te": "\t",
		"who,friends\na,b;c\nb,a;c": ",", "\"a,b\";\"c,d\"": ";", "sep=|\na,b|c": "|", "7-126\n7-137": "-", "Ida\nMax": Whole,
	} {
		text, err := Pasted(t.Context(), "", content).Decode("")
		if err != nil {
			t.Fatal(err)
		}
		if got := text.Separator(); got != want {
			t.Errorf("%q: got %q, want %q", content, got, want)
		}
	}
}
