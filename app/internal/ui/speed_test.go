package ui

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"

	"edgewise/app/internal/figure"
	"edgewise/app/internal/workspace"
	"edgewise/sdk"
)

// large returns a session with simulated data open: so many nodes, and about
// that many ties among near numbers, each seen on 2 to 5 of 6 days.
func large(b *testing.B, nodes, ties int) *session {
	var text strings.Builder
	text.WriteString("source,target,count,trials\n")
	rng, each := rand.New(rand.NewPCG(1, 1)), ties/nodes
	for i := range nodes {
		for k := range each {
			fmt.Fprintf(&text, "n%d,n%d,%d,6\n", i, (i+1+10*k+rng.IntN(10))%nodes, 2+rng.IntN(4))
		}
		if i%4 == 0 {
			fmt.Fprintf(&text, "n%d,n%d,1,6\n", i, (i+1+10*each+rng.IntN(nodes/4))%nodes)
		}
	}
	s := newSession(b)
	s.open(s.write("large.csv", text.String()))
	s.Press("Use these data")
	return s
}

// BenchmarkPanning times a drag from the event to the finished picture, which is
// all but its upload to the screen.
func BenchmarkPanning(b *testing.B) {
	for _, ties := range []int{20_000, 200_000} {
		b.Run(fmt.Sprint(ties), func(b *testing.B) {
			s := large(b, ties/4, ties)
			s.Press("Run")
			if got := s.picture().Frame().Ties; got < ties {
				b.Fatalf("the picture has %d ties", got)
			}
			picture, step := s.picture(), 0
			for b.Loop() {
				step++
				picture.Dragged(&fyne.DragEvent{Dragged: fyne.NewDelta(float32(step/20%2*14-7), float32(step/30%2*6-3))})
				s.Settle()
			}
			b.ReportMetric(float64(step)/b.Elapsed().Seconds(), "frames/s")
		})
	}
}

// BenchmarkAMillionNodes reports the longest time for which the window does not
// answer during a whole analysis, and how long a cancelled fit takes to end.
func BenchmarkAMillionNodes(b *testing.B) {
	s := large(b, 1_000_000, 3_000_000)
	var cancel time.Duration
	timed := func(action func()) {
		start := time.Now()
		action()
		s.longest = max(s.longest, time.Since(start))
	}
	for b.Loop() {
		s.choose(sdk.NetworkModel, "configuration")
		timed(s.w.work.Run)
		s.until("progress", func() bool { _, status := s.w.work.Job(); return len(status.Trace) > 1 })
		start := time.Now()
		timed(s.w.work.Cancel)
		s.Settle()
		cancel = max(cancel, time.Since(start))

		s.choose(sdk.NetworkModel, "random-graph")
		s.Press("Run")
		for i := range tabs {
			timed(func() { s.w.workbench.showTab(i) })
			s.Settle()
			timed(func() { s.w.work.Select(workspace.Node(500_000 + i)) })
			timed(func() { s.w.work.SetStyle("Threshold", func(s *figure.Style) { s.Threshold = 0.1 * float64(i) }) })
			s.Settle()
		}
	}
	b.ReportMetric(float64(s.longest.Milliseconds()), "ms-longest-pause")
	b.ReportMetric(float64(cancel.Milliseconds()), "ms-to-cancel")
}
