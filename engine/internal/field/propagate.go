package field

import (
	"context"
	"math"
	"slices"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// mostSweeps bounds one E-step. The next goes on from where it stopped.
const mostSweeps = 6

// propagate updates the nodes' beliefs one by one, until they move much less than
// at first. It returns the nodes' part of the Bethe sum.
func (m *Communities) propagate(ctx context.Context) (logWeight float64) {
	u := m.newUpdater()
	first := 0.0
	for sweep := 0; sweep < mostSweeps && ctx.Err() == nil; sweep++ {
		largest := 0.0
		logWeight = 0
		for node := 0; node < m.base.data.Nodes && (node%4096 > 0 || ctx.Err() == nil); node++ {
			part, change := u.update(node)
			logWeight, largest = logWeight+part, max(largest, change)
		}
		if first = max(first, largest); largest <= first/8 {
			break
		}
	}
	m.updateShares()
	return logWeight
}

func (m *Communities) updateShares() {
	// A tenth of a node in each community keeps an empty one within reach.
	for side := range m.shares {
		m.shares[side] = make([]float64, m.k)
		floats.AddConst(0.1, m.shares[side])
	}
	for node := range m.base.data.Nodes {
		floats.Add(m.shares[m.side(node)], m.membership.Cell(node))
	}
	for _, shares := range m.shares {
		floats.Scale(1/floats.Sum(shares), shares)
	}
}

// updater holds the mean field during the sweeps. Summing it anew after each node
// would cost too much, and holding it still makes the nodes flock from one
// community to another. So it follows the communities' sizes to first order, a
// correction that vanishes as the beliefs settle.
type updater struct {
	*Communities
	field meanSum
	// jacobian holds the field per unit of propensity, by communities. shift[end] is
	// how far it has moved for a node at that end.
	jacobian []float64
	shift    [2][]float64

	logField, belief, messages, factors []float64
}

func (m *Communities) newUpdater() *updater {
	row := func() []float64 { return make([]float64, m.k) }
	u := &updater{Communities: m, field: m.logWeights(), shift: [2][]float64{row(), row()}, logField: row(), belief: row(), factors: make([]float64, m.k*m.k)}
	totals := m.totals(m.propensity)
	for c, sum := range u.field.byCommunities {
		u.jacobian = append(u.jacobian, sdk.Ratio(sum, m.share()*totals[0][c/m.k]*totals[1][c%m.k], 0))
	}
	return u
}

// update returns the node's part of the Bethe sum, and how far its belief moved.
func (u *updater) update(node int) (logWeight, change float64) {
	clear(u.logField)
	for end := range u.ends() {
		for r, value := range u.field.byNode[end].Cell(node) {
			u.logField[r] += value + u.propensity[end][node]*u.shift[end][r]
		}
	}
	logWeight = floats.Max(u.logField)
	for r, share := range u.shares[u.side(node)] {
		u.belief[r] = share * math.Exp(max(u.logField[r]-logWeight, -600))
	}
	from, to := int(u.first[node]), int(u.first[node+1])
	u.messages = slices.Grow(u.messages[:0], (to-from)*u.k)
	for slot := from; slot < to; slot++ {
		if u.receive(slot); (slot-from)%8 == 7 {
			logWeight += u.normalise()
		}
	}
	logWeight += u.normalise() - floats.Dot(u.belief, u.logField)
	for n, halfEdge := range u.halfEdges[from:to] {
		cavity := u.cavities.Cell(int(halfEdge.twin))
		for r, chance := range u.messages[n*u.k : (n+1)*u.k] {
			cavity[r] = u.belief[r] / chance
		}
	}
	old := u.membership.Cell(node)
	for s, chance := range u.belief {
		moved := chance - old[s]
		old[s], change = chance, max(change, math.Abs(moved))
		for r := range u.k {
			u.shift[0][r] += u.jacobian[r*u.k+s] * u.propensity[1][node] * moved
			u.shift[1][r] += u.jacobian[s*u.k+r] * u.propensity[0][node] * moved
		}
	}
	return logWeight, change
}

func (u *updater) normalise() (logSum float64) {
	sum := floats.Sum(u.belief)
	for r := range u.belief {
		u.belief[r] /= sum
	}
	return math.Log(sum)
}

// receive takes the message of a half-edge into the belief, and appends it to the messages.
func (u *updater) receive(slot int) {
	end, cavity := int(u.halfEdges[slot].end), u.cavities.Cell(slot)
	u.factor(end/2, end%2, u.factors)
	u.messages = u.messages[:len(u.messages)+u.k]
	message, sum := u.messages[len(u.messages)-u.k:], 0.0
	for r := range message {
		value := 0.0
		for s, factor := range u.factors[r*u.k:][:len(cavity)] {
			value += factor * cavity[s]
		}
		message[r], sum = value, sum+value
	}
	scale := 1 / sum
	for r := range message {
		message[r] = message[r]*scale + 1e-12
		u.belief[r] *= message[r]
	}
}

// factor writes a listed pair's factor, with the community of one end as the row.
func (m *Communities) factor(pair, end int, factors []float64) {
	q, oddsRatios := m.posteriors.Cell(pair), m.oddsRatios[end]
	if p := m.base.pairs[pair]; p.Source == p.Target {
		// A node's pair with itself is a factor on its one community, which the source's end carries.
		for c := range factors {
			r := [2]int{c / m.k, c % m.k}[end]
			factors[c] = q[0]
			for state, ratios := range oddsRatios {
				factors[c] += q[1+state] * ratios[r*m.k+r]
			}
		}
		return
	}
	none, one, baseline := q[0], q[1], m.baseline[pair]
	for c, ratio := range oddsRatios[0] {
		factors[c] = (none + one*ratio) / (1 + baseline*ratio)
	}
	// With more states every pair is listed, so that baseline is 0.
	for state := 2; state < len(q); state++ {
		floats.AddScaled(factors, q[state], oddsRatios[state-1])
	}
}
