// Package host finds the models that are on offer, runs them as plugins, and
// keeps the user's own plugins.
package host

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	"edgewise/app/internal/host/bundle"
	"edgewise/app/internal/host/launch"
	"edgewise/plugins"
	"edgewise/sdk"
)

// The environment variables that say where plugins are.
const (
	HomeVariable = "EDGEWISE_HOME"
	PathVariable = "EDGEWISE_PLUGIN_PATH"
)

// Caution is what users are told before a plugin first runs.
const Caution = "A plugin is a program. It runs with your rights, so it can read, change or send any of your files. Use only plugins from people whom you trust."

// ServeIfPlugin serves the bundled models and exits, if Edgewise started this
// process to that end. It is the first line of every main.
func ServeIfPlugin() {
	if sdk.StartedAsPlugin() {
		sdk.Serve(plugins.All()...)
		os.Exit(0)
	}
}

// LooksLikePlugin reports whether a file is meant as a plugin and not as data.
func LooksLikePlugin(path string) bool { return bundle.LooksLikePlugin(path) }

// Folder returns the user's plugin folder, which need not exist.
func Folder() (string, error) {
	dir, err := home()
	return filepath.Join(dir, "plugins"), err
}

func home() (string, error) { return homeOn(runtime.GOOS) }

func homeOn(system string) (string, error) {
	if dir := os.Getenv(HomeVariable); dir != "" {
		return filepath.Abs(dir)
	}
	if dir := os.Getenv("LOCALAPPDATA"); system == "windows" && dir != "" {
		return filepath.Join(dir, "Edgewise"), nil
	}
	if dir := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(dir) {
		return filepath.Join(dir, "edgewise"), nil
	}
	dir, err := os.UserHomeDir()
	switch {
	case err != nil:
		return "", fmt.Errorf("there is no home folder to keep plugins in; name a folder in %s", HomeVariable)
	case system == "darwin":
		return filepath.Join(dir, "Library", "Application Support", "Edgewise"), nil
	}
	return filepath.Join(dir, ".local", "share", "edgewise"), nil
}

// run starts a plugin's file.
func run(ctx context.Context, path string) (*sdk.Plugin, error) {
	dir, err := home()
	if kind, _ := bundle.Identify(path); err != nil && kind.Python { // only Python needs the folder
		return nil, err
	}
	return launch.Plugin(ctx, path, dir)
}

// describe runs a plugin's file just long enough to learn its models.
func describe(ctx context.Context, path string) (models []sdk.Description, err error) {
	plugin, err := run(ctx, path)
	if err != nil {
		return nil, err
	}
	defer plugin.Close()
	for _, client := range plugin.Models() {
		models = append(models, client.Description)
	}
	return models, nil
}
