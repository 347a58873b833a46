package importer

import (
	"slices"
	"testing"

	"edgewise/app/internal/sharedtest"
)

// The counts are those in the README of the shared data, or in the files' sources.
func TestSharedData(t *testing.T) {
	type counts struct{ nodes, firstSide, links, pairs, occasions, modes, self, silent int }
	for _, c := range []struct {
		file, nodes string
		options     Options
		want        counts
	}{
		{file: "reality-mining/wednesdays.csv", nodes: "reality-mining/people.csv", want: counts{nodes: 96, links: 666, pairs: 299, occasions: 8}},
		{file: "reality-mining/wednesdays.csv", want: counts{nodes: 63}},
		{file: "add-health/edgelist38.dat", want: counts{nodes: 542, links: 2340, pairs: 2340}},
		{file: "add-health/edgelist38.dat", options: Options{Direction: Reports}, want: counts{nodes: 542, links: 2340, pairs: 1925}},
		{file: "workplace/workplace_InVS_tij.dat.zip", options: Options{Window: "24h"}, want: counts{nodes: 92, pairs: 755, occasions: 10}},
		{file: "workplace/workplace_InVS_tij.dat.zip", nodes: "workplace/workplace_InVS_metadata.txt", want: counts{nodes: 92, pairs: 755}},
		{file: "workplace/workplace_InVS15_tij.dat.gz", nodes: "workplace/workplace_InVS15_metadata.txt", want: counts{nodes: 232, links: 78249}},
		{file: "aarhus/CS-Aarhus_multiplex.edges", want: counts{nodes: 61, links: 620, modes: 5}},
		{file: "karnataka/vil1_edges.csv", nodes: "karnataka/vil1_meta.csv", want: counts{nodes: 843, links: 2699, modes: 8, self: 5, silent: 640}},
		{file: "ucinet/KRACKFR.DAT", want: counts{nodes: 21, modes: 21}},
		{file: "ucinet/SAMPSON.DAT", want: counts{nodes: 18, modes: 10}},
		{file: "ucinet/SAMPSON.DAT", options: Options{Sheets: []string{"SAMPLK3", "SAMPDLK"}, Negative: []string{"SAMPDLK"}}, want: counts{nodes: 18, modes: 1}},
		{file: "ucinet/DAVIS.DAT", want: counts{nodes: 32, firstSide: 18}},
		{file: "dolphins/dolphin.csv", want: counts{nodes: 13, self: 13}},
		{file: "pollination/seychelles.txt", want: counts{nodes: 29, firstSide: 8}},
		{file: "pollination/M_PL_006.csv", want: counts{nodes: 78, firstSide: 17}},
		{file: "birds/flocks.csv", want: counts{nodes: 151, links: 3550, occasions: 347}},
		{file: "messel/links.txt", options: Options{Direction: Directed}, want: counts{nodes: 700, links: 6444, pairs: 6414, self: 30}},
		{file: "planted/multimodal/observations.csv", nodes: "planted/multimodal/nodes.csv", options: Options{Direction: Directed}, want: counts{nodes: 300, modes: 5}},
		{file: "planted/survey/observations.csv", nodes: "planted/survey/nodes.csv", options: Options{Direction: Reports}, want: counts{nodes: 300, links: 1629, silent: 27}},
		{file: "formats/fullmatrix1.dl", want: counts{nodes: 5, links: 12, pairs: 6}},
		{file: "formats/fullmatrix2.dl", want: counts{nodes: 5, links: 12, pairs: 6}},
		{file: "formats/fullmatrix4.dl", want: counts{nodes: 5, links: 12, pairs: 6}},
		{file: "formats/edgelist1.dl", want: counts{nodes: 5, links: 5}},
		{file: "formats/edgelist3.dl", want: counts{nodes: 5, links: 5}},
		{file: "formats/nodelist1.dl", want: counts{nodes: 5, links: 5}},
		{file: "formats/karate.gml", want: counts{nodes: 34, links: 78, pairs: 78}},
		{file: "formats/test.graphml", want: counts{nodes: 6, links: 7}},
		{file: "formats/basic.gexf", want: counts{nodes: 2, links: 1}},
		{file: "formats/matrix.xlsx", options: Options{Direction: Directed}, want: counts{nodes: 5, links: 6, pairs: 4, self: 2}},
		{file: "formats/matrix.csv", options: Options{Direction: Directed}, want: counts{nodes: 5, links: 6, pairs: 4, self: 2}},
		{file: "formats/links.net", want: counts{nodes: 4, links: 7, self: 2}},
		{file: "formats/pajek_arcslist.net", want: counts{nodes: 18, links: 55}},
		{file: "formats/pajek_bip2.net", want: counts{nodes: 15, firstSide: 10, links: 25}},
		{file: "formats/pajek_signed.net", want: counts{nodes: 10, links: 45}},
		{file: "formats/utf8_with_bom.net", want: counts{nodes: 10, links: 6}},
		{file: "formats/Padgett_Florentine_Families.paj", options: Options{Sheets: []string{"Marital"}}, want: counts{nodes: 16, links: 40, pairs: 20}},
		{file: "formats/Padgett_Florentine_Families.paj", options: Options{Sheets: []string{"Business"}}, want: counts{nodes: 16, links: 30, pairs: 15}},
	} {
		t.Run(c.file, func(t *testing.T) {
			if c.options.Files = []string{sharedtest.Path(t, "data/"+c.file)}; c.nodes != "" {
				c.options.Nodes = sharedtest.Path(t, "data/"+c.nodes)
			}
			out, err := Read(t.Context(), c.options)
			if err != nil {
				t.Fatal(err)
			}
			list := func(c counts) []int {
				return []int{c.nodes, c.firstSide, c.links, c.pairs, c.occasions, c.modes, c.self, c.silent}
			}
			r, d := out.Report, out.Dataset.Data
			got := counts{r.Nodes, d.FirstSide, r.Links, r.PairsSeen, r.Occasions, len(d.Modes), r.SelfPairs, r.NonRespondents}
			if !slices.EqualFunc(list(got), list(c.want), func(got, want int) bool { return want == 0 || got == want }) {
				t.Errorf("got %+v, want %+v where that is not 0", got, c.want)
			}
			checkOutcome(t, out)
		})
	}
}

func TestEmptyDaysAreNotTrials(t *testing.T) {
	out, err := Read(t.Context(), Options{Files: []string{sharedtest.Path(t, "data/workplace/workplace_InVS_tij.dat.zip")}, Window: "24h"})
	if err != nil {
		t.Fatal(err)
	}
	if r := out.Report; r.Trials != 10 || r.EmptyOccasions != 2 || !slices.Contains(r.Notes, "2 windows with no record at all did not count as trials.") {
		t.Errorf("got %g trials, %d empty days and the notes %q", r.Trials, r.EmptyOccasions, r.Notes)
	}
}

func TestMutualNominations(t *testing.T) {
	out, err := Read(t.Context(), Options{Files: []string{sharedtest.Path(t, "data/add-health/edgelist38.dat")}, Direction: Reports})
	if err != nil {
		t.Fatal(err)
	}
	said := map[float64]int{}
	for _, p := range out.Dataset.Data.Pairs {
		seen, _ := out.Dataset.Data.Records[p.Record].Total()
		said[seen]++
	}
	if len(said) != 2 || said[2] != 415 || said[1] != 1925-415 {
		t.Errorf("got %v pairs by their number of reports, want 415 of 1925 mutual", said)
	}
}
