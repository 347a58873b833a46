package reporter

import "math"

// taylor is a function of two positive numbers at one point: its value, and its
// gradient and Hessian by the logarithms of the two.
type taylor struct {
	value    float64
	gradient [2]float64
	hessian  [2][2]float64
}

func (t taylor) plus(u taylor) taylor {
	t.value += u.value
	for k := range 2 {
		t.gradient[k] += u.gradient[k]
		t.hessian[k] = [2]float64{t.hessian[k][0] + u.hessian[k][0], t.hessian[k][1] + u.hessian[k][1]}
	}
	return t
}

// differentiate takes central differences. The gradient has the five-point formula,
// whose error h⁴ is about 1e-11.
func differentiate(f func(x [2]float64) float64, x [2]float64) taylor {
	const h = 1.0 / 512
	up := math.Exp(h)
	t := taylor{value: f(x)}
	for k := range x {
		at := func(factor float64) float64 {
			y := x
			y[k] *= factor
			return f(y)
		}
		above, below := at(up), at(1/up)
		t.gradient[k] = (8*(above-below) - at(up*up) + at(1/(up*up))) / (12 * h)
		t.hessian[k][k] = (above + below - 2*t.value) / (h * h)
	}
	diagonal := (f([2]float64{x[0] * up, x[1] * up}) + f([2]float64{x[0] / up, x[1] / up}) - 2*t.value) / (h * h)
	t.hessian[0][1] = (diagonal - t.hessian[0][0] - t.hessian[1][1]) / 2
	t.hessian[1][0] = t.hessian[0][1]
	return t
}

// newtonStep damps a Hessian that would not lead uphill, and cuts the step to a length of 2.
func (t taylor) newtonStep() [2]float64 {
	g, a, b, c := t.gradient, -t.hessian[0][0], -t.hessian[1][1], -t.hessian[0][1]
	if eigenvalue := (a+b)/2 - math.Hypot((a-b)/2, c); eigenvalue <= 0 {
		damping := math.Hypot(g[0], g[1])/2 - eigenvalue
		a, b = a+damping, b+damping
	}
	step := [2]float64{b*g[0] - c*g[1], a*g[1] - c*g[0]}
	scale := max(a*b-c*c, math.Hypot(step[0], step[1])/2)
	return [2]float64{step[0] / scale, step[1] / scale}
}

// maximise is Newton's method with backtracking, from x. It returns a maximum with its
// value. A last step below 1e-5 leaves an error of about its square.
func maximise(f func(x [2]float64) taylor, x [2]float64) ([2]float64, float64) {
	here := f(x)
	for range 100 {
		for step := here.newtonStep(); ; step = [2]float64{step[0] / 4, step[1] / 4} {
			length := math.Hypot(step[0], step[1])
			next := [2]float64{x[0] * math.Exp(step[0]), x[1] * math.Exp(step[1])}
			if length < 1e-5 {
				return next, here.value + (step[0]*here.gradient[0]+step[1]*here.gradient[1])/2
			} else if math.IsNaN(length) {
				return x, here.value
			}
			if there := f(next); there.value >= here.value-1e-13*math.Abs(here.value) {
				x, here = next, there
				break
			}
		}
	}
	return x, here.value
}
