package project

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"edgewise/app/internal/result"
	"edgewise/engine"
	"edgewise/sdk"
)

// storedProject is a project as format 1 lays it out. That moves some of a fit's
// fields, and no more are to be moved: any other is stored under its own name.
type storedProject struct {
	Project `json:",inline"`
	Runs    []storedRun     `json:"runs"`
	Earlier []storedProject `json:"earlier"`
	// SameSource says that an earlier state has the source of the one before it in the list, or the first that of the project.
	SameSource bool `json:"same_source"`
}

type storedRun struct {
	Run    `json:",inline"`
	Result *storedResult `json:"result"`
}

type storedResult struct {
	// Communities is their number. They come first among the NodeValues.
	Communities   int
	Search        storedSearch
	Parameters    []result.Quantity
	NodeValues    []storedValue
	result.Result `json:",inline"`
	Trust         storedTrust
}

// storedValue has the ends of the nodes' intervals as two lists, which take far less room than a list of pairs.
type storedValue struct {
	result.Quantity `json:",inline"`
	Low, High       []float64
}

type storedSearch struct {
	Stop                     engine.Stop
	Iterations, Starts, Best int
	Optima                   []result.Optimum
	Traces                   [][]float64
}

type storedTrust struct {
	result.Trust `json:",inline"`
	Note         string
	Undetermined []string
}

func store(p *Project) *storedProject {
	stored := &storedProject{Project: *p}
	for _, run := range p.Runs {
		r := run.Result
		s := &storedResult{
			Communities: len(r.Communities), Parameters: r.Parameters(), Result: *r,
			Search: storedSearch{r.Stop, r.Iterations, len(r.Traces), r.Best, r.OptimaByDegree(p.Data.Data.Shape), r.Traces},
			Trust:  storedTrust{r.Trust, r.NoIntervals, r.Undetermined},
		}
		for _, q := range r.NodeValues() {
			low, high := q.Ends()
			q.Intervals = nil
			s.NodeValues = append(s.NodeValues, storedValue{q, low, high})
		}
		s.Estimates, s.NodeStatistics, s.Membership, s.Community = nil, nil, nil, nil
		s.Stop, s.Iterations, s.Best, s.Optima, s.Traces, s.NoIntervals, s.Undetermined = "", 0, 0, nil, nil, "", nil
		stored.Runs = append(stored.Runs, storedRun{run, s})
	}
	source := p.Source
	for i := range p.Earlier {
		e := store(&p.Earlier[i])
		if e.SameSource = e.Source == source; e.SameSource {
			e.Source = nil
		}
		source, stored.Earlier = p.Earlier[i].Source, append(stored.Earlier, *e)
	}
	return stored
}

// project undoes store, and checks the outcome.
func (stored *storedProject) project() (*Project, error) {
	p := &stored.Project
	if p.Data == nil || p.Data.Data == nil {
		return nil, p.Validate()
	}
	for i, run := range stored.Runs {
		if run.Result != nil {
			if err := run.Result.unpack(p.Data.Data.Shape); err != nil {
				return nil, fmt.Errorf("run %d: %w", i+1, err)
			}
			run.Run.Result = &run.Result.Result
			splitRemedies(run.Run.Result.Trust.Comparison, p.Data.WhyUnbounded)
		}
		p.Runs = append(p.Runs, run.Run)
	}
	source := p.Source
	for i := range stored.Earlier {
		e, err := stored.Earlier[i].project()
		if err != nil {
			return nil, fmt.Errorf("earlier runs: %w", err)
		}
		if stored.Earlier[i].SameSource {
			e.Source = source
		}
		source, p.Earlier = e.Source, append(p.Earlier, *e)
	}
	return p, p.Validate()
}

func (s *storedResult) unpack(shape sdk.Shape) error {
	r := &s.Result
	r.Stop, r.Iterations, r.Best, r.Traces = s.Search.Stop, s.Search.Iterations, s.Search.Best, s.Search.Traces
	r.Trust, r.NoIntervals, r.Undetermined = s.Trust.Trust, s.Trust.Note, s.Trust.Undetermined
	for _, o := range s.Search.Optima {
		r.Optima = append(r.Optima, engine.Optimum{Starts: o.Starts, Objective: o.Objective, LogLikelihood: o.LogLikelihood, Ties: o.MeanDegree / result.DegreePerTie(shape)})
	}
	var values []result.Quantity
	for _, v := range s.NodeValues {
		if len(v.Low) != len(v.High) {
			return fmt.Errorf("the intervals of %.40q lack an end", v.Name)
		} else if v.Low != nil {
			v.SetEnds(v.Low, v.High)
		}
		values = append(values, v.Quantity)
	}
	rest := values
	if k := s.Communities; k != 0 {
		if k < 0 || k >= len(rest) || rest[0].Name != result.Community {
			return errors.New("its communities are missing")
		}
		for _, c := range rest[0].Values {
			r.Community = append(r.Community, int32(c)-1)
		}
		for _, q := range rest[1 : 1+k] {
			r.Communities, r.Membership = append(r.Communities, strings.TrimPrefix(q.Name, result.MembershipPrefix)), append(r.Membership, q.Values)
		}
		rest = rest[1+k:]
	}
	for _, q := range s.Parameters {
		addEstimate(r, q.Estimate, s.Parameters)
	}
	for _, q := range rest {
		if q.Model == "" {
			r.NodeStatistics = append(r.NodeStatistics, q)
		} else {
			addEstimate(r, q.Estimate, values)
		}
	}
	return nil
}

// addEstimate gives an estimate the name that its model knows it by. The stored one
// has the model's kind in front, once for each of its peers that had taken the name.
// Where that can be read two ways, the model's description decides.
func addEstimate(r *result.Result, e engine.Estimate, peers []result.Quantity) {
	names := []string{e.Name}
	for {
		shorter, cut := strings.CutPrefix(names[0], string(e.Model)+"_")
		if !cut || !slices.ContainsFunc(peers, func(q result.Quantity) bool { return q.Name == shorter }) {
			break
		}
		names = slices.Insert(names, 0, shorter)
	}
	names = slices.DeleteFunc(names, func(name string) bool {
		return slices.ContainsFunc(r.Estimates, func(other engine.Estimate) bool { return other.Model == e.Model && other.Name == name })
	})
	declared := map[sdk.Kind][]sdk.Parameter{sdk.NetworkModel: r.Network.Parameters, sdk.DataModel: r.Data.Parameters}[e.Model]
	if at := slices.IndexFunc(declared, func(p sdk.Parameter) bool { return slices.Contains(names, p.Name) }); at >= 0 {
		e.Name = declared[at].Name
	} else if len(names) > 0 {
		e.Name = names[0]
	}
	r.Estimates = append(r.Estimates, e)
}

// splitRemedies gives a code to each reason that holds the command line's remedy, as
// those in a file may, and moves that remedy to its own field.
func splitRemedies(c *result.Comparison, whyUnbounded string) {
	for i := 0; c != nil && i < len(c.LeftOut); i++ {
		l := &c.LeftOut[i]
		reason, remedy, _ := strings.Cut(l.Reason, "; ")
		if rest, ok := strings.CutSuffix(remedy, " ("+whyUnbounded+")"); ok {
			reason, remedy = reason+remedy[len(rest):], rest
		}
		for flag, code := range map[string]string{"(--category)": result.NeedsCategories, "(--trials)": result.NeedsTrials, "(--reports)": result.NeedsReports} {
			if l.Code == "" && strings.Contains(remedy, flag) {
				l.Reason, l.Code, l.Remedy = reason, code, remedy
			}
		}
	}
}
