package importer

import (
	"strings"
	"testing"
)

func TestCountsWithNoTrialsGetAPlainNoteWithItsReason(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "data.csv", "source,target,count\nA,B,12\nB,C,1\n")
	out, err := Read(t.Context(), Options{Files: []string{"data.csv"}})
	if err != nil {
		t.Fatal(err)
	}
	mentions(t, strings.Join(out.Report.Notes, "\n"), "read as plain counts&12 times")
}
