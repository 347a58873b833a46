package ui

import (
	"image"
	"image/png"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"edgewise/app/internal/figure/layout"
	"edgewise/app/internal/ui/grid"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/networkview"
	"edgewise/app/internal/ui/surface"
	"edgewise/app/internal/ui/uitest"
	"edgewise/app/internal/workspace"
)

func (s *session) node(name string) int { return slices.Index(s.w.work.Data().Nodes, name) }

func (s *session) picture() *networkview.Canvas { return uitest.One[*networkview.Canvas](s.User) }

// place returns where the picture has a node, or the middle of several.
func (s *session) place(names ...string) (at fyne.Position) {
	for _, name := range names {
		p := s.picture().Frame().Place(s.node(name))
		at = at.AddXY(float32(p.X)/float32(len(names)), float32(p.Y)/float32(len(names)))
	}
	return at
}

func (s *session) tap(at fyne.Position) {
	s.picture().Tapped(&fyne.PointEvent{Position: at})
	s.Settle()
}

func (s *session) drag(from fyne.Position, dx, dy float32) {
	s.picture().Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: from.AddXY(dx, dy)}, Dragged: fyne.NewDelta(dx, dy)})
	s.picture().DragEnd()
	s.Settle()
}

func near(a, b fyne.Position) bool { return math.Hypot(float64(a.X-b.X), float64(a.Y-b.Y)) < 1.5 }

func TestTheSelectionIsSharedByThePictureThePanelAndTheTables(t *testing.T) {
	s := fitted(t)
	s.tap(s.place("B3", "B4"))
	s.Sees("B3 – B4", "Chance of a real tie", ">99.9%", "Seen 4 of 6")
	s.Menu("View", "Ties")
	table := uitest.One[*grid.Grid](s.User)
	if row := table.Row(); row < 0 || table.At(row, 0).Text != "B3" || table.At(row, 1).Text != "B4" {
		t.Errorf("the table has row %d selected", row)
	}
	s.Menu("View", "Nodes")
	s.Window.Canvas().Focus(uitest.One[*grid.Grid](s.User))
	s.Key(fyne.KeyDown)
	s.Key(fyne.KeyDown)
	if s.Sees("ITS TIES", "roost: north", "seen 4 of 6"); s.w.work.Selection() != workspace.Node(s.node("B2")) {
		t.Errorf("the second row selected %v", s.w.work.Selection())
	}
	s.Key(fyne.KeyEscape)
	s.Lacks("SELECTED")
}

func TestAPairThatNoTableListsStillHasAProbability(t *testing.T) {
	s := fitted(t)
	s.w.work.Select(workspace.Pair(s.node("B21"), s.node("B1")))
	s.Settle()
	s.Sees("Seen 0 of 6", "<0.1%")
}

func TestHoveringNamesWhatIsUnderThePointer(t *testing.T) {
	s := fitted(t)
	s.picture().MouseMoved(&desktop.MouseEvent{PointEvent: fyne.PointEvent{Position: s.place("B7", "B8")}})
	s.Sees("B7 – B8", "chance of a real tie")
	s.picture().MouseOut()
	s.Lacks("B7 – B8")
}

func TestPanZoomAndDrag(t *testing.T) {
	s := fitted(t)
	one, two := s.place("B1"), s.place("B2")
	s.drag(one, 25, 15)
	if !near(s.place("B1"), one.AddXY(25, 15)) || !near(s.place("B2"), two) {
		t.Errorf("dragging B1 from %v took it to %v, and B2 from %v to %v", one, s.place("B1"), two, s.place("B2"))
	}
	s.Menu("Edit", "Undo Move node")
	s.drag(fyne.NewPos(1, 1), 40, -20)
	if !near(s.place("B1"), one.AddXY(40, -20)) {
		t.Errorf("panning took B1 from %v to %v", one, s.place("B1"))
	}
	s.picture().Scrolled(&fyne.ScrollEvent{PointEvent: fyne.PointEvent{Position: s.place("B1")}, Scrolled: fyne.NewDelta(0, 50)})
	s.Settle()
	if !near(s.place("B1"), one.AddXY(40, -20)) || near(s.place("B2"), two.AddXY(40, -20)) {
		t.Error("the wheel did not zoom about the pointer")
	}
	if s.Press("Show all"); !near(s.place("B1"), one) {
		t.Error("the picture did not come back")
	}
}

func TestTheThresholdHidesTiesAndIsOneStepToUndo(t *testing.T) {
	s := fitted(t)
	for _, percent := range []float64{30, 10, 0} {
		uitest.One[*widget.Slider](s.User).SetValue(percent)
	}
	if s.Settle(); s.picture().Frame().Ties != 30 {
		t.Errorf("with no threshold the picture has %d of the 30 pairs that were seen", s.picture().Frame().Ties)
	}
	if s.Menu("Edit", "Undo Change threshold"); s.picture().Frame().Ties != 20 {
		t.Errorf("after Undo the picture has %d ties", s.picture().Frame().Ties)
	}
	s.Sees("50%\n20 ties")
}

func TestLayoutAndColourFollowTheirLists(t *testing.T) {
	s := fitted(t)
	pixels := func() string { return string(uitest.One[*surface.Surface](s.User).Image().(*image.RGBA).Pix) }
	s.Choose("Colour", "All alike")
	plain := pixels()
	if s.Choose("Colour", "roost"); pixels() == plain {
		t.Error("colouring by roost changed nothing")
	}
	for _, kind := range []layout.Kind{layout.Circle, layout.ByGroup, layout.Force} {
		if s.Choose("Layout", kind.Title()); s.w.work.Layout().Kind != kind {
			t.Errorf("asked for %s and got %s", kind, s.w.work.Layout().Kind)
		}
	}
	s.Menu("View", "Dark")
	if _, green, _, _ := uitest.One[*surface.Surface](s.User).Image().At(0, 0).RGBA(); green > 0x4000 {
		t.Error("the picture stayed light")
	}
}

func TestFindSelectsTheMatchesInTurn(t *testing.T) {
	s := fitted(t)
	s.Menu("Edit", "Find")
	s.Enter("b2")
	if s.Sees("3 found"); s.w.work.Selection() != workspace.Node(s.node("B2")) {
		t.Error("the node of that very name is not the first")
	}
	if s.Key(fyne.KeyReturn); s.w.work.Selection() != workspace.Node(s.node("B20")) {
		t.Error("B20 is not the second")
	}
}

func TestACellOfTheMatrixSelectsItsPair(t *testing.T) {
	s := fitted(t)
	s.Menu("View", "Matrix")
	area := s.picture().Frame().Area
	s.tap(fyne.NewPos(float32(area.X+0.7*area.W), float32(area.Y+0.3*area.H)))
	s.Sees("SELECTED PAIR", "Chance of a real tie")
}

func TestTablesSortFilterAndCopy(t *testing.T) {
	s := fitted(t)
	s.Menu("View", "Ties")
	table := uitest.One[*grid.Grid](s.User)
	table.OnHeader(2, fyne.Position{})
	if s.Settle(); table.At(0, 3).Text != "1" || table.At(table.Rows()-1, 3).Text != "4" {
		t.Error("the least probable pairs are not first")
	}
	uitest.One[*kit.Select[int]](s.User).SetSelected("Likely ties (50% or more)")
	s.Menu("Edit", "Find")
	s.Enter("b17")
	s.Sees("2 of ")
	s.Press("Copy")
	lines := strings.Split(strings.TrimSpace(s.w.app.Clipboard().Content()), "\n")
	if len(lines) != 3 || !strings.HasPrefix(lines[0], "Node\tOther node\tProbability") || !strings.HasPrefix(lines[1], "B16\tB17\t0.999") {
		t.Errorf("the clipboard has %q", lines)
	}
	s.Menu("Edit", "Find")
	s.Enter("nobody")
	s.Sees("No pair matches")
}

func TestThePictureIsSavedAsPNG(t *testing.T) {
	s := fitted(t)
	s.w.work.Arrange(layout.Force) // which has not ended when the picture is asked for
	s.Menu("File", "Save Picture as PNG…")
	s.Enter("figure")
	f, err := os.Open(s.path("figure.png"))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = f.Close() }()
	saved, err := png.Decode(f)
	if err != nil {
		t.Fatal(err)
	}
	at := s.place("B1")
	if red, _, _, _ := saved.At(int(at.X*pictureScale), int(at.Y*pictureScale)).RGBA(); red == 0xffff || saved.Bounds().Dx() != int(s.picture().Size().Width)*pictureScale {
		t.Errorf("the picture is %v, or has no node where the screen has one", saved.Bounds())
	}
}

// The window is 1280 × 720 pixels at 200%, less its menu bar.
func TestEveryScreenFitsASmallWindow(t *testing.T) {
	s := newSession(t)
	fits := func(screen string) {
		if need := s.Window.Content().MinSize(); need.Width > 640 || need.Height > 335 {
			t.Errorf("%s needs %v", screen, need)
		}
	}
	fits("the start")
	s.open(s.write("ring.csv", ring()))
	fits("the import")
	s.Press("Use these data")
	s.Press("Run")
	s.w.work.Select(workspace.Node(0))
	for _, tab := range tabs {
		s.Menu("View", tab.title)
		fits(tab.title)
	}
}
