package manual

import (
	"bytes"
	"image"
	_ "image/png" // the manual's pictures
	"io/fs"
	"math"
	"path"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
	"github.com/yuin/goldmark/ast"
	tables "github.com/yuin/goldmark/extension/ast"

	"edgewise/app/internal/ui/kit"
)

// blocks returns an object for each child of a node.
func (m *Manual) blocks(parent ast.Node) (objects []fyne.CanvasObject) {
	for n := parent.FirstChild(); n != nil; n = n.NextSibling() {
		objects = append(objects, m.block(n))
	}
	return objects
}

func (m *Manual) block(node ast.Node) fyne.CanvasObject {
	switch n := node.(type) {
	case *ast.Heading:
		heading := kit.Title(m.open.plain(n))
		heading.Scale = []fyne.ThemeSizeName{theme.SizeNameHeadingText, theme.SizeNameSubHeadingText, theme.SizeNameText}[min(n.Level, 3)-1]
		return kit.Column(2, kit.Gap(12), kit.Inset(6, 0, heading))
	case *ast.List:
		items := kit.Column(-6)
		for i, item := 0, n.FirstChild(); item != nil; i, item = i+1, item.NextSibling() {
			mark := "•"
			if n.IsOrdered() {
				mark = strconv.Itoa(n.Start+i) + "."
			}
			items.Add(container.NewBorder(nil, nil, kit.Top(kit.Wide(18, kit.Inset(6, 6, kit.Label(mark)))), nil, kit.Column(-6, m.blocks(item)...)))
		}
		return items
	case *ast.FencedCodeBlock, *ast.CodeBlock:
		code := widget.NewLabelWithStyle(strings.TrimRight(m.open.plain(n), "\n"), fyne.TextAlignLeading, fyne.TextStyle{Monospace: true})
		code.Selectable, code.Wrapping, code.SizeName = true, fyne.TextWrapBreak, theme.SizeNameCaptionText
		return kit.Inset(6, 4, kit.Card(code))
	case *ast.Blockquote:
		return kit.Inset(6, 4, kit.Card(kit.Column(0, m.blocks(n)...)))
	case *ast.ThematicBreak:
		return kit.Inset(6, 8, rule())
	case *tables.Table:
		return kit.Inset(6, 6, m.table(n))
	}
	if picture, ok := node.FirstChild().(*ast.Image); ok {
		return m.picture(picture)
	}
	return m.paragraph(node, fyne.TextStyle{})
}

func (m *Manual) paragraph(n ast.Node, style fyne.TextStyle) fyne.CanvasObject {
	return kit.Inset(6, 6, newParagraph(m.spans(nil, n, span{style: style})))
}

// spans appends those of a node's children, which take after the outer one.
func (m *Manual) spans(spans []span, parent ast.Node, outer span) []span {
	for node := parent.FirstChild(); node != nil; node = node.NextSibling() {
		inner := outer
		switch n := node.(type) {
		case *ast.Link:
			inner.follow = func() { m.follow(string(n.Destination)) }
		case *ast.Emphasis:
			inner.style.Bold, inner.style.Italic = outer.style.Bold || n.Level > 1, outer.style.Italic || n.Level == 1
			spans = m.spans(spans, n, inner)
			continue
		case *ast.CodeSpan:
			inner.style = fyne.TextStyle{Monospace: true}
		}
		inner.text = m.open.plain(node)
		spans = append(spans, inner)
	}
	return spans
}

func (m *Manual) table(table *tables.Table) fyne.CanvasObject {
	shares, rows := make(cells, len(table.Alignments)), kit.Column(0)
	for row := table.FirstChild(); row != nil; row = row.NextSibling() {
		line := container.New(shares)
		for i, cell := 0, row.FirstChild(); cell != nil && i < len(shares); i, cell = i+1, cell.NextSibling() {
			shares[i] = max(shares[i], float32(math.Pow(float64(len(m.open.plain(cell))+4), 0.6)))
			line.Objects = append(line.Objects, m.paragraph(cell, fyne.TextStyle{Bold: row == table.FirstChild()}))
		}
		rows.Objects = append(rows.Objects, line, rule())
	}
	return rows
}

// cells divides a row in proportion to its numbers.
type cells []float32

func (c cells) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	var all, x float32
	for _, share := range c {
		all += share
	}
	for i, o := range objects {
		o.Move(fyne.NewPos(x, 0))
		kit.FitHeight(o, size.Width*c[i]/all)
		x += o.Size().Width
	}
}

func (c cells) MinSize(objects []fyne.CanvasObject) (size fyne.Size) {
	for _, o := range objects {
		size.Height = max(size.Height, o.MinSize().Height)
	}
	return size
}

func (m *Manual) picture(n *ast.Image) fyne.CanvasObject {
	content, _ := fs.ReadFile(m.files, path.Clean(string(n.Destination))) // a missing file is no picture either
	decoded, _, err := image.Decode(bytes.NewReader(content))
	if err != nil {
		return kit.Inset(6, 6, kit.Note(m.open.plain(n)))
	}
	picture := canvas.NewImageFromImage(decoded)
	size := decoded.Bounds().Size()
	return kit.Inset(6, 6, container.New(&proportional{ratio: float32(size.Y) / float32(size.X)}, picture, kit.NewBox("", theme.ColorNameSeparator, 0)))
}

// proportional makes its objects as tall as their width calls for.
type proportional struct{ ratio, width float32 }

func (p *proportional) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	p.width = size.Width
	for _, o := range objects {
		o.Resize(fyne.NewSize(p.width, p.width*p.ratio))
	}
}

func (p *proportional) MinSize([]fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(0, p.width*p.ratio)
}
