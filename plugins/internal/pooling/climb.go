package pooling

import "math"

// point holds the two positive numbers that describe a population.
type point [2]float64

// shape is a function's value at a point, with its first and second derivatives
// by the logarithms of the point's two numbers.
type shape struct {
	value       float64
	slope, bend point
	twist       float64
}

func (s shape) plus(t shape) shape {
	return shape{s.value + t.value, point{s.slope[0] + t.slope[0], s.slope[1] + t.slope[1]}, point{s.bend[0] + t.bend[0], s.bend[1] + t.bend[1]}, s.twist + t.twist}
}

// differences returns the shape of a cheap function. Its slope is good to about twelve digits.
func differences(f func(point) float64, x point) shape {
	const h = 1.0 / 512
	up := math.Exp(h)
	s := shape{value: f(x)}
	for k := range x {
		at := func(factor float64) float64 {
			y := x
			y[k] *= factor
			return f(y)
		}
		above, below := at(up), at(1/up)
		s.slope[k] = (8*(above-below) - at(up*up) + at(1/(up*up))) / (12 * h)
		s.bend[k] = (above + below - 2*s.value) / (h * h)
	}
	diagonal := (f(point{x[0] * up, x[1] * up}) + f(point{x[0] / up, x[1] / up}) - 2*s.value) / (h * h)
	s.twist = (diagonal - s.bend[0] - s.bend[1]) / 2
	return s
}

// step returns Newton's step, with the curvature raised where it would not lead
// uphill, and cut to a length of 2.
func (s shape) step() point {
	a, b, c := -s.bend[0], -s.bend[1], -s.twist
	if least := (a+b)/2 - math.Hypot((a-b)/2, c); least <= 0 {
		lift := math.Hypot(s.slope[0], s.slope[1])/2 - least
		a, b = a+lift, b+lift
	}
	step := point{b*s.slope[0] - c*s.slope[1], a*s.slope[1] - c*s.slope[0]}
	scale := max(a*b-c*c, math.Hypot(step[0], step[1])/2)
	return point{step[0] / scale, step[1] / scale}
}

// climb goes uphill from x to a maximum of f, and returns it with its value.
func climb(f func(point) shape, x point) (point, float64) {
	here := f(x)
	for range 100 {
		step := here.step()
		for {
			length := math.Hypot(step[0], step[1])
			next := point{x[0] * math.Exp(step[0]), x[1] * math.Exp(step[1])}
			if length < 1e-5 {
				return next, here.value + (step[0]*here.slope[0]+step[1]*here.slope[1])/2
			} else if math.IsNaN(length) {
				return x, here.value
			}
			if there := f(next); there.value >= here.value-1e-13*math.Abs(here.value) {
				x, here = next, there
				break
			}
			step = point{step[0] / 4, step[1] / 4}
		}
	}
	return x, here.value
}
