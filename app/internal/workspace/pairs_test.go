package workspace

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/project"
)

func (b *bench) write(name, content string) string {
	path := filepath.Join(b.dir, name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		b.t.Fatal(err)
	}
	return path
}

func (b *bench) addPairs(path string) (added []string) {
	b.AddPairs(path, func(columns []string, _ importer.Report) { added = columns })
	b.settle()
	return added
}

func (b *bench) readAgain() {
	chosen := b.Project().Import.Chosen
	found, err := importer.Read(b.t.Context(), chosen)
	if err != nil {
		b.t.Fatal(err)
	}
	b.ChangeData(chosen, found, "", func() {})
	b.settle()
}

func TestValuesForPairsAreAddedAndOutlastAnotherReading(t *testing.T) {
	b := newBench(t)
	other, network, nodes := filepath.Join(b.dir, "other"+project.Extension), b.Result().Ties, b.Data().Nodes
	b.Save(other, func() {})
	b.settle()
	text := "source,target\n"
	for i := range nodes[1:] {
		text += nodes[i] + "," + nodes[i+1] + "\n"
	}
	chosen := importer.Options{Files: []string{b.write("data.csv", text)}}
	found, err := importer.Read(t.Context(), chosen)
	if err != nil {
		t.Fatal(err)
	}
	b.OpenData(chosen, found, func() {})
	b.settle()
	b.fit(analysis.Defaults(), b.AddRun)
	b.settle()

	kin := func(value int) string {
		return b.write("kin.csv", fmt.Sprintf("a,b,kin\n%s,%s,%d", nodes[2], nodes[0], value))
	}
	if added := b.addPairs(kin(1)); !slices.Equal(added, []string{"kin"}) || len(b.Project().Runs) != 1 {
		t.Fatalf("added %q, and %d runs are left", added, len(b.Project().Runs))
	}
	b.addPairs(other)
	b.readAgain()
	columns := b.Data().PairColumns
	if len(columns) != 2 || len(columns[1].Pairs) != network.Len() || columns[1].Pairs[0].Value != network.Ranking()[0] || len(b.Project().Runs) != 1 {
		t.Fatalf("read again, the data have %d columns and %d runs", len(columns), len(b.Project().Runs))
	}

	// A run cannot stay with other values of its covariates.
	b.Result().Settings.Effects = []string{"kin"}
	if b.readAgain(); len(b.Project().Runs) != 1 {
		t.Fatal("a run was dropped, though its covariate is the same")
	}
	kin(2)
	if b.readAgain(); len(b.Project().Runs) != 0 {
		t.Error("a run stayed, though its covariate changed")
	}
}

func TestAColumnThatCouldNotBeUsedGivesWayToItsCorrection(t *testing.T) {
	b := newBench(t)
	nodes := b.Data().Nodes
	list := fmt.Sprintf("a,b,kin\n%s,%s,1\n%[1]s,%[2]s,", nodes[0], nodes[1])
	b.addPairs(b.write("wrong.csv", list+"2"))
	added := b.addPairs(b.write("right.csv", list+"1"))
	if columns := b.Data().PairColumns; !slices.Equal(added, []string{"kin"}) || len(columns) != 1 || columns[0].Unusable != "" {
		t.Errorf("added %q, and the columns are %v", added, columns)
	}
}

func TestAFileOfOtherPairsChangesNothing(t *testing.T) {
	b := newBench(t)
	var failure error
	before := b.Data()
	b.OnError = func(_ string, err error) { failure = err }
	if b.addPairs(b.write("kin.csv", "a,b,kin\nnobody,no one,1")); failure == nil || b.Data() != before {
		t.Errorf("the error is %v, and the data have %d columns", failure, len(b.Data().PairColumns))
	}
}
