package importer

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/prose"
	"edgewise/sdk"
)

// sample is a small input and what reading it must give.
type sample struct {
	name string
	// text is the data, with ¶ for a line end. files are more files, by name.
	text    string
	files   map[string]string
	options Options
	// nodes and pairs are as [nodesOf] and [pairsOf] write them; "" is not checked.
	nodes, pairs string
	// unlisted is a pair that was never seen, and its record.
	unlisted string
	// values is the columns of pairs as [valuesOf] writes them; "" is not checked.
	values string
	// fails and warns are texts, parted by &, that the error or the warnings must hold.
	// Without warns, there must be no warning.
	fails, warns string
	// answered is the pairs once the first answer to the first warning is taken, which must leave no warning.
	answered string
}

func trials(n float64) *float64 { return &n }

func named(pairs ...string) map[Role][]string {
	m := map[Role][]string{}
	for i := 0; i < len(pairs); i += 2 {
		m[Role(pairs[i])] = append(m[Role(pairs[i])], pairs[i+1])
	}
	return m
}

func write(t testing.TB, name, content string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

func runSamples(t *testing.T, samples []sample) {
	t.Helper()
	for _, s := range samples {
		t.Run(s.name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			for name, content := range s.files {
				write(t, name, strings.ReplaceAll(content, "¶", "\n"))
			}
			if s.text != "" {
				write(t, "data.csv", strings.ReplaceAll(s.text, "¶", "\n"))
				s.options.Files = []string{"data.csv"}
			}
			s.check(t)
		})
	}
}

func (s sample) check(t *testing.T) {
	t.Helper()
	out, err := Read(t.Context(), s.options)
	if s.fails != "" {
		if _, ok := asProblem(err); !ok {
			t.Fatalf("got %v, want a problem", err)
		}
		mentions(t, err.Error(), s.fails)
		return
	}
	if err != nil {
		t.Fatalf("%v\n%s", err, out.Reading())
	}
	ds := out.Dataset
	if got := nodesOf(ds); s.nodes != "" && got != s.nodes {
		t.Errorf("nodes: got %s, want %s\n%s", got, s.nodes, out.Reading())
	}
	if got := pairsOf(ds); s.pairs != "" && got != s.pairs {
		t.Errorf("pairs:\n got %s\nwant %s\n%s", got, s.pairs, out.Reading())
	}
	if got := valuesOf(ds.Nodes, ds.PairColumns); s.values != "" && got != s.values {
		t.Errorf("values:\n got %s\nwant %s", got, s.values)
	}
	if a, rest, ok := strings.Cut(strings.Replace(s.unlisted, ">", "-", 1), "-"); ok {
		record, source, target := ds.Record(slices.Index(ds.Nodes, a), slices.IndexFunc(ds.Nodes, func(b string) bool { return strings.HasPrefix(rest, b+" ") }))
		if got := pairText(ds, source, target, record); got != s.unlisted {
			t.Errorf("unlisted: got %s, want %s", got, s.unlisted)
		}
	}
	if warnings := fmt.Sprint(out.Report.Warnings); s.warns != "" {
		mentions(t, warnings, s.warns)
	} else if len(out.Report.Warnings) > 0 {
		t.Errorf("unexpected warnings: %s", warnings)
	}
	checkOutcome(t, out)
	s.checkAnswers(t, out.Report.Warnings)
}

// checkAnswers checks that each answer settles its question.
func (s sample) checkAnswers(t *testing.T, questions []Problem) {
	t.Helper()
	for q, question := range questions {
		for i, answer := range question.Remedies {
			if answer.Apply == nil {
				continue
			}
			options := s.options
			answer.Apply(&options)
			out, err := Read(t.Context(), options)
			if slices.ContainsFunc(out.Report.Warnings, func(p Problem) bool { return p.Message == question.Message }) {
				t.Errorf("%s does not settle %q", answer.Flag, question.Message)
			}
			if q == 0 && i == 0 && s.answered != "" {
				if err != nil || len(out.Report.Warnings) > 0 {
					t.Fatalf("after %s: %v %v", answer.Flag, err, out.Report.Warnings)
				}
				if got := pairsOf(out.Dataset); got != s.answered {
					t.Errorf("after %s:\n got %s\nwant %s", answer.Flag, got, s.answered)
				}
				checkOutcome(t, out)
			}
		}
	}
}

func mentions(t *testing.T, message, texts string) {
	t.Helper()
	for text := range strings.SplitSeq(texts, "&") {
		if !strings.Contains(message, text) {
			t.Errorf("%q does not mention %q", message, text)
		}
	}
}

// checkOutcome checks what must hold of any successful reading: the rows add up,
// the resolved options give the same data, and so does the plain form.
func checkOutcome(t *testing.T, out *Outcome) {
	t.Helper()
	if left := unaccounted(out.Report); left != 0 {
		t.Errorf("%d rows are not accounted for: %+v", left, out.Report)
	}
	var stored Options
	if text, err := json.Marshal(out.Options); err != nil || json.Unmarshal(text, &stored) != nil {
		t.Fatalf("the options do not survive JSON: %v", err)
	}
	again, err := Read(t.Context(), stored)
	if err != nil {
		t.Fatalf("with the resolved options %+v: %v", stored, err)
	}
	if d := difference(out.Dataset, again.Dataset); d != "" {
		t.Errorf("the resolved options give other data: %s", d)
	}
	dir := filepath.Join(t.TempDir(), "plain")
	if err := dataset.WritePlain(dir, out.Dataset); err != nil {
		t.Fatal(err)
	}
	if again, err = Read(t.Context(), Options{Files: []string{dir}}); err != nil {
		t.Fatalf("the plain form: %v", err)
	}
	if d := difference(out.Dataset, again.Dataset); d != "" {
		t.Errorf("the plain form gives other data: %s", d)
	}
}

func unaccounted(r Report) int {
	n := r.Rows - r.Used - r.RowsSetAside()
	for _, c := range r.Skipped {
		n -= c.Count
	}
	return n
}

// difference describes the first way in which two datasets differ, pair by pair.
func difference(a, b *dataset.Dataset) string {
	outline := func(ds *dataset.Dataset) string {
		d := ds.Data
		usable := slices.DeleteFunc(slices.Clone(ds.PairColumns), func(c dataset.PairColumn) bool { return c.Unusable != "" })
		return fmt.Sprintf("%q %q %q %v %q %q %v %v %s", ds.Nodes, ds.Attributes, ds.Sides, d.Shape, d.Modes, d.Categories, d.Reported, d.Unbounded, valuesOf(ds.Nodes, usable))
	}
	if x, y := outline(a), outline(b); x != y {
		return x + " against " + y
	}
	same := func(x, y sdk.Tally) bool {
		return x.Mode == y.Mode && x.Reporter == y.Reporter && x.Seen == y.Seen && x.Trials == y.Trials && slices.Equal(x.ByCategory, y.ByCategory)
	}
	for i := range a.Data.Nodes {
		for j := range a.Data.Nodes {
			if a.Data.Has(i, j) && !slices.EqualFunc(a.Data.RecordOf(i, j), b.Data.RecordOf(i, j), same) {
				return pairText(a, i, j, a.Data.RecordOf(i, j)) + " against " + pairText(b, i, j, b.Data.RecordOf(i, j))
			}
		}
	}
	return ""
}

// nodesOf writes the nodes, with | between the sides.
func nodesOf(ds *dataset.Dataset) string {
	if n := ds.Data.FirstSide; n > 0 {
		return strings.Join(ds.Nodes[:n], ",") + "|" + strings.Join(ds.Nodes[n:], ",")
	}
	return strings.Join(ds.Nodes, ",")
}

// pairsOf writes the listed pairs, as in "Ida-Max 2/3; Max-Una 1/3".
func pairsOf(ds *dataset.Dataset) string {
	var pairs []string
	for _, p := range ds.Data.Pairs {
		pairs = append(pairs, pairText(ds, int(p.Source), int(p.Target), ds.Data.Records[p.Record]))
	}
	return strings.Join(pairs, "; ")
}

// pairText writes each tally as mode:reporter=seen/trials(categories), with ~ for
// the stroke in unbounded data, and a pair that was not measured as ?.
func pairText(ds *dataset.Dataset, source, target int, record sdk.Record) string {
	d, link, stroke := ds.Data, "-", "/"
	if d.Directed {
		link = ">"
	}
	if d.Unbounded {
		stroke = "~"
	}
	var tallies []string
	for _, t := range record {
		s := ""
		if d.Modes[t.Mode] != "" {
			s = d.Modes[t.Mode] + ":"
		}
		if d.Reported {
			s += ds.Nodes[[]int{source, target}[t.Reporter]] + "="
		}
		s += prose.Numeral(t.Seen) + stroke + prose.Numeral(t.Trials)
		for c, n := range t.ByCategory {
			if n > 0 {
				s += "(" + d.Categories[c] + ")"
			}
		}
		tallies = append(tallies, s)
	}
	return ds.Nodes[source] + link + ds.Nodes[target] + " " + cmp.Or(strings.Join(tallies, " "), "?")
}
