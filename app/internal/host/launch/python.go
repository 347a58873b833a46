package launch

import (
	"bytes"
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

// pythonCommand keeps Python from writing beside the plugin, which would change
// its checksum, and from holding back what it prints.
func pythonCommand(ctx context.Context, script, interpreter, folder string) ([]string, error) {
	python, err := findPython(ctx, interpreter)
	if err != nil {
		return nil, err
	}
	helper, err := writeHelper(folder)
	if err != nil {
		return nil, fmt.Errorf("the Python helper cannot be put in place: %w", err)
	}
	return []string{python, "-B", "-u", "-X", "utf8", filepath.Join(helper, "launch.py"), script}, nil
}

// pythons remembers, for each candidate that has grpcio, the program behind it.
var pythons sync.Map

// findPython returns the first Python that can serve a plugin.
func findPython(ctx context.Context, interpreter string) (string, error) {
	candidates := pythonCandidates(interpreter)
	for _, candidate := range candidates {
		if python, ok := pythons.Load(candidate); ok {
			return python.(string), nil
		}
		if python := probe(ctx, candidate); python != "" {
			pythons.Store(candidate, python)
			return python, nil
		}
	}
	if errors.Is(ctx.Err(), context.Canceled) {
		return "", ctx.Err()
	}
	if os.Getenv(PythonVariable) != "" {
		return "", fmt.Errorf("%s names %s, which is not a Python of 3.9 or later with the package grpcio", PythonVariable, candidates[0])
	}
	return "", errors.New(`it needs Python 3.9 or later with the package grpcio, and none was found; install python3-grpcio on Debian or Ubuntu, or else run "pip install grpcio"`)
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

// probe returns the real program behind a launcher or a shim, if it has grpcio.
func probe(ctx context.Context, python string) string {
	const program = `import sys
del sys.path[0]
import importlib.util
if sys.version_info >= (3, 9) and importlib.util.find_spec("grpc"): print(sys.executable)`
	ctx, cancel := context.WithTimeout(ctx, 5*time.Second)
	defer cancel()
	cmd := exec.CommandContext(ctx, python, "-E", "-X", "utf8", "-c", program) // a plugin gets no PYTHONPATH either
	cmd.WaitDelay = 100 * time.Millisecond
	hideConsole(cmd)
	out, _ := cmd.Output() // one that fails prints nothing
	return strings.TrimSpace(string(out))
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
