package importer

import (
	"path/filepath"
	"testing"

	"edgewise/app/internal/dataset"
)

func TestPlainFormVersion1(t *testing.T) {
	sample{
		options: Options{Files: []string{filepath.Join("testdata", "plain1")}},
		nodes:   "Ida,Max,Una,Kit", pairs: "Ida-Max 1/2; Ida-Una 1/2; Max-Kit 1/1; Una-Kit 1/1", unlisted: "Max-Una 0/1",
	}.check(t)
}

func TestPlainForm(t *testing.T) {
	with := func(design string) map[string]string {
		return map[string]string{dataset.ObservationsFile: "source,target,count¶a,b,2", dataset.NodesFile: "node¶c¶b¶a", dataset.DescriptionFile: design}
	}
	const design = `{"edgewise_design":1,"direction":"directed","trials":5}`
	file := []string{dataset.ObservationsFile}
	runSamples(t, []sample{
		{name: "described", files: with(design), options: Options{Files: file}, nodes: "c,b,a", pairs: "a>b 2/5"},
		{name: "options prevail", files: with(design), options: Options{Files: file, Trials: trials(3), Direction: Undirected, Nodes: None}, nodes: "a,b", pairs: "a-b 2/3"},
		{name: "another program's file", files: with(`{"colour":"red"}`), options: Options{Files: file}, nodes: "a,b", warns: "--nodes"},
		{name: "newer", files: with(`{"edgewise_design":2}`), options: Options{Files: file}, fails: "newer version"},
		{name: "cut short", files: with(design[:30]), options: Options{Files: file}, fails: "design.json&damaged"},
		{name: "inconsistent", files: with(`{"edgewise_design":1,"direction":"directed","classes":[["a"]],"unlisted":[[3]]}`), options: Options{Files: file}, fails: "damaged"},
		{
			name: "awkward text", text: "from,to,mode¶\"# a\",Total,=m¶\"-\",a b c d e f,NA¶\"---\",\"(x)\",=m",
			files: map[string]string{"n": "id,note,responded¶\"# a\",,1¶Total,,1¶-,=1,0¶a b c d e f,,1¶---,x,1¶(x),,1"}, options: Options{Nodes: "n", NodeColumn: "id"},
			nodes: "# a,Total,-,a b c d e f,---,(x)",
		},
	})
}
