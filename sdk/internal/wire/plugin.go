package wire

import (
	"context"

	"github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"
)

// Version is the version of the protocol.
const Version = 1

const (
	cookieKey   = "EDGEWISE_PLUGIN"
	cookieValue = "model"
	// tokenVariable hands a plugin the secret that each call must carry under
	// tokenKey. It does the work of go-plugin's AutoMTLS, on Windows' TCP port
	// too, without asking plugins in other languages for its P-521 certificates.
	tokenVariable = "EDGEWISE_PLUGIN_TOKEN"
	tokenKey      = "edgewise-token"
	pluginName    = "models"
	// window lets large tables flow without waiting for acknowledgements.
	window = 16 << 20
)

var handshake = plugin.HandshakeConfig{ProtocolVersion: Version, MagicCookieKey: cookieKey, MagicCookieValue: cookieValue}

// modelsPlugin registers the service with go-plugin.
type modelsPlugin struct {
	plugin.NetRPCUnsupportedPlugin
	server ModelsServer
}

func (p *modelsPlugin) GRPCServer(_ *plugin.GRPCBroker, s *grpc.Server) error {
	RegisterModelsServer(s, p.server)
	return nil
}

func (p *modelsPlugin) GRPCClient(_ context.Context, _ *plugin.GRPCBroker, c *grpc.ClientConn) (any, error) {
	return NewModelsClient(c), nil
}
