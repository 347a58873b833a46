package sdk

import (
	"fmt"
	"math/rand/v2"
	"runtime/debug"

	"edgewise/sdk/internal/wire"
)

// Serve offers the models to the Edgewise that started this program, and
// returns when they are no longer wanted. It is the whole of a plugin's main.
func Serve(models ...Model) {
	wire.Serve(func() wire.Handler { return (&responder{models: models}).respond })
}

// StartedAsPlugin reports whether Edgewise started this process to serve models.
// Only a program that has another job as well needs to ask.
func StartedAsPlugin() bool { return wire.StartedAsPlugin() }

// responder is the model's side of one conversation.
type responder struct {
	models []Model

	problem *Problem
	fit     Fit
	layout  Layout
	states  int
	cells   []int
	// shared is nil unless the host offered memory to share.
	shared *sharedTables
}

func failure(kind wire.Failure_Kind, message string) *wire.Response {
	return &wire.Response{Answer: &wire.Response_Failure{Failure: &wire.Failure{Kind: kind, Message: message}}}
}

func (r *responder) respond(request *wire.Request) (response *wire.Response) {
	defer func() {
		if p := recover(); p != nil {
			response = failure(wire.Failure_FAULT, fmt.Sprintf("it crashed: %v\n%s", p, debug.Stack()))
		}
	}()
	switch call := request.Call.(type) {
	case *wire.Request_Describe:
		models := each(r.models, func(m Model) *wire.Description { return encodeDescription(m.Describe()) })
		return &wire.Response{Answer: &wire.Response_Descriptions{Descriptions: &wire.Descriptions{Models: models}}}
	case *wire.Request_Bind:
		return r.bind(call.Bind)
	case *wire.Request_Start:
		return r.draw(r.fit.Start, call.Start)
	case *wire.Request_Plant:
		if planter, ok := r.fit.(Planter); ok {
			return r.draw(planter.Plant, call.Plant)
		}
	case *wire.Request_Share:
		if r.shared = r.openShared(call.Share.Path); r.shared != nil {
			return &wire.Response{Answer: &wire.Response_Shared{Shared: &wire.Shared{}}}
		}
	case *wire.Request_Weigh:
		if r.shared != nil {
			return r.sharedPoint()
		}
		response := r.point(decodeValues(call.Weigh.Theta))
		response.GetPoint().Theta = nil
		return response
	case *wire.Request_Update:
		if r.shared != nil {
			r.fit.Update(r.shared.theta, r.shared.counts)
			return r.sharedPoint()
		}
		theta := decodeValues(call.Update.Theta)
		r.fit.Update(theta, r.decodeCounts(call.Update.Counts))
		return r.point(theta)
	case *wire.Request_Derive:
		var findings Findings
		if deriver, ok := r.fit.(Deriver); ok {
			outcome := Outcome{Counts: r.decodeCounts(call.Derive.Counts), Prior: call.Derive.Prior}
			findings = deriver.Derive(decodeValues(call.Derive.Theta), outcome)
		}
		return &wire.Response{Answer: &wire.Response_Findings{Findings: encodeFindings(findings)}}
	case *wire.Request_Measure:
		if measurer, ok := r.fit.(Measurer); ok {
			m := call.Measure
			sightings := measurer.Measure(seeded(m.Seed), decodeValues(m.Theta), decodeTies(m.Ties))
			return &wire.Response{Answer: &wire.Response_Sightings{Sightings: encodeSightings(sightings)}}
		}
	}
	return failure(wire.Failure_UNSUPPORTED, "it cannot do what was asked")
}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0x9e3779b97f4a7c15)) }

func (r *responder) bind(p *wire.Problem) *wire.Response {
	for _, model := range r.models {
		description := model.Describe()
		if description.Name != p.Model {
			continue
		}
		r.problem = decodeProblem(p)
		fit, err := model.Bind(r.problem)
		if err != nil {
			return failure(wire.Failure_REFUSED, err.Error())
		}
		r.fit, r.layout = fit, fit.Layout()
		r.states = len(r.problem.States)
		if description.Kind == NetworkModel {
			r.states = len(r.layout.States)
		}
		r.cells = each(r.layout.Terms, func(t Term) int { return t.Cells(r.problem.Data) })
		return &wire.Response{Answer: &wire.Response_Layout{Layout: encodeLayout(r.layout)}}
	}
	return failure(wire.Failure_FAULT, "its plugin no longer holds it")
}

func (r *responder) draw(fill func(*rand.Rand, Values), seed uint64) *wire.Response {
	theta := each(r.layout.Parameters, func(p Parameter) []float64 { return make([]float64, p.Len(r.problem.Nodes)) })
	fill(seeded(seed), theta)
	return r.point(theta)
}

func (r *responder) point(theta Values) *wire.Response {
	weights := each(r.cells, func(cells int) Table { return Table{r.states, make([]float64, cells*r.states)} })
	response := r.weigh(theta, weights)
	response.GetPoint().Theta, response.GetPoint().Weights = encodeValues(theta), encodeTables(weights)
	return response
}

func (r *responder) decodeCounts(numbers []*wire.Numbers) []Table {
	counts := decodeTables(numbers, r.states)
	if len(counts) > len(r.cells) {
		counts[len(r.cells)].States = r.problem.Communities
	}
	return counts
}

// weigh returns a point without its numbers.
func (r *responder) weigh(theta Values, weights []Table) *wire.Response {
	offset := r.fit.Weigh(theta, weights)
	point := &wire.Point{Remainder: offset.Remainder, LogPrior: offset.LogPrior}
	if orderer, ok := r.fit.(Orderer); ok {
		point.Order = each(orderer.Order(theta), func(k int) int32 { return int32(k) })
	}
	return &wire.Response{Answer: &wire.Response_Point{Point: point}}
}
