// Package launch starts a plugin's file, whether it is a program or Python.
package launch

import (
	"context"
	"errors"
	"syscall"
	"time"

	"edgewise/app/internal/host/bundle"
	"edgewise/sdk"
)

// patience bounds the search for a Python and the start together.
const patience = 9 * time.Second

// Plugin starts the plugin in a file, whose path is absolute. The Python helper
// is kept under the folder.
func Plugin(ctx context.Context, path, folder string) (*sdk.Plugin, error) {
	kind, err := bundle.Identify(path)
	if err == nil {
		err = kind.Runnable()
	}
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	command := []string{path}
	if kind.Python {
		if command, err = pythonCommand(ctx, path, kind.Interpreter, folder); err != nil {
			return nil, err
		}
	}
	return Command(ctx, command...)
}

// Command starts a program, with its arguments, as a plugin.
func Command(ctx context.Context, command ...string) (*sdk.Plugin, error) {
	for range 20 {
		// A file that was just written is busy while any fork of ours still has it open.
		plugin, err := sdk.Launch(ctx, command...)
		if !errors.Is(err, syscall.ETXTBSY) {
			return plugin, err
		}
		time.Sleep(20 * time.Millisecond)
	}
	return nil, errors.New("it is still being written; try again when that has ended")
}
