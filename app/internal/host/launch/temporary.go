package launch

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
)

// socketRoom is the longest temporary folder in which the SDK puts a plugin's
// socket. Past it the SDK takes /tmp.
const socketRoom = 60

// spareFolders lists where else temporary files can go. Tests replace it.
var spareFolders = func() (folders []string) {
	if runtime.GOOS != "windows" {
		folders = []string{"/tmp", "/var/tmp", os.Getenv("XDG_RUNTIME_DIR")}
	}
	cache, _ := os.UserCacheDir() // there may be none
	return append(folders, cache)
}

var temporaryMutex sync.Mutex

// prepareTemporary sees to it that a plugin can be started in the temporary
// folder. If not, it gives this process another, which its plugins inherit.
func prepareTemporary() error {
	temporaryMutex.Lock()
	defer temporaryMutex.Unlock()
	variable := "TMPDIR"
	if runtime.GOOS == "windows" {
		variable = "TMP"
	}
	dir := os.TempDir()
	fault := tryTemporary(dir)
	if fault == nil {
		return nil
	}
	for _, spare := range spareFolders() {
		if spare != "" && tryTemporary(spare) == nil {
			return os.Setenv(variable, spare)
		}
	}
	return fmt.Errorf("the temporary folder %s %w, and no other will do; set %s to a folder with a short path that you may write to", dir, fault, variable)
}

// tryTemporary does in a folder what the start of a plugin will, and says what is wrong with it.
func tryTemporary(dir string) error {
	own, err := os.MkdirTemp(dir, "plugin-dir")
	if err != nil {
		if _, statErr := os.Stat(dir); errors.Is(statErr, os.ErrNotExist) {
			return errors.New("does not exist")
		}
		return fmt.Errorf("cannot be written to (%w)", cmp.Or(errors.Unwrap(err), err))
	}
	defer func() { _ = os.RemoveAll(own) }() // it is a temporary folder in any case
	switch {
	case runtime.GOOS == "windows": // which uses a port
		return nil
	case len(dir) > socketRoom:
		if tryTemporary("/tmp") != nil {
			return errors.New("has too long a path for a socket")
		}
		return nil
	case strings.ContainsAny(dir, "|\r\n%?#"): // which mean something in the handshake, or in gRPC's addresses
		return errors.New("has a character in its path that a socket's address cannot hold")
	}
	listener, err := net.Listen("unix", filepath.Join(own, "plugin"))
	if err != nil {
		return fmt.Errorf("cannot hold a socket (%w)", cmp.Or(errors.Unwrap(err), err))
	}
	return listener.Close()
}
