package figure

import (
	"math"
	"slices"

	"edgewise/app/internal/figure/legend"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/wording"
)

// The axes of a matrix.
const (
	across = iota
	down
)

// grid is the order of a matrix's columns and rows.
type grid struct {
	look  *look
	group *Variable
	// nodes lists the nodes along each axis, and rank is where each node stands
	// on it, or -1.
	nodes [2][]int
	rank  [2][]int32
	// groups and names are the partition by group.
	groups []int
	names  []string
}

func newGrid(k *look) *grid {
	m := &grid{look: k, group: k.g.grouping(k.style)}
	d := k.g.Data.Data
	order := slices.Clone(k.g.sequence())
	if d.TwoMode() { // as ecologists order a web, to show its nestedness
		order = slices.Clone(k.g.prominent)
	}
	if m.group != nil && m.group.Key == sideKey {
		m.group = nil
	}
	if m.group != nil {
		m.groups, m.names = m.group.partition()
		slices.SortStableFunc(order, func(a, b int) int { return m.groups[a] - m.groups[b] })
	}
	for axis := range m.nodes {
		m.rank[axis] = make([]int32, d.Nodes)
		for _, i := range order {
			m.rank[axis][i] = -1
			if !d.TwoMode() || (i < d.FirstSide) == (axis == down) {
				m.rank[axis][i] = int32(len(m.nodes[axis]))
				m.nodes[axis] = append(m.nodes[axis], i)
			}
		}
	}
	return m
}

// sheet is a grid at one size and viewport.
type sheet struct {
	*grid
	em   float64
	area scene.Rect
	// origin is the corner of the first cell, and cell the side of each.
	origin scene.Point
	cell   float64
	// merge is how many rows, and columns, share one square.
	merge    int
	markSeen bool
}

// Matrix draws the probability or the strength of every pair, with sources down the side and
// targets along the top, ordered by group. It ignores the layout and the threshold.
func (d *Drawer) Matrix(v View) *Frame {
	s := &scene.Scene{Width: v.Width, Height: v.Height, Background: v.Style.Theme.Palette().Paper}
	if v.Graph == nil || len(v.Graph.degree) == 0 {
		return &Frame{Scene: s, camera: newCamera(scene.Rect{}, v.Viewport, 1, 1)}
	}
	if k := d.lookOf(v); d.grid == nil || d.grid.look != k {
		d.grid = newGrid(k)
	}
	m, margin := &sheet{grid: d.grid, em: v.em(), markSeen: v.MarkSeen}, v.margin()
	if s.Title, s.Caption = "The probability of each "+wording.Tie(v.Graph.Result).Name, m.caption(); v.Graph.Graded() {
		s.Title = "The strength of each " + wording.Tie(v.Graph.Result).Name
	}
	finest := 0.35 // the side of the least square, which in a file is an eighth of a millimetre
	if v.PixelScale > 0 {
		finest = 2 / v.PixelScale
	}
	width := v.Width - 2*margin
	heading, top := v.heading()
	var edges axes
	var key legend.Legend
	for _, merged := range []bool{false, true} {
		key = m.legend(merged)
		below := key.Height(width) + 0.8*m.em + margin
		room := scene.Rect{X: margin, Y: top + margin, W: width, H: v.Height - below - top - margin}
		if v.Height <= 0 {
			room.H = max(1.05*width, min(70*m.em, (1.1*float64(len(m.nodes[down]))+10)*m.em))
		}
		edges = m.fit(room, v)
		if v.Height <= 0 {
			s.Height = m.area.Bottom() + below
		}
		if m.cell >= finest {
			break
		}
	}
	fitted := m.cell
	c := newCamera(m.area, v.Viewport, 1, max(1, 3*m.em/fitted))
	c.tight = true
	offset := c.offset(v)
	m.origin, m.cell = moved(c.zoomed(scene.Point{X: m.area.X, Y: m.area.Y}), offset), fitted*c.zoom
	m.merge = int(math.Ceil(finest / m.cell))

	s.Add(scene.Clip(m.area), scene.Boxes{{Rect: m.area, Fill: m.look.pal.Heat(0)}}, m.cells(), m.rules(), m.sightings())
	m.highlight(s, v)
	s.Add(scene.Clip{}, outline(m.area, m.look.pal.Muted, 0.05*m.em))
	s.Add(heading...)
	edges.draw(s, m, v)
	key = m.legend(m.merge > 1)
	key.Draw(s, scene.Point{X: margin, Y: s.Height - margin - key.Height(width)}, width)
	return &Frame{Scene: s, Area: m.area, Ties: v.Graph.ties.Len(), camera: c, offset: offset, hit: m.hit,
		spot: func(t Target) (scene.Point, bool) {
			column, row, ok := m.cellOf(t)
			return scene.Point{X: m.area.X + (float64(max(0, column))+0.5)*fitted, Y: m.area.Y + (float64(max(0, row))+0.5)*fitted}, ok
		}}
}

// visible returns the first and one past the last position in view along an axis.
func (m *sheet) visible(axis int) (from, to int) {
	start, size := m.area.X-m.origin.X, m.area.W
	if axis == down {
		start, size = m.area.Y-m.origin.Y, m.area.H
	}
	count := len(m.nodes[axis])
	return min(count, max(0, int(start/m.cell))), min(count, max(0, int(math.Ceil((start+size)/m.cell))))
}

// cells returns the squares in view that hold a tie. Where several pairs share
// a square, it shows the highest.
func (m *sheet) cells() scene.Boxes {
	g := m.look.g
	left, right := m.visible(across)
	top, bottom := m.visible(down)
	left, top = left-left%m.merge, top-top%m.merge
	columns, rows := (right-left+m.merge-1)/m.merge, (bottom-top+m.merge-1)/m.merge
	best := make([]int32, columns*rows) // one more than a row of the ties
	put := func(source, target int32, row int) {
		x, y := int(m.rank[across][target]), int(m.rank[down][source])
		if x >= left && x < right && y >= top && y < bottom {
			held := &best[(y-top)/m.merge*columns+(x-left)/m.merge]
			if *held == 0 || g.values[row] > g.values[*held-1] {
				*held = int32(row + 1)
			}
		}
	}
	for row, value := range g.values {
		if m.look.gauge.share(value) >= 0.005 {
			put(g.ties.Source[row], g.ties.Target[row], row)
			if !g.Data.Data.Directed {
				put(g.ties.Target[row], g.ties.Source[row], row)
			}
		}
	}
	side := m.cell * float64(m.merge)
	square := func(x, y int) scene.Rect {
		return scene.Rect{X: m.origin.X + float64(x)*m.cell, Y: m.origin.Y + float64(y)*m.cell, W: side, H: side}
	}
	var boxes, marks scene.Boxes
	for at, held := range best {
		if row := int(held - 1); held > 0 {
			r := square(left+at%columns*m.merge, top+at/columns*m.merge)
			boxes = append(boxes, scene.Box{Rect: r, Fill: m.shade(g.state(row), m.look.gauge.share(g.values[row]))})
			if m.marked(g.state(row)) {
				marks = append(marks, scene.Box{Rect: r.Inset(0.3 * side), Fill: m.look.pal.Paper})
			}
		}
	}
	return append(boxes, marks...)
}

// sightings returns a dot for each pair that was seen, if those are marked and the cells have room.
func (m *sheet) sightings() (dots scene.Dots) {
	g := m.look.g
	for row := 0; m.marksSeen() && row < g.ties.Len(); row++ {
		if g.seen[g.ties.Record[row]] {
			dot := m.seenDot(min(0.2*m.cell, 0.26*m.em))
			dot.At = moved(m.origin, scene.Point{X: (float64(m.rank[across][g.ties.Target[row]]) + 0.5) * m.cell, Y: (float64(m.rank[down][g.ties.Source[row]]) + 0.5) * m.cell})
			dots = append(dots, dot)
		}
	}
	return dots
}

func (m *sheet) marksSeen() bool { return m.markSeen && m.merge <= 1 }

func (m *sheet) seenDot(radius float64) scene.Dot {
	return scene.Dot{Radius: radius, Fill: m.look.pal.Paper, Edge: m.look.pal.Ink, Rim: 0.3 * radius}
}

func (m *sheet) hit(at scene.Point) Target {
	column, row := int((at.X-m.origin.X)/m.cell), int((at.Y-m.origin.Y)/m.cell)
	if column < 0 || row < 0 || column >= len(m.nodes[across]) || row >= len(m.nodes[down]) {
		return Target{}
	}
	source, target := m.nodes[down][row], m.nodes[across][column]
	if source == target && !m.look.g.Data.Data.SelfPairs {
		return NodeTarget(source)
	}
	if !m.look.g.Data.Data.Directed && source > target {
		source, target = target, source
	}
	return PairTarget(source, target)
}

// cellOf returns a target's column and row. A node on one side of a two-mode
// network has only one of them, and -1 for the other.
func (m *sheet) cellOf(t Target) (column, row int, ok bool) {
	nodes := t.nodes(len(m.rank[down]))
	if nodes == nil {
		return -1, -1, false
	}
	source, target := nodes[0], nodes[len(nodes)-1]
	if m.rank[down][source] < 0 {
		source, target = target, source
	}
	return int(m.rank[across][target]), int(m.rank[down][source]), true
}
