package workspace

import (
	"fmt"
	"testing"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/importer"
)

func TestATraitDoesNotOutlastItsColumn(t *testing.T) {
	b := newBench(t)
	nodes := func(sexes, sites string) string {
		text := "node,sex,site\n"
		for i := range sexes {
			text += fmt.Sprintf("n%d,%c,%c\n", i, sexes[i], sites[i])
		}
		return b.write("nodes.csv", text)
	}
	pairs := b.write("pairs.csv", "source,target,count\nn0,n1,4\nn1,n2,3\nn2,n3,4\nn3,n4,1\nn4,n5,4\nn0,n2,4\n")
	chosen := importer.Options{Files: []string{pairs}, Nodes: nodes("FFFMMM", "aaabbb"), Trials: new(5.0)}
	found, err := importer.Read(t.Context(), chosen)
	if err != nil {
		t.Fatal(err)
	}
	b.OpenData(chosen, found, func() {})
	b.settle()
	b.fit(analysis.Defaults(), b.AddRun)
	b.settle()
	b.AddTrait("degree", "sex")
	b.settle()
	nodes("FFFMMM", "ababab")
	if b.readAgain(); b.Result() == nil || len(b.Result().Traits) != 1 {
		t.Fatal("a change in another column takes the trait away")
	}
	nodes("FFMFMM", "ababab")
	if b.readAgain(); b.Result() != nil {
		t.Error("the trait of the old sexes stands beside the new ones")
	}
}
