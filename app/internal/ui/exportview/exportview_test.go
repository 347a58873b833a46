package exportview

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"edgewise/app/internal/figure"
	"edgewise/app/internal/host"
	"edgewise/app/internal/project"
	"edgewise/app/internal/result"
	"edgewise/app/internal/runtest"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/look"
	"edgewise/app/internal/ui/uitest"
	"edgewise/app/internal/workspace/task"
)

func TestMain(m *testing.M) {
	host.ServeIfPlugin()
	os.Exit(m.Run())
}

type session struct {
	uitest.User
	source  Source
	choices Choices
	said    string
	dir     string
}

func newSession(t *testing.T, example string) *session {
	run, queue := runtest.Example(t, example), &task.Queue{}
	app := test.NewTempApp(t)
	app.Settings().SetTheme(look.Theme(look.Light))
	s := &session{dir: t.TempDir()}
	s.source = Source{Project: project.New(run.Data, run.Result), Kind: "network", Stem: "study", Tasks: task.NewRunner(queue.Post), Done: func(m string) { s.said = m }}
	s.User = uitest.User{T: t, Window: app.NewWindow(""), Settle: func() {
		if !queue.Until(2*time.Minute, s.source.Tasks.Idle) {
			t.Fatal("the work did not end")
		}
	}}
	s.Window.SetContent(kit.Gap(0))
	s.Window.Resize(fyne.NewSize(1280, 720))
	t.Cleanup(s.source.Tasks.Wait)
	return s
}

func (s *session) show() {
	Show(s.Window, s.source, &s.choices)
	s.Settle()
}

// save saves under a name, and returns the file that ends up with the full name.
func (s *session) save(typed, full string) string {
	s.T.Helper()
	s.Press("Save…")
	s.Enter(filepath.Join(s.dir, typed))
	text, err := os.ReadFile(filepath.Join(s.dir, full))
	if err != nil || !strings.HasSuffix(s.said, full) {
		s.T.Fatalf("%v; the window heard %q, and shows:\n%s", err, s.said, s.Text())
	}
	return string(text)
}

func (s *session) canSave() bool {
	for _, b := range uitest.All[*kit.Button](s.User) {
		if b.Text == "Save…" {
			return !b.Disabled()
		}
	}
	return false
}

func TestAFigureIsSavedAsPreviewedAndTheChoicesAreKept(t *testing.T) {
	s := newSession(t, "foodweb")
	s.show()
	s.Sees("183 × ")
	s.Choose("Figure", "Rates per mode")
	s.Choose("Show", "False alarms, β")
	s.Choose("Size", "One column, 89 mm")
	s.Fill("Height, mm", "60")
	s.Choose("Format", "PNG")
	s.Fill("Dots per inch", "254")
	s.Sees("89 × 60 mm, 890 × 600 pixels")
	s.Choose("Format", "SVG")
	s.Press("Copy caption")
	if caption := fyne.CurrentApp().Clipboard().Content(); !strings.Contains(caption, "False alarms") {
		t.Errorf("the caption is %q", caption)
	}
	if svg := s.save("rates", "rates.svg"); !strings.Contains(svg, `width="89mm" height="60mm"`) || !strings.Contains(svg, ">gut contents<") || strings.Contains(svg, "α") {
		t.Errorf("it saved %.400s", svg)
	}
	s.Lacks("Copy caption")
	s.show()
	s.Sees("89 × 60 mm")
}

func TestOnlyThePartInViewIsSavedUnlessToldOtherwise(t *testing.T) {
	s := newSession(t, "sightings")
	s.source.Viewport, s.source.Aspect = figure.Viewport{Zoom: 3}, 0.5
	s.show()
	s.Sees("183 × 92 mm")
	part := strings.Count(s.save("part.svg", "part.svg"), "<circle")
	s.show()
	s.Press("Only the part in view")
	if whole := strings.Count(s.save("whole.svg", "whole.svg"), "<circle"); whole < 80 || part > whole/2 {
		t.Errorf("the part has %d circles and the whole %d", part, whole)
	}
}

func TestWhatCannotBeDrawnSaysWhyAndCannotBeSaved(t *testing.T) {
	s := newSession(t, "sightings")
	s.show()
	for _, c := range []struct {
		do   func()
		says string
	}{
		{func() { s.Choose("Figure", "Two runs side by side") }, "needs a second run"},
		{func() { s.Choose("Figure", "The network"); s.Fill("Width, mm", "wide") }, "type a number from 30 to 2000"},
		{func() { s.Fill("Width, mm", "40"); s.Fill("Type, points", "30") }, "too large for a width of 40 mm"},
	} {
		c.do()
		if s.Sees(c.says); s.canSave() {
			t.Errorf("it says %q, and yet can save", c.says)
		}
	}
	s.Fill("Type, points", "7")
	s.Choose("Names of nodes", "All that fit")
	if s.Sees("There is no room for"); !s.canSave() {
		t.Error("a figure with a warning cannot be saved")
	}
	s.Key(fyne.KeyEscape)
	s.Lacks("Copy caption")
}

func TestDataAndTheReportAreSaved(t *testing.T) {
	s := newSession(t, "flowers")
	s.show()
	s.Press("Data")
	s.Press("Sampled networks")
	if s.Fill("Networks to draw", "2.5"); s.canSave() {
		t.Error("half a network can be saved")
	}
	s.Fill("Networks to draw", "3")
	if text := s.save("samples", "samples.csv"); !strings.Contains(text, "\n3,Plant") || strings.Contains(text, "\n4,Plant") {
		t.Errorf("it saved %.200s", text)
	}
	s.show()
	s.Press("Figure")
	s.Fill("Second side", "Pollinating guests")
	s.Press("Report")
	s.Press("Copy the methods")
	if text := fyne.CurrentApp().Clipboard().Content(); !strings.Contains(text, "\n[3] J.-G. Young") {
		t.Errorf("the methods are %q", text)
	}
	if page := s.save("report", "report.html"); !strings.Contains(page, "<h2>Methods</h2>") || !strings.Contains(page, ">Pollinating guests<") {
		t.Errorf("it saved %.200s", page)
	}
}

func TestAFailureIsShownAndTheDialogStays(t *testing.T) {
	s := newSession(t, "flowers")
	s.show()
	s.Fill("Width, mm", "2000")
	s.Choose("Format", "PNG")
	s.Fill("Dots per inch", "2400")
	s.Press("Save…")
	s.Enter(filepath.Join(s.dir, "vast"))
	s.Sees("Nothing was saved", "lower the resolution", "Copy caption")
	if files, _ := os.ReadDir(s.dir); len(files) > 0 || s.said != "" || !s.canSave() {
		t.Errorf("it left %v and said %q", files, s.said)
	}
}

func TestRatesPerModeAreOfferedOnlyWhereThereAreSome(t *testing.T) {
	for example, want := range map[string]bool{"foodweb": true, "flowers": false, "sightings": false} {
		s := newSession(t, example)
		s.show()
		offered := uitest.After[*kit.Select[string]](s.User, "Figure").Options
		if slices.Contains(offered, "Rates per mode") != want || !slices.Contains(offered, "Spread of node values") {
			t.Errorf("%s is offered %q", example, offered)
		}
	}
}

func TestNodesWithNoTieCanBeHidden(t *testing.T) {
	s := newSession(t, "survey")
	s.source.Project.View.Style.Threshold = 0.999
	s.show()
	all := strings.Count(s.save("all.svg", "all.svg"), "<circle")
	s.show()
	s.Press("Hide nodes with no tie")
	if tied := strings.Count(s.save("tied.svg", "tied.svg"), "<circle"); tied >= all || s.source.Project.View.Style.HideLone {
		t.Errorf("%d circles of %d are left, and the window's style is %+v", tied, all, s.source.Project.View.Style)
	}
	s.show()
	s.Choose("Figure", "The matrix")
	s.Lacks("Hide nodes with no tie")
}

func TestItStartsOnTheChartInViewIfThereIsOne(t *testing.T) {
	s := newSession(t, "flowers")
	starts := func(chart, want string) {
		t.Helper()
		s.source.Chart = chart
		s.show()
		if got := uitest.After[*kit.Select[string]](s.User, "Figure").Selected; got != want || !s.canSave() {
			t.Errorf("from %q it starts on %q, and shows:\n%s", chart, got, s.Text())
		}
		s.Key(fyne.KeyEscape)
	}
	starts("fit", "The data against simulations")
	starts("ranking", "The network")

	p := s.source.Project
	winner := *p.Result()
	winner.Trust.Comparison = &result.Comparison{Ranking: []result.Candidate{{Settings: winner.Settings}}}
	s.source.Project = project.New(p.Data, &winner, p.Result())
	s.source.Project.Current = 1
	starts("ranking", "Ranking of models")
}
