package manual

import (
	"testing"
	"testing/fstest"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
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
	uitest.One[*widget.RichText](uitest.User{T: t, Window: test.NewTempWindow(t, m.text)}).Segments[1].(*widget.HyperlinkSegment).OnTapped()
	u.Sees("\none pair a row\n", "A billion rows")
	m.Show(First)
	m.search.SetText("BILLION rows")
	u.Lacks("Shapes of data")
	u.Press("Limits")
	u.Sees("A billion rows")
}
