// Package process runs a plugin's program so that it cannot block, flood or
// outlive its host. It is the runner that go-plugin is given.
package process

import (
	"bufio"
	"context"
	"errors"
	"io"
	"os/exec"
	"regexp"
	"runtime"
	"strconv"
	"sync"
	"time"
)

// Process is one run of a plugin's program.
type Process struct {
	cmd *exec.Cmd
	log tail
	// handshake passes that one line of standard output on to go-plugin.
	handshake    *io.PipeReader
	handshakeEnd *io.PipeWriter
	exited       chan struct{}

	mu       sync.Mutex
	greeting string
	// family is nil unless the program is running.
	family *family
	ended  bool
	exit   error
}

// New prepares a command, with only the environment that a program needs.
func New(command []string) *Process {
	p := &Process{cmd: exec.Command(command[0], command[1:]...), exited: make(chan struct{})}
	p.cmd.Env = environment()
	p.cmd.SysProcAttr = attributes()
	p.cmd.WaitDelay = 200 * time.Millisecond // its children may hold the pipes open
	p.handshake, p.handshakeEnd = io.Pipe()
	p.log.onFlood = p.End
	return p
}

// AddEnvironment adds NAME=VALUE settings before the start.
func (p *Process) AddEnvironment(settings []string) { p.cmd.Env = append(p.cmd.Env, settings...) }

// Start starts the program.
func (p *Process) Start(context.Context) error {
	// The pipe stays open, and unused, until the program or its host ends.
	if _, err := p.cmd.StdinPipe(); err != nil {
		return err
	}
	stdout, stdoutEnd := io.Pipe()
	p.cmd.Stdout, p.cmd.Stderr = stdoutEnd, &p.log
	started := make(chan error)
	go func() {
		// Linux ends the child with the thread that started it.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		defer close(p.exited)
		err := p.start()
		started <- err
		if err != nil {
			return
		}
		go p.readOutput(stdout)
		err = p.cmd.Wait()
		p.mu.Lock()
		p.family.release()
		p.family, p.exit = nil, err
		p.mu.Unlock()
		_ = stdoutEnd.Close()
	}()
	return <-started
}

func (p *Process) start() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.ended {
		return context.Canceled
	}
	if err := p.cmd.Start(); err != nil {
		return StartError{path: p.cmd.Path, err: err}
	}
	p.family = adopt(p.cmd)
	return nil
}

// handshakeLine matches the fields that are used. go-plugin would take a further
// one for a certificate, and panic for want of a place to put it.
var handshakeLine = regexp.MustCompile(`^\d+\|\d+\|\w+\|[^|\r\n]+(\|\w+)?`)

// readOutput picks out the handshake, and logs what comes before and after it.
func (p *Process) readOutput(stdout io.Reader) {
	defer func() { _ = p.handshakeEnd.Close() }()
	r := bufio.NewReaderSize(stdout, 4096)
	for {
		line, err := r.ReadSlice('\n') // whatever came, up to the size of the buffer
		if greeting := string(handshakeLine.Find(line)); greeting != "" {
			p.mu.Lock()
			p.greeting = greeting
			p.mu.Unlock()
			_, _ = io.WriteString(p.handshakeEnd, greeting+"\n")
			_, _ = io.Copy(&p.log, r)
			return
		}
		if _, _ = p.log.Write(line); errors.Is(err, io.EOF) {
			return
		}
	}
}

// Handshake returns the line in which the program gave its address, if it did.
func (p *Process) Handshake() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.greeting
}

// End kills the program and any that it started.
func (p *Process) End() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.ended = true
	if p.family != nil {
		p.family.kill()
	}
}

// Fate waits briefly for the program to end, and says how it did; it returns
// nil for one that still runs.
func (p *Process) Fate() error {
	select {
	case <-p.exited:
	case <-time.After(500 * time.Millisecond):
		return nil
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	switch {
	case p.log.flooded():
		return errors.New("it was stopped because it printed more than " + strconv.Itoa(floodLimit>>20) + " MiB")
	case p.exit != nil:
		return errors.New("it crashed (" + p.exit.Error() + ")")
	default:
		return errors.New("it quit in the middle of its work")
	}
}

// Output takes further output of the program, for its log.
func (p *Process) Output() io.Writer { return &p.log }

// Log returns the last of what the program printed. It first gives what is
// still in the pipes a moment to arrive.
func (p *Process) Log() string {
	select {
	case <-p.exited:
	case <-time.After(30 * time.Millisecond):
	}
	return p.log.String()
}

// Flooded reports whether the program was ended for printing too much.
func (p *Process) Flooded() bool { return p.log.flooded() }
