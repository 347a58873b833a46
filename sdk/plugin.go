package sdk

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"edgewise/sdk/internal/process"
	"edgewise/sdk/internal/wire"

	"google.golang.org/protobuf/proto"
)

// Plugin is a running plugin program, as its host sees it.
type Plugin struct {
	// Patience is how long a model may take over one call before it counts as
	// hung. Large problems get a further second for each megabyte of tables.
	// Set it before any session opens.
	Patience time.Duration

	connection *wire.Connection
	models     []*Client
}

// Launch starts a plugin and asks it for its models. The command is a program
// and its arguments. The context bounds only the start; the plugin runs until
// Close, or until this process ends.
func Launch(ctx context.Context, command ...string) (*Plugin, error) {
	if len(command) == 0 {
		return nil, errors.New("a plugin needs a program to run")
	}
	ctx, cancel := context.WithTimeout(ctx, wire.StartTimeout)
	defer cancel()
	connection, err := wire.Connect(ctx, command)
	if err != nil {
		return nil, &Fault{Err: err, Log: connection.Log()}
	}
	p := &Plugin{Patience: 30 * time.Second, connection: connection}
	if err := p.describe(ctx); err != nil {
		p.Close()
		if errors.Is(err, context.DeadlineExceeded) {
			err = fmt.Errorf("it did not describe its models within %v", wire.StartTimeout)
		}
		return nil, &Fault{Err: err, Log: connection.Log()}
	}
	connection.Seal()
	return p, nil
}

func (p *Plugin) describe(ctx context.Context) error {
	call, hangUp := p.dial()
	defer hangUp()
	response, err := call(ctx, &wire.Request{Call: &wire.Request_Describe{Describe: &wire.Describe{}}}, 0)
	if err != nil {
		return err
	}
	if f := response.GetFailure(); f != nil {
		return errors.New(f.Message)
	}
	for _, w := range response.GetDescriptions().GetModels() {
		d := decodeDescription(w)
		if err := d.Validate(); err != nil {
			return fmt.Errorf("its description of %.40q is faulty: %w", d.Name, err)
		}
		if slices.ContainsFunc(p.models, func(c *Client) bool { return c.Description.Name == d.Name }) {
			return fmt.Errorf("it holds two models named %s", d.Name)
		}
		p.models = append(p.models, &Client{Description: d, dial: p.dial, log: p.connection.Log})
	}
	if len(p.models) == 0 {
		return errors.New("it holds no model")
	}
	return nil
}

// Models returns the plugin's models.
func (p *Plugin) Models() []*Client { return p.models }

// Close ends the plugin's program.
func (p *Plugin) Close() { p.connection.Close() }

// caller makes one call of a conversation, whose tables hold size numbers.
type caller func(ctx context.Context, request *wire.Request, size int) (*wire.Response, error)

// dial opens a conversation. A call that is cancelled or overdue ends it.
func (p *Plugin) dial() (call caller, hangUp func()) {
	life, end := context.WithCancelCause(context.Background())
	var conversation *wire.Conversation
	var allowance int
	exchange := func(request *wire.Request, response *wire.Response) (err error) {
		if conversation == nil {
			if conversation, err = p.connection.Talk(life, &allowance); err != nil {
				return err
			}
		}
		if err := conversation.Send(request); err != nil {
			return err
		}
		return conversation.Receive(response)
	}
	call = func(ctx context.Context, request *wire.Request, size int) (*wire.Response, error) {
		defer context.AfterFunc(ctx, func() { end(ctx.Err()) })()
		patience := p.Patience + time.Duration(8*size>>20)*time.Second
		defer time.AfterFunc(patience, func() { end(fmt.Errorf("it gave no answer within %v", patience)) }).Stop()
		allowance = longestAnswer(request, size)
		var response wire.Response
		err := exchange(request, &response)
		switch {
		case err == nil:
			if f := response.GetFailure(); f != nil {
				f.Message = process.Printable(f.Message)
			}
			return &response, nil
		case errors.Is(err, wire.ErrTooLong):
			end(err)
			return nil, err
		case life.Err() != nil:
			return nil, context.Cause(life)
		}
		if fate := p.connection.Fate(); fate != nil {
			return nil, fate
		}
		return nil, fmt.Errorf("it broke off the conversation: %w", err)
	}
	return call, func() { end(context.Canceled) }
}

// longestAnswer bounds the bytes of an answer, with room to spare for any sound one.
func longestAnswer(request *wire.Request, size int) int {
	switch request.Call.(type) {
	case *wire.Request_Describe:
		return 1 << 20
	case *wire.Request_Measure:
		return math.MaxInt32
	}
	return 64<<20 + 256*size
}

// InProcess returns a client that calls the model directly, with no plugin in
// between, which suits tests and debuggers. As over the wire, the model and
// its host share no memory.
func InProcess(model Model) *Client {
	return &Client{
		Description: model.Describe(),
		local:       true,
		log:         func() string { return "" },
		dial: func() (caller, func()) {
			r := &responder{models: []Model{model}}
			return func(ctx context.Context, request *wire.Request, _ int) (*wire.Response, error) {
				return proto.CloneOf(r.respond(proto.CloneOf(request))), ctx.Err()
			}, func() {}
		},
	}
}
