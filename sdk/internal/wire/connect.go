package wire

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"time"

	"edgewise/sdk/internal/process"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	"github.com/hashicorp/go-plugin/runner"
	"google.golang.org/grpc"
)

// StartTimeout is how long a plugin may take to start and describe itself.
const StartTimeout = 8 * time.Second

// Connection is the host's side of a running plugin.
type Connection struct {
	*process.Process
	client *plugin.Client
	models ModelsClient
	// socketDir is a folder that only this user can enter.
	socketDir string
}

// Connect starts the command as a plugin. The context bounds only the start.
// The connection comes back even with an error, for the sake of its log, and
// is then closed already.
func Connect(ctx context.Context, command []string) (*Connection, error) {
	secret := token(rand.Text())
	c := &Connection{Process: process.New(command)}
	socketParent, environment, err := temporary()
	if err != nil {
		return c, err
	}
	c.AddEnvironment(environment)
	c.client = plugin.NewClient(&plugin.ClientConfig{
		HandshakeConfig:  handshake,
		Plugins:          plugin.PluginSet{pluginName: &modelsPlugin{}},
		AllowedProtocols: []plugin.Protocol{plugin.ProtocolGRPC},
		SkipHostEnv:      true,
		StartTimeout:     StartTimeout,
		Logger:           hclog.NewNullLogger(),
		SyncStdout:       c.Output(),
		SyncStderr:       c.Output(),
		UnixSocketConfig: &plugin.UnixSocketConfig{TempDir: socketParent},
		GRPCDialOptions: []grpc.DialOption{
			grpc.WithPerRPCCredentials(secret),
			grpc.WithIdleTimeout(0), // there is no second connection after Seal
			grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(4 * frameSize)),
			grpc.WithStaticStreamWindowSize(window), grpc.WithStaticConnWindowSize(window),
			grpc.WithWriteBufferSize(frameSize / 4), grpc.WithReadBufferSize(frameSize / 4),
		},
		RunnerFunc: func(_ hclog.Logger, cmd *exec.Cmd, socketDir string) (runner.Runner, error) {
			c.socketDir = socketDir
			c.AddEnvironment(append(cmd.Env, tokenVariable+"="+string(secret)))
			return c.Process, nil
		},
	})
	defer context.AfterFunc(ctx, c.End)()
	if err := c.dispense(); err != nil {
		err = c.explain(ctx, err)
		c.Close()
		return c, err
	}
	return c, nil
}

func (c *Connection) dispense() error {
	protocol, err := c.client.Client()
	if err != nil {
		return err
	}
	models, err := protocol.Dispense(pluginName)
	if err != nil {
		return err
	}
	c.models = models.(ModelsClient)
	return nil
}

// explain puts a failure to start into users' words.
func (c *Connection) explain(ctx context.Context, err error) error {
	if cannot, ok := errors.AsType[process.StartError](err); ok {
		return cannot
	}
	fields := strings.Split(c.Handshake(), "|")
	switch {
	case errors.Is(ctx.Err(), context.Canceled):
		return ctx.Err()
	case len(fields) >= 4 && fields[1] != strconv.Itoa(Version):
		return fmt.Errorf("it speaks version %.10s of the plugin protocol, and this Edgewise speaks version %d; update Edgewise, or ask the author for a matching plugin", fields[1], Version)
	case len(fields) >= 4:
		return fmt.Errorf("it could not be reached: %w", err)
	case c.Flooded():
		return c.Fate()
	case ctx.Err() != nil || strings.Contains(err.Error(), "timeout"):
		return fmt.Errorf("it did not answer within %v, so it is not a working Edgewise plugin", StartTimeout)
	default:
		return errors.New("it is not an Edgewise plugin, or it failed as it started")
	}
}

// Seal removes the socket once it is connected, so that nobody else can reach
// the plugin, and nothing is left behind if the host is killed.
func (c *Connection) Seal() {
	if c.socketDir != "" {
		_ = os.RemoveAll(c.socketDir) // it is a temporary folder in any case
	}
}

// Talk opens a conversation, which ends with the context. Before each answer,
// the caller sets allowance to the most bytes that it will take.
func (c *Connection) Talk(ctx context.Context, allowance *int) (*Conversation, error) {
	stream, err := c.models.Talk(ctx)
	if err != nil {
		return nil, err
	}
	return &Conversation{stream: rationed{stream, allowance}}, nil
}

// ErrTooLong is the error for an answer that exceeds its allowance.
var ErrTooLong = errors.New("it sent an answer far longer than the problem calls for")

// rationed keeps a plugin from filling its host's memory.
type rationed struct {
	frameStream
	allowance *int
}

func (r rationed) Recv() (*Frame, error) {
	frame, err := r.frameStream.Recv()
	if *r.allowance -= len(frame.GetData()); *r.allowance < 0 {
		return nil, ErrTooLong
	}
	return frame, err
}

// Close ends the plugin at once; it holds nothing that needs saving.
func (c *Connection) Close() {
	c.End()
	c.client.Kill()
	c.Seal() // go-plugin leaves the folder when the start fails
}
