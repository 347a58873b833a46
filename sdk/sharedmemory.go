package sdk

import (
	"context"
	"runtime"
	"slices"

	"edgewise/sdk/internal/memory"
	"edgewise/sdk/internal/wire"
)

// minSharedValues is the number of values from which shared memory beats the stream.
const minSharedValues = 1 << 12

// sharedTables are a session's numbers, in memory that host and plugin both map.
type sharedTables struct {
	region          *memory.Region
	theta           Values
	counts, weights []Table
}

// layOutShared lays the tables out in a region of the size that it asks for. It returns
// nil if it gets none.
func layOutShared(l Layout, p *Problem, cells []int, states int, get func(size int) *memory.Region) *sharedTables {
	sizes := each(l.Parameters, func(q Parameter) int { return q.Len(p.Nodes) })
	tables := each(cells, func(n int) int { return n * states })
	sizes = slices.Concat(sizes, tables, []int{p.Nodes * p.Communities}, tables)
	total := 0
	for _, size := range sizes {
		total += size
	}
	s := &sharedTables{region: get(total)}
	if s.region == nil {
		return nil
	}
	rest := s.region.Values
	parts := each(sizes, func(size int) (part []float64) {
		part, rest = rest[:size:size], rest[size:]
		return part
	})
	table := func(values []float64) Table { return Table{states, values} }
	s.theta, parts = parts[:len(l.Parameters)], parts[len(l.Parameters):]
	s.counts, s.weights = each(parts[:len(cells)], table), each(parts[len(cells)+1:], table)
	if p.Communities > 0 {
		s.counts = append(s.counts, Table{p.Communities, parts[len(cells)]})
	}
	return s
}

// share offers the plugin shared memory. The stream serves where either side has none.
func (s *Session) share(ctx context.Context) error {
	shared := layOutShared(s.Layout, s.problem, s.cells, s.states, func(size int) *memory.Region {
		if size < minSharedValues || s.client.local {
			return nil
		}
		return memory.Create(size)
	})
	if shared == nil {
		return nil
	}
	defer shared.region.Withdraw()
	response, err := s.ask(ctx, &wire.Request{Call: &wire.Request_Share{Share: &wire.Share{Path: shared.region.Path}}})
	if response.GetShared() != nil {
		s.shared = shared
	}
	return err
}

// put writes a call's numbers, and reports whether there is shared memory to write to.
func (s *sharedTables) put(theta Values, counts []Table) bool {
	if s == nil {
		return false
	}
	for i, values := range theta {
		copy(s.theta[i], values)
	}
	for i, table := range counts {
		copy(s.counts[i].Values, table.Values)
	}
	runtime.KeepAlive(s)
	return true
}

// take copies the answer's numbers into its point, out of the plugin's reach.
func (s *sharedTables) take(point *wire.Point) {
	if s == nil || point == nil {
		return
	}
	point.Theta = each(s.theta, func(values []float64) *wire.Numbers { return &wire.Numbers{Values: slices.Clone(values)} })
	point.Weights = each(s.weights, func(t Table) *wire.Numbers { return &wire.Numbers{Values: slices.Clone(t.Values)} })
	runtime.KeepAlive(s)
}

func (r *responder) openShared(path string) *sharedTables {
	return layOutShared(r.layout, r.problem, r.cells, r.states, func(size int) *memory.Region { return memory.Open(path, size) })
}

func (r *responder) sharedPoint() *wire.Response {
	for _, table := range r.shared.weights {
		clear(table.Values)
	}
	defer runtime.KeepAlive(r.shared)
	return r.weigh(r.shared.theta, r.shared.weights)
}
