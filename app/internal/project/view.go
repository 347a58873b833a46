package project

import (
	"context"
	"errors"
	"math"

	"edgewise/app/internal/figure"
	"edgewise/app/internal/figure/layout"
)

// View is how the network is drawn, which all runs share.
type View struct {
	Style figure.Style `json:"style"`
	// Layout is nil until the nodes have been arranged, which is then done as
	// Kind and Seed say. An empty Kind is the one that suits the data.
	Layout *layout.Layout `json:"layout"`
	Kind   layout.Kind    `json:"kind"`
	Seed   uint64         `json:"seed"`
	// Viewport is the part of the network that was in view.
	Viewport figure.Viewport `json:"viewport"`
}

// Arrange works out the layout of a view that has none.
func (v View) Arrange(ctx context.Context, g *figure.Graph) (*layout.Layout, error) {
	return g.Arrange(ctx, v.Kind, v.Style, v.Seed+1)
}

func (v View) validate(nodes int) error {
	if v.Layout != nil && !v.Layout.Suits(nodes) {
		return errors.New("the layout does not have a place for each node")
	}
	if port := v.Viewport; !(math.Abs(port.Zoom)+math.Abs(port.X)+math.Abs(port.Y) < 1e12) {
		return errors.New("the part in view is nowhere")
	}
	if !(v.Style.Threshold >= 0 && v.Style.Threshold <= 1) {
		return errors.New("the threshold is not from 0 to 1")
	}
	if least := v.Style.LeastStrength; least < 0 || !figure.Finite(least) {
		return errors.New("the least strength to draw is not a number from 0 up")
	}
	return nil
}
