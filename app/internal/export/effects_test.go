package export

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"edgewise/app/internal/runtest"
)

func TestTheTableOfEffectsIsOneInEveryFile(t *testing.T) {
	run := runtest.WithEffects(t)
	rows := rowsOf(t, jobOf(run), "effects")
	if estimate, err := strconv.ParseFloat(rows[1][1], 64); err != nil || rows[1][0] != "Same roost" || max(estimate-run.Result.Effects.Terms[0].Mean, run.Result.Effects.Terms[0].Mean-estimate) > 0.005 {
		t.Errorf("the first row is %q, for %+v", rows[1], run.Result.Effects.Terms[0].Summary)
	}
	if !strings.HasPrefix(rows[3][0], "'=sex of each") || !strings.Contains(rows[len(rows)-1][0], "log odds") {
		t.Errorf("the table lacks a guarded name or its note: %q", rows)
	}
	if rows[0][0] != "\ufeffTerm" {
		t.Errorf("the CSV starts with %q, and not with a byte order mark", rows[0][0])
	}
	rows[0][0], rows[3][0] = "Term", rows[3][0][1:]
	for _, content := range []string{"effects", "workbook"} {
		path, _ := write(t, jobOf(run), content, "a.xlsx")
		book, err := excelize.OpenReader(open(t, path))
		if err != nil {
			t.Fatal(err)
		}
		if sheet, err := book.GetRows("Effects"); err != nil || len(sheet) != len(rows) || !slices.EqualFunc(sheet[:4], rows[:4], slices.Equal) {
			t.Errorf("%s has %q, and the CSV %q: %v", content, sheet, rows, err)
		}
	}
}
