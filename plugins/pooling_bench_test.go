package plugins_test

import (
	"math"
	"testing"

	"edgewise/engine"
	"edgewise/sdk"
)

// comparison holds means over several draws of a setting.
type comparison struct {
	// flat and pooled are the errors, and worst the highest ratio in one draw.
	flat, pooled, worst float64
	// ties is the expected number of ties per true one, under flat and pooled priors.
	ties [2]float64
	// iterations are those of the pooled fit's best start.
	iterations float64
}

func compare(t testing.TB, s setting, draws int, settings engine.Settings) (c comparison) {
	t.Helper()
	for seed := range uint64(draws) {
		// The constants of the priors were chosen on seeds below 1000.
		p := s.plant(1000 + seed)
		flat, pooled := fit(t, p.study(false), settings), fit(t, p.study(true), settings)
		if pooled.Stop != engine.Converged {
			t.Errorf("%s, draw %d: the pooled fit stopped with %q", s.name, seed, pooled.Stop)
		}
		a, b, n := p.score(flat), p.score(pooled), float64(draws)
		c.flat, c.pooled, c.worst = c.flat+a/n, c.pooled+b/n, max(c.worst, b/a)
		c.iterations += float64(pooled.Iterations) / n
		for k, result := range []*engine.Result{flat, pooled} {
			c.ties[k] += result.Optima[0].Ties / float64(len(p.truth)) / n
		}
	}
	return c
}

// BenchmarkPooling is the study behind the table in docs/validation.md. Run it with
// -benchtime 1x.
func BenchmarkPooling(b *testing.B) {
	for _, s := range settings() {
		b.Run(s.name, func(b *testing.B) {
			var c comparison
			for b.Loop() {
				c = compare(b, s, 10, engine.Settings{Restarts: 3, Tolerance: 1e-5, MaxIterations: 1000})
			}
			for unit, value := range map[string]float64{
				"flat-error": c.flat, "pooled-error": c.pooled, "ratio": c.pooled / c.flat, "worst-ratio": c.worst,
				"flat-ties": c.ties[0], "pooled-ties": c.ties[1], "iterations": c.iterations,
			} {
				b.ReportMetric(value, unit)
			}
		})
	}
}

// BenchmarkPooledStep times a model's share of one iteration, Update and Weigh.
func BenchmarkPooledStep(b *testing.B) {
	for _, size := range []struct {
		model string
		nodes int
	}{{"configuration", 1_000_000}, {"reporter", 100_000}} {
		s, _ := simulated(b, study("configuration", "reporter", design(sdk.Shape{Nodes: size.nodes}, sdk.Needs{Reports: true}, 1, false), nil), 1)
		for _, priors := range []string{"flat", "pooled"} {
			b.Run(size.model+"/"+priors, func(b *testing.B) {
				problem := s.Problem
				problem.Pooled, problem.States = priors == "pooled", s.Network.Description.States
				session, err := client(size.model).Open(b.Context(), problem)
				if err != nil {
					b.Fatal(err)
				}
				defer session.Close()
				point, err := session.Start(b.Context(), 1)
				counts := sdk.NewTables(session.Layout.Terms, problem.Data, 2)
				for step := 0.0; err == nil && b.Loop(); step++ {
					for _, table := range counts {
						for i := range table.Values {
							table.Values[i] = float64(i%7*(i%5)) * (1 + math.Mod(step, 2)/100)
						}
					}
					point, err = session.Update(b.Context(), point.Theta, counts)
				}
				if err != nil {
					b.Fatal(err)
				}
			})
		}
	}
}
