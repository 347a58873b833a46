package layout

import (
	"math"
	"testing"
)

func TestPlacesKeepTheirProportionsAndDoNotOverlap(t *testing.T) {
	// A right triangle with the sides 3, 4 and 5, and two more nodes that share a place.
	l, err := NewPlaces(t.Context(), []float64{0, 0.3, 0, 0.3, 0.3}, []float64{0, 0, 0.4, 0.4, 0.4})
	if err != nil {
		t.Fatal(err)
	}
	p := l.Points
	if unit := distance(p[0], p[1]) / 3; math.Abs(distance(p[0], p[2])/unit-4) > 1e-9 || math.Abs(distance(p[1], p[2])/unit-5) > 1e-9 || p[2].Y > p[0].Y {
		t.Errorf("the triangle became %v", p[:3])
	}
	if d := distance(p[3], p[4]); d < 0.98 {
		t.Errorf("two nodes lie %v apart", d)
	}
	if l, _ := NewPlaces(t.Context(), make([]float64, 9), make([]float64, 9)); !l.Suits(9) {
		t.Errorf("nodes that all share a place lie at %v", l.Points)
	}
}
