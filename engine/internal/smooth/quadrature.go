// Package smooth sums a function of x[i] y[j] over all i and j in linear time.
//
// The functions in question, such as z/(1+z) and log(1+z), vanish at 0 and have
// their only singularity at −1. So f(x y)/x is a polynomial in x, to twelve
// digits, on each octave of x and on all of the range in which x y stays small.
// A few Chebyshev points per range can therefore stand for any number of values.
package smooth

import "math"

const (
	// maxOrder gives an error of 5.8^−16 on an octave.
	maxOrder = 16
	// digits is −log of the accuracy sought in the lowest range, about 1e-14.
	digits = 32
)

// cosines[n][k][m] is the Chebyshev polynomial k at point m of n.
var cosines = func() (q [maxOrder + 1][maxOrder][maxOrder]float64) {
	for n := 1; n <= maxOrder; n++ {
		for k := range n {
			for m := range n {
				q[n][k][m] = math.Cos(float64(k) * math.Pi * (float64(m) + 0.5) / float64(n))
			}
		}
	}
	return q
}()

// Quadrature stands for many values by a few weighted points: the sum of f(x y) over
// the values is the sum of Weights[m] f(Points[m] y). It can be used again.
type Quadrature struct {
	Points, Weights []float64

	values []float64
	// firstBreak is the top of the lowest range. Each range above it is an octave.
	firstBreak float64
	ranges     []span
}

// span is one range of values.
type span struct {
	// A value x lies at x×scale − shift, from −1 to 1.
	scale, shift float64
	order        int
	// count is the number of values. Up to order of them are their own points.
	count int
	// first is the position of the range's first point; next is a cursor.
	first, next int
	series      [maxOrder]float64
}

func (s *span) exact() bool { return s.count <= s.order }

func (q *Quadrature) spanOf(x float64) *span {
	if x <= q.firstBreak {
		return &q.ranges[0]
	}
	_, octave := math.Frexp(x / q.firstBreak)
	return &q.ranges[octave]
}

// Build makes the quadrature stand for the values, in products with any y from 0 to
// maxY. All must be finite and not negative. The values are kept until the
// next Build.
func (q *Quadrature) Build(values []float64, maxY float64) {
	q.values = values
	q.partition(maxY)
	points := 0
	for i := range q.ranges {
		s := &q.ranges[i]
		s.first = points
		points += min(s.count, s.order)
	}
	q.Points, q.Weights = append(q.Points[:0], make([]float64, points)...), append(q.Weights[:0], make([]float64, points)...)
	q.weigh(nil, q.Weights)
}

// Reweigh returns other weights for the same points, under which each of the
// values counts as many times as its position is given.
func (q *Quadrature) Reweigh(times func(i int) float64) []float64 {
	weights := make([]float64, len(q.Points))
	q.weigh(times, weights)
	return weights
}

func (q *Quadrature) weigh(times func(i int) float64, weights []float64) {
	for i := range q.ranges {
		s := &q.ranges[i]
		s.next, s.series = s.first, [maxOrder]float64{}
	}
	for i, x := range q.values {
		s, weight := q.spanOf(x), 1.0
		if times != nil {
			weight = times(i)
		}
		if s.exact() {
			q.Points[s.next], weights[s.next] = x, weight
			s.next++
			continue
		}
		t := x*s.scale - s.shift
		term, previous := weight*x, weight*x*t
		for k := range s.series[:s.order] {
			s.series[k] += term
			term, previous = 2*t*term-previous, term
		}
	}
	for i := range q.ranges {
		if s := &q.ranges[i]; !s.exact() {
			q.setPoints(s, weights)
		}
	}
}

// partition chooses the ranges and counts the values in each.
func (q *Quadrature) partition(maxY float64) {
	top := 1e-200 // keeps the points clear of underflow
	for _, x := range q.values {
		if x > top {
			top = x
		}
	}
	q.firstBreak = min(top, 0.5/maxY)
	// The error falls by this factor with each order, from the distance to the pole.
	decay := 2 + 4/(q.firstBreak*maxY)
	order := min(maxOrder, 2+int(digits/math.Log(decay)))
	q.ranges = append(q.ranges[:0], span{scale: 2 / q.firstBreak, shift: 1, order: order})
	if top == q.firstBreak {
		q.ranges[0].count = len(q.values)
		return
	}
	_, octaves := math.Frexp(top / q.firstBreak)
	for octave := range octaves {
		q.ranges = append(q.ranges, span{scale: 2 / math.Ldexp(q.firstBreak, octave), shift: 3, order: maxOrder})
	}
	for _, x := range q.values {
		q.spanOf(x).count++
	}
}

// setPoints turns the Chebyshev moments of a range into weighted points.
func (q *Quadrature) setPoints(s *span, weights []float64) {
	cos := &cosines[s.order]
	for m := range s.order {
		moment := s.series[0]
		for k := 1; k < s.order; k++ {
			moment += 2 * s.series[k] * cos[k][m]
		}
		x := (cos[1][m] + s.shift) / s.scale
		q.Points[s.first+m], weights[s.first+m] = x, moment/float64(s.order)/x
	}
}

// Interpolate takes a sum of f(x y) over any y, known at each point, and writes it
// for each of the values.
func (q *Quadrature) Interpolate(atPoints, atValues []float64) {
	for i := range q.ranges {
		s := &q.ranges[i]
		s.next = s.first
		if s.exact() {
			continue
		}
		for k := range s.order {
			sum := 0.0
			for m := range s.order {
				sum += atPoints[s.first+m] / q.Points[s.first+m] * cosines[s.order][k][m]
			}
			s.series[k] = 2 * sum / float64(s.order)
		}
	}
	for i, x := range q.values {
		s := q.spanOf(x)
		if s.exact() {
			atValues[i] = atPoints[s.next]
			s.next++
			continue
		}
		// Clenshaw's recurrence.
		t := x*s.scale - s.shift
		var b1, b2 float64
		for k := s.order - 1; k > 0; k-- {
			b1, b2 = 2*t*b1-b2+s.series[k], b1
		}
		atValues[i] = x * (t*b1 - b2 + s.series[0]/2)
	}
}
