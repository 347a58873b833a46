package ui

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"edgewise/app/internal/ui/kit"
)

// command is an entry of a menu. One with no label is a dividing line.
type command struct {
	label    string
	shortcut fyne.Shortcut
	// run is nil in a command that cannot be given now.
	run     func()
	checked bool
	// below holds the entries of a submenu.
	below []command
	quits bool
}

// when returns the command, disabled unless the condition holds.
func (c command) when(enabled bool) command {
	if !enabled {
		c.run = nil
	}
	return c
}

// control returns the shortcut of a key with Ctrl, or on a Mac with Command.
func control(key fyne.KeyName, more ...fyne.KeyModifier) fyne.Shortcut {
	s := &desktop.CustomShortcut{KeyName: key, Modifier: fyne.KeyModifierShortcutDefault}
	for _, m := range more {
		s.Modifier |= m
	}
	return s
}

// menu keeps the menu bar in step with the commands.
type menu struct {
	window *Window
	// shape stands for all that can be seen of the menus. Fyne closes an open
	// menu when it is replaced, so that is done only when this changes.
	shape string
}

func newMenu(w *Window) *menu { return &menu{window: w} }

func (m *menu) update() {
	var shape strings.Builder
	bar := fyne.NewMainMenu()
	for i, top := range m.window.commands() {
		bar.Items = append(bar.Items, m.build(top, []int{i}, &shape))
	}
	if shape.String() != m.shape {
		m.shape = shape.String()
		m.window.window.SetMainMenu(bar)
	}
}

func (m *menu) build(parent command, path []int, shape *strings.Builder) *fyne.Menu {
	built := fyne.NewMenu(parent.label)
	for i, c := range parent.below {
		path := append(path[:len(path):len(path)], i)
		fmt.Fprintln(shape, path, c.label, c.run == nil, c.checked)
		item := &fyne.MenuItem{Label: c.label, IsSeparator: c.label == "", Shortcut: c.shortcut, Checked: c.checked, IsQuit: c.quits}
		if len(c.below) > 0 {
			item.ChildMenu = m.build(c, path, shape)
		} else if !item.IsSeparator {
			item.Disabled, item.Action = c.run == nil, func() { m.invoke(path) }
		}
		built.Items = append(built.Items, item)
	}
	return built
}

// invoke runs the command at a path as it is now. Fyne hands every shortcut to
// the menus first, also while a dialog is open or text is being typed.
func (m *menu) invoke(path []int) {
	c := command{below: m.window.commands()}
	for _, i := range path {
		c = c.below[i]
	}
	canvas := m.window.canvas()
	if focused, ok := canvas.Focused().(fyne.Shortcutable); ok && takes(focused, c.shortcut) {
		focused.TypedShortcut(c.shortcut)
	} else if c.run != nil && (canvas.Overlays().Top() == nil || c.quits) {
		c.run()
	}
}

// takes reports whether a widget with the keyboard has its own use for a shortcut.
func takes(focused fyne.Shortcutable, s fyne.Shortcut) bool {
	entry, typing := focused.(*kit.Entry)
	switch s.(type) {
	case *fyne.ShortcutCopy, *fyne.ShortcutSelectAll:
		return true
	case *fyne.ShortcutPaste:
		return typing
	case *fyne.ShortcutUndo, *fyne.ShortcutRedo:
		return typing && !entry.Recorded
	}
	return false
}
