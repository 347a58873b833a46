// Package chart lays out gonum/plot charts as scenes: panels in a grid, with a
// legend below.
package chart

import (
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"edgewise/app/internal/figure/legend"
	"edgewise/app/internal/figure/palette"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/figure/typeset"
	"edgewise/app/internal/prose"
)

// Sheet is the size and the look of a chart. A Height of 0 takes what suits it.
type Sheet struct {
	Width, Height, FontSize float64
	Palette                 *palette.Palette
	HideLegend              bool
}

// Chart is one or more panels and their legend.
type Chart struct {
	Title, Caption string
	Panels         []Panel
	Keys           []legend.Key
	Notes          []string
	// LongNames gives the names of rows over half the width, and two lines if they need them.
	LongNames bool
	// Values stand at the right of the named rows of an only panel, under any ValuesTitle.
	Values      []string
	ValuesTitle string
}

// Panel is a pair of axes and what is plotted on them.
type Panel struct {
	// Heading stands above the panel, after its letter if there are several.
	Heading string
	X, Y    Axis
	Draw    func(*Pen)
}

// Draw returns the chart's scene.
func (c Chart) Draw(sheet Sheet) *scene.Scene {
	em, pal := sheet.FontSize, sheet.Palette
	s := &scene.Scene{Width: sheet.Width, Height: sheet.Height, Title: c.Title, Caption: c.Caption, Background: pal.Paper}
	margin, gap := 0.5*em, 1.4*em
	width := sheet.Width - 2*margin
	right := 0.0
	for _, value := range append([]string{c.ValuesTitle}, c.Values...) {
		if value == "" {
			continue
		}
		right = max(right, typeset.Width(value)*0.92*em+0.9*em)
	}
	// Rows of names are written once, to the left of each row of panels.
	names := c.Panels[0].Y.Names
	gutter, share, row := 0.0, 0.36, 1.7
	if c.LongNames {
		share = 0.6
	}
	for _, name := range names {
		gutter = max(gutter, typeset.Width(name)*0.92*em+0.5*em)
	}
	if right > 0 {
		share = 0.45
	}
	if c.LongNames && gutter > share*(width-right) {
		row = 2.8
	}
	gutter = min(gutter, share*(width-right))
	columns := c.columns(sheet, width-gutter)
	rows := (len(c.Panels) + columns - 1) / columns
	wide := (width - gutter - right - gap*float64(columns-1)) / float64(columns)
	c = c.numberLongNames(wide/em - uprightAxis)
	key := legend.Legend{Keys: c.Keys, Notes: c.Notes, FontSize: 0.92 * em, Palette: pal}
	if sheet.HideLegend {
		key.Keys = nil
	}
	below := key.Height(width)
	if below > 0 {
		below += 0.4 * em
	}
	headings, heading := c.headings(wide / em)
	if c.ValuesTitle != "" {
		heading = max(heading, lineHeight)
		s.Add(scene.Text{At: scene.Point{X: margin + width, Y: margin + (heading-0.3)*em}, Text: c.ValuesTitle, Size: 0.92 * em, Bold: true, Anchor: scene.End, Colour: pal.Ink})
	}
	tall := min(0.7*wide, 24*em, max(14, 34/float64(rows))*em) + 1.5*em
	if names != nil {
		further := len(typeset.Wrap(c.Panels[0].X.Title, false, max(wide/em-1.5, 6))) - 1 // lines of the axis's title
		tall = min(float64(len(names))*row+3.5+lineHeight*float64(max(0, further)), max(30, 80/float64(rows))) * em
	}
	if tall += heading * em; s.Height > 0 {
		tall = max(5*em, (s.Height-2*margin-below-0.6*gap*float64(rows-1))/float64(rows))
	} else {
		s.Height = float64(rows)*(tall+0.6*gap) - 0.6*gap + below + 2*margin
	}
	for i, panel := range c.Panels {
		x, y := margin+gutter+float64(i%columns)*(wide+gap), margin+float64(i/columns)*(tall+0.6*gap)
		for j, line := range headings[i] {
			s.Add(scene.Text{At: scene.Point{X: x, Y: y + (float64(j)*lineHeight+0.9)*em}, Text: line, Size: em, Bold: true, Colour: pal.Ink})
		}
		pen := panel.draw(s, sheet, scene.Rect{X: x, Y: y + heading*em, W: wide, H: tall - heading*em})
		if i%columns == 0 {
			pen.nameRows(names, x-0.3*em, gutter-0.5*em, c.LongNames)
		}
		pen.nameRows(c.Values, margin+width, right, false)
	}
	key.Draw(s, scene.Point{X: margin, Y: s.Height - margin - key.Height(width)}, width)
	return s
}

// uprightAxis is the width in ems of a panel's upright axis, with its labels.
const uprightAxis = 5

// numberLongNames numbers the names along an axis of so many ems if they do not fit it, and gives them in a note.
func (c Chart) numberLongNames(length float64) Chart {
	c.Panels, c.Notes = slices.Clone(c.Panels), slices.Clone(c.Notes)
	for i, p := range c.Panels {
		if !slices.ContainsFunc(p.X.Names, func(name string) bool { return typeset.Width(name) > length/float64(len(p.X.Names)) }) {
			continue
		}
		var numbers, key []string
		for k, name := range p.X.Names {
			numbers = append(numbers, strconv.Itoa(k+1))
			key = append(key, numbers[k]+" = "+name)
		}
		c.Panels[i].X.Names = numbers
		if note := p.X.Title + ": " + strings.Join(key, "; ") + "."; !slices.Contains(c.Notes, note) {
			c.Notes = append(c.Notes, note)
		}
	}
	return c
}

// columns returns how many panels stand side by side.
func (c Chart) columns(sheet Sheet, width float64) int {
	count := len(c.Panels)
	least := 19.0 // ems, which leave room for an upright axis
	if c.Panels[0].Y.Names != nil {
		least = 12
	}
	for _, p := range c.Panels {
		least = max(least, uprightAxis+2*float64(len(p.X.Names)))
	}
	most := min(count, max(1, int(width/sheet.FontSize/least)))
	if sheet.Height > 0 && c.Panels[0].Y.Names == nil {
		most = min(count, max(1, int(math.Round(math.Sqrt(float64(count)*width/sheet.Height/1.3)))))
	}
	rows := (count + most - 1) / most
	return (count + rows - 1) / rows
}

// headings returns the lines above each panel, and the ems that the longest takes.
func (c Chart) headings(width float64) (lines [][]string, height float64) {
	lines = make([][]string, len(c.Panels))
	for i, panel := range c.Panels {
		heading := panel.Heading
		if len(c.Panels) > 1 {
			heading = "(" + string(rune('a'+i%26)) + ") " + heading
		}
		if heading != "" {
			lines[i] = typeset.Wrap(heading, true, width)
			height = max(height, float64(len(lines[i]))*lineHeight+0.3)
		}
	}
	return lines, height
}

func (p Panel) draw(s *scene.Scene, sheet Sheet, r scene.Rect) *Pen {
	em := sheet.FontSize
	chart := plot.New()
	chart.BackgroundColor = nil
	for _, axis := range []*plot.Axis{&chart.X, &chart.Y} {
		letter := func(style *text.Style, size float64, colour color.NRGBA) {
			style.Handler, style.Font, style.Color = lettering{s}, font.Font{Size: vg.Length(size)}, colour
		}
		letter(&axis.Label.TextStyle, em, sheet.Palette.Ink)
		letter(&axis.Tick.Label, 0.92*em, sheet.Palette.Ink)
		axis.LineStyle = draw.LineStyle{Color: sheet.Palette.Muted, Width: vg.Length(0.07 * em)}
		axis.Tick.LineStyle, axis.Tick.Length, axis.Padding = axis.LineStyle, vg.Length(0.35*em), vg.Length(0.45*em)
	}
	if count := len(p.Y.Names); count > 0 {
		p.X.apply(&chart.X, r.W/em-1.5, false)
		chart.HideY()
		chart.Y.Min, chart.Y.Max, chart.Y.Scale = -0.5, float64(count)-0.5, plot.InvertedScale{Normalizer: plot.LinearScale{}}
		chart.X.Padding, chart.Y.Padding = vg.Length(0.1*em), 0
	} else {
		p.X.apply(&chart.X, r.W/em-uprightAxis, false)
		p.Y.apply(&chart.Y, r.H/em-3.5, true)
	}
	area := draw.Canvas{Canvas: &canvas{scene: s}, Rectangle: vg.Rectangle{
		Min: vg.Point{X: vg.Length(r.X), Y: vg.Length(-r.Bottom())}, Max: vg.Point{X: vg.Length(r.Right()), Y: vg.Length(-r.Y)},
	}}
	chart.Draw(area)
	pen := &Pen{Sheet: sheet, scene: s, plot: chart, area: chart.DataCanvas(area), x: p.X.Scale, y: p.Y.Scale}
	p.Draw(pen)
	return pen
}

// nameRows writes names that end at x, leaving some out if they would overlap.
// With wrap, a name takes two lines where the rows have room.
func (p *Pen) nameRows(names []string, x, width float64, wrap bool) {
	size := min(0.92*p.FontSize, max(0.65*p.FontSize, p.RowHeight()/1.1))
	every := int(math.Ceil(size / max(p.RowHeight(), 1e-6)))
	var shortened []string
	for i := 0; i < len(names); i += every {
		if lines := typeset.Wrap(names[i], false, width/size); wrap && len(lines) == 2 && p.RowHeight() >= 2.2*size {
			for j, line := range lines {
				at := scene.Point{X: x, Y: p.At(0, float64(i)).Y + (float64(j)-0.5)*1.1*size}
				p.scene.Add(scene.Text{At: at, Text: line, Size: size, Anchor: scene.End, Colour: p.Palette.Ink}.Centred())
			}
			continue
		}
		t := scene.Text{At: scene.Point{X: x, Y: p.At(0, float64(i)).Y}, Text: typeset.Shorten(names[i], width/size), Size: size, Anchor: scene.End, Colour: p.Palette.Ink}
		if p.scene.Add(t.Centred()); t.Text != names[i] {
			shortened = append(shortened, names[i])
		}
	}
	p.scene.WarnShortened(shortened)
	if every > 1 && len(names) > 0 {
		p.scene.Warn("There is room to name only one row in " + prose.Count(every) + "; make the figure taller or the type smaller.")
	}
}
