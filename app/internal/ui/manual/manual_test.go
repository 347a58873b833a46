package manual

import (
	"strings"
	"testing"
	"testing/fstest"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"edgewise/app/internal/ui/uitest"
)

func TestPagesShowTablesFollowLinksAndAreSearched(t *testing.T) {
	test.NewTempApp(t)
	m := New(fstest.MapFS{
		First:     {Data: []byte("# The window\n\nSee [the *shapes*](data.md#shapes-of-data), a\\_b &amp; `c\\_d`.\n\n![Missing](images/none.png)\n")},
		"data.md": {Data: []byte("# Your data\n\n## Shapes of data\n\n| Shape | Use |\n|---|---|\n| `list` | one **pair** a row |\n\n## Limits\n\n1. A billion rows\n")},
	})
	u := uitest.User{T: t, Window: test.NewTempWindow(t, m.Content), Settle: func() {}}
	u.Window.Resize(fyne.NewSize(900, 600))
	m.Show(First)
	u.Sees("See the shapes, a_b & c\\_d.", "Missing")
	uitest.One[*widget.Hyperlink](u).OnTapped()
	u.Sees("\none pair a row\n", "A billion rows")
	m.Show(First)
	m.search.SetText("BILLION rows")
	u.Lacks("Shapes of data")
	u.Press("Limits")
	u.Sees("A billion rows")
}

func TestNothingRunsOffALine(t *testing.T) {
	test.NewTempApp(t)
	p := newParagraph([]span{{text: "Some words come before "}, {text: "a link that is longer than the rest of its line", follow: func() {}}, {text: ", and " + strings.Repeat("x", 80)}})
	for width := float32(90); width < 400; width += 7 {
		p.set(width)
		all := ""
		for _, piece := range p.pieces {
			text, left := "", piece.Position().X
			if link, ok := piece.(*widget.Hyperlink); ok {
				text, left = link.Text, left+theme.InnerPadding()
			} else {
				text = piece.(*canvas.Text).Text
			}
			if all += text; left+fyne.MeasureText(strings.TrimSpace(text), theme.TextSize(), fyne.TextStyle{}).Width > width+1 {
				t.Fatalf("%q runs off a line of %g", text, width)
			}
		}
		if all != p.String() {
			t.Fatalf("at %g the text is %q", width, all)
		}
	}
}
