package workspace

import (
	"strings"
	"testing"
	"time"

	"edgewise/app/internal/project"
)

func TestTheFirstRunShowsAQuickFitThatTheWinnerReplacesAndCancelKeeps(t *testing.T) {
	for _, cancel := range []bool{false, true} {
		b := newBench(t)
		p := project.New(b.Data())
		p.Next = firstSettings(p, nil)
		b.replace(p, "", true)
		if b.Run(); !b.queue.Until(2*time.Minute, func() bool { return b.Result() != nil }) || !b.Busy() || b.Result().Trust.Comparison != nil {
			t.Fatal("no quick fit was shown during the race")
		}
		if cancel {
			b.Cancel()
		}
		b.settle()
		if runs := b.Project().Runs; len(runs) != 1 || (runs[0].Result.Trust.Comparison == nil) != cancel || strings.Contains(b.Said(), "stays") != cancel {
			t.Errorf("cancel is %v: there are %d runs, and the notice is %q", cancel, len(runs), b.Said())
		}
		if err := b.Project().Validate(); err != nil || !cancel && b.Settings().Network != b.Result().Network.Name {
			t.Errorf("the settings are %+v, and the error %v", b.Settings(), err)
		}
	}
}

func TestARaceThatFailsNoLongerPromisesToReplaceTheQuickFit(t *testing.T) {
	b := newBench(t)
	p := project.New(b.Data())
	p.Next = firstSettings(p, nil)
	b.replace(p, "", true)
	var failure error
	b.OnError = func(_ string, err error) { failure = err }
	p.Next.Groups = "no such column"
	b.choose(p.Next)
	if b.settle(); failure == nil || b.Result() == nil || !strings.Contains(b.Said(), "stays") {
		t.Errorf("the error is %v, and the notice %q", failure, b.Said())
	}
}
