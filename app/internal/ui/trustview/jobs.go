// Package trustview holds the Fit and Compare views, which say how far a result
// can be relied on, and the jobs that their buttons start.
package trustview

import (
	"context"
	"fmt"
	"time"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/dataset"
	"edgewise/app/internal/result"
	"edgewise/app/internal/workspace"
)

// CheckFit checks the run that is shown against simulated studies.
func CheckFit(work *workspace.Workspace) {
	catalog := work.Catalog()
	work.Improve("Checking the fit", func(ctx context.Context, ds *dataset.Dataset, res *result.Result, progress func(int, int)) (*result.Result, error) {
		return analysis.CheckFit(ctx, catalog, ds, res, progress)
	})
}

// Bootstrap gives the run that is shown intervals from simulated studies.
func Bootstrap(work *workspace.Workspace) {
	catalog := work.Catalog()
	work.Improve("Bootstrap", func(ctx context.Context, ds *dataset.Dataset, res *result.Result, progress func(int, int)) (*result.Result, error) {
		return analysis.Bootstrap(ctx, catalog, ds, res, max(analysis.DefaultReplicates, res.Trust.Replicates), progress)
	})
}

// CompareModels ranks all models that suit the data, and keeps the winner as a run.
func CompareModels(work *workspace.Workspace) {
	ds, catalog, settings := work.Data(), work.Catalog(), work.Settings()
	work.Start("Comparing models", func(ctx context.Context, report func(workspace.Status)) (func(), error) {
		start := time.Now()
		best, err := analysis.Compare(ctx, catalog, ds, settings, workspace.RaceProgress(func(s workspace.Status) {
			s.Detail += timeLeft(time.Since(start), s.Done)
			report(s)
		}))
		return func() {
			work.AdoptRun(best)
			work.Say("The winner of the comparison is shown, and its models are now the chosen ones.")
		}, err
	})
}

// timeLeft is a clause on how long the rest will take at the pace so far. It is
// empty while it is too early to tell.
func timeLeft(spent time.Duration, done float64) string {
	if spent < 3*time.Second || done < 0.01 {
		return ""
	}
	switch minutes := spent.Minutes() * (1 - done) / done; {
	case minutes < 0.75:
		return ", under a minute left"
	case minutes < 120:
		return fmt.Sprintf(", roughly %.0f min left", minutes)
	default:
		return fmt.Sprintf(", roughly %.0f hours left", minutes/60)
	}
}

// CanBootstrap reports whether a bootstrap can start, and would add to the run that is shown.
func CanBootstrap(work *workspace.Workspace) bool {
	return work.Ready() && work.Result() != nil && !work.Result().Sampled()
}
