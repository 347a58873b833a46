package layout

import "context"

// NewPlaces takes the nodes' coordinates from a model. It keeps their proportions,
// and only eases apart the nodes that would overlap.
func NewPlaces(ctx context.Context, x, y []float64) (*Layout, error) {
	points := make([]Point, len(x))
	for i := range points {
		points[i] = Point{x[i], -y[i]}
	}
	centre(points)
	// Places cluster, so they get four times the area of a layout by force, and few need easing.
	magnify(points, 2*roomyScale(points))
	easeApart(ctx, points)
	return &Layout{Kind: Places, Points: points}, ctx.Err()
}
