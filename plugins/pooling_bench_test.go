package plugins_test

import (
	"testing"

	"edgewise/engine"
)

// comparison holds means over several draws of a setting.
type comparison struct {
	// flat and pooled are the errors, and worst the highest ratio in one draw.
	flat, pooled, worst float64
	// ties is the expected number of ties per true one, under flat and pooled priors.
	ties [2]float64
}

func compare(t testing.TB, s setting, draws int, settings engine.Settings) (c comparison) {
	t.Helper()
	for seed := range uint64(draws) {
		// The priors were tried on seeds below 1000.
		p := s.plant(1000 + seed)
		flat, pooled := fit(t, p.study(false), settings), fit(t, p.study(true), settings)
		if pooled.Stop != engine.Converged {
			t.Errorf("%s, draw %d: the pooled fit stopped with %q", s.name, seed, pooled.Stop)
		}
		a, b, n := p.score(flat), p.score(pooled), float64(draws)
		c.flat, c.pooled, c.worst = c.flat+a/n, c.pooled+b/n, max(c.worst, b/a)
		for k, result := range []*engine.Result{flat, pooled} {
			moments, err := result.Degrees(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			c.ties[k] += moments[0].Mean[0] / float64(len(p.truth)) / n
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
				"flat-ties": c.ties[0], "pooled-ties": c.ties[1],
			} {
				b.ReportMetric(value, unit)
			}
		})
	}
}
