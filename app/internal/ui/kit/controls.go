package kit

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Button is a button that also answers to Enter, and passes Escape to its dialog.
type Button struct {
	widget.Button
	// ring shows that the keyboard is on the button, which on a primary one Fyne does not.
	ring *Box
}

// NewButton returns a button. Either the label or the icon may be missing.
func NewButton(label string, icon fyne.Resource, tapped func()) *Button {
	b := &Button{widget.Button{Text: label, Icon: icon, OnTapped: tapped}, NewBox("", theme.ColorNamePrimary, 7)}
	b.ring.Hide()
	b.ExtendBaseWidget(b)
	return b
}

// CreateRenderer implements [fyne.Widget].
func (b *Button) CreateRenderer() fyne.WidgetRenderer {
	return buttonRenderer{b.Button.CreateRenderer(), b.ring}
}

type buttonRenderer struct {
	fyne.WidgetRenderer
	ring *Box
}

func (r buttonRenderer) Objects() []fyne.CanvasObject {
	return append(slices.Clip(r.WidgetRenderer.Objects()), r.ring)
}

func (r buttonRenderer) Layout(size fyne.Size) {
	r.WidgetRenderer.Layout(size)
	r.ring.Move(fyne.NewPos(-2, -2))
	r.ring.Resize(size.AddWidthHeight(4, 4))
}

func (r buttonRenderer) Refresh() {
	r.WidgetRenderer.Refresh()
	r.ring.Refresh()
}

// Primary marks the button as the likely next step, and returns it.
func (b *Button) Primary() *Button { b.Importance = widget.HighImportance; return b }

// Quiet takes the button's background away, and returns it.
func (b *Button) Quiet() *Button { b.Importance = widget.LowImportance; return b }

// TypedKey implements [fyne.Focusable].
func (b *Button) TypedKey(e *fyne.KeyEvent) {
	if Activates(e) {
		b.Tapped(nil)
	}
	PassEscape(b, e)
}

// Activates reports whether the key presses whatever has the focus.
func Activates(e *fyne.KeyEvent) bool {
	return e.Name == fyne.KeyReturn || e.Name == fyne.KeyEnter || e.Name == fyne.KeySpace
}

// Entry is a line of text to edit, which passes Escape to its dialog.
type Entry struct {
	widget.Entry
	// OnKey may take a key before the entry does, by returning true.
	OnKey func(*fyne.KeyEvent) bool
	// Recorded says that its edits are steps in the project's history, so that it leaves Undo and Redo to that.
	Recorded bool

	visited bool
}

// FocusGained selects the text that the entry came with, so that typing replaces it. A press then places the cursor as usual.
func (e *Entry) FocusGained() {
	e.Entry.FocusGained()
	if reveal(e); !e.visited {
		e.visited = true
		e.TypedShortcut(&fyne.ShortcutSelectAll{})
	}
}

// NewEntry returns an entry that calls changed, which may be nil, on each edit.
func NewEntry(text, hint string, changed func(string)) *Entry {
	e := &Entry{}
	e.ExtendBaseWidget(e)
	e.Wrapping = fyne.TextWrap(fyne.TextTruncateClip)
	e.Text, e.PlaceHolder, e.OnChanged = text, hint, changed
	return e
}

// TypedKey implements [fyne.Focusable].
func (e *Entry) TypedKey(key *fyne.KeyEvent) {
	if e.OnKey == nil || !e.OnKey(key) {
		e.Entry.TypedKey(key)
		PassEscape(e, key)
	}
}

// HasFocus reports whether the keyboard is on the entry.
func (e *Entry) HasFocus() bool {
	c := CanvasOf(e)
	return c != nil && c.Focused() == e
}

// ParseNumber reads a finite number as people type it, with a decimal point or
// a decimal comma. It refuses "1,000", which could be either of two numbers.
func ParseNumber(text string) (float64, error) {
	text = strings.TrimSpace(text)
	if whole, rest, ok := strings.Cut(text, ","); ok && (len(rest) != 3 || whole == "0") {
		text = whole + "." + rest
	}
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, fmt.Errorf("%q is not a number", text)
	}
	return x, nil
}

// Display sets the text without calling OnChanged.
func (e *Entry) Display(text string) {
	if text != e.Text {
		changed := e.OnChanged
		e.OnChanged = nil
		e.SetText(text)
		e.OnChanged = changed
	}
}

// Choice is a value with the words that stand for it.
type Choice[T comparable] struct {
	Value T
	Label string
}

// Select is a drop-down list of values.
type Select[T comparable] struct {
	widget.Select
	choices []Choice[T]
}

// NewSelect returns an empty list that calls changed when the user chooses.
func NewSelect[T comparable](changed func(T)) *Select[T] {
	s := &Select[T]{}
	s.ExtendBaseWidget(s)
	s.PlaceHolder = " "
	s.OnChanged = func(string) {
		if i := s.SelectedIndex(); i >= 0 {
			changed(s.choices[i].Value)
		}
	}
	return s
}

// Offer replaces the choices and shows the value, without calling back. It
// returns the list.
func (s *Select[T]) Offer(value T, choices ...Choice[T]) *Select[T] {
	labels, selected := make([]string, len(choices)), ""
	for i, c := range choices {
		// Fyne tells the entries apart by their text.
		for labels[i] = OneLine(c.Label); labels[i] == "" || slices.Contains(labels[:i], labels[i]); {
			labels[i] += " "
		}
		if c.Value == value {
			selected = labels[i]
		}
	}
	s.choices = choices
	if selected != s.Selected || !slices.Equal(labels, s.Options) {
		s.Options, s.Selected = labels, selected
		s.Refresh()
	}
	return s
}

// TypedKey implements [fyne.Focusable].
func (s *Select[T]) TypedKey(e *fyne.KeyEvent) {
	s.Select.TypedKey(e)
	PassEscape(s, e)
}

// Check is a tick box that passes Escape to its dialog.
type Check struct{ widget.Check }

// NewCheck returns a tick box.
func NewCheck(label string, checked bool, changed func(bool)) *Check {
	c := &Check{widget.Check{Text: label, Checked: checked, OnChanged: changed}}
	c.ExtendBaseWidget(c)
	return c
}

// TypedKey implements [fyne.Focusable].
func (c *Check) TypedKey(e *fyne.KeyEvent) { PassEscape(c, e) }

// Disclosure returns a heading that opens and closes the content below it.
func Disclosure(label string, content fyne.CanvasObject) *fyne.Container {
	var all *fyne.Container
	var b *Button
	content.Hide()
	b = NewButton(label, theme.MenuExpandIcon(), func() {
		SetVisible(content, !content.Visible())
		if b.Icon = theme.MenuExpandIcon(); content.Visible() {
			b.Icon = theme.MenuDropDownIcon()
		}
		all.Refresh()
	}).Quiet()
	b.Alignment = widget.ButtonAlignLeading
	all = Column(4, b, content)
	return all
}
