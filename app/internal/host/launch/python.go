package launch

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"time"

	"edgewise/app/internal/safefile"
	"edgewise/sdk"
)

// PythonVariable names the Python that runs plugins, in place of a search.
const PythonVariable = "EDGEWISE_PYTHON"

// pythonRun returns the command that runs a Python with the arguments. It keeps Python from
// writing beside the plugin, which would change its checksum, and from holding back what it prints.
func pythonRun(python string, arguments ...string) []string {
	return append([]string{python, "-B", "-u", "-X", "utf8"}, arguments...)
}

func pythonCommand(ctx context.Context, script, interpreter, folder string) ([]string, error) {
	python, err := findPython(ctx, interpreter)
	if err != nil {
		return nil, err
	}
	helper, err := writeHelper(folder)
	if err != nil {
		return nil, fmt.Errorf("the Python helper cannot be put in place: %w", err)
	}
	return pythonRun(python, filepath.Join(helper, "launch.py"), script), nil
}

// pythons holds the candidates that have passed the probe.
var pythons sync.Map

// findPython returns the first Python that can serve a plugin.
func findPython(ctx context.Context, interpreter string) (string, error) {
	var faults string
	for _, candidate := range pythonCandidates(interpreter) {
		if _, ok := pythons.Load(candidate); ok {
			return candidate, nil
		}
		why, err := probe(ctx, candidate)
		if err != nil {
			return "", err
		}
		if why == "" {
			pythons.Store(candidate, true)
			return candidate, nil
		}
		faults += "\n" + candidate + ": " + why
	}
	if chosen := os.Getenv(PythonVariable); chosen != "" {
		return "", fmt.Errorf("%s names %s, which is not a Python of 3.9 or later with the package grpcio%s", PythonVariable, chosen, faults)
	}
	return "", errors.New(`it needs Python 3.9 or later with the package grpcio, and none was found; install python3-grpcio on Debian or Ubuntu, or else run "pip install grpcio"` + faults)
}

// pythonCandidates lists the user's choice alone, or else the script's own
// choice, every Python on the PATH, and the usual places, which the PATH of a
// desktop program may lack.
func pythonCandidates(interpreter string) (candidates []string) {
	if chosen := os.Getenv(PythonVariable); chosen != "" {
		return []string{chosen}
	}
	seen := map[string]bool{}
	add := func(path string) {
		if found, err := exec.LookPath(path); err == nil && filepath.IsAbs(found) && !seen[found] {
			seen[found], candidates = true, append(candidates, found)
		}
	}
	if words := strings.Fields(interpreter); len(words) > 0 && strings.HasPrefix(filepath.Base(words[0]), "python") {
		add(words[0])
	}
	names := []string{"python3"}
	if runtime.GOOS == "windows" {
		names = []string{"python", "py"}
	}
	for _, dir := range append(filepath.SplitList(os.Getenv("PATH")), "/usr/bin", "/usr/local/bin", "/opt/homebrew/bin") {
		for _, name := range names {
			add(filepath.Join(dir, name))
		}
	}
	return candidates
}

// probe says why a Python cannot serve a plugin, or returns "". It starts the
// Python as a plugin is started, so that it has the very same environment, and
// reads the answer from the log of that start. An error is no fault of this Python.
func probe(ctx context.Context, python string) (why string, err error) {
	const passed = "edgewise: grpcio loads"
	const program = `import os, sys
del sys.path[0]
if sys.version_info < (3, 9): sys.exit("it is older than 3.9")
import grpc
print("` + passed + `")
os._exit(0)`
	ctx, cancel := context.WithTimeout(ctx, 5*time.Second)
	defer cancel()
	plugin, err := Command(ctx, pythonRun(python, "-c", program)...)
	if err == nil {
		plugin.Close()
		return "it is a plugin, and no Python", nil
	}
	fault, ok := errors.AsType[*sdk.Fault](err)
	switch {
	case !ok || errors.Is(err, context.Canceled):
		return "", err
	case strings.Contains(fault.Log, passed):
		return "", nil
	case ctx.Err() != nil:
		return "it did not answer in time", nil
	case errors.Is(err, fs.ErrNotExist) || errors.Is(err, exec.ErrNotFound):
		return "it was not found", nil
	}
	return cmp.Or(fault.Log[strings.LastIndex(fault.Log, "\n")+1:], "it failed and gave no reason"), nil
}

// writeHelper makes sure that this release's helper is on the disk, unaltered,
// and returns its folder.
func writeHelper(parent string) (string, error) {
	helper, err := fs.Sub(sdk.Source(), "python")
	if err != nil {
		return "", err
	}
	names, err := fs.Glob(helper, "edgewise/*.py")
	if err != nil {
		return "", err
	}
	files, sum := map[string][]byte{}, sha256.New()
	for _, name := range append(names, "launch.py") {
		if files[name], err = fs.ReadFile(helper, name); err != nil {
			return "", err
		}
		sum.Write(files[name])
	}
	folder := filepath.Join(parent, "python", fmt.Sprintf("%.6x", sum.Sum(nil)))
	if err := os.MkdirAll(filepath.Join(folder, "edgewise"), 0o700); err != nil {
		return "", err
	}
	for name, want := range files {
		path := filepath.Join(folder, name)
		if have, _ := os.ReadFile(path); bytes.Equal(have, want) { // a missing file differs
			continue
		}
		if err := safefile.Write(path, func(w io.Writer) error { _, err := w.Write(want); return err }); err != nil {
			return "", err
		}
	}
	return folder, nil
}
