package export

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"edgewise/app/internal/runtest"
)

func TestOtherProgramsTakeStrengthAsTheWeight(t *testing.T) {
	run := runtest.Example(t, "sightings").Refitted(t, "graded", "strength")
	ties := run.Result.Ties
	var jobs []string
	for _, content := range []string{"network", "most-probable"} {
		for _, pair := range []string{"igraph:a.graphml", "igraph:a.net", "networkx:a.graphml", "networkx:a.gexf", "networkx:a.net"} {
			reader, name, _ := strings.Cut(pair, ":")
			path, _ := write(t, jobOf(run), content, name)
			jobs = append(jobs, reader+":"+path)
		}
	}
	for i, got := range readBack(t, jobs...) {
		weights, raw := got.weights("weight"), got.weights("raw_index")
		for row, want := range ties.Strength {
			pair := [2]int32{ties.Source[row], ties.Target[row]}
			seen, trials := run.Data.Data.Records[ties.Record[row]].Total()
			if i >= len(jobs)/2 && ties.Probability[row] <= 0.5 {
				want, seen = 0, 0
			}
			if math.Abs(weights[pair]-want) > 1e-8 || !strings.HasSuffix(jobs[i], ".net") && math.Abs(raw[pair]-seen/trials) > 1e-8 {
				t.Fatalf("%s: row %d has the weight %g and the raw index %g, want %g and %g", jobs[i], row, weights[pair], raw[pair], want, seen/trials)
			}
		}
	}
}

func TestSampledNetworksHoldStrengthsAndNoGrades(t *testing.T) {
	run := runtest.Example(t, "sightings").Refitted(t, "graded", "strength")
	job := jobOf(run)
	job.Samples = 200
	rows, ties := rowsOf(t, job, "samples"), run.Result.Ties
	if !slices.Equal(rows[0], []string{"sample", "source", "target", "weight"}) {
		t.Fatalf("the columns are %v", rows[0])
	}
	top, mean := slices.Index(ties.Strength, slices.Max(ties.Strength)), 0.0
	for _, row := range rows[1:] {
		weight, err := strconv.ParseFloat(row[3], 64)
		if err != nil || weight <= run.Result.Grading.TieAbove || weight >= 1 {
			t.Fatalf("%v is no share above %g", row, run.Result.Grading.TieAbove)
		}
		if row[1] == run.Data.Nodes[ties.Source[top]] && row[2] == run.Data.Nodes[ties.Target[top]] {
			mean += weight / float64(job.Samples)
		}
	}
	if math.Abs(mean-ties.Strength[top]) > 0.04 {
		t.Errorf("the strongest pair has the mean weight %g and the strength %g", mean, ties.Strength[top])
	}
}
