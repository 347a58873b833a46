package project

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/dataset"
	"edgewise/app/internal/host"
	"edgewise/app/internal/importer"
)

// editedStudy has a run from before its edits, and files that are gone when the test ends.
func editedStudy(t *testing.T) *Project {
	catalog := host.Discover()
	defer catalog.Close()
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"days.csv": "day,a,b\n1,Al,Bo\n2,Al,Bo\n3,al,Bo\n4,Al,Bo\n1,Cy,Di\n2,Cy,Di\n3,Cy,Di\n3,Bo,Cy\n4,Al,Ed\n", "birds.csv": "Al,m\nBo,f\nCy,f\nDi,m\nEd,m\n",
	} {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	options := importer.Options{Files: []string{"days.csv"}, Nodes: "birds.csv"}
	source := importer.Keep(options)
	state := func(edits ...dataset.Edit) *Project {
		options.Edits = edits
		found := must(importer.Read(t.Context(), options))(t)
		p := New(found.Dataset, must(analysis.Run(t.Context(), catalog, found.Dataset, analysis.Defaults(), nil))(t))
		p.Import, p.Source = &Import{options, found.Options, found.Report}, source
		return p
	}
	p := state(dataset.Edit{Kind: dataset.Rename, Values: []string{"al"}, To: "Al"}, dataset.Edit{Kind: dataset.Where, Column: "day", Not: true, Values: []string{"4"}},
		dataset.Edit{Kind: dataset.MinSeen, Least: 1})
	p.Earlier = []Project{*state()}
	return p
}

func TestTheSampleWithEditsIsReadAgainWithoutItsFiles(t *testing.T) {
	path := must(filepath.Abs("testdata/format-1-edits" + Extension))(t)
	if _, err := os.Stat(path); err != nil && *writeSample {
		t.Run("write", func(t *testing.T) {
			if err := editedStudy(t).Save(path); err != nil {
				t.Fatal(err)
			}
		})
	}
	p := must(Load(path))(t)
	if len(p.Earlier) != 1 || p.Earlier[0].Source != p.Source || p.Earlier[0].Result() == nil || !slices.Equal(p.Data.Nodes, []string{"Al", "Bo", "Cy", "Di"}) {
		t.Fatalf("it has the nodes %v and the earlier states %v", p.Data.Nodes, p.Earlier)
	}
	for _, state := range []*Project{p, &p.Earlier[0]} {
		ds := must(importer.Read(t.Context(), must(state.Reading())(t)))(t).Dataset
		if !reflect.DeepEqual(ds.Data, state.Data.Data) || !reflect.DeepEqual(ds.Edits, state.Data.Edits) {
			t.Errorf("with %v it is read as %v, and was %v", ds.Edits, ds.Data, state.Data.Data)
		}
	}
}

func TestNodesCanBeLeftOutOfAProjectThatKeptNoFiles(t *testing.T) {
	for _, path := range must(filepath.Glob("testdata/*" + Extension))(t) {
		p := must(Load(path))(t)
		options := must(p.Reading())(t)
		options.Edits = append(options.Edits, dataset.Edit{Kind: dataset.Exclude, Values: p.Data.Nodes[:1]})
		old, ds := p.Data, must(importer.Read(t.Context(), options))(t).Dataset
		if !slices.Equal(ds.Nodes, old.Nodes[1:]) || len(ds.Attributes) != len(old.Attributes) {
			t.Fatalf("%s: the nodes are %v", path, ds.Nodes)
		}
		for i := range ds.Nodes {
			for j := range ds.Nodes {
				if ds.Data.Has(i, j) && fmt.Sprint(ds.Data.RecordOf(i, j)) != fmt.Sprint(old.Data.RecordOf(i+1, j+1)) {
					t.Fatalf("%s: %s and %s have changed", path, ds.Nodes[i], ds.Nodes[j])
				}
			}
		}
	}
}
