package bayes

import (
	"context"
	"errors"
	"math/bits"
	"slices"

	"edgewise/engine/internal/em"
	"edgewise/engine/internal/latent"
	"edgewise/sdk"
)

// beside is a chain that takes turns with that of a predictor's node values.
type beside struct {
	*chain
	field  *latent.Field
	census latent.Census
	moves  uint
}

// NewDrawer is an [em.Schedule.NewDrawer].
func NewDrawer(ctx context.Context, r *em.Runner, from *em.State, census latent.Census, seed uint64) (em.Drawer, error) {
	m, err := NewModel(ctx, r, from.Theta())
	if errors.Is(err, ErrUnsuited) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	b, d := &beside{field: r.Latent.NewField(), census: census}, m.newDensity(from.Theta())
	weights, counts := m.tables(d.weights), m.tables(d.counts)
	d.count = func(ctx context.Context) (float64, error) {
		b.field.Set(weights)
		_, ties := b.field.Expect(b.census, counts)
		return ties, ctx.Err()
	}
	if b.chain, err = newChain(ctx, d, seed); errors.Is(err, ErrUnsuited) {
		return nil, nil
	}
	return b, err
}

func (b *beside) Field() *latent.Field { return b.field }

func (b *beside) Theta() [2]sdk.Values { return b.Model.Theta(slices.Clone(b.values)) }

// Move tunes the chain ever more rarely.
func (b *beside) Move(ctx context.Context, census latent.Census) error {
	const early = 16
	b.census = census
	if b.moves++; b.moves >= early/2 && bits.OnesCount(b.moves) == 1 {
		if err := b.tune(ctx); err != nil {
			return err
		}
	}
	if b.moves < early {
		return b.step(ctx, settling)
	}
	return b.step(ctx, cruising)
}
