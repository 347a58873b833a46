package importer

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer/table"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func gzipped(content string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	must(w.Write([]byte(content)))
	must(0, w.Close())
	return b.String()
}

func zipped(members map[string]string) string {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	for _, name := range slices.Sorted(maps.Keys(members)) {
		must(must(w.Create(name)).Write([]byte(members[name])))
	}
	must(0, w.Close())
	return b.String()
}

func encoded(name, text string) string {
	return must(must(table.Encoding(name)).NewEncoder().String(text))
}

type page struct {
	name string
	rows [][]any
}

func workbook(finish func(*excelize.File), pages ...page) string {
	f := excelize.NewFile()
	for _, p := range pages {
		must(f.NewSheet(p.name))
		for i, row := range p.rows {
			must(0, f.SetSheetRow(p.name, fmt.Sprint("A", i+1), &row))
		}
	}
	if finish != nil {
		finish(f)
	}
	return must(f.WriteToBuffer()).String()
}

// runBinary runs samples whose text is the file's very bytes.
func runBinary(t *testing.T, samples []sample) {
	t.Helper()
	for _, s := range samples {
		t.Run(s.name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			write(t, "data", s.text)
			s.options.Files = []string{"data"}
			s.check(t)
		})
	}
}

func TestEncodings(t *testing.T) {
	var samples []sample
	for _, c := range []struct{ encoding, mark, names, warns string }{
		{"utf-8", "\ufeff", "Zoë,小明", ""},
		{"utf-16le", "\ufeff", "Zoë,小明", ""},
		{"utf-16be", "\ufeff", "Zoë,小明", ""},
		{"utf-16le", "", "Zoë,小明", ""},
		{"utf-32le", "\ufeff", "Zoë,小明", ""},
		{"windows-1252", "", "Zoë,Müller", "windows-1252&Zoë"},
		{"macintosh", "", "Zoë,Müller", "macintosh"},
		{"windows-1250", "", "Łucja,Michał", "windows-1250"},
		{"windows-1251", "", "Андрей,Ольга", "windows-1251"},
		{"shift_jis", "", "田中さくら,鈴木", "shift_jis"},
		{"euc-kr", "", "김민준,이서연", "euc-kr"},
	} {
		samples = append(samples, sample{name: c.encoding, text: encoded(c.encoding, c.mark+"from,to\r\n"+c.names+"\r\n"), nodes: c.names, warns: c.warns})
	}
	filler := strings.Repeat("a,b,1\r", 100_000)
	runBinary(t, append(samples,
		sample{name: "chosen", text: encoded("windows-1254", "from,to\nIşık,Çağ"), options: Options{Encoding: "windows-1254"}, nodes: "Işık,Çağ"},
		sample{name: "shown late", text: encoded("windows-1252", "from,to,day\r"+filler+"a,Zoë,1"), nodes: "a,b,Zoë", warns: "windows-1252"},
		sample{name: "mixed", text: "from,to\nZoë,Jörg\nZo\xeb,a", fails: "line 3&UTF-8"},
		sample{name: "declared", text: encoded("iso-8859-2", `<?xml version="1.0" encoding="ISO-8859-2"?><graphml><graph><node id="ą"/><node id="b"/><edge source="ą" target="b"/></graph></graphml>`), nodes: "ą,b"},
	))
}

func TestArchives(t *testing.T) {
	const list = "from,to\na,b\n"
	var bomb bytes.Buffer
	w := zip.NewWriter(&bomb)
	must(w.CreateRaw(&zip.FileHeader{Name: "x.csv", UncompressedSize64: 1 << 40}))
	must(0, w.Close())
	runBinary(t, []sample{
		{name: "gzip", text: gzipped(list), pairs: "a-b 1/1"},
		{name: "zip from a Mac", text: zipped(map[string]string{"d/x.csv.gz": gzipped(list), "__MACOSX/d/._x.csv": "\x00", "d/README.txt": "Our data", "d/map.pdf": "%PDF-1.4"}), pairs: "a-b 1/1"},
		{name: "zip with nodes", text: zipped(map[string]string{"edges.csv": list, "nodes.csv": "id\nc\nb\na"}), nodes: "c,b,a"},
		{name: "zip of trials", text: zipped(map[string]string{"1.csv": list, "2.csv": list}), options: Options{Layers: AsTrials}, pairs: "a-b 2/2"},
		{name: "no such member", text: zipped(map[string]string{"1.csv": list, "2.csv": list}), options: Options{Sheets: []string{"x"}}, fails: `"1.csv", "2.csv"`},
		{name: "gzip cut short", text: gzipped(strings.Repeat(list, 99))[:40], fails: "cut short"},
		{name: "zip cut short", text: zipped(map[string]string{"x.csv": list})[:60], fails: "cut short"},
		{name: "old Excel", text: "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", fails: "old Excel"},
		{name: "picture", text: "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", fails: "not text"},
		{name: "too large", text: bomb.String(), fails: "limit of 2 GB"},
		{name: "too deep", text: gzipped(gzipped(gzipped(gzipped(list)))), fails: "deep"},
	})
}

func TestLimits(t *testing.T) {
	var modes strings.Builder
	for i := range MaxModes + 1 {
		fmt.Fprintf(&modes, "a,b,m%d\n", i)
	}
	runBinary(t, []sample{
		{name: "DL nodes", text: "dl n=99999999999\ndata:\n", fails: "10 million nodes"},
		{name: "DL matrix not there", text: "dl n=900000\ndata:\n0 1", fails: "data end before"},
		{name: "Pajek nodes", text: "*Vertices 99999999999\n", fails: "10 million nodes"},
		{name: "GML depth", text: "graph [" + strings.Repeat(" a [", 5000), fails: "nest deeper"},
		{name: "XML depth", text: "<graphml>" + strings.Repeat("<a>", 5000), fails: "nest deeper"},
		{name: "line", text: gzipped(strings.Repeat("a", table.MaxLine+1<<20)), fails: "longer than the limit"},
		{name: "columns", text: strings.Repeat("a,", table.MaxColumns+1), fails: "200000 cells"},
		{name: "modes", text: "from,to,mode\n" + modes.String(), fails: "1,000 modes"},
	})
}

func TestWorkbooks(t *testing.T) {
	day := func(d, hour int) time.Time { return time.Date(2024, 5, d, hour, 0, 0, 0, time.UTC) }
	matrix := func(name string, v any) page { return page{name, [][]any{{nil, "A", "B"}, {"A", 0, v}, {"B", v, 0}}} }
	format := func(code, from, to string) func(*excelize.File) {
		return func(f *excelize.File) {
			must(0, f.SetCellStyle("s", from, to, must(f.NewStyle(&excelize.Style{CustomNumFmt: &code}))))
		}
	}
	runBinary(t, []sample{
		{
			name: "dates", options: Options{Window: "24h"}, pairs: "x-y 2/2",
			text: workbook(nil, page{"s", [][]any{{"a", "b", "when"}, {"x", "y", day(1, 9)}, {"x", "y", day(1, 23)}, {"x", "y", day(2, 1)}}}),
		},
		{
			name: "dates shown without a year", options: Options{Window: "7d"}, pairs: "x-y 2/2",
			text: workbook(format("d-mmm", "C2", "C3"), page{"s", [][]any{{"a", "b", "date"}, {"x", "y", 45413}, {"x", "y", 45423}}}),
		},
		{name: "padded ids", text: workbook(format("000", "A2", "B2"), page{"s", [][]any{{"from", "to"}, {7, 42}}}), nodes: "007,042"},
		{name: "digits that are not shown", text: workbook(format("0.0E+00", "A2", "B2"), page{"s", [][]any{{"from", "to"}, {98212345678, 98212345679}}}), nodes: "98212345678,98212345679"},
		{name: "sheets as trials", text: workbook(nil, matrix("May", 1), matrix("June", 0), page{"Notes", [][]any{{"Seen from the hide"}}}), pairs: "A-B 1/2", warns: "repeated trials"},
		{name: "one sheet", text: workbook(nil, matrix("May", 1), matrix("June", 3)), options: Options{Sheets: []string{"june"}}, pairs: "A-B 3~1"},
		{name: "effort and nodes", text: workbook(nil, page{"People", [][]any{{"name"}, {"B"}, {"A"}}}, matrix("Seen", 2), matrix("Effort", 5)), pairs: "B-A 2/5"},
		{name: "hidden sheet", text: workbook(func(f *excelize.File) { must(0, f.SetSheetVisible("Old", false)) }, matrix("New", 1), matrix("Old", 0)), pairs: "A-B 1/1"},
		{name: "a sheet unlike the rest", text: workbook(nil, matrix("May", 1), page{"Weather", [][]any{{"rain"}, {"sun"}}}), pairs: "A-B 1/1", warns: `"Weather"`},
		{
			name: "merged cells", pairs: "Ida-Max 1/1",
			text: workbook(func(f *excelize.File) { must(0, f.MergeCell("s", "A2", "A3")) }, page{"s", [][]any{{"group", "bird"}, {"g1", "Ida"}, {nil, "Max"}}}),
		},
		{name: "a fault names its row", text: workbook(nil, matrix("May", 1), page{"June", [][]any{{"from", "to", "count"}, {"a", "b", "few"}}}), options: Options{Sheets: []string{"2"}}, fails: `sheet "June", row 2`},
		{name: "damaged", text: zipped(map[string]string{"xl/workbook.xml": "<"}), fails: "damaged"},
	})
}

func TestPastedText(t *testing.T) {
	sample{options: Options{Text: "from\tto\r\nIda\tMax\r\n"}, pairs: "Ida-Max 1/1"}.check(t)
	sample{options: Options{Text: "```csv\nfrom,to\nIda,Max\n```"}, nodes: "Ida,Max"}.check(t)
	sample{fails: "nothing to read"}.check(t)
}

func TestPreviewAndRemediesAfterFailure(t *testing.T) {
	options := Options{Text: "May\n,A,B\nA,0,1\nB,2,0"}
	out, err := Read(t.Context(), options)
	problem, ok := asProblem(err)
	if !ok || out.Dataset != nil {
		t.Fatalf("got %v, want a problem and no data", err)
	}
	p := out.Preview
	if got := fmt.Sprint(p.Columns, p.Rows[p.FirstData], out.Options.Columns, out.Options.Header, out.Options.Shape); got != "[Column 1 A B] {3 [A 0 1]} [label cells cells] 2matrix" {
		t.Errorf("got the preview %s", got)
	}
	for _, remedy := range problem.Remedies {
		mended := options
		remedy.Apply(&mended)
		if _, err := Read(t.Context(), mended); err != nil {
			t.Errorf("%s: %v", remedy.Text, err)
		}
	}
}

func TestWrongOptionsAreUsage(t *testing.T) {
	for _, o := range []Options{
		{Shape: "cube"}, {Window: "soon"}, {Trials: trials(-1)}, {Trials: trials(1.5)}, {Encoding: "morse"},
		{Separator: "ab"}, {Columns: []Role{"boss"}}, {Trials: trials(2), Effort: BothPresent},
		{Negative: []string{"May"}, Layers: AsModes},
	} {
		o.Text = "May\n,A,B\nA,0,1\nB,1,0\nJune\n,A,B\nA,0,0\nB,0,0"
		_, err := Read(t.Context(), o)
		if p, _ := asProblem(err); !p.Usage || strings.Contains(p.Text(), "--") {
			t.Errorf("%+v: got %v, want wrong usage, with flags only in the remedies", o, err)
		}
	}
}

func TestTheTrialsReportedAreThoseOfARealPair(t *testing.T) {
	out := must(Read(t.Context(), Options{Text: "group,member\n1,A\n1,B\n2,A\n2,C"}))
	dir := t.TempDir()
	must(0, dataset.WritePlain(dir, out.Dataset))
	again := must(Read(t.Context(), Options{Files: []string{dir}}))
	if out.Report.Trials != 2 || !strings.Contains(again.Report.Summary, "up to 2 trials") {
		t.Errorf("two groups give %g trials, and in the plain form %q", out.Report.Trials, again.Report.Summary)
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if out, err := Read(ctx, Options{Text: "a,b\nx,y"}); !errors.Is(err, context.Canceled) || out.Dataset != nil {
		t.Errorf("got %v, want it cancelled", err)
	}
}
