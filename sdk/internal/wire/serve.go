package wire

import (
	"context"
	"crypto/subtle"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
)

// Handler answers the requests of one conversation.
type Handler func(*Request) *Response

// StartedAsPlugin reports whether Edgewise started this process as a plugin.
func StartedAsPlugin() bool { return os.Getenv(cookieKey) == cookieValue }

// Serve answers each conversation with a new handler, until the host goes away.
func Serve(newHandler func() Handler) {
	if !StartedAsPlugin() {
		fmt.Fprintln(os.Stderr, "This program is a model for Edgewise. Install it with: edgewise-cli plugin install FILE")
		os.Exit(2)
	}
	go func() {
		// The host holds our standard input open for as long as it lives.
		_, _ = io.Copy(io.Discard, os.Stdin)
		os.Exit(0)
	}()
	secret := token(os.Getenv(tokenVariable))
	_ = os.Unsetenv(tokenVariable) // programs that the model starts have no use for it
	// go-plugin diverts these through gRPC, which loses the last words before a crash.
	stdout, stderr := os.Stdout, os.Stderr
	restore := sync.OnceFunc(func() { os.Stdout, os.Stderr = stdout, stderr })
	handler := func() Handler {
		restore()
		return newHandler()
	}
	plugin.Serve(&plugin.ServeConfig{
		HandshakeConfig: handshake,
		Plugins:         plugin.PluginSet{pluginName: &modelsPlugin{server: server{newHandler: handler}}},
		Logger:          hclog.New(&hclog.LoggerOptions{Level: hclog.Error}),
		GRPCServer: func(options []grpc.ServerOption) *grpc.Server {
			return grpc.NewServer(append(options,
				grpc.UnaryInterceptor(secret.guardUnary), grpc.StreamInterceptor(secret.guardStream),
				grpc.StaticStreamWindowSize(window), grpc.StaticConnWindowSize(window),
				grpc.WriteBufferSize(frameSize/4), grpc.ReadBufferSize(frameSize/4))...)
		},
	})
}

type server struct {
	UnimplementedModelsServer
	newHandler func() Handler
}

func (s server) Talk(stream grpc.BidiStreamingServer[Frame, Frame]) error {
	conversation, handle := Conversation{stream: stream}, s.newHandler()
	for {
		var request Request
		if err := conversation.Receive(&request); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if err := conversation.Send(handle(&request)); err != nil {
			return err
		}
	}
}

// token is the secret that the host shares with one plugin process.
type token string

func (t token) check(ctx context.Context) error {
	given := metadata.ValueFromIncomingContext(ctx, tokenKey)
	if t == "" || len(given) != 1 || subtle.ConstantTimeCompare([]byte(given[0]), []byte(t)) != 1 {
		return status.Error(codes.Unauthenticated, "only the program that started this plugin may call it")
	}
	return nil
}

func (t token) guardUnary(ctx context.Context, request any, _ *grpc.UnaryServerInfo, next grpc.UnaryHandler) (any, error) {
	if err := t.check(ctx); err != nil {
		return nil, err
	}
	return next(ctx, request)
}

func (t token) guardStream(srv any, stream grpc.ServerStream, _ *grpc.StreamServerInfo, next grpc.StreamHandler) error {
	if err := t.check(stream.Context()); err != nil {
		return err
	}
	return next(srv, stream)
}

// GetRequestMetadata implements credentials.PerRPCCredentials.
func (t token) GetRequestMetadata(context.Context, ...string) (map[string]string, error) {
	return map[string]string{tokenKey: string(t)}, nil
}

// RequireTransportSecurity implements credentials.PerRPCCredentials.
func (token) RequireTransportSecurity() bool { return false }
