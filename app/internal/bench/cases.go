//go:build linux

package main

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"
)

var cases = []struct {
	work, target string
	measure      func(*bench) string
}{
	{"2,000 nodes, configuration × independent, flat priors, one start, tolerance 1e-6", "300 times the dense reference", againstDense},
	{"20,000 → 200,000 nodes, configuration × independent, one start", "13 times the time and the memory", func(b *bench) string {
		small, large := b.fit(5, b.repeated(20_000, "configuration")...), b.fit(3, b.repeated(200_000, "configuration")...)
		return fmt.Sprintf("%v → %v: %.1f and %.1f times", small, large, large.seconds/small.seconds, large.megabytes/small.megabytes)
	}},
	{"100,000 nodes, configuration × independent, default starts", "500 MB", func(b *bench) string {
		return b.fit(1, append(b.planted("repeated", 100_000), "--trials", "5", "--network", "configuration")...).String()
	}},
	{"1,000,000 nodes, random-graph, one start", "10 s, 2 GB", func(b *bench) string {
		return b.fit(3, b.repeated(1_000_000, "random-graph")...).String()
	}},
	{"1,000,000 nodes, configuration, one start", "60 s, 2 GB", func(b *bench) string {
		return b.fit(1, b.repeated(1_000_000, "configuration")...).String()
	}},
	{"2,000 → 20,000 nodes with self-pairs and a mode without direction, flat priors, 30 iterations", "linear", func(b *bench) string {
		run := func(nodes int) any {
			return b.fit(3, append(b.planted("multimodal", nodes), "--self-pairs", "--undirected-mode", "d", "--values", "presence", "--repeats", "largest", "--network", "configuration", "--data", "multimodal",
				"--priors", "flat", "--restarts", "1", "--max-iterations", "30")...)
		}
		return fmt.Sprintf("%v → %v", run(2000), run(20_000))
	}},
	{"reality-mining, defaults", "0.2 s", func(b *bench) string {
		return b.fit(11, b.data("reality-mining/wednesdays.csv"), "--nodes", b.data("reality-mining/people.csv")).String()
	}},
	{"add-health, configuration × reporter, default starts", "1 s", func(b *bench) string {
		return b.fit(5, b.data("add-health/edgelist38.dat"), "--network", "configuration", "--data", "reporter").String()
	}},
	{"a survey of 100,000, configuration × reporter, one start", "20 s", func(b *bench) string {
		return b.fit(1, append(b.planted("survey", 100_000, "--trials", "1"), "--network", "configuration", "--data", "reporter", "--restarts", "1")...).String()
	}},
	{"300 nodes, dc-block × independent, communities auto", "1 s", func(b *bench) string {
		return b.fit(5, b.data("planted/communities/observations.csv"), "--nodes", b.data("planted/communities/nodes.csv"),
			"--trials", "5", "--network", "dc-block", "--communities", "auto").String()
	}},
	{"20,000 nodes in 4 groups, dc-block × independent, communities 4 and auto", "30 s", func(b *bench) string {
		args := append(b.planted("repeated", 20_000, "--groups", "4"), "--trials", "5", "--network", "dc-block", "--communities")
		return fmt.Sprintf("%v and %v", b.fit(1, append(args, "4")...), b.fit(1, append(args, "auto")...))
	}},
	{"--network auto: reality-mining, the birds and 300 planted nodes", "5 s", func(b *bench) string {
		return fmt.Sprintf("%v, %v and %v", b.fit(3, b.data("reality-mining/wednesdays.csv"), "--nodes", b.data("reality-mining/people.csv"), "--network", "auto"),
			b.fit(3, b.data("birds/flocks.csv"), "--network", "auto"),
			b.fit(3, b.data("planted/communities/observations.csv"), "--nodes", b.data("planted/communities/nodes.csv"), "--trials", "5", "--network", "auto"))
	}},
	{"compare: the birds, and add-health as a survey", "15 s", func(b *bench) string {
		return fmt.Sprintf("%v and %v", b.compare(b.data("birds/flocks.csv")), b.compare(b.data("add-health/edgelist38.dat"), "--reports", "--values", "presence"))
	}},
	{"300 and 5,000 nodes, graded × strength, with places", "2 s and 60 s", func(b *bench) string {
		return fmt.Sprintf("%v and %v", b.fit(5, b.graded(300, "auto")...), b.fit(1, b.graded(5000, "auto")...))
	}},
	{"10,000 → 100,000 nodes, graded × strength, without places", "linear, and 60 s", func(b *bench) string {
		return fmt.Sprintf("%v → %v", b.fit(1, b.graded(10_000, "0")...), b.fit(1, b.graded(100_000, "0")...))
	}},
	{"killer-whales, graded × strength, four effects", "1 s", func(b *bench) string {
		return b.fit(5, append(effects("kinship", "same(sex)", "difference(age)", "sum(age)"), b.data("killer-whales/pairs.csv"), "--nodes", b.data("killer-whales/nodes.csv"),
			"--trials-column", "seconds", "--network", "graded", "--data", "strength")...).String()
	}},
	{"2,000 nodes, four effects: regression × independent, and graded × strength", "30 s, 1 GB", func(b *bench) string {
		return fmt.Sprintf("%v and %v", b.fit(1, append(b.plantedEffects("binary", 2000), "--network", "regression")...),
			b.fit(1, append(b.plantedEffects("graded", 2000), "--network", "graded", "--data", "strength")...))
	}},
	{"a web of 25 × 80 with all its indices: --network auto, and graded × strength", "5 s", func(b *bench) string {
		return fmt.Sprintf("%v and %v", b.fit(5, b.web(25, 80), "--network", "auto", "--statistics", "all"), b.fit(5, b.web(25, 80), "--network", "graded", "--statistics", "all"))
	}},
	{"share of an iteration spent on the wire, at 100,000 and 1,000,000 nodes", "20%", func(b *bench) string {
		return fmt.Sprintf("%.0f%% and %.0f%%", 100*wireShare(b.planted("repeated", 100_000)), 100*wireShare(b.planted("repeated", 1_000_000)))
	}},
}

func (b *bench) data(name string) string { return filepath.Join(b.shared, "data", name) }

func (b *bench) repeated(nodes int, network string) []string {
	return append(b.planted("repeated", nodes), "--trials", "5", "--network", network, "--restarts", "1")
}

func (b *bench) graded(nodes int, dimensions string) []string {
	return append(b.planted("repeated", nodes, "--groups", "4"), "--trials", "5", "--network", "graded", "--data", "strength", "--set", "dimensions="+dimensions)
}

// planted returns the arguments that name a planted study's files.
func (b *bench) planted(kind string, nodes int, options ...string) []string {
	dir := filepath.Join(b.dir, fmt.Sprint(kind, nodes, strings.Join(options, "")))
	if !exists(filepath.Join(dir, "truth.csv")) {
		b.reference("planted.py", append(options, kind, "--n", strconv.Itoa(nodes), "--out", dir)...)
	}
	return []string{filepath.Join(dir, "observations.csv"), "--nodes", filepath.Join(dir, "nodes.csv")}
}

// plantedEffects returns the arguments that name a study with planted effects, and ask for them.
func (b *bench) plantedEffects(ties string, nodes int) []string {
	dir := filepath.Join(b.dir, fmt.Sprint("effects-", ties, nodes))
	if !exists(filepath.Join(dir, "truth.json")) {
		b.reference("planted_effects.py", "--ties", ties, "--n", strconv.Itoa(nodes), "--out", dir)
	}
	return append(effects("same(sex)", "difference(age)", "sum(size)", "kin"),
		filepath.Join(dir, "observations.csv"), "--nodes", filepath.Join(dir, "nodes.csv"), "--pairs", filepath.Join(dir, "pairs.csv"), "--trials", "4")
}

// web writes a table of visits in which a quarter of the pairs are linked, at log-normal rates, and returns its name.
func (b *bench) web(plants, visitors int) string {
	rng, path := rand.New(rand.NewPCG(1, 1)), filepath.Join(b.dir, "web.csv")
	values, text := make([]float64, plants+visitors), "plant,visitor,visits\n"
	for i := range values {
		values[i] = 0.8 * rng.NormFloat64()
	}
	for i, plant := range values[:plants] {
		for j, visitor := range values[plants:] {
			visits := 0.0
			if rng.Float64() < 1/(1+math.Exp(1.4-plant-visitor)) {
				visits = distuv.Poisson{Lambda: 2 * math.Exp(plant+visitor+0.7*rng.NormFloat64()), Src: rng}.Rand()
			}
			text += fmt.Sprintf("plant %d,visitor %d,%g\n", i, j, visits)
		}
	}
	must(0, errors.Join(os.MkdirAll(b.dir, 0o750), os.WriteFile(path, []byte(text), 0o600)))
	return path
}

func effects(terms ...string) (args []string) {
	for _, term := range terms {
		args = append(args, "--effect", term)
	}
	return args
}

// againstDense fails unless the reference accepts our answer as its own optimum.
func againstDense(b *bench) string {
	args := append(b.planted("repeated", 2000), "--trials", "5", "--network", "configuration", "--tolerance", "1e-6")
	ours := b.fit(11, slices.Concat(args, []string{"--priors", "flat", "--restarts", "1"})...)
	dense := b.reference("dense_em.py", slices.Concat(args, []string{"--out", filepath.Join(b.dir, "dense")})...)
	b.reference("dense_em.py", slices.Concat(args, []string{"--check", b.results()})...)
	return fmt.Sprintf("%v against %v: %.0f times; log-likelihoods %.3f and %.3f",
		ours, dense, dense.seconds/ours.seconds, logLikelihood(b.results()), logLikelihood(filepath.Join(b.dir, "dense")))
}
