package export

import (
	"archive/zip"
	"context"
	"encoding/csv"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/runtest"
	"edgewise/sdk"
)

func rowsOf(t *testing.T, job Job, content string) [][]string {
	t.Helper()
	path, _ := write(t, job, content, "a.csv")
	rows, err := csv.NewReader(open(t, path)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

func TestNoCSVCellIsAFormula(t *testing.T) {
	run := runtest.Example(t, "foodweb").Renamed(runtest.Awkward...)
	res := *run.Result
	res.Estimates = slices.Clone(res.Estimates)
	res.Estimates[0].Title, run.Result = "=1+1", &res
	for _, c := range Contents {
		if !slices.Contains(c.Formats, ".csv") || !c.Applies(run.Result) {
			continue
		}
		cells := slices.Concat(rowsOf(t, jobOf(run), c.Name)...)
		for _, cell := range cells {
			if _, err := strconv.ParseFloat(cell, 64); err != nil && strings.IndexAny(cell, "=+-@") == 0 {
				t.Errorf("%s holds %q", c.Name, cell)
			}
		}
		if !slices.ContainsFunc(cells, func(cell string) bool { return strings.HasPrefix(cell, "'=") }) {
			t.Errorf("%s holds no guarded cell", c.Name)
		}
	}
}

func TestParametersHoldEveryValue(t *testing.T) {
	run := runtest.Example(t, "foodweb")
	values := map[string]float64{}
	for _, row := range rowsOf(t, jobOf(run), "parameters")[1:] {
		values[row[0]], _ = strconv.ParseFloat(row[1], 64)
	}
	want := map[string]float64{}
	for _, q := range run.Result.Parameters() {
		for i, v := range q.Values {
			want[q.Key(i)] = v
		}
	}
	for _, m := range run.Result.Metrics {
		want[m.Name] = m.Mean
	}
	for key, v := range want {
		if got, ok := values[key]; !ok || math.Abs(got-v) > 1e-8*v+1e-300 {
			t.Errorf("%s is %v, want %v", key, got, v)
		}
	}
}

func TestWorkbookSaysWhichCellsItCuts(t *testing.T) {
	// An emoji counts twice in Excel, and an accented letter once.
	names := []string{strings.Repeat("é", 32767), strings.Repeat("a", 32768), strings.Repeat("🐦", 16384)}
	path, warnings := write(t, jobOf(runtest.Random(sdk.Shape{Nodes: 20}, 45, 1).Renamed(names...)), "workbook", "a.xlsx")
	book, err := excelize.OpenReader(open(t, path))
	if err != nil {
		t.Fatal(err)
	}
	for i, name := range names {
		if value, _ := book.GetCellValue("Nodes", "A"+strconv.Itoa(i+2)); (value == name) != (i == 0) {
			t.Errorf("name %d has %d of its %d bytes", i, len(value), len(name))
		}
	}
	if all := strings.Join(warnings, "\n"); !strings.Contains(all, `cell A3 of "Nodes" and 1 more`) || !strings.Contains(all, `of "Ties"`) {
		t.Errorf("it warns %q", warnings)
	}
}

func TestWorkbookHasStringCellsAndGoesOnToMoreSheets(t *testing.T) {
	defer func(rows int) { sheetRows = rows }(sheetRows)
	sheetRows = 30
	run := runtest.Random(sdk.Shape{Nodes: 20}, 45, 1).Renamed(runtest.Awkward...)
	path, warnings := write(t, jobOf(run), "workbook", "a.xlsx")
	book, err := excelize.OpenReader(open(t, path))
	if err != nil {
		t.Fatal(err)
	}
	if sheets := book.GetSheetList(); !slices.Equal(sheets, []string{"Ties", "Ties 2", "Nodes", "Parameters", "Run"}) || len(warnings) != 1 {
		t.Errorf("it has the sheets %q and warns %q", sheets, warnings)
	}
	for i, name := range runtest.Awkward {
		cell := "A" + strconv.Itoa(i+2)
		value, _ := book.GetCellValue("Nodes", cell)
		formula, _ := book.GetCellFormula("Nodes", cell)
		if kind, _ := book.GetCellType("Nodes", cell); value != name || formula != "" || kind != excelize.CellTypeInlineString {
			t.Errorf("%q became %q, of type %v, with the formula %q", name, value, kind, formula)
		}
	}
	rows, _ := book.GetRows("Ties 2", excelize.Options{RawCellValue: true})
	if p, _ := strconv.ParseFloat(rows[len(rows)-1][2], 64); len(rows) != 16 || p != run.Result.Ties.Probability[44] {
		t.Errorf("the second sheet has %d rows, and ends with %q", len(rows), rows[len(rows)-1])
	}
}

func TestSamplesFollowTheProbabilitiesAndTheSeed(t *testing.T) {
	job := jobOf(runtest.Example(t, "flowers"))
	few := rowsOf(t, job, "samples")
	job.Samples = 500
	rows := rowsOf(t, job, "samples")
	if !slices.EqualFunc(few, rows[:len(few)], slices.Equal) || !slices.Equal(rows[0], []string{"sample", "source", "target", "weight"}) || rows[len(rows)-1][0] != "500" {
		t.Errorf("more samples changed the first ones, or the file runs from %q to %q", rows[0], rows[len(rows)-1])
	}
	counts := map[[2]string]float64{}
	for _, row := range rows[1:] {
		counts[[2]string(row[1:3])]++
	}
	ties := job.Result.Ties
	for row, p := range ties.Probability {
		count := counts[[2]string{job.Data.Nodes[ties.Source[row]], job.Data.Nodes[ties.Target[row]]}]
		if math.Abs(count-500*p) > 4.5*math.Sqrt(500*p*(1-p))+2 {
			t.Errorf("a tie of probability %.3f is in %v of 500 networks", p, count)
		}
	}
	job.Samples, job.Seed = 3, 2
	if slices.EqualFunc(few, rowsOf(t, job, "samples"), slices.Equal) {
		t.Error("another seed gave the same networks")
	}
}

func TestZipHoldsTheSameSamplesOneToAFile(t *testing.T) {
	job := jobOf(runtest.Example(t, "foodweb"))
	path, _ := write(t, job, "samples", "a.zip")
	archive, err := zip.OpenReader(path)
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	if err := errors.Join(os.CopyFS(dir, archive), archive.Close()); err != nil {
		t.Fatal(err)
	}
	want := len(slices.DeleteFunc(rowsOf(t, job, "samples"), func(row []string) bool { return row[0] != "3" }))
	if got := readBack(t, "igraph:"+filepath.Join(dir, "sample-3.graphml"))[0]; len(archive.File) != 3 || len(got.Nodes) != 60 || len(got.Ties) != want {
		t.Errorf("%d files; the last has %d nodes and %d ties, want 60 and %d", len(archive.File), len(got.Nodes), len(got.Ties), want)
	}
}

func TestAFailedExportLeavesTheEarlierFile(t *testing.T) {
	job := jobOf(runtest.Example(t, "flowers"))
	check := func(name string, fail func(path string) error) {
		dir := t.TempDir()
		path := filepath.Join(dir, name)
		if err := os.WriteFile(path, []byte("earlier"), 0o666); err != nil {
			t.Fatal(err)
		}
		err := fail(path)
		text, _ := os.ReadFile(path)
		if files, _ := os.ReadDir(dir); err == nil || string(text) != "earlier" || len(files) != 1 {
			t.Errorf("%s: the error is %v, the file holds %.20q and the folder %v", name, err, text, files)
		}
	}
	check("vast.png", func(path string) error { return Figure(path, &scene.Scene{Width: 5000, Height: 5000}, 2400) })
	for _, c := range Contents {
		for _, format := range c.Formats {
			check(c.Name+format, func(path string) error {
				ctx, cancel := context.WithCancel(t.Context())
				defer cancel()
				if job.Progress = func(int, int) { cancel() }; c.Name != "samples" { // samples fail part of the way through
					cancel()
				}
				_, err := c.Write(ctx, path, job)
				return err
			})
		}
	}
}
