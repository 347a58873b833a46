// Package kit holds the small widgets and layouts that the views share.
package kit

import (
	"sort"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"edgewise/app/internal/ui/look"
)

// Text is a piece of plain text with no padding. Nothing in it is markup.
type Text struct {
	widget.BaseWidget
	Text  string
	Color fyne.ThemeColorName
	Scale fyne.ThemeSizeName
	Style fyne.TextStyle
	Align fyne.TextAlign
	// Lines is the most lines to wrap the text into, after which it ends in an
	// ellipsis. At 0 it takes one line, and asks for the width of that.
	Lines int

	wrapped []string
	key     wrapKey
}

// wrapKey is all that the line breaks depend on.
type wrapKey struct {
	text        string
	width, size float32
	style       fyne.TextStyle
	lines       int
}

// manyLines is enough for any message, and bounds the work for endless ones.
const manyLines = 40

func newText(s string, color fyne.ThemeColorName, scale fyne.ThemeSizeName, lines int) *Text {
	t := &Text{Text: s, Color: color, Scale: scale, Lines: lines}
	t.ExtendBaseWidget(t)
	return t
}

// Body returns ordinary text that wraps.
func Body(s string) *Text {
	return newText(s, theme.ColorNameForeground, theme.SizeNameText, manyLines)
}

// Note returns small, secondary text that wraps.
func Note(s string) *Text { return newText(s, look.Muted, theme.SizeNameCaptionText, manyLines) }

// Label returns a few words that take the width they need.
func Label(s string) *Text { return Body(s).Limit(0) }

// Title returns a heading.
func Title(s string) *Text {
	return newText(s, theme.ColorNameForeground, theme.SizeNameSubHeadingText, 3).Bold()
}

// Heading returns the name of a section of a panel.
func Heading(s string) *Text { return Note(strings.ToUpper(s)).Bold().Limit(1) }

// Complaint returns a note in the colour of errors, hidden until it has something to say.
func Complaint() *Text {
	t := Note("").In(theme.ColorNameError)
	t.Hide()
	return t
}

// Bold makes the text bold, and returns it.
func (t *Text) Bold() *Text { t.Style.Bold = true; return t }

// Limit sets Lines, and returns the text.
func (t *Text) Limit(lines int) *Text { t.Lines = lines; return t }

// In sets the colour, and returns the text.
func (t *Text) In(color fyne.ThemeColorName) *Text { t.Color = color; return t }

// Centred centres each line, and returns the text.
func (t *Text) Centred() *Text { t.Align = fyne.TextAlignCenter; return t }

// SetText replaces the text.
func (t *Text) SetText(s string) {
	if s != t.Text {
		t.Text = s
		t.Refresh()
	}
}

// Say replaces the text, and hides the widget while there is none.
func (t *Text) Say(s string) {
	t.SetText(s)
	SetVisible(t, s != "")
}

// lines returns the text broken to the widget's width.
func (t *Text) lines() []string {
	key := wrapKey{t.Text, t.Size().Width, theme.Size(t.Scale), t.Style, t.Lines}
	if t.Lines == 0 || key.width <= 0 {
		return []string{OneLine(t.Text)}
	}
	if key != t.key {
		t.key, t.wrapped = key, wrap(key)
	}
	return t.wrapped
}

func wrap(k wrapKey) []string {
	var lines []string
	rest := []rune(strings.ReplaceAll(k.text, "\t", " "))
	for len(lines) < k.lines-1 && len(rest) > 0 {
		line, _, _ := strings.Cut(string(rest[:min(len(rest), longestLine)]), "\n")
		runes := []rune(line)
		end := max(min(1, len(runes)), fitting(runes, "", k.width, k.size, k.style))
		if end < len(runes) {
			if space := strings.LastIndexByte(string(runes[:end+1]), ' '); space > 0 {
				end = len([]rune(line[:space]))
			}
		}
		lines, rest = append(lines, string(runes[:end])), rest[end:]
		if len(rest) > 0 && (rest[0] == ' ' || rest[0] == '\n') {
			rest = rest[1:]
		}
	}
	if len(rest) > 0 || len(lines) == 0 {
		lines = append(lines, Shorten(string(rest), k.width, k.size, k.style))
	}
	return lines
}

// longestLine is more characters than fit across any screen.
const longestLine = 500

// OneLine returns the start of s with its control characters turned to spaces.
func OneLine(s string) string {
	count := 0
	return strings.Map(func(r rune) rune {
		if count++; count > longestLine {
			return -1
		}
		return max(r, ' ')
	}, s)
}

// Shorten returns s on one line, ending in an ellipsis if it is wider than width.
func Shorten(s string, width, size float32, style fyne.TextStyle) string {
	s = OneLine(s)
	if fyne.MeasureText(s, size, style).Width <= width+0.5 {
		return s
	}
	runes := []rune(s)
	return strings.TrimRight(string(runes[:fitting(runes, "…", width, size, style)]), " ") + "…"
}

// fitting returns how many of the runes fit the width, with the suffix after them.
func fitting(runes []rune, suffix string, width, size float32, style fyne.TextStyle) int {
	tooWide := func(i int) bool { return fyne.MeasureText(string(runes[:i+1])+suffix, size, style).Width > width+0.5 }
	if len(runes) == 0 || !tooWide(len(runes)-1) {
		return len(runes)
	}
	return sort.Search(len(runes), tooWide)
}

// CreateRenderer implements [fyne.Widget].
func (t *Text) CreateRenderer() fyne.WidgetRenderer { return &textRenderer{text: t} }

type textRenderer struct {
	text  *Text
	lines []fyne.CanvasObject
}

func (r *textRenderer) lineHeight() float32 {
	return whole(fyne.MeasureText("M", theme.Size(r.text.Scale), r.text.Style).Height)
}

// whole rounds a length up. Text is sharp only at whole units.
func whole(length float32) float32 { return float32(int(length + 0.99)) }

func (r *textRenderer) MinSize() fyne.Size {
	t := r.text
	size := fyne.NewSize(16, r.lineHeight()*float32(len(t.lines())))
	if t.Lines == 0 {
		size.Width = whole(fyne.MeasureText(OneLine(t.Text), theme.Size(t.Scale), t.Style).Width)
	}
	return size
}

func (r *textRenderer) Layout(size fyne.Size) {
	t, lines, height := r.text, r.text.lines(), r.lineHeight()
	for len(r.lines) < len(lines) {
		r.lines = append(r.lines, &canvas.Text{})
	}
	r.lines = r.lines[:len(lines)]
	top := float32(int(max(0, size.Height-height*float32(len(lines))) / 2))
	for i, s := range lines {
		line := r.lines[i].(*canvas.Text)
		line.Text, line.Color, line.TextSize, line.TextStyle, line.Alignment = s, theme.Color(t.Color), theme.Size(t.Scale), t.Style, t.Align
		line.Move(fyne.NewPos(0, top+height*float32(i)))
		line.Resize(fyne.NewSize(size.Width, height))
	}
}

func (r *textRenderer) Refresh() {
	r.Layout(r.text.Size())
	canvas.Refresh(r.text)
}

func (r *textRenderer) Objects() []fyne.CanvasObject { return r.lines }
func (r *textRenderer) Destroy()                     {}
