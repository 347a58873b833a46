package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
)

// reveal scrolls a widget that has been given the keyboard into view, which Fyne does not.
func reveal(target fyne.CanvasObject) {
	if c := CanvasOf(target); c != nil {
		root := c.Overlays().Top()
		if root == nil {
			root = c.Content()
		}
		scrollTo(root, target)
	}
}

// scrollTo returns how far down in o the target starts, and whether it is there.
func scrollTo(o, target fyne.CanvasObject) (top float32, found bool) {
	var children []fyne.CanvasObject
	switch o := o.(type) {
	case *fyne.Container:
		children = o.Objects
	case *container.Scroll:
		children = append(children, o.Content)
	case *widget.PopUp:
		children = append(children, o.Content)
	case *Dialog:
		children = append(children, o.frame)
	case *Tile:
		children = append(children, o.content)
	}
	for _, child := range children {
		if top, found = scrollTo(child, target); !found {
			continue
		}
		if s, ok := o.(*container.Scroll); ok && s.Size().Height > 0 {
			const margin = 20
			if y := min(max(s.Offset.Y, top+target.Size().Height+margin-s.Size().Height), max(0, top-margin)); top < s.Offset.Y || top+target.Size().Height > s.Offset.Y+s.Size().Height {
				s.ScrollToOffset(fyne.NewPos(s.Offset.X, y))
			}
		}
		return top + child.Position().Y, true
	}
	return 0, o == target
}

// FocusGained implements [fyne.Focusable].
func (b *Button) FocusGained() { b.ring.Show(); b.Button.FocusGained(); reveal(b) }

// FocusLost implements [fyne.Focusable].
func (b *Button) FocusLost() { b.ring.Hide(); b.Button.FocusLost() }

// FocusGained implements [fyne.Focusable].
func (s *Select[T]) FocusGained() { s.Select.FocusGained(); reveal(s) }

// FocusGained implements [fyne.Focusable].
func (c *Check) FocusGained() { c.Check.FocusGained(); reveal(c) }
