package kit

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"
)

// Dialog is a modal panel that fits the window and that Escape closes.
type Dialog struct {
	widget.BaseWidget
	// OnEscape replaces what Escape does, which is to close the dialog.
	OnEscape func()

	canvas fyne.Canvas
	popup  *widget.PopUp
	frame  *fyne.Container
	// body scrolls if it is too tall, unless the dialog has a height of its own.
	body fyne.CanvasObject
	size fyne.Size
}

// NewDialog returns a dialog of that size. At height 0 it is as tall as its body
// needs.
func NewDialog(c fyne.Canvas, title string, size fyne.Size, body fyne.CanvasObject) *Dialog {
	d := &Dialog{canvas: c, body: body, size: size}
	d.ExtendBaseWidget(d)
	if size.Height == 0 {
		body = container.NewVScroll(body)
	}
	d.frame = container.New(dialogLayout{d}, Title(title), body, container.NewHBox(layout.NewSpacer()))
	d.popup = widget.NewModalPopUp(d, c)
	return d
}

// AddButton adds a button at the right, which closes the dialog and then calls
// then, unless that is nil.
func (d *Dialog) AddButton(label string, then func()) *Button {
	b := NewButton(label, nil, func() {
		d.Close()
		if then != nil {
			then()
		}
	})
	d.frame.Objects[2].(*fyne.Container).Add(Wide(max(84, b.MinSize().Width+8), b))
	return b
}

// Open shows the dialog with the keyboard on one of its controls.
func (d *Dialog) Open(focus fyne.Focusable) {
	d.popup.Show()
	d.popup.Resize(d.popup.MinSize())
	d.canvas.Focus(focus)
}

// Close takes the dialog away.
func (d *Dialog) Close() { d.popup.Hide() }

// CreateRenderer implements [fyne.Widget].
func (d *Dialog) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(d.frame) }

// dialogLayout sets out a title, a body and a row of buttons.
type dialogLayout struct{ d *Dialog }

const dialogMargin = 12

func (l dialogLayout) MinSize(objects []fyne.CanvasObject) fyne.Size {
	size := l.d.size
	room := l.d.canvas.Size().SubtractWidthHeight(32, 32).Max(fyne.NewSize(240, 160))
	size.Width = min(size.Width, room.Width)
	if width := size.Width - 2*dialogMargin; size.Height == 0 {
		if l.d.body.Size().Width != width {
			FitHeight(l.d.body, width)
		}
		size.Height = FitHeight(objects[0], width) + l.d.body.MinSize().Height + objects[2].MinSize().Height + 4*dialogMargin + 1
	}
	return size.Min(room)
}

func (l dialogLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	title, body, buttons := objects[0], objects[1], objects[2]
	width := size.Width - 2*dialogMargin
	top := FitHeight(title, width) + 2*dialogMargin
	bottom := size.Height - dialogMargin - FitHeight(buttons, width)
	title.Move(fyne.NewPos(dialogMargin, dialogMargin))
	body.Move(fyne.NewPos(dialogMargin, top))
	body.Resize(fyne.NewSize(width, bottom-top-dialogMargin))
	buttons.Move(fyne.NewPos(dialogMargin, bottom))
}

// PassEscape hands the key, if it is Escape or F1, to the canvas that shows o.
func PassEscape(o fyne.CanvasObject, e *fyne.KeyEvent) {
	if e.Name != fyne.KeyEscape && e.Name != fyne.KeyF1 {
		return
	}
	if c := CanvasOf(o); c != nil && (e.Name == fyne.KeyF1 || !Escape(c)) && c.OnTypedKey() != nil {
		c.OnTypedKey()(e)
	}
}

// Escape dismisses the topmost dialog, and reports whether there was one.
func Escape(c fyne.Canvas) bool {
	popup, ok := c.Overlays().Top().(*widget.PopUp)
	if !ok {
		return false
	}
	if d, ok := popup.Content.(*Dialog); ok && d.OnEscape != nil {
		d.OnEscape()
	} else {
		popup.Hide()
	}
	return true
}

// Tell shows a message.
func Tell(c fyne.Canvas, title, message string) {
	d := NewDialog(c, title, fyne.NewSize(480, 0), Body(message))
	d.Open(d.AddButton("OK", nil).Primary())
}

// Confirm asks whether to do what the verb says, and calls yes if so.
func Confirm(c fyne.Canvas, title, message, verb string, yes func()) {
	d := NewDialog(c, title, fyne.NewSize(440, 0), Body(message))
	cancel := d.AddButton("Cancel", nil)
	d.AddButton(verb, yes).Primary()
	d.Open(cancel)
}

// Sentence turns a message in the style of Go's errors into a sentence. A
// first word that may be the name of a file or a parameter keeps its case.
func Sentence(s string) string {
	s = strings.TrimSpace(s)
	if s == "" {
		return s
	}
	word, _, _ := strings.Cut(s, " ")
	if !strings.ContainsAny(word, `./\_[-`) {
		first, size := utf8.DecodeRuneInString(s)
		if first < unicode.MaxASCII {
			s = string(unicode.ToUpper(first)) + s[size:]
		}
	}
	if !strings.ContainsAny(s[len(s)-1:], ".?!") {
		s += "."
	}
	return s
}

// Ask asks for a line of text, and calls answer with it unless it is empty.
func Ask(c fyne.Canvas, title, text, verb string, answer func(string)) {
	entry := NewEntry(text, "", nil)
	d := NewDialog(c, title, fyne.NewSize(400, 0), entry)
	d.AddButton("Cancel", nil)
	ok := d.AddButton(verb, func() {
		if text := strings.TrimSpace(entry.Text); text != "" {
			answer(text)
		}
	}).Primary()
	entry.OnSubmitted = func(string) { ok.Tapped(nil) }
	d.Open(entry)
}
