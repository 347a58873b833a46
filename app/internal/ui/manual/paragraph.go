package manual

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// span is a stretch of text in one style. It is a link if it can be followed.
type span struct {
	text   string
	style  fyne.TextStyle
	follow func()
}

// paragraph breaks spans into lines. Fyne's rich text never breaks before a link or in one, so those run off the page.
type paragraph struct {
	widget.BaseWidget
	spans []span

	// pieces holds each span's part of each line, at the width for which they were set.
	pieces        []fyne.CanvasObject
	width, height float32
}

func newParagraph(spans []span) *paragraph {
	p := &paragraph{spans: spans}
	p.ExtendBaseWidget(p)
	return p
}

// String returns the text.
func (p *paragraph) String() (text string) {
	for _, s := range p.spans {
		text += s.text
	}
	return text
}

func (p *paragraph) set(width float32) {
	size := theme.TextSize()
	p.pieces, p.width, p.height = nil, width, fyne.MeasureText("M", size, fyne.TextStyle{}).Height
	at, line := fyne.Position{}, p.height+1
	for _, s := range p.spans {
		measure := func(text string) float32 { return fyne.MeasureText(text, size, s.style).Width }
		piece, x := "", at.X
		end := func() {
			if piece != "" {
				p.pieces = append(p.pieces, s.object(piece, at))
			}
			at.X, piece = at.X+measure(piece), ""
		}
		for rest := s.text; rest != ""; {
			word := firstWord(rest, func(text string) bool { return measure(text) <= width })
			if x > 0 && x+measure(strings.TrimRight(word, " ")) > width {
				end()
				at, x = fyne.NewPos(0, at.Y+line), 0
			}
			piece, rest, x = piece+word, rest[len(word):], x+measure(word)
		}
		end()
	}
	p.height += at.Y
}

// firstWord returns it with the space after it, or as much of it as fits on a line by itself.
func firstWord(text string, fits func(string) bool) string {
	word, _, spaced := strings.Cut(text, " ")
	runes := []rune(word)
	for len(runes) > 1 && !fits(string(runes)) {
		runes, spaced = runes[:len(runes)-1], false
	}
	if spaced {
		return word + " "
	}
	return string(runes)
}

func (s span) object(text string, at fyne.Position) (o fyne.CanvasObject) {
	if s.follow == nil {
		o = &canvas.Text{Text: text, TextStyle: s.style, TextSize: theme.TextSize(), Color: theme.Color(theme.ColorNameForeground)}
	} else {
		link := &widget.Hyperlink{Text: text, TextStyle: s.style, OnTapped: s.follow}
		link.ExtendBaseWidget(link)
		o, at = link, at.SubtractXY(theme.InnerPadding(), theme.InnerPadding())
	}
	o.Resize(o.MinSize())
	o.Move(at)
	return o
}

// CreateRenderer implements [fyne.Widget].
func (p *paragraph) CreateRenderer() fyne.WidgetRenderer { return paragraphRenderer{p} }

type paragraphRenderer struct{ p *paragraph }

func (r paragraphRenderer) Layout(size fyne.Size) {
	if size.Width != r.p.width && size.Width > 0 {
		r.p.set(size.Width)
	}
}

func (r paragraphRenderer) Refresh() {
	r.p.width = 0 // The theme may have changed.
	r.Layout(r.p.Size())
	canvas.Refresh(r.p)
}

func (r paragraphRenderer) MinSize() fyne.Size           { return fyne.NewSize(16, r.p.height) }
func (r paragraphRenderer) Objects() []fyne.CanvasObject { return r.p.pieces }
func (r paragraphRenderer) Destroy()                     {}
