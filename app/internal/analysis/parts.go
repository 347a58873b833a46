package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/host"
	"edgewise/app/internal/result"
	"edgewise/engine"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// MostMatched is the most parts of which every two get a turnover. Of more, each gets one with the next.
const MostMatched = 12

// PartReplicates is the size of the bootstrap that a part gets unasked.
const PartReplicates = 100

// PartsJob is the fitting and comparing of a study's parts.
type PartsJob struct {
	Catalog  *host.Catalog
	Settings result.Settings
	// Then, if not nil, adds to each part's result. Its error is that part's failure.
	Then func(context.Context, *dataset.Dataset, *result.Result) (*result.Result, error)
	// Progress, if not nil, hears the share of the work that is done, and what is being done.
	Progress func(done float64, what string)
}

// partsRun holds the state of [PartsJob.Run].
type partsRun struct {
	PartsJob
	*result.Parts
	// studies and fits have an entry for each part that has not failed.
	studies map[*result.Part]*study
	fits    map[*result.Part]engine.Fitted
}

// Run fills in parts that have only their names and their data or failures. It fails only if none can be fitted.
func (j PartsJob) Run(ctx context.Context, parts *result.Parts) error {
	if parts.Share && j.Settings.Priors == result.Flat {
		return errors.New("parts can share their error rates only under pooled priors")
	}
	report, most := j.Progress, 0.0
	j.Progress = func(done float64, what string) {
		if most = max(most, done); report != nil {
			report(most, what)
		}
	}
	r := &partsRun{j, parts, map[*result.Part]*study{}, map[*result.Part]engine.Fitted{}}
	defer func() {
		for _, s := range r.studies {
			s.close()
		}
	}()
	err := cmp.Or(Check(j.Settings), r.each(ctx, "Checking", 0, 0, func(p *result.Part) error { return checkSeen(p.Data) }))
	for _, step := range []func(context.Context) error{r.settle, r.open, r.fit, r.share, r.conclude, r.contrast} {
		if err == nil {
			err = step(ctx)
		}
	}
	return err
}

func (r *partsRun) live() []*result.Part {
	return slices.DeleteFunc(slices.Clone(r.All), func(p *result.Part) bool { return p.Failure != "" })
}

// each takes a step for every part that has not failed, over a stretch of the progress.
func (r *partsRun) each(ctx context.Context, what string, from, to float64, do func(*result.Part) error) error {
	var first error
	live := r.live()
	for i, p := range live {
		r.Progress(from+(to-from)*float64(i)/float64(len(live)), what+" "+p.Name)
		if err := do(p); ctx.Err() != nil {
			return ctx.Err()
		} else if err != nil {
			p.Result, p.Failure, first = nil, err.Error(), cmp.Or(first, fmt.Errorf("%s: %w", p.Name, err))
		}
	}
	if len(r.live()) > 0 {
		return nil
	}
	return fmt.Errorf("no part could be fitted; %w", cmp.Or(first, errors.New(r.All[0].Name+": "+r.All[0].Failure)))
}

// settle chooses the models of all parts, if that is left open.
func (r *partsRun) settle(ctx context.Context) (err error) {
	if r.Parts.Settings = r.PartsJob.Settings; r.Parts.Settings.Network == result.Auto {
		r.Parts.Settings, r.Choice, err = chooseForAll(ctx, r.Catalog, r.live(), r.Parts.Settings, r.Share, func(p CompareProgress) { r.Progress(0.5*p.Done, "Choosing the models") })
	}
	return err
}

// open starts each part's models. Unless the user has set the strength that counts as a tie, all parts get the mean of those that the model
// would give them. Where the effort is not known, that is scaled by each part's mean count, so that more watching makes no more ties.
func (r *partsRun) open(ctx context.Context) error {
	var thresholds, means float64
	name := strings.ReplaceAll(sdk.TieThreshold.Name, "_", "-")
	err := r.each(ctx, "Preparing", 0, 0, func(p *result.Part) error {
		s, err := open(ctx, r.Catalog, p.Data, r.Parts.Settings)
		if err != nil {
			return err
		}
		r.studies[p] = s
		if _, set := s.settings.Options[name]; set || !slices.ContainsFunc(s.Network.Description.Options, func(o sdk.Option) bool { return o.Name == name }) {
			return nil
		}
		threshold, err := s.threshold(ctx)
		if err == nil {
			thresholds, means = thresholds+threshold, means+meanRate(p.Data.Data)
		}
		return err
	})
	live := r.live()
	for _, p := range live {
		if s, threshold := r.studies[p], thresholds/float64(len(live)); threshold > 0 {
			if result.EffortUnknown(live) {
				threshold = thresholds / means * meanRate(p.Data.Data)
			}
			s.Problem.Options = sdk.Options{name: strconv.FormatFloat(threshold, 'g', 3, 64)}
			maps.Copy(s.Problem.Options, s.settings.Options)
			s.settings.Options = s.Problem.Options
		}
	}
	return err
}

// threshold asks the network model for its [sdk.TieThreshold], which is 0 if it gives none.
func (s *study) threshold(ctx context.Context) (float64, error) {
	problem := s.Problem
	problem.Frequency = problem.Frequencies()
	session, err := s.Network.Open(ctx, problem)
	if err != nil {
		return 0, err
	}
	defer session.Close()
	start, err := session.Start(ctx, s.settings.Seed)
	if err != nil {
		return 0, err
	}
	findings, err := session.Derive(ctx, start.Theta, sdk.Outcome{Counts: sdk.NewTables(session.Layout.Terms, problem.Data, len(session.Layout.States))})
	for _, e := range findings.Estimates {
		if e.Name == sdk.TieThreshold.Name && len(e.Values) == 1 {
			return e.Values[0], err
		}
	}
	return 0, err
}

func (r *partsRun) fit(ctx context.Context) error {
	return r.each(ctx, "Fitting", map[bool]float64{true: 0.5}[r.Choice != nil], 0.7, func(p *result.Part) (err error) {
		f := engine.Fitted{Study: r.studies[p].Study, Settings: engineSettings(r.Parts.Settings, nil)}
		f.Result, err = engine.Fit(ctx, f.Study, f.Settings)
		r.fits[p] = f
		return err
	})
}

// share replaces the fits with those that share their rates, and notes the correlations in the contrasts, which it lists.
func (r *partsRun) share(ctx context.Context) error {
	live := r.live()
	var shared *engine.Shared
	if r.Share && len(live) > 1 {
		r.Progress(0.7, "Sharing the error rates")
		var fits []engine.Fitted
		for _, p := range live {
			fits = append(fits, r.fits[p])
		}
		var err error
		if shared, err = engine.Share(ctx, fits); ctx.Err() != nil {
			return ctx.Err()
		} else if refusal, ok := errors.AsType[*sdk.Refusal](err); ok {
			r.Unshared = "under the model " + refusal.Model + ", " + refusal.Reason
		} else if err != nil {
			r.Unshared = err.Error()
		}
	}
	for a, p := range live {
		if f := r.fits[p]; shared != nil {
			r.studies[p].warnings = append(r.studies[p].warnings, ratesDiffer(f.Result, shared.Results[a], shared.Keys)...)
			f.Result = shared.Results[a]
			r.fits[p], r.Shared = f, shared.Keys
		}
		for b := a + 1; b < len(live); b++ {
			c := &result.Contrast{First: slices.Index(r.All, p), Second: slices.Index(r.All, live[b])}
			if r.Contrasts = append(r.Contrasts, c); shared != nil {
				c.Correlation = shared.Correlation[a][b]
			}
		}
	}
	return nil
}

// ratesDiffer warns if the interval of a part's own rate lies apart from that of the shared one.
func ratesDiffer(own, shared *engine.Result, keys []string) []sdk.Warning {
	for _, e := range own.Estimates {
		at := slices.IndexFunc(shared.Estimates, func(other engine.Estimate) bool { return other.Model == e.Model && other.Name == e.Name })
		for i, ends := range e.Intervals {
			if at < 0 || e.Model != sdk.DataModel || !slices.Contains(keys, e.Key(i)) || i >= len(shared.Estimates[at].Intervals) {
				continue
			}
			if all := shared.Estimates[at].Intervals[i]; ends[1] < all[0] || ends[0] > all[1] {
				return []sdk.Warning{{Code: result.RatesDiffer, Message: fmt.Sprintf(
					"Fitted alone, this part has %s at %.3g, far from the %.3g that the parts share. They may not have been measured alike; compare them with rates of their own too.",
					e.Key(i), e.Values[i], shared.Estimates[at].Values[i])}}
			}
		}
	}
	return nil
}

func (r *partsRun) conclude(ctx context.Context) error {
	return r.each(ctx, "Summing up", 0.75, 0.95, func(p *result.Part) (err error) {
		if p.Result, err = r.studies[p].conclude(ctx, r.fits[p].Result); err == nil && r.Then != nil {
			p.Result, err = r.Then(ctx, p.Data, p.Result)
		}
		if err == nil && p.Result.Trust.Method == result.Curvature {
			p.Result = bootstrapped(ctx, r.Catalog, p.Data, p.Result)
		}
		return err
	})
}

// bootstrapped adds the bootstrap to a run that rests on its best parameters, if that is quick and succeeds. The bias of a best fit grows as
// the effort falls, so it would pass for a difference, and the sampled statistics would have no intervals.
func bootstrapped(ctx context.Context, catalog *host.Catalog, ds *dataset.Dataset, res *result.Result) *result.Result {
	if len(ds.Nodes)+len(ds.Data.Pairs) <= quickAdvice {
		if fuller, err := Bootstrap(ctx, catalog, ds, res, PartReplicates, nil); err == nil {
			return fuller
		}
	}
	return res
}

func (r *partsRun) contrast(ctx context.Context) (err error) {
	r.Contrasts = slices.DeleteFunc(r.Contrasts, func(c *result.Contrast) bool { return r.All[c.First].Result == nil || r.All[c.Second].Result == nil })
	fitted := r.Fitted()
	ids, _, at := r.Nodes()
	for i, c := range r.Contrasts {
		both := [2]*result.Part{r.All[c.First], r.All[c.Second]}
		r.Progress(0.95+0.05*float64(i)/float64(len(r.Contrasts)), "Comparing "+both[0].Name+" with "+both[1].Name)
		a, b := slices.Index(fitted, both[0]), slices.Index(fitted, both[1])
		inSecond, same := slices.Repeat([]int32{-1}, len(ids)), make([]int32, len(at[a]))
		for node, place := range at[b] {
			inSecond[place] = int32(node)
		}
		for node, place := range at[a] {
			if same[node] = inSecond[place]; same[node] >= 0 {
				c.Common++
			}
		}
		if c.Common < 2 {
			continue
		}
		for side, p := range both {
			c.Missed[side], c.MissedTies[side] = missed(p, both[1-side], c.Common)
		}
		if (len(fitted) <= MostMatched || b == a+1) && !both[0].Result.Arbitrary() && !both[1].Result.Arbitrary() {
			if c.Turnover, err = r.fits[both[0]].Turnover(ctx, r.fits[both[1]], same); err != nil {
				return err
			}
		}
	}
	return nil
}

// missed rarefies a part to the effort of another. It returns how many of its nodes would then have gone unseen, up to
// the number that the other lacks, and their ties. Where the effort is not known, the sightings stand for it.
func missed(p, other *result.Part, common int) (nodes, ties float64) {
	effort := func(p *result.Part) float64 {
		seen := floats.Sum(p.Data.TimesSeen())
		if result.EffortUnknown([]*result.Part{p, other}) {
			return seen
		}
		return seen / meanRate(p.Data.Data) / p.Data.Data.PairCount()
	}
	lost, degrees := 1-min(1, effort(other)/effort(p)), p.Result.NodeStatistics[0].Values
	for node, seen := range p.Data.TimesSeen() {
		if chance := math.Pow(lost, seen); seen > 0 {
			nodes, ties = nodes+chance, ties+chance*degrees[node]
		}
	}
	scale := min(1, sdk.Ratio(float64(len(p.Data.Nodes)-common), nodes, 0))
	return scale * nodes, scale * ties
}
