package bayes

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"edgewise/engine/internal/em"
	"edgewise/sdk"
)

// Shareable reports whether several studies can have a parameter of their data model in common.
func Shareable(p sdk.Parameter) bool { return p.Index != sdk.PerNode && !p.Constrained }

// shared is a coordinate that several chains have in common. It has its own velocity, and its curvature as its mass.
type shared struct {
	members           []member
	x, velocity, mass float64
}

// member is the place of a shared coordinate in one chain.
type member struct{ chain, block, value int }

// joint has a chain for each study. All step at once, and the shared coordinates with them.
type joint struct {
	chains  []*chain
	shared  []*shared
	rng     *rand.Rand
	tunings int
}

// SampleJointly is [Sample] for studies that have all [Shareable] values of one key in common. It also returns
// each study's expected ties, step by step, and the keys that several have. Its error is [ErrUnsuited] if the models cannot be averaged over.
func SampleJointly(ctx context.Context, runners []*em.Runner, starts [][2]sdk.Values, steps, draws int, seed uint64) (all []*Sampled, ties [][]float64, keys []string, err error) {
	j, byKey := &joint{rng: rand.New(rand.NewPCG(seed, 6))}, map[string]*shared{}
	for k, r := range runners {
		m, err := NewModel(ctx, r, starts[k])
		if err != nil {
			return nil, nil, nil, err
		}
		d := m.newDensity(starts[k]).useFields()
		if j.takeShared(d, byKey); len(d.globals) == 0 {
			return nil, nil, nil, ErrUnsuited
		}
		c, err := newChain(ctx, d, em.Seed(seed, uint64(k)))
		if err != nil {
			return nil, nil, nil, err
		}
		j.chains = append(j.chains, c)
	}
	const tunings, spare = 8, 4
	for step, burnIn := 0, steps/4; step < burnIn && err == nil; step++ {
		if step%(burnIn/tunings) == 0 {
			err = j.tune(ctx)
		}
		err = cmp.Or(err, j.step(ctx, settling))
	}
	records := make([]record, len(j.chains))
	for step := 0; step < steps && err == nil; step++ {
		err = j.step(ctx, cruising)
		for k, c := range j.chains {
			records[k].add(c, step%max(1, steps/(spare*draws)) == 0)
		}
	}
	if err != nil {
		return nil, nil, nil, err
	}
	for k, c := range j.chains {
		r := &records[k]
		ties = append(ties, slices.Clone(r.ties))
		s := c.summarise(r)
		slices.SortStableFunc(r.draws, func(a, b draw) int { return cmp.Compare(a.ties, b.ties) })
		for _, d := range Thin(r.draws, draws) {
			s.Draws = append(s.Draws, c.Theta(d.values))
		}
		all = append(all, s)
	}
	for key, s := range byKey {
		if len(s.members) > 1 {
			keys = append(keys, key)
		}
	}
	slices.Sort(keys)
	return all, ties, keys, nil
}

// takeShared takes the shared coordinates from those that the next chain will move.
func (j *joint) takeShared(d *density, byKey map[string]*shared) {
	for i, b := range d.blocks {
		if b.model != em.Data || !Shareable(b.Parameter) {
			continue
		}
		theta := d.Theta(d.base)
		first := len(slices.Concat(slices.Concat(theta[em.Network], theta[em.Data][:b.parameter])...))
		for v := b.from; v < b.to; v++ {
			s := byKey[b.Key(v-first)]
			if s == nil {
				s = &shared{x: d.x[v]}
				byKey[b.Key(v-first)], j.shared = s, append(j.shared, s)
			}
			s.members, d.x[v] = append(s.members, member{len(j.chains), i, v}), s.x
			d.globals = slices.DeleteFunc(d.globals, func(g int) bool { return g == v })
		}
	}
}

func (j *joint) move(s *shared, x float64) {
	s.x = x
	for _, m := range s.members {
		j.chains[m.chain].x[m.value] = x
	}
}

// force is the slope of the log posterior at the last E-steps. The prior counts once.
func (j *joint) force(s *shared) float64 {
	_, slope := j.chains[s.members[0].chain].logPrior(s.members[0].block, s.x)
	for _, m := range s.members {
		slope += j.chains[m.chain].slopes[m.value]
	}
	return slope
}

func (j *joint) each(do func(*chain) error) error {
	for _, c := range j.chains {
		if err := do(c); err != nil {
			return err
		}
	}
	return nil
}

// tune is as [chain.tune].
func (j *joint) tune(ctx context.Context) error {
	const h = 1e-3
	err := j.each(func(c *chain) error { return c.tune(ctx) })
	j.tunings++
	for _, s := range j.shared {
		var forces [2]float64
		for side, by := range [2]float64{h, -h} {
			j.move(s, s.x+by)
			err = cmp.Or(err, j.each(func(c *chain) error { return c.evaluate(ctx) }))
			forces[side] = j.force(s)
		}
		s.mass += 2 / float64(j.tunings+1) * (max(math.Abs(forces[1]-forces[0])/h, 1) - s.mass)
	}
	return err
}

// step is as [chain.step].
func (j *joint) step(ctx context.Context, persistence float64) error {
	err := j.each(func(c *chain) error { return c.step(ctx, persistence) })
	for _, s := range j.shared {
		scale := timeStep / math.Sqrt(s.mass)
		before := s.velocity + min(max(scale*j.force(s), -longestKick), longestKick)
		s.velocity = persistence*before + math.Sqrt(1-persistence*persistence)*j.rng.NormFloat64()
		j.move(s, s.x+scale*(before+s.velocity)/2)
	}
	return err
}
