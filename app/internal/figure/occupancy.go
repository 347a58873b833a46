package figure

import (
	"slices"

	"edgewise/app/internal/figure/scene"
)

// occupancyGrid keeps track of which parts of an area are taken.
type occupancyGrid struct {
	area    scene.Rect
	side    float64
	columns int
	squares [][]scene.Rect
}

func newOccupancyGrid(area scene.Rect, side float64) *occupancyGrid {
	side = max(side, area.W/200, area.H/200)
	columns := int(area.W/side) + 1
	return &occupancyGrid{area, side, columns, make([][]scene.Rect, columns*(int(area.H/side)+1))}
}

// each visits the squares that a box touches, until visit returns false.
func (r *occupancyGrid) each(box scene.Rect, visit func(square *[]scene.Rect) bool) bool {
	column := func(x float64) int { return int(clamp(x-r.area.X, 0, r.area.W) / r.side) }
	row := func(y float64) int { return int(clamp(y-r.area.Y, 0, r.area.H) / r.side) }
	for y := row(box.Y); y <= row(box.Bottom()); y++ {
		for x := column(box.X); x <= column(box.Right()); x++ {
			if !visit(&r.squares[y*r.columns+x]) {
				return false
			}
		}
	}
	return true
}

func (r *occupancyGrid) take(box scene.Rect) {
	r.each(box, func(square *[]scene.Rect) bool {
		*square = append(*square, box)
		return true
	})
}

// free reports whether a box lies wholly in the area and meets nothing taken.
func (r *occupancyGrid) free(box scene.Rect) bool {
	return r.area.Holds(box) && r.each(box, func(square *[]scene.Rect) bool {
		for _, taken := range *square {
			if taken.Meets(box) {
				return false
			}
		}
		return true
	})
}

// count returns how many of the boxes that are taken meet a box, up to eight and leaving one out.
func (r *occupancyGrid) count(box, but scene.Rect) int {
	met := make([]scene.Rect, 0, 8)
	r.each(box, func(square *[]scene.Rect) bool {
		for _, taken := range *square {
			if len(met) < cap(met) && taken != but && taken.Meets(box) && !slices.Contains(met, taken) {
				met = append(met, taken)
			}
		}
		return len(met) < cap(met)
	})
	return len(met)
}
