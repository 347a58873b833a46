package analysis

import "testing"

// BenchmarkUnasked times what a default run adds to a fit, on data of the size
// up to which it does so.
func BenchmarkUnasked(b *testing.B) {
	p := world{nodes: 96, degree: 3, alpha: rates(0.43), beta: rates(0.0044), trials: 8}.plant(1)
	f := p.fit(b, "random-graph", "independent")
	b.Run("check", func(b *testing.B) {
		for b.Loop() {
			if _, err := f.Check(b.Context(), quickSimulations, nil); err != nil {
				b.Fatal(err)
			}
		}
	})
	b.Run("advice", func(b *testing.B) {
		for b.Loop() {
			if _, err := f.Advise(b.Context()); err != nil {
				b.Fatal(err)
			}
		}
	})
}
