package smooth

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Plane is a [Quadrature] for values with two coordinates, under functions that are as smooth in each but need not vanish at 0.
// The values are sorted into cells by the ranges of both, and a grid of Chebyshev points stands for those of a crowded cell. It can be used again.
type Plane struct {
	Points  [][2]float64
	Weights []float64

	axes [2]Quadrature
	// cells has each one's values, and the position of its first point.
	cells []cell
}

type cell struct {
	spans  [2]*span
	values []int32
	first  int
}

func (c *cell) exact() bool { return len(c.values) <= c.spans[0].order*c.spans[1].order }

// Build makes the plane stand for the values (x[i], y[i]), whose coordinates meet factors of up to maxFactors. The values are kept until the next Build.
func (p *Plane) Build(x, y []float64, maxFactors [2]float64) {
	for k, values := range [2][]float64{x, y} {
		p.axes[k].values = values
		p.axes[k].partition(maxFactors[k])
	}
	p.Points, p.Weights, p.cells = p.Points[:0], p.Weights[:0], p.cells[:0]
	numbers := map[[2]*span]int{}
	for i := range x {
		spans := [2]*span{p.axes[0].spanOf(x[i]), p.axes[1].spanOf(y[i])}
		number, known := numbers[spans]
		if !known {
			number = len(p.cells)
			numbers[spans], p.cells = number, append(p.cells, cell{spans: spans})
		}
		p.cells[number].values = append(p.cells[number].values, int32(i))
	}
	for n := range p.cells {
		c := &p.cells[n]
		if c.first = len(p.Points); c.exact() {
			for _, i := range c.values {
				p.Points, p.Weights = append(p.Points, [2]float64{x[i], y[i]}), append(p.Weights, 1)
			}
			continue
		}
		for a := range c.spans[0].order {
			for b := range c.spans[1].order {
				p.Points, p.Weights = append(p.Points, [2]float64{c.spans[0].point(a), c.spans[1].point(b)}), append(p.Weights, 0)
			}
		}
		p.eachValue(c, func(_ int32, across, along []float64) {
			for a, weight := range across {
				floats.AddScaled(p.Weights[c.first+a*len(along):][:len(along)], weight, along)
			}
		})
	}
}

// Interpolate takes a function that is known at each point, and adds it for each of the values.
func (p *Plane) Interpolate(atPoints []float64, add func(value int32, sum float64)) {
	for n := range p.cells {
		c := &p.cells[n]
		if c.exact() {
			for k, i := range c.values {
				add(i, atPoints[c.first+k])
			}
			continue
		}
		p.eachValue(c, func(i int32, across, along []float64) {
			sum := 0.0
			for a, weight := range across {
				sum += weight * floats.Dot(atPoints[c.first+a*len(along):][:len(along)], along)
			}
			add(i, sum)
		})
	}
}

// eachValue visits those of a cell, with the Lagrange polynomials of the rows of its grid and of the points along a row.
func (p *Plane) eachValue(c *cell, visit func(value int32, across, along []float64)) {
	across, along := make([]float64, c.spans[0].order), make([]float64, c.spans[1].order)
	for _, i := range c.values {
		c.spans[0].lagrange(p.axes[0].values[i], across)
		c.spans[1].lagrange(p.axes[1].values[i], along)
		visit(i, across, along)
	}
}

func (s *span) point(m int) float64 { return (cosines[s.order][1][m] + s.shift) / s.scale }

// lagrange writes each point's polynomial at x, by the barycentric formula.
func (s *span) lagrange(x float64, into []float64) {
	t, sum := x*s.scale-s.shift, 0.0
	for m := range into {
		// The last Chebyshev polynomial alternates as the weights do. A value on a point gets all the weight.
		gap := t - cosines[s.order][1][m]
		into[m] = cosines[s.order][s.order-1][m] / math.Copysign(max(math.Abs(gap), 1e-100), gap)
		sum += into[m]
	}
	for m := range into {
		into[m] /= sum
	}
}
