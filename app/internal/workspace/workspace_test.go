package workspace

import (
	"context"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"edgewise/app/internal/figure"
	"edgewise/app/internal/figure/layout"
	"edgewise/app/internal/host"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/project"
	"edgewise/app/internal/project/recovery"
	"edgewise/app/internal/result"
	"edgewise/app/internal/workspace/task"
	"edgewise/sdk"
)

func TestMain(m *testing.M) {
	host.ServeIfPlugin()
	os.Exit(m.Run())
}

// bench is a workspace with the sample project open.
type bench struct {
	*Workspace
	t     *testing.T
	queue task.Queue
	dir   string
}

func newBench(t *testing.T) *bench {
	b := &bench{t: t, dir: t.TempDir()}
	t.Setenv(host.HomeVariable, b.dir)
	b.Workspace = New(task.NewRunner(b.queue.Post), recovery.NewStore(filepath.Join(b.dir, "recovery")))
	b.OnError = func(title string, err error) { t.Errorf("%s: %v", title, err) }
	t.Cleanup(func() { b.Shutdown(); b.Tasks.Wait() })
	b.Open("../project/testdata/format-1.edgewise", func() {})
	b.settle()
	return b
}

func (b *bench) settle() {
	if !b.queue.Until(2*time.Minute, b.Tasks.Idle) {
		b.t.Fatal("the work did not end")
	}
}

func TestUndoAndRedoRetraceAnyEdits(t *testing.T) {
	b := newBench(t)
	opened, res := b.Project(), b.Result()
	rapid.Check(t, func(r *rapid.T) {
		b.replace(opened, "", true)
		states := []*project.Project{b.Project()}
		for i, action := range rapid.SliceOfN(rapid.IntRange(0, 5), 1, 12).Draw(r, "actions") {
			serial, last := b.now.serial, max(0, len(b.Project().Runs)-1)
			b.history.adjusted = time.Time{}
			[]func(){
				func() { b.AddRun(res) },
				func() { b.RenameRun(last, strings.Repeat("x", i)) },
				func() { b.RemoveRun(last / 2) },
				func() { b.SetStyle("Threshold", func(s *figure.Style) { s.Threshold = float64(i) / 20 }) },
				func() { b.MoveNode(i, layout.Point{X: float64(i)}) },
				func() {
					b.SetNext("Hold", func(s *result.Settings) { s.Fixed = map[string]float64{"omega": float64(i)} })
				},
			}[action]()
			if err := b.Project().Validate(); err != nil {
				r.Fatal(err)
			}
			if b.now.serial != serial {
				states = append(states, b.Project())
			}
		}
		for i := len(states) - 2; i >= 0; i-- {
			if b.Undo(); difference(b.Project(), states[i]) != 0 || b.Unsaved() != (i > 0) {
				r.Fatalf("Undo did not return to state %d", i)
			}
		}
		for i, want := range states[1:] {
			if b.Redo(); difference(b.Project(), want) != 0 {
				r.Fatalf("Redo did not return to state %d", i+1)
			}
		}
	})
	if len(opened.Runs) != 1 || !strings.HasPrefix(opened.Runs[0].Name, "Première") {
		t.Error("edits reached a project that had been handed out")
	}
}

func TestProgressIsThrottledAndTheLatestArrives(t *testing.T) {
	b, reports, finish := newBench(t), 0, make(chan struct{})
	b.Watch(func(c Change) {
		if c == Progress {
			reports++
		}
	})
	const many = 200_000
	reported := make(chan struct{})
	b.Start("Counting", func(_ context.Context, report func(Status)) (func(), error) {
		for i := range many {
			report(Status{Done: float64(i+1) / many})
		}
		close(reported)
		<-finish
		return nil, nil
	})
	<-reported // a window that is busy meanwhile must not find a backlog
	b.queue.Until(time.Minute, func() bool { return reports > 0 })
	if _, status := b.Job(); reports != 1 || status.Done != 1 {
		t.Errorf("%d reports arrived, the last at %g", reports, status.Done)
	}
	close(finish)
	b.settle()
}

func TestAFaultInAJobIsAnErrorAndNoCrash(t *testing.T) {
	b, told := newBench(t), ""
	b.OnError = func(title string, err error) { told = title + ": " + err.Error() }
	b.Start("Fitting", func(context.Context, func(Status)) (func(), error) { panic("a slip") })
	if b.settle(); !strings.Contains(told, "a slip") || b.Busy() || b.Result() == nil {
		t.Errorf("the user was told %q", told)
	}
}

func TestARunDoesNotLandInAnotherProject(t *testing.T) {
	b := newBench(t)
	b.Run()
	if b.Close(); b.Busy() {
		t.Error("the run goes on")
	}
	if b.settle(); len(b.Project().Runs) > 0 {
		t.Error("the run was kept")
	}
}

func TestEditsDuringASaveStayUnsavedAndSavesKeepTheirOrder(t *testing.T) {
	b := newBench(t)
	path := filepath.Join(b.dir, "study.edgewise")
	for _, name := range []string{"first", "second"} {
		b.RenameRun(0, name)
		b.Save(path, func() {})
	}
	b.RenameRun(0, "third")
	b.settle()
	if p, err := project.Load(path); err != nil || p.Runs[0].Name != "second" || !b.Unsaved() {
		t.Fatalf("the file gives %v, and unsaved is %v", err, b.Unsaved())
	}
	if b.Undo(); b.Unsaved() {
		t.Error("what is in the file counts as unsaved")
	}
}

func TestAProjectOpensWithoutItsPlugin(t *testing.T) {
	b := newBench(t)
	b.SetNext("Choose", func(s *result.Settings) { s.Data, s.Options = "gone", map[string]string{"depth": "3"} })
	path := filepath.Join(b.dir, "study.edgewise")
	b.Save(path, func() { b.Open(path, func() {}) })
	if b.settle(); b.Graph() == nil || !strings.Contains(b.Obstacle(), "“gone” is not installed") {
		t.Fatalf("the obstacle is %q", b.Obstacle())
	}
	if b.Choose(b.Offers(sdk.DataModel)[0].Description); b.Obstacle() != "" || b.Settings().Options != nil {
		t.Errorf("with another model the obstacle is %q, and the options %v", b.Obstacle(), b.Settings().Options)
	}
}

func TestEveryModelOnOfferLeadsToAPairThatCanRun(t *testing.T) {
	b := newBench(t)
	for _, kind := range []sdk.Kind{sdk.NetworkModel, sdk.DataModel} {
		offers := slices.DeleteFunc(b.Offers(kind), func(o Offer) bool { return o.Reason != "" })
		if len(offers) < 2 {
			t.Fatalf("%d %s models can be chosen", len(offers), kind)
		}
		for _, offer := range offers {
			if b.Choose(offer.Description); b.Obstacle() != "" {
				t.Errorf("%s: %s", offer.Name, b.Obstacle())
			}
		}
	}
}

func TestWarningsNameParametersAsThePanelDoes(t *testing.T) {
	got := newBench(t).InWords("beta[3] and alpha limit the precision of reports; raise max-multiplicity or try the model reports")
	if want := "“False namings” (node 3) and “Real ties named” limit the precision of reports; raise “Most edges per pair” or try the model “"; !strings.HasPrefix(got, want) {
		t.Errorf("got %s", got)
	}
}

func TestOnlyFreeParametersCanBeHeld(t *testing.T) {
	b := newBench(t)
	var keys []string
	for _, kind := range []sdk.Kind{sdk.NetworkModel, sdk.DataModel} {
		d, _ := b.Chosen(kind)
		for _, p := range d.Parameters {
			for _, h := range b.Holdable(kind, p) {
				keys = append(keys, h.Key)
			}
		}
	}
	if slices.Contains(keys, "phi") || slices.Contains(keys, "precision") || !reflect.DeepEqual(keys[:3], []string{"omega", "alpha", "beta"}) {
		t.Errorf("on offer are %q", keys)
	}
}

func TestMessagesThatTheCommandLineSavedNameControlsAndNoFlags(t *testing.T) {
	b := newBench(t)
	b.Open("../cli/testdata/released/compare/best/project.edgewise", func() {})
	b.settle()
	problem := importer.Problem{Message: "a doubt", Remedies: []importer.Remedy{{Text: "Settle it", Flag: "--directed"}}}
	res, report := b.Result(), &b.Project().Import.Report
	res.Warnings, report.Warnings = append(res.Warnings, sdk.Warning{Code: "import", Message: problem.Error()}), append(report.Warnings, problem)
	var shown []string
	for _, warning := range b.Warnings() {
		shown = append(shown, warning.Message)
	}
	for _, l := range res.Trust.Comparison.LeftOut {
		shown = append(shown, Remedies.LeftOut(l))
	}
	text := strings.Join(shown, "\n")
	if strings.Contains(text, "--") || !strings.Contains(text, "a doubt") || !strings.Contains(text, "as in a survey; "+Remedies[result.NeedsReports]) {
		t.Error(text)
	}
}
