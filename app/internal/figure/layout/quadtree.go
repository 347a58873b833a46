package layout

import (
	"runtime"
	"sync"
)

// quadtree sums the repulsion of far nodes in bulk (Barnes and Hut, Nature 324, 446,
// 1986). Its cells are stored depth first, so a walk needs no stack.
type quadtree struct {
	cells []cell
	order []int32
}

type cell struct {
	centre Point
	mass   float64
	// far is the squared distance beyond which the cell acts as one body.
	far float64
	// skip is the first cell that is not inside this one.
	skip int
}

func (t *quadtree) build(points []Point) {
	for i := len(t.order); i < len(points); i++ {
		t.order = append(t.order, int32(i))
	}
	low, high := Bounds(points)
	t.cells = t.cells[:0]
	t.add(points, t.order, low, max(high.X-low.X, high.Y-low.Y))
}

func (t *quadtree) add(points []Point, nodes []int32, corner Point, side float64) {
	if len(nodes) == 0 {
		return
	}
	c := cell{mass: float64(len(nodes)), far: -1}
	for _, i := range nodes {
		c.centre.X += points[i].X
		c.centre.Y += points[i].Y
	}
	c.centre = Point{c.centre.X / c.mass, c.centre.Y / c.mass}
	at := len(t.cells)
	t.cells = append(t.cells, c)
	if len(nodes) > 1 && side > 1e-9 {
		t.cells[at].far = 1.2 * side * side
		half := side / 2
		top, bottom := split(nodes, func(i int32) bool { return points[i].Y < corner.Y+half })
		for row, band := range [2][]int32{top, bottom} {
			left, right := split(band, func(i int32) bool { return points[i].X < corner.X+half })
			y := corner.Y + float64(row)*half
			t.add(points, left, Point{corner.X, y}, half)
			t.add(points, right, Point{corner.X + half, y}, half)
		}
	}
	t.cells[at].skip = len(t.cells)
}

func split(nodes []int32, first func(int32) bool) (a, b []int32) {
	n := 0
	for i, node := range nodes {
		if first(node) {
			nodes[i], nodes[n] = nodes[n], node
			n++
		}
	}
	return nodes[:n], nodes[n:]
}

// repel sets each node's force to the repulsion of all the others. The sums do not
// depend on how the nodes are shared among cores.
func (t *quadtree) repel(points, force []Point) {
	some := func(nodes []int32) {
		for _, i := range nodes {
			force[i] = t.repulsion(points[i])
		}
	}
	if len(points) < 1000 {
		some(t.order)
		return
	}
	var wg sync.WaitGroup
	for w, workers := 0, runtime.GOMAXPROCS(0); w < workers; w++ {
		wg.Go(func() { some(t.order[w*len(points)/workers : (w+1)*len(points)/workers]) })
	}
	wg.Wait()
}

func (t *quadtree) repulsion(p Point) (f Point) {
	for at := 0; at < len(t.cells); {
		c := &t.cells[at]
		dx, dy := p.X-c.centre.X, p.Y-c.centre.Y
		d2 := dx*dx + dy*dy
		if d2 <= c.far {
			at++
			continue
		}
		repulsion := c.mass / (d2 + 1e-9)
		f.X += repulsion * dx
		f.Y += repulsion * dy
		at = c.skip
	}
	return f
}
