package process

import (
	"context"
	"errors"
	"io"
	"net"
	"strconv"
	"strings"

	"github.com/hashicorp/go-plugin/runner"
)

var _ runner.Runner = (*Process)(nil)

// Stdout gives go-plugin the handshake line alone; the rest goes to the log.
func (p *Process) Stdout() io.ReadCloser { return p.handshake }

// Stderr gives go-plugin nothing, since all of it goes to the log.
func (p *Process) Stderr() io.ReadCloser { return io.NopCloser(strings.NewReader("")) }

// Name returns the path of the program.
func (p *Process) Name() string { return p.cmd.Path }

// Diagnose adds nothing to go-plugin's errors, which users do not see.
func (p *Process) Diagnose(context.Context) string { return "" }

// Wait waits until the program has ended.
func (p *Process) Wait(context.Context) error {
	<-p.exited
	return nil
}

// Kill is [Process.End].
func (p *Process) Kill(context.Context) error {
	p.End()
	return nil
}

// ID returns the process id, or "" if the program never started.
func (p *Process) ID() string {
	if p.cmd.Process == nil {
		return ""
	}
	return strconv.Itoa(p.cmd.Process.Pid)
}

// PluginToHost accepts only an address on this computer.
func (p *Process) PluginToHost(network, address string) (string, string, error) {
	if network == "tcp" {
		host, _, err := net.SplitHostPort(address)
		if err != nil || !net.ParseIP(host).IsLoopback() {
			return "", "", errors.New("it gave an address that is not on this computer")
		}
	}
	return network, address, nil
}

// HostToPlugin leaves an address as it is.
func (p *Process) HostToPlugin(network, address string) (string, string, error) {
	return network, address, nil
}
