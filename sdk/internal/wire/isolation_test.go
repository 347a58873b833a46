//go:build unix

package wire_test

import (
	"bufio"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"edgewise/sdk/internal/wire"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protowire"
)

func TestAPluginGetsNoSecretsAndLeavesNoSocket(t *testing.T) {
	temporary := shortFolder(t)
	t.Setenv("TMPDIR", temporary)
	t.Setenv("SOME_API_KEY", "secret")
	t.Setenv("HOME", temporary)
	names := strings.Fields(launch(t, self(t), "environment").Models()[0].Description.Summary)
	if slices.Contains(names, "SOME_API_KEY") || !slices.Contains(names, "HOME") || !slices.Contains(names, "PATH") {
		t.Errorf("its environment has %v", names)
	}
	if left, _ := os.ReadDir(temporary); len(left) > 0 {
		t.Errorf("%v is still there while the plugin runs", left)
	}
}

// shortFolder is a temporary folder with room in its path for a socket.
func shortFolder(t *testing.T) string {
	dir, err := os.MkdirTemp("/tmp", "w")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	return dir
}

// python returns the command of the Python example.
func python(t *testing.T) []string {
	for _, python := range []string{"/usr/bin/python3", "python3"} {
		if exec.Command(python, "-c", "import grpc").Run() == nil {
			return []string{python, "-B", "../../python/example.py"}
		}
	}
	if os.Getenv("CI") == "true" {
		t.Fatal("there is no Python with grpcio")
	}
	t.Skip("there is no Python with grpcio")
	return nil
}

// The test is the host here, so that it can call with the wrong token.
func TestOnlyTheHolderOfTheTokenIsAnswered(t *testing.T) {
	for language, command := range map[string]func(*testing.T) []string{
		"Go": func(t *testing.T) []string { return []string{self(t), "none"} }, "Python": python,
	} {
		t.Run(language, func(t *testing.T) {
			argv := command(t)
			cmd := exec.CommandContext(t.Context(), argv[0], argv[1:]...)
			cmd.Env = append(os.Environ(), "EDGEWISE_PLUGIN=model", "EDGEWISE_PLUGIN_TOKEN=right", "PLUGIN_UNIX_SOCKET_DIR="+shortFolder(t))
			stdin, _ := cmd.StdinPipe()
			stdout, _ := cmd.StdoutPipe()
			if err := cmd.Start(); err != nil {
				t.Fatal(err)
			}
			lines := bufio.NewScanner(stdout)
			for lines.Scan() && lines.Text() == "" {
			}
			conn, err := grpc.NewClient("unix:"+strings.Split(lines.Text(), "|")[3], grpc.WithTransportCredentials(insecure.NewCredentials()))
			if err != nil {
				t.Fatal(err)
			}
			defer func() { _ = conn.Close() }()
			for token, want := range map[string]codes.Code{"right": codes.OK, "wrong": codes.Unauthenticated, "": codes.Unauthenticated} {
				ctx := t.Context()
				if token != "" {
					ctx = metadata.AppendToOutgoingContext(ctx, "edgewise-token", token)
				}
				stream, err := wire.NewModelsClient(conn).Talk(ctx)
				if err != nil {
					t.Fatal(err)
				}
				// It is a call that a later Edgewise might make. A refusal shows in Recv.
				_ = stream.Send(&wire.Frame{Data: protowire.AppendBytes(protowire.AppendTag(nil, 99, protowire.BytesType), nil)})
				frame, err := stream.Recv()
				if status.Code(err) != want || err == nil && !strings.Contains(string(frame.Data), "cannot do what was asked") {
					t.Errorf("the token %q got %v, %v", token, frame, err)
				}
			}
			if err := errors.Join(stdin.Close(), cmd.Wait()); err != nil {
				t.Errorf("it should end quietly with its standard input: %v", err)
			}
		})
	}
}

// lifeline returns a named pipe for a plugin to hold open. Opening it waits for
// the plugin, and reading it ends when the plugin and its children all have.
func lifeline(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "lifeline")
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func awaitEnd(t *testing.T, pipe string, end func()) {
	f, err := os.Open(pipe)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = f.Close() }()
	if _, err := f.Read(make([]byte, 1)); err != nil {
		t.Fatal(err)
	}
	end()
	ended := make(chan struct{})
	go func() {
		_, _ = io.Copy(io.Discard, f)
		close(ended)
	}()
	select {
	case <-ended:
	case <-time.After(20 * time.Second):
		t.Error("the plugin, or a program that it started, is still running")
	}
}

func TestNoPluginOutlivesAKilledHost(t *testing.T) {
	for name, script := range map[string]string{
		"a sound plugin":               `exec 3>"$0"; echo >&3; exec "$1" none`,
		"a deaf program with children": `trap '' TERM HUP; exec 3>"$0"; sleep 60 & sleep 1; echo >&3; sleep 60; :`,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			pipe := lifeline(t)
			host := exec.Command(self(t), append([]string{"host"}, shell(script, pipe, self(t))...)...)
			host.Env = append(os.Environ(), "TMPDIR="+shortFolder(t))
			if err := host.Start(); err != nil {
				t.Fatal(err)
			}
			awaitEnd(t, pipe, func() {
				_ = host.Process.Kill()
				_ = host.Wait() // it was killed
			})
		})
	}
}

func TestClosingAPluginEndsItsChildren(t *testing.T) {
	pipe := lifeline(t)
	plugin := launch(t, shell(`(echo; exec sleep 60) >"$0" & exec "$1" none`, pipe, self(t))...)
	awaitEnd(t, pipe, plugin.Close)
}
