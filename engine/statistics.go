package engine

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"edgewise/engine/internal/interval"
	"edgewise/engine/internal/latent"
	"edgewise/engine/internal/netstat"
	"edgewise/engine/internal/simulate"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// Statistic is a property of a network, or of each of its nodes. A tie of any
// type, sign or multiplicity counts once, but in those that read the pairs' rates.
type Statistic struct {
	// Name is its key in result files.
	Name, Title, Meaning string
	PerNode              bool
}

// Moments is a statistic's mean and standard deviation over the posterior: one of each, or
// one for each node. They are NaN where the statistic is not defined.
type Moments struct {
	Statistic
	Mean, SD []float64
	// Interval, if not nil, is a 95% interval that covers the parameters' error too.
	Interval *[2]float64
	// Low and High are, for a statistic of the nodes, the ends of each node's 95% interval. They hold its Mean.
	Low, High []float64
	Ranks
	// Samples is how many networks were drawn; 0 for a closed form.
	Samples int
	// Range, if there is no Interval, holds 95% of the sampled networks. It leaves out the parameters' error.
	Range *[2]float64
	// Observed is the statistic of the raw data, in which a pair is tied if it was ever seen, and Null is what chance makes of that. Either may be empty.
	Observed []float64
	Null     Null
	// Curve, for a statistic that judges the sampling, has what it would be with more effort.
	Curve []AtEffort
}

// Ranks has the ends of a 95% interval for each node's rank, and its chance of the first five ranks, from sampled networks.
// Rank 1 is the highest, and each side of a two-mode network is ranked by itself. Nodes with equal values each get
// all the ranks that they span, and equal shares of those among the first five.
type Ranks struct{ RankLow, RankHigh, TopFive []float64 }

// degreesPerTie returns how many degrees a tie adds to. In a directed network these are out-degrees.
func degreesPerTie(shape sdk.Shape) float64 {
	if shape.Directed {
		return 1
	}
	return 2
}

// Degrees returns, in closed form, the number of ties, the density, the mean
// degree and each node's degree. In a directed network degree is out-degree, and
// the in-degrees follow. A degree's interval is the run of its likeliest values whose chance is nearest to 95%.
func (p *Posterior) Degrees(ctx context.Context) ([]Moments, error) {
	out, in, variance, err := p.pairs.Degrees(ctx)
	if err != nil {
		return nil, err
	}
	ends := degreesPerTie(p.data.Shape)
	ties, sd := floats.Sum(out.Mean)/ends, math.Sqrt(variance)
	seen := 0.0
	for r, pairs := range p.data.Frequencies() {
		if count, _ := netstat.OwnTotal(p.data, p.data.Records[r]); count > 0 {
			seen += pairs
		}
	}
	scaled := func(scale float64, s Statistic) Moments {
		return Moments{Statistic: s, Mean: []float64{scale * ties}, SD: []float64{scale * sd}, Observed: []float64{scale * seen}}
	}
	perNode := func(end sdk.End, mean, variance []float64, s Statistic) Moments {
		low, high := netstat.LikelyAt(end, p.data, p.Listed()).Degrees(mean, variance)
		for i, v := range variance {
			variance[i] = math.Sqrt(v)
		}
		return Moments{Statistic: s, Mean: mean, SD: variance, Low: low, High: high}
	}
	density := Statistic{"density", "Density", "The share of all pairs that are tied.", false}
	if p.data.TwoMode() {
		density.Title = "Connectance"
	}
	moments := []Moments{
		scaled(1, Statistic{"edges", "Ties", "The number of pairs that are tied.", false}),
		scaled(1/p.data.PairCount(), density),
		scaled(ends/float64(p.data.Nodes), Statistic{"mean_degree", "Mean degree", "The number of ties of the average node; in a directed network, those that leave it.", false}),
		perNode(sdk.SourceEnd, out.Mean, out.Variance, Statistic{"expected_degree", "Expected degree", "The number of ties that a node has; in a directed network, those that leave it.", true}),
	}
	if p.data.Directed {
		moments = append(moments, perNode(sdk.TargetEnd, in.Mean, in.Variance, Statistic{"expected_in_degree", "Expected in-degree", "The number of ties that reach a node.", true}))
	}
	return moments, nil
}

// Statistics lists what [Posterior.Estimate] can compute.
func Statistics() []Statistic {
	list := make([]Statistic, len(netstat.All))
	for i, s := range netstat.All {
		list[i] = describe(s)
	}
	return list
}

func describe(s netstat.Statistic) Statistic { return Statistic{s.Name, s.Title, s.Meaning, s.PerNode} }

// Sampling asks for statistics that have no closed form.
type Sampling struct {
	// Names chooses among [Statistics].
	Names []string
	// Samples is how many networks to draw; at least 2.
	Samples int
	Seed    uint64
	// Group gives each node's group for modularity, which leaves out the nodes
	// that have -1, and their ties. If it is nil, the best division of each
	// network is searched for.
	Group []int32
	// Strengths holds the [Strengths] of a graded model's states, for the statistics of rates. If it is nil,
	// the rates are drawn given the ties and the counts.
	Strengths []float64
	// Attributes asks for the assortativity by each, and for the ratio of ties within its groups to ties between.
	Attributes []Attribute
	// Progress, if not nil, is called after each network, never concurrently.
	Progress func(done, total int)
}

// Estimate computes statistics on networks drawn from the posterior, on the raw data, and on draws of their null models.
// One that is [Unsuited] has the Mean NaN. Barber's modularity is followed by each node's "module".
func (p *Posterior) Estimate(ctx context.Context, s Sampling) ([]Moments, error) {
	chosen, err := netstat.Choose(s.Names, p.data.Shape)
	if err != nil {
		return nil, err
	}
	return p.estimate(ctx, s, chosen)
}

// RankDegrees adds their [Ranks] to the nodes' degrees among the moments that [Posterior.Degrees] gave. It passes over the Names.
func (p *Posterior) RankDegrees(ctx context.Context, degrees []Moments, s Sampling) error {
	degrees = degrees[slices.IndexFunc(degrees, func(m Moments) bool { return m.PerNode }):]
	job, err := p.job(ctx, s, netstat.OfNodes(p.data.Shape)[:len(degrees)])
	if err != nil {
		return err
	}
	sampled, err := p.sampleMoments(ctx, job)
	for i, m := range sampled {
		degrees[i].Ranks = m.Ranks
	}
	return err
}

func (p *Posterior) sampleMoments(ctx context.Context, job netstat.Job) ([]Moments, error) {
	summaries, err := job.Run(ctx)
	if err != nil {
		return nil, err
	}
	moments := make([]Moments, len(summaries))
	for i, statistic := range job.Statistics {
		m, summary := &moments[i], summaries[i]
		m.Statistic, m.Samples = describe(statistic), job.Samples
		if m.Mean, m.SD = summary.MeanSD(); m.PerNode {
			m.Low, m.High = summary.Standing.Values(m.Mean)
			m.RankLow, m.RankHigh, m.TopFive = summary.Standing.Ranks()
			continue
		}
		for e := 0; statistic.OfEffort && e < len(m.Mean); e++ {
			// The span of a few draws reaches past them, and so past what a share or a correlation can be.
			ends, least := span(summary.Draws[e], m.Mean[e]), map[bool]float64{true: -1}[statistic.Name == "correlation"]
			m.Curve = append(m.Curve, AtEffort{netstat.Efforts[e], m.Mean[e], [2]float64{max(ends[0], least), min(ends[1], 1)}})
		}
		if m.Mean, m.SD = m.Mean[:1], m.SD[:1]; len(summary.Draws[0]) >= FewestSamples {
			ends := span(summary.Draws[0], m.Mean[0])
			if m.Range = &ends; p.drawsParameters() {
				m.Interval, m.Range = &ends, nil
			}
		}
	}
	return moments, nil
}

// span holds 95% of some draws, and their mean.
func span(draws []float64, mean float64) [2]float64 {
	return interval.Holding(interval.Range(draws), mean)
}

// FewestSamples is how many networks it takes for their least and greatest values to enclose 95%.
const FewestSamples = 39

// drawsParameters reports whether sampled networks carry the doubt in the parameters too.
func (p *Posterior) drawsParameters() bool { return len(p.draws)+len(p.mixed) > 0 }

// job prepares the drawing of networks for some statistics, unless they would be too large.
func (p *Posterior) job(ctx context.Context, s Sampling, chosen []netstat.Statistic) (netstat.Job, error) {
	job := netstat.Job{Statistics: chosen, Shape: p.data.Shape, Group: s.Group, Draw: p.Sample, Samples: s.Samples, Seed: s.Seed, Progress: s.Progress}
	if s.Samples < 2 {
		return job, fmt.Errorf("a spread needs at least 2 sampled networks, not %d", s.Samples)
	}
	if s.Group != nil && (len(s.Group) != p.data.Nodes || slices.Min(s.Group) < -1) {
		return job, fmt.Errorf("each of the %d nodes needs a group from 0, or -1 if it is not known", p.data.Nodes)
	}
	mixture, sampled := p.pairs.(*latent.Posterior)
	graded := sampled && s.Strengths != nil
	for i, c := range chosen { // Without counts or grades, a tie counts 1 in a node's strength.
		chosen[i].Weighted = c.Weighted && (graded || c.OfEffort || netstat.HasCounts(p.data))
	}
	if slices.ContainsFunc(chosen, func(c netstat.Statistic) bool { return c.Weighted }) {
		if pairs := p.data.PairCount(); pairs > netstat.MostRatedPairs {
			return job, fmt.Errorf("the strength of nodes is computed for up to %d million pairs, and this network has %.1f million; use the degree instead", netstat.MostRatedPairs/1_000_000, pairs/1e6)
		}
		table := netstat.NewTable(p.data)
		job.Table, job.DrawRates = table, func(rng *rand.Rand) *netstat.Graph { return table.Rated(p.Sample(rng), p.weights[0].States, rng) }
		if graded {
			grades, err := p.everyGrade(mixture, s.Strengths)
			if err != nil {
				return job, err
			}
			job.Strengths, job.DrawRates = s.Strengths, func(rng *rand.Rand) *netstat.Graph {
				return table.Graded(grades.Sample(rng), s.Strengths, p.firstTie(), rng)
			}
		}
	}
	if !sampled {
		return job, nil
	}
	return job, simulate.CheckSize(mixture.Ties(ctx))
}

// everyGrade returns a graded posterior in which a pair of any strength counts as a tie.
func (p *Posterior) everyGrade(mixture *latent.Posterior, strengths []float64) (*Posterior, error) {
	if len(strengths) != p.weights[0].States {
		return nil, fmt.Errorf("each of the %d states needs a strength", p.weights[0].States)
	}
	terms, predictor := slices.Clone(p.terms), *p.terms[0].Predictor
	predictor.FirstTie, terms[0].Predictor = 1, &predictor
	return restorePosterior(p.data, terms, p.weights, mixture.Covariates, p.draws)
}
