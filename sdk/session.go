package sdk

import (
	"context"
	"errors"

	"edgewise/sdk/internal/wire"
)

// Client is one model, as its host sees it.
type Client struct {
	Description Description

	dial func() (caller, func())
	log  func() string
	// local marks a model in this process.
	local bool
}

// Session is a model bound to a problem. It checks all that the model returns,
// so its errors are a [*Fault], a [*Refusal] or that of the context. Its calls
// must not be concurrent, but a client may have many sessions.
type Session struct {
	// Layout is the model's. A data model's has the States of the problem.
	Layout Layout

	client  *Client
	problem *Problem
	// dyads has the data of a session that measures, if they have undirected modes.
	dyads  *Data
	call   caller
	hangUp func()
	states int
	cells  []int
	// size is the number of values in the tables.
	size  int
	fixed fixedValues
	// shared is nil unless the tables are large and the plugin can share memory.
	shared *sharedTables
}

// Point is a model at one setting of its parameters.
type Point struct {
	Theta   Values
	Weights []Table
	Offset
	// Order is the answer of an [Orderer], or nil.
	Order []int
}

// Open binds the model to a problem, to fit it. The problem must be valid; see
// [Data.Validate].
func (c *Client) Open(ctx context.Context, p Problem) (*Session, error) {
	return c.open(ctx, p, false)
}

// OpenToMeasure is Open for a session that will call [Session.Measure].
func (c *Client) OpenToMeasure(ctx context.Context, p Problem) (*Session, error) {
	return c.open(ctx, p, true)
}

func (c *Client) open(ctx context.Context, p Problem, toMeasure bool) (*Session, error) {
	var err error
	var dyads *Data
	if p.Options, err = p.Options.resolve(c.Description.Options); err != nil {
		return nil, &Refusal{c.Description.Name, err.Error()}
	}
	for _, o := range c.Description.Options {
		if o.Type == ColumnOption && p.Options[o.Name] != "" && len(p.Columns[o.Name]) != p.Nodes {
			return nil, &Refusal{c.Description.Name, "its option " + o.Name + " needs a node list with that column"}
		}
	}
	if p.Frequency = p.Frequencies(); len(p.UndirectedModes) > 0 && c.Description.Kind == DataModel && !toMeasure {
		p.splitRecords()
	} else if len(p.UndirectedModes) > 0 && toMeasure {
		whole := *p.Data
		dyads, p.Data, whole.UndirectedModes = p.Data, &whole, nil
	}
	s := &Session{client: c, problem: &p, dyads: dyads, size: p.Nodes + len(p.Pairs)}
	s.call, s.hangUp = c.dial()
	if err := s.bind(ctx, toMeasure || c.Description.Needs.Pairs); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

func (s *Session) bind(ctx context.Context, withPairs bool) error {
	d := s.client.Description
	response, err := s.ask(ctx, &wire.Request{Call: &wire.Request_Bind{Bind: encodeProblem(d, s.problem, withPairs)}})
	if err != nil {
		return err
	}
	s.Layout = decodeLayout(response.GetLayout())
	if d.Kind == DataModel {
		s.Layout.States = s.problem.States
	}
	if err := s.Layout.validate(s.problem.Data, d); err != nil {
		return s.fault(err)
	}
	if err := s.Layout.checkCommunities(s.problem.Communities); err != nil {
		return s.fault(err)
	}
	s.states = len(s.Layout.States)
	s.cells = each(s.Layout.Terms, func(t Term) int { return t.Cells(s.problem.Data) })
	for _, cells := range s.cells {
		s.size += cells * s.states
	}
	if s.fixed, err = fixValues(s.Layout.Parameters, s.problem); err != nil {
		return &Refusal{d.Name, err.Error()}
	}
	return s.share(ctx)
}

// Close ends the session.
func (s *Session) Close() { s.hangUp() }

func (s *Session) fault(err error) error {
	return &Fault{Model: s.client.Description.Name, Err: err, Log: s.client.log()}
}

func (s *Session) ask(ctx context.Context, request *wire.Request) (*wire.Response, error) {
	response, err := s.call(ctx, request, s.size)
	switch f := response.GetFailure(); {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return nil, s.fault(err)
	case f == nil:
		if request.GetUpdate() != nil || request.GetWeigh() != nil {
			s.shared.take(response.GetPoint())
		}
		return response, nil
	case request.GetShare() != nil:
		return response, nil
	case f.Kind == wire.Failure_REFUSED:
		return nil, &Refusal{s.client.Description.Name, f.Message}
	default:
		return nil, s.fault(errors.New(f.Message))
	}
}

// Start returns a random starting point.
func (s *Session) Start(ctx context.Context, seed uint64) (Point, error) {
	return s.move(ctx, &wire.Request{Call: &wire.Request_Start{Start: seed}})
}

// Plant returns typical parameters for a simulation.
func (s *Session) Plant(ctx context.Context, seed uint64) (Point, error) {
	return s.move(ctx, &wire.Request{Call: &wire.Request_Plant{Plant: seed}})
}

// Update returns the point that an M-step reaches from theta.
func (s *Session) Update(ctx context.Context, theta Values, counts []Table) (Point, error) {
	update := &wire.Update{}
	if !s.shared.put(theta, counts) {
		update.Theta, update.Counts = encodeValues(theta), encodeTables(counts)
	}
	return s.move(ctx, &wire.Request{Call: &wire.Request_Update{Update: update}})
}

// move makes a call in which the model chooses the parameters.
func (s *Session) move(ctx context.Context, request *wire.Request) (Point, error) {
	response, err := s.ask(ctx, request)
	if err != nil {
		return Point{}, err
	}
	theta := decodeValues(response.GetPoint().GetTheta())
	if err := checkValues(s.Layout.Parameters, theta, s.problem.Nodes); err != nil {
		return Point{}, s.fault(err)
	}
	if s.fixed != nil {
		return s.Weigh(ctx, theta)
	}
	return s.point(theta, response.GetPoint())
}

// Weigh returns the point at theta. It first changes theta in place, so that
// fixed parameters have their values and each row of a simplex sums to 1.
func (s *Session) Weigh(ctx context.Context, theta Values) (Point, error) {
	s.fixed.apply(s.Layout.Parameters, theta)
	weigh := &wire.Weigh{}
	if !s.shared.put(theta, nil) {
		weigh.Theta = encodeValues(theta)
	}
	response, err := s.ask(ctx, &wire.Request{Call: &wire.Request_Weigh{Weigh: weigh}})
	if err != nil {
		return Point{}, err
	}
	return s.point(theta, response.GetPoint())
}

func (s *Session) point(theta Values, w *wire.Point) (Point, error) {
	p := Point{
		Theta: theta, Weights: decodeTables(w.GetWeights(), s.states),
		Offset: Offset{Remainder: w.GetRemainder(), LogPrior: w.GetLogPrior()},
		Order:  each(w.GetOrder(), func(k int32) int { return int(k) }),
	}
	if err := p.validate(s.cells, s.states); err != nil {
		return Point{}, s.fault(err)
	}
	return p, nil
}

// Fixed reports whether value i of a parameter is held fixed.
func (s *Session) Fixed(parameter, i int) bool { return s.fixed.has(parameter, i) }

// Derive returns the model's derived quantities and warnings.
func (s *Session) Derive(ctx context.Context, theta Values, outcome Outcome) (Findings, error) {
	derive := &wire.Derive{Theta: encodeValues(theta), Counts: encodeTables(outcome.Counts), Prior: outcome.Prior}
	response, err := s.ask(ctx, &wire.Request{Call: &wire.Request_Derive{Derive: derive}})
	if err != nil {
		return Findings{}, err
	}
	findings := decodeFindings(response.GetFindings())
	if err := findings.validate(s.problem.Nodes); err != nil {
		return Findings{}, s.fault(err)
	}
	return findings, nil
}

// Measure simulates measurements of a true network.
func (s *Session) Measure(ctx context.Context, seed uint64, theta Values, truth []Tie) ([]Sighting, error) {
	if s.dyads == nil {
		return s.measure(ctx, seed, theta, truth)
	}
	return s.dyads.measureDyads(truth, func(part uint64, truth []Tie) ([]Sighting, error) { return s.measure(ctx, seed^part<<63, theta, truth) })
}

func (s *Session) measure(ctx context.Context, seed uint64, theta Values, truth []Tie) ([]Sighting, error) {
	measure := &wire.Measure{Seed: seed, Theta: encodeValues(theta), Ties: encodeTies(truth)}
	response, err := s.ask(ctx, &wire.Request{Call: &wire.Request_Measure{Measure: measure}})
	if err != nil {
		return nil, err
	}
	sightings := decodeSightings(response.GetSightings())
	if err := checkSightings(sightings, s.problem.Data); err != nil {
		return nil, s.fault(err)
	}
	return sightings, nil
}
