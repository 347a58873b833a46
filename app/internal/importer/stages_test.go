package importer

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// Each stage runs without those after it.

func cellsOf(t *testing.T, text string) *input {
	t.Helper()
	in := &input{ctx: t.Context(), given: Options{Text: strings.ReplaceAll(text, "¶", "\n")}}
	must(0, in.open())
	return in
}

func planOf(t *testing.T, text string) *plan { return must(newPlan(cellsOf(t, text), revisions{})) }

func TestCellsAreSheets(t *testing.T) {
	in := cellsOf(t, "May¶,A,B¶A,0,1¶B,1,0¶June¶,A,B¶A,0,0¶B,0,0")
	if got := sheetNames(in.data); !slices.Equal(got, []string{"May", "June"}) {
		t.Errorf("got the sheets %q", got)
	}
}

func TestRolesAndTheirDoubtsNeedOnlyTheTop(t *testing.T) {
	p := planOf(t, "day,a,b,groomed"+strings.Repeat("¶1,Al,Bo,1¶1,Al,Bo,0", sampleRows)+`¶"unclosed`)
	if want := []Role{Occasion, Source, Target, Ignore}; !slices.Equal(p.o.Columns, want) || p.o.Effort != AllOccasions || p.report.Rows != 0 {
		t.Errorf("got %+v after %d rows, want the roles %q", p.o, p.report.Rows, want)
	}
	mentions(t, fmt.Sprint(p.layouts[0].doubts), "--count groomed")
	if _, err := readRows(p); err == nil {
		t.Error("the fault below the top was not found in the rows")
	}
}

func TestRowsAreObservationsBeforeTheyAreJoined(t *testing.T) {
	rows := must(readRows(planOf(t, "day,a,b¶1,Al,Bo¶1,Bo,Al¶2,Al,Al")))
	if rows.builder.Len() != 2 || rows.occasions.count != 2 || rows.report.RowsSetAside() != 1 {
		t.Errorf("got %d observations on %d occasions, and %+v", rows.builder.Len(), rows.occasions.count, rows.report)
	}
	s := must(buildStudy(rows))
	if got := pairsOf(s.dataset); got != "Al-Bo 1/2" || s.found.Repeated != 1 {
		t.Errorf("got %s, with %+v", got, s.found)
	}
}
