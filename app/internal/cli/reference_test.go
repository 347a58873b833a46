package cli

import (
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"edgewise/app/internal/sharedtest"
)

// The reference figures in this file are from data/README.md in the shared folder.

func realityMining(t *testing.T, args ...string) folder {
	return fitted(t, append(args, sharedtest.Path(t, "data/reality-mining/wednesdays.csv"), "--nodes", sharedtest.Path(t, "data/reality-mining/people.csv"))...)
}

func TestRealityMiningGivesTheReferenceFigures(t *testing.T) {
	f, best := realityMining(t, "--priors", "flat"), map[string]float64{"alpha": 0.425702, "beta": 0.00437953, "omega": 0.0329369}
	f.wantParameters(t, best, 1e-5)
	realityMining(t).wantParameters(t, best, 1e-5)
	degree := f.Metrics["mean_degree"]
	if f.Format != 1 || f.Nodes != 96 || !f.Converged || math.Abs(f.LogLikelihood+2405.632) > 1e-3 || math.Abs(degree.Mean-3.129) > 1e-5 || math.Abs(degree.SD-0.08073) > 1e-5 {
		t.Errorf("the summary is %+v", f)
	}
	edges := f.rows(t, "edges.csv")
	for _, row := range edges {
		if want, ok := map[string]float64{"1": 0.066, "2": 0.922}[row["seen"]]; ok && math.Abs(cellNumber(t, row["probability"])-want) > 1e-3 {
			t.Fatalf("the row %v should have the probability %g", row, want)
		}
	}
	if len(edges) != 299 {
		t.Errorf("%d pairs are listed", len(edges))
	}
	realityMining(t, "--network", "poisson").wantParameters(t, map[string]float64{"alpha": 0.428054, "beta": 0.004418, "omega": 0.0323259}, 1e-5)
}

func TestDefaultRestartsReachTheBestKnownOptimum(t *testing.T) {
	for _, seed := range []string{"1", "2", "3"} {
		f := realityMining(t, "--network", "configuration", "--priors", "flat", "--seed", seed)
		f.wantParameters(t, map[string]float64{"alpha": 0.281473, "beta": 0.000715786, "omega": 0.0618258}, 1e-4)
		if math.Abs(f.LogLikelihood+1997.020) > 1e-3 || len(f.Optima) < 2 || f.StartsAgreed != f.Optima[0].Starts || f.StartsAgreed >= f.Starts {
			t.Errorf("seed %s: log-likelihood %g; %d of %d starts agreed; optima %v", seed, f.LogLikelihood, f.StartsAgreed, f.Starts, f.Optima)
		}
	}
}

func TestAarhusGivesTheReferenceFigures(t *testing.T) {
	f := fitted(t, sharedtest.Path(t, "data/aarhus/CS-Aarhus_multiplex.edges"), "--data", "multimodal")
	f.wantParameters(t, map[string]float64{
		"omega": 0.131762, "alpha[1]": 0.65164, "alpha[2]": 0.34779, "alpha[3]": 0.08709, "alpha[4]": 0.35110, "alpha[5]": 0.59797,
		"beta[1]": 0.022578, "beta[2]": 0.025263, "beta[3]": 0, "beta[4]": 0.002104, "beta[5]": 0.031352,
		// (1 − ω) β / (ω α + (1 − ω) β), from the figures above
		"false_discovery_rate[1]": 0.18587,
	}, 3e-4)
}

func TestTheSchoolSurveyFitsWithEachReportersPrecision(t *testing.T) {
	f := fitted(t, sharedtest.Path(t, "data/add-health/edgelist38.dat"), "--network", "configuration", "--data", "reporter", "--priors", "flat")
	if !f.Converged || f.Nodes != 542 || math.Abs(f.LogLikelihood+10625.5) > 5 || math.Abs(f.Metrics["mean_degree"].Mean-6.16) > 0.2 {
		t.Errorf("the summary is %+v", f)
	}
	named := 0
	for _, row := range f.rows(t, "nodes.csv") {
		if row["precision"] != "" {
			if named++; cellNumber(t, row["precision"]) > 1 || cellNumber(t, row["beta"]) == 0 && cellNumber(t, row["precision"]) < 0.999 {
				t.Fatalf("the precision does not follow from the rates in %v", row)
			}
		}
	}
	if named < 400 {
		t.Errorf("only %d pupils have a precision", named)
	}
}

func TestSampsonsMonksFitAsASignedNetwork(t *testing.T) {
	f := fitted(t, sharedtest.Path(t, "data/ucinet/SAMPSON.DAT"), "--network", "signed", "--data", "typed",
		"--negative", "SAMPDLK", "--negative", "SAMPDES", "--negative", "SAMPNIN", "--negative", "SAMNPR")
	for _, c := range [][2]string{{"alpha[positive,positive]", "alpha[positive,negative]"}, {"alpha[negative,negative]", "alpha[negative,positive]"}, {"alpha[positive,positive]", "alpha[none,positive]"}} {
		if high, low := f.Parameters[c[0]].Value, f.Parameters[c[1]].Value; !f.Converged || !(high > 1.5*low) {
			t.Errorf("%s is %g and %s is %g", c[0], high, c[1], low)
		}
	}
	row := f.rows(t, "edges.csv")[0]
	if sum := cellNumber(t, row["probability[positive]"]) + cellNumber(t, row["probability[negative]"]); math.Abs(sum-cellNumber(t, row["probability"])) > 1e-7 {
		t.Errorf("the signs do not add up in %v", row)
	}
}

func referenceScript(t *testing.T, name string, args ...string) string {
	t.Helper()
	const python = "/usr/bin/python3" // Debian's, which has Debian's numpy
	if exec.Command(python, "-c", "import numpy").Run() != nil {
		sharedtest.Missing(t, "Debian's python3-numpy")
	}
	command := exec.CommandContext(t.Context(), python, append([]string{sharedtest.Path(t, "reference/"+name)}, args...)...)
	command.Env = append(command.Environ(), "OPENBLAS_NUM_THREADS=1")
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v: %s", name, err, output)
	}
	return string(output)
}

func TestTheDenseReferenceAcceptsEveryPairOfItsModels(t *testing.T) {
	for _, data := range []struct {
		model         string
		planted, read []string
	}{
		{"independent", []string{"repeated"}, []string{"--trials", "5"}},
		{"multimodal", []string{"multimodal"}, []string{"--directed"}},
		{"reports", []string{"survey", "--trials", "2", "--absent", "0.1"}, []string{"--trials", "2"}},
		{"reporter", []string{"survey", "--trials", "3", "--absent", "0.1"}, []string{"--trials", "3"}},
	} {
		dir := t.TempDir()
		referenceScript(t, "planted.py", append(data.planted, "--n", "90", "--groups", "3", "--out", dir)...)
		for _, network := range []string{"random-graph", "poisson", "configuration", "block", "dc-block"} {
			t.Run(network+"/"+data.model, func(t *testing.T) {
				t.Parallel()
				args := slices.Concat(data.read, []string{filepath.Join(dir, "observations.csv"), "--nodes", filepath.Join(dir, "nodes.csv"),
					"--network", network, "--data", data.model, "--groups", "group"})
				f := fitted(t, slices.Concat(args, []string{"--priors", "flat"})...)
				referenceScript(t, "dense_em.py", slices.Concat(args, []string{"--check", f.dir})...)
			})
		}
	}
}

func TestHiddenCommunitiesSharpenThePlantedTies(t *testing.T) {
	dir := sharedtest.Path(t, "data/planted/communities")
	f := fitted(t, filepath.Join(dir, "observations.csv"), "--nodes", filepath.Join(dir, "nodes.csv"), "--trials", "5", "--network", "dc-block", "--communities", "auto")
	score := referenceScript(t, "score.py", f.dir, filepath.Join(dir, "truth.csv"))
	if row := f.rows(t, "nodes.csv")[0]; cellNumber(t, score[:len(score)-1]) > 0.24 || row["community"] == "" || row["membership_3"] == "" || row["membership_4"] != "" {
		t.Errorf("the score is %s, and the first node is %v", score, row)
	}
}
