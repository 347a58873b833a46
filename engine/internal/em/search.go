package em

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"
)

// Settings steer a search.
type Settings struct {
	Seed      uint64
	Starts    int
	Tolerance float64
	Limit     int
	// Begin, if not nil, takes the place of a random start.
	Begin func(r *Runner, start int) (*State, error)
	// Incumbent, unless it is 0, is an objective to beat. A start stops early once
	// it would not get there at its pace.
	Incumbent float64
	// Resolution widens the gap between objectives that count as the same.
	Resolution float64
	// Progress, if not nil, is called after each iteration, never concurrently.
	Progress func(start, finished, iteration int, objective float64)
}

// Outcome is where the starts ended.
type Outcome struct {
	// Best is the path with the highest objective, and BestStart its number.
	Best      *Path
	BestStart int
	Traces    [][]float64
	// Optima holds the distinct ends, from the best down.
	Optima []Optimum
}

// Optimum is a place where one or more starts ended. Package engine exports it.
type Optimum struct {
	Starts int
	// Objective is what EM maximises. Unlike the log-likelihood it includes the
	// priors, and cannot be compared between models.
	Objective     float64
	LogLikelihood float64
	// Ties is the expected number of tied pairs.
	Ties float64
}

// screeningTolerance is the tolerance to which starts are compared. Only the best goes on.
const screeningTolerance = 1e-5

// Search climbs from many random starts. Its outcome does not depend on how many
// of them run at once.
func (s *Study) Search(ctx context.Context, settings Settings) (*Outcome, error) {
	h := &search{Study: s, Settings: settings, ends: make([]Optimum, settings.Starts)}
	h.Traces = make([][]float64, settings.Starts)
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(s.workers())
	for start := range settings.Starts {
		group.Go(func() error { return h.try(groupCtx, start) })
	}
	if err := cmp.Or(group.Wait(), ctx.Err()); err != nil {
		return nil, err
	}
	if h.Best == nil {
		return nil, h.failure
	}
	rough := h.ends[h.BestStart]
	h.finished--
	if err := h.climb(ctx, h.BestStart, h.Best, settings.Tolerance); err != nil {
		return nil, err
	}
	h.cluster(rough)
	return &h.Outcome, nil
}

// workers returns how many starts run at once. Small problems spend their time
// waiting for the models, and large ones use every core for one start.
func (s *Study) workers() int {
	if s.PerNode() && len(s.Data.Pairs)+s.Data.Nodes > 500_000 {
		return 1
	}
	return min(runtime.GOMAXPROCS(0)+1, 8)
}

type search struct {
	*Study
	Settings
	Outcome

	mutex    sync.Mutex
	finished int
	// ends has no Starts where a start failed, for the reason in failure.
	ends    []Optimum
	failure error
}

func (h *search) try(ctx context.Context, start int) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	tolerance := h.Tolerance
	if h.Starts > 1 {
		tolerance = max(tolerance, screeningTolerance)
	}
	err := h.climb(ctx, start, nil, tolerance)
	if Unreachable(err) {
		h.mutex.Lock()
		defer h.mutex.Unlock()
		h.failure = err
		return nil
	}
	return err
}

// climb takes a start, which is new if its path is nil, to the tolerance.
func (h *search) climb(ctx context.Context, start int, p *Path, tolerance float64) error {
	r, giveBack, err := h.Borrow(ctx)
	defer giveBack()
	if err != nil {
		return err
	}
	if p == nil {
		state, err := h.begin(ctx, r, start)
		if err != nil {
			return err
		}
		p = NewPath(state)
		p.incumbent = h.Incumbent
	}
	err = r.Climb(ctx, p, tolerance, h.Limit, func(p *Path) {
		if h.Progress != nil {
			h.mutex.Lock()
			defer h.mutex.Unlock()
			h.Progress(start, h.finished, len(p.Trace), p.Objective)
		}
	})
	if err != nil {
		return err
	}
	logLikelihood, err := r.LogLikelihood(ctx, p.State)
	if err != nil {
		return err
	}
	h.mutex.Lock()
	defer h.mutex.Unlock()
	h.finished++
	h.Traces[start], h.ends[start] = p.Trace, Optimum{1, p.Objective, logLikelihood, p.Ties}
	if h.Best == nil || cmp.Or(compare(p, h.Best), h.BestStart-start) > 0 {
		h.Best, h.BestStart = p, start
	}
	return nil
}

func (h *search) begin(ctx context.Context, r *Runner, start int) (*State, error) {
	if h.Begin != nil {
		return h.Begin(r, start)
	}
	return r.Start(ctx, Seed(h.Seed, uint64(start)))
}

// compare prefers a path on which "no tie" is the state seen least, and then the
// higher objective.
func compare(a, b *Path) int {
	swapped := func(p *Path) int {
		if order := p.Points[Data].Order; len(order) > 0 && order[0] != 0 {
			return 1
		}
		return 0
	}
	return cmp.Or(swapped(b)-swapped(a), cmp.Compare(a.Objective, b.Objective))
}

// cluster joins the ends whose objectives are too close to tell apart. rough is
// where the best start was when the others stopped.
func (h *search) cluster(rough Optimum) {
	h.Optima = []Optimum{h.ends[h.BestStart]}
	others := slices.Delete(h.ends, h.BestStart, h.BestStart+1)
	slices.SortStableFunc(others, func(a, b Optimum) int { return cmp.Compare(b.Objective, a.Objective) })
	top := rough.Objective
	for _, end := range others {
		switch {
		case end.Starts == 0:
		case math.Abs(top-end.Objective) <= h.Resolution+0.01+1e-7*math.Abs(top):
			h.Optima[len(h.Optima)-1].Starts++
		default:
			h.Optima, top = append(h.Optima, end), end.Objective
		}
	}
}
