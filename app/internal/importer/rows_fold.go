package importer

import (
	"cmp"
	"math"
	"slices"
)

// fold says how the halves of a matrix make an undirected network.
type fold int

const (
	keepAll fold = iota
	mirror
	keepUpper
	keepLower
)

// half returns, for a cell, 1 above the diagonal, -1 below it, and 0 on it or
// where the matrix has no cell opposite; and the row and the column of that cell.
func (g *grid) half() func(c *cell) (side int, row, column int32) {
	var index [2]map[int32]int32
	for side, nodes := range g.nodes {
		index[side] = map[int32]int32{}
		for i, node := range nodes {
			index[side][node] = int32(i) + 1
		}
	}
	across := func(side int) []int32 {
		at := make([]int32, len(g.nodes[side]))
		for i, node := range g.nodes[side] {
			at[i] = index[1-side][node] - 1
		}
		return at
	}
	columnOf, rowOf := across(0), across(1)
	return func(c *cell) (int, int32, int32) {
		row, column := rowOf[c.column], columnOf[c.row]
		if row < 0 || column < 0 {
			return 0, row, column
		}
		return cmp.Compare(row, c.row), row, column
	}
}

func compareCells(a, b cell) int {
	return cmp.Or(cmp.Compare(a.row, b.row), cmp.Compare(a.column, b.column))
}

// opposite returns the cell across the diagonal. The cells must be sorted.
func (g *grid) opposite(row, column int32) cell {
	if i, ok := slices.BinarySearchFunc(g.cells, cell{row: row, column: column}, compareCells); ok {
		return g.cells[i]
	}
	return cell{}
}

// fold finds whether the matrix is symmetric or one triangle. If it is neither,
// it returns the first cell that shows so.
func (g *grid) fold() (fold, *cell) {
	slices.SortFunc(g.cells, compareCells)
	half := g.half()
	var odd *cell
	var filled, unknown [3]int
	for i := range g.cells {
		c := &g.cells[i]
		side, row, column := half(c)
		if math.IsNaN(c.count) {
			unknown[side+1]++
		} else if filled[side+1]++; side != 0 && odd == nil {
			if other := g.opposite(row, column); !math.IsNaN(other.count) && (!agree(other.count, c.count) || other.category != c.category) {
				odd = c
			}
		}
	}
	switch {
	case filled[0] == 0 && (filled[2] > 0 || unknown[0] > unknown[2]):
		return keepUpper, nil
	case filled[2] == 0 && (filled[0] > 0 || unknown[2] > unknown[0]):
		return keepLower, nil
	case odd == nil:
		return mirror, nil
	}
	return keepAll, odd
}

// agree reports whether two numbers differ by no more than the rounding of the program that computed them.
func agree(x, y float64) bool { return math.Abs(x-y) <= 1e-13*math.Abs(x) }

// returned is the share of the filled cells whose opposite is filled too. The cells must be sorted.
func (g *grid) returned() float64 {
	half, both := g.half(), 0.0
	for i := range g.cells {
		if side, row, column := half(&g.cells[i]); side != 0 && g.cells[i].count > 0 && g.opposite(row, column).count > 0 {
			both++
		}
	}
	return both / float64(len(g.cells))
}

// kept returns a test of whether a fold keeps a cell.
func (g *grid) kept(f fold) func(*cell) bool {
	if g.shape != Matrix {
		return func(*cell) bool { return true }
	}
	half := g.half()
	return func(c *cell) bool {
		side, row, column := half(c)
		switch {
		case side == 0 || f == keepAll:
			return true
		case f != mirror:
			return side > 0 == (f == keepUpper)
		}
		// Of two cells that agree the upper one stands, and a value stands against a missing one.
		if unknown, otherUnknown := math.IsNaN(c.count), math.IsNaN(g.opposite(row, column).count); unknown != otherUnknown {
			return otherUnknown
		}
		return side > 0
	}
}
