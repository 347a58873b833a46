package pdf

import (
	"bytes"
	"image/color"
	"strconv"

	"edgewise/app/internal/figure/scene"
)

// content is the page's drawing operators, and the resources that they name.
type content struct {
	bytes.Buffer
	fonts     []*subset
	opacities [256]bool
	// state holds the last operator of each sort, so that none is repeated.
	state map[string]string
}

// op writes an operator after its operands.
func (c *content) op(name string, operands ...float64) {
	if len(operands) > 0 {
		c.WriteString(scene.Numbers(operands...) + " ")
	}
	c.WriteString(name + "\n")
}

func (c *content) set(sort, operands string) {
	if c.state[sort] != operands {
		c.state[sort] = operands
		c.WriteString(operands + "\n")
	}
}

func draw(s *scene.Scene) *content {
	c := &content{state: map[string]string{}}
	page := scene.Rect{W: s.Width, H: s.Height}
	c.op("cm", 1, 0, 0, -1, 0, s.Height)
	c.op("q")
	c.box(scene.Box{Rect: page, Fill: s.Background})
	clip := page
	for _, mark := range s.Marks {
		switch m := mark.(type) {
		case scene.Clip:
			c.op("Q q")
			clear(c.state)
			if clip = page; m != (scene.Clip{}) {
				clip = scene.Rect(m)
				c.op("re W n", m.X, m.Y, m.W, m.H)
			}
		case scene.Lines:
			m.Within(clip, c.line)
		case scene.Dots:
			for _, d := range m {
				c.dot(d)
			}
		case scene.Boxes:
			for _, b := range m {
				c.box(b)
			}
		case scene.Path:
			c.path(m)
		case scene.Text:
			c.text(m)
		}
	}
	c.op("Q")
	return c
}

// colour sets the colour and opacity of filling, or of stroking.
func (c *content) colour(operator, opacity string, v color.NRGBA) {
	c.opacities[v.A] = true
	c.set(operator, scene.Numbers(float64(v.R)/255, float64(v.G)/255, float64(v.B)/255)+" "+operator)
	c.set(opacity, opacity+strconv.Itoa(int(v.A))+" gs")
}

func (c *content) filling(v color.NRGBA) { c.colour("rg", "/N", v) }

// prepare sets the colours, and returns the operator that paints with those that show.
func (c *content) prepare(fill, stroke color.NRGBA, width float64, dashes ...float64) string {
	operator := "n"
	if fill.A > 0 {
		c.filling(fill)
		operator = "f"
	}
	if stroke.A > 0 && width > 0 {
		c.colour("RG", "/S", stroke)
		c.set("w", scene.Number(width)+" w")
		c.set("d", "["+scene.Numbers(dashes...)+"] 0 d")
		if operator == "f" {
			return "B"
		}
		return "S"
	}
	return operator
}

func (c *content) trace(points []scene.Point) {
	operator := "m"
	for _, p := range points {
		c.op(operator, p.X, p.Y)
		operator = "l"
	}
}

func (c *content) path(p scene.Path) {
	if len(p.Points) < 2 {
		return
	}
	paint := c.prepare(p.Fill, p.Stroke, p.Width, p.Dashes...)
	c.set("j", "1 j")
	c.trace(p.Points)
	c.op(paint)
}

func (c *content) line(l scene.Line) {
	end := l.To
	if l.Arrow > 0 {
		var head [3]scene.Point
		head, end = l.Head()
		c.path(scene.Path{Points: head[:], Fill: l.Colour})
	}
	shaft := scene.Path{Points: []scene.Point{l.From, end}, Stroke: l.Colour, Width: float64(l.Width)}
	if l.Dash > 0 {
		shaft.Dashes = []float64{float64(l.Dash), float64(l.Gap)}
	}
	c.path(shaft)
}

func (c *content) box(b scene.Box) {
	c.filling(b.Fill)
	c.op("re f", b.X, b.Y, b.W, b.H)
}

func (c *content) dot(d scene.Dot) {
	paint := c.prepare(d.Fill, d.Edge, d.Rim)
	if d.Shape == scene.Disc {
		const handle = 0.5523 // of the cubic curve nearest a quarter circle
		x, y, r, h := d.At.X, d.At.Y, d.Radius, handle*d.Radius
		c.op("m", x+r, y)
		c.op("c", x+r, y+h, x+h, y+r, x, y+r)
		c.op("c", x-h, y+r, x-r, y+h, x-r, y)
		c.op("c", x-r, y-h, x-h, y-r, x, y-r)
		c.op("c", x+h, y-r, x+r, y-h, x+r, y)
	} else {
		c.set("j", "0 j")
		c.trace(d.Corners())
	}
	c.op("h " + paint)
}
