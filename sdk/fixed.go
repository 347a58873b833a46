package sdk

import (
	"fmt"
	"math"
)

// fixedValues has, for each parameter, nil or its fixed values, with NaN where free.
// It is nil when nothing is fixed.
type fixedValues [][]float64

// fixValues picks the values of Problem.Fixed that name these parameters.
func fixValues(parameters []Parameter, problem *Problem) (fixedValues, error) {
	var h fixedValues
	for i, p := range parameters {
		whole, all := problem.Fixed[p.Name]
		if !all && len(p.Labels) == 0 {
			continue
		}
		for j := range p.Len(problem.Nodes) {
			value, one := problem.Fixed[p.Key(j)]
			switch {
			case !one && !all:
				continue
			case p.Constrained:
				return nil, fmt.Errorf("%s cannot be fixed, because its values depend on each other", p.Name)
			case !one:
				value = whole
			}
			if !p.Domain.contains(value) {
				return nil, fmt.Errorf("%s cannot be fixed at %g, because it must be %s", p.Key(j), value, p.Domain.words())
			}
			if h == nil {
				h = make(fixedValues, len(parameters))
			}
			if h[i] == nil {
				h[i] = make([]float64, p.Len(problem.Nodes))
				for k := range h[i] {
					h[i][k] = math.NaN()
				}
			}
			h[i][j] = value
		}
		if h != nil && h[i] != nil && p.Domain == Simplex {
			if err := h.checkRows(i, p); err != nil {
				return nil, err
			}
		}
	}
	return h, nil
}

func (h fixedValues) has(parameter, i int) bool {
	return h != nil && h[parameter] != nil && !math.IsNaN(h[parameter][i])
}

func (h fixedValues) checkRows(parameter int, p Parameter) error {
	values := h[parameter]
	width := p.rowWidth(len(values))
	for start := 0; start < len(values); start += width {
		sum, free := 0.0, false
		for j := start; j < start+width; j++ {
			if h.has(parameter, j) {
				sum += values[j]
			} else {
				free = true
			}
		}
		if sum > 1+1e-9 || !free && sum < 1-1e-9 {
			return fmt.Errorf("%s to %s must add up to 1, and the fixed values add up to %g", p.Key(start), p.Key(start+width-1), sum)
		}
	}
	return nil
}

// apply sets the fixed values, and scales the free values in each row of a
// simplex to fill what is left of 1. After a free M-step, that is the M-step
// under the constraint.
func (h fixedValues) apply(parameters []Parameter, theta Values) {
	for i, p := range parameters {
		values := theta[i]
		if h != nil {
			for j, value := range h[i] {
				if !math.IsNaN(value) {
					values[j] = value
				}
			}
		}
		if p.Domain != Simplex {
			continue
		}
		width := p.rowWidth(len(values))
		for start := 0; start < len(values); start += width {
			h.fillRow(i, values, start, start+width)
		}
	}
}

func (h fixedValues) fillRow(parameter int, values []float64, from, to int) {
	room, sum, free := 1.0, 0.0, 0.0
	for j := from; j < to; j++ {
		if h.has(parameter, j) {
			room -= values[j]
		} else {
			sum += values[j]
			free++
		}
	}
	room = max(room, 0)
	for j := from; j < to; j++ {
		switch {
		case h.has(parameter, j):
		case sum > 0:
			values[j] = values[j] / sum * room
		default:
			values[j] = room / free
		}
	}
}

func (p Parameter) rowWidth(values int) int {
	if p.Row > 0 {
		return p.Row
	}
	return values
}
