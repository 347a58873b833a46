// Package uitest works a window in Fyne's test driver as a user would: by the
// words that can be seen on it.
package uitest

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"edgewise/app/internal/ui/kit"
)

// User is someone at a window.
type User struct {
	T      testing.TB
	Window fyne.Window
	// Settle waits for the background work that an action started.
	Settle func()
}

// front returns the topmost dialog or menu, or else the window's content.
func (u User) front() fyne.CanvasObject {
	if top := u.Window.Canvas().Overlays().Top(); top != nil {
		return top
	}
	return u.Window.Canvas().Content()
}

// walk visits what is visible, in order, and goes inside while visit returns true.
func walk(o fyne.CanvasObject, visit func(fyne.CanvasObject) bool) {
	if o == nil || !o.Visible() || !visit(o) {
		return
	}
	var children []fyne.CanvasObject
	switch o := o.(type) {
	case *fyne.Container:
		children = o.Objects
	case fyne.Widget:
		children = test.WidgetRenderer(o).Objects()
	}
	for _, child := range children {
		walk(child, visit)
	}
}

func texts(root fyne.CanvasObject) (all []string) {
	walk(root, func(o fyne.CanvasObject) bool {
		switch o := o.(type) {
		case *kit.Text:
			all = append(all, o.Text)
		case *canvas.Text:
			all = append(all, o.Text)
		case interface {
			fyne.Widget
			String() string
		}:
			all = append(all, o.String())
		default:
			return true
		}
		return false
	})
	return all
}

// All returns the visible objects of a type that are in front.
func All[T any](u User) (found []T) {
	walk(u.front(), func(o fyne.CanvasObject) bool {
		if it, ok := o.(T); ok {
			found = append(found, it)
		}
		return true
	})
	return found
}

// One returns the first of [All], and fails the test if there is none.
func One[T any](u User) T {
	u.T.Helper()
	found := All[T](u)
	if len(found) == 0 {
		u.T.Fatalf("there is no %T in:\n%s", *new(T), u.Text())
	}
	return found[0]
}

// Text returns the words that are in front, a line for each piece.
func (u User) Text() string { return strings.Join(texts(u.front()), "\n") }

// Sees fails the test unless all the phrases are in front.
func (u User) Sees(phrases ...string) {
	u.T.Helper()
	text := u.Text()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			u.T.Fatalf("%q is not on the screen, which says:\n%s", phrase, text)
		}
	}
}

// Lacks fails the test if the phrase is in front.
func (u User) Lacks(phrase string) {
	u.T.Helper()
	if text := u.Text(); strings.Contains(text, phrase) {
		u.T.Fatalf("%q is on the screen, which says:\n%s", phrase, text)
	}
}

// Control returns the last button, tile or tick box that has those very words.
func (u User) Control(label string) (found fyne.Tappable) {
	u.T.Helper()
	walk(u.front(), func(o fyne.CanvasObject) bool {
		switch o.(type) {
		case *kit.Button, *kit.Tile, *kit.Check, *widget.Button:
			if slices.Contains(texts(o), label) {
				found = o.(fyne.Tappable)
			}
		}
		return true
	})
	if found == nil {
		u.T.Fatalf("there is nothing called %q to press in:\n%s", label, u.Text())
	}
	return found
}

// Press presses a control, which must be enabled.
func (u User) Press(label string) {
	u.T.Helper()
	control := u.Control(label)
	if d, ok := control.(fyne.Disableable); ok && d.Disabled() {
		u.T.Fatalf("%q is disabled in:\n%s", label, u.Text())
	}
	control.Tapped(&fyne.PointEvent{Position: fyne.NewPos(5, control.(fyne.CanvasObject).Size().Height/2)})
	u.Settle()
}

// After returns the first object of a type that follows a label.
func After[T any](u User, label string) (found T) {
	u.T.Helper()
	passed, done := false, false
	walk(u.front(), func(o fyne.CanvasObject) bool {
		if it, ok := o.(T); ok && passed && !done {
			found, done = it, true
		}
		if text, ok := o.(*kit.Text); ok && strings.TrimSpace(text.Text) == label {
			passed = true
		}
		return !done
	})
	if !done {
		u.T.Fatalf("no %T follows %q in:\n%s", found, label, u.Text())
	}
	return found
}

// Choose picks an entry of the drop-down list that follows a label.
func (u User) Choose(label, entry string) {
	u.T.Helper()
	list := After[interface {
		SetSelected(string)
		fyne.CanvasObject
	}](u, label)
	if offered, _ := reflect.ValueOf(list).Elem().FieldByName("Options").Interface().([]string); !slices.Contains(offered, entry) {
		u.T.Fatalf("%q does not offer %q, but %q", label, entry, offered)
	}
	list.SetSelected(entry)
	u.Settle()
}

// Fill replaces the text of the entry that follows a label.
func (u User) Fill(label, text string) {
	u.T.Helper()
	entry := After[*kit.Entry](u, label)
	u.Window.Canvas().Focus(entry)
	entry.SetText(text)
	u.Settle()
}

// Enter types text over what is selected in the entry that has the keyboard, and presses Enter.
func (u User) Enter(text string) {
	u.T.Helper()
	entry, ok := u.Window.Canvas().Focused().(*kit.Entry)
	if !ok {
		u.T.Fatalf("the keyboard is on a %T", u.Window.Canvas().Focused())
	}
	entry.SetText(text)
	u.Key(fyne.KeyReturn)
}

// Key presses a key.
func (u User) Key(name fyne.KeyName) {
	if c, e := u.Window.Canvas(), (&fyne.KeyEvent{Name: name}); c.Focused() != nil {
		c.Focused().TypedKey(e)
	} else if c.OnTypedKey() != nil {
		c.OnTypedKey()(e)
	}
	u.Settle()
}

// Item returns the entry of the menu bar at a path of labels.
func (u User) Item(path ...string) *fyne.MenuItem {
	u.T.Helper()
	item := &fyne.MenuItem{ChildMenu: &fyne.Menu{}}
	for _, menu := range u.Window.MainMenu().Items {
		item.ChildMenu.Items = append(item.ChildMenu.Items, &fyne.MenuItem{Label: menu.Label, ChildMenu: menu})
	}
	for _, label := range path {
		at := -1
		if item.ChildMenu != nil {
			at = slices.IndexFunc(item.ChildMenu.Items, func(i *fyne.MenuItem) bool { return i.Label == label })
		}
		if at < 0 {
			u.T.Fatalf("the menus have no %q", path)
		}
		item = item.ChildMenu.Items[at]
	}
	return item
}

// Menu chooses an entry of the menu bar, which must be enabled.
func (u User) Menu(path ...string) {
	u.T.Helper()
	item := u.Item(path...)
	if item.Disabled {
		u.T.Fatalf("%q is disabled", path)
	}
	item.Action()
	u.Settle()
}
