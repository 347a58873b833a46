package wire

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

// socketRoom is the longest temporary folder that leaves room for a socket: of
// about 104 bytes, go-plugin's own names take the rest.
const socketRoom = 60

// spareFolders lists where else temporary files can go. Tests replace it.
var spareFolders = func() (folders []string) {
	if runtime.GOOS != "windows" {
		folders = []string{"/tmp", "/var/tmp", os.Getenv("XDG_RUNTIME_DIR")}
	}
	cache, _ := os.UserCacheDir() // there may be none
	return append(folders, cache)
}

// temporary finds a folder for a plugin's socket. If the usual temporary folder
// will not do, it also returns the setting that gives the plugin another.
func temporary() (socketParent string, environment []string, err error) {
	variable := "TMPDIR"
	if runtime.GOOS == "windows" {
		variable = "TMP"
	}
	dir := os.TempDir()
	socketParent, fault := tryTemporary(dir)
	if fault == nil {
		return socketParent, nil, nil
	}
	for _, spare := range spareFolders() {
		if spare == "" {
			continue
		}
		if socketParent, err := tryTemporary(spare); err == nil {
			return socketParent, []string{variable + "=" + spare}, nil
		}
	}
	return "", nil, fmt.Errorf("the temporary folder %s %w, and no other will do; set %s to a folder with a short path that you may write to", dir, fault, variable)
}

// tryTemporary does in a folder what the start of a plugin will. It returns where
// the socket can go, or says what is wrong with the folder.
func tryTemporary(dir string) (socketParent string, err error) {
	own, err := os.MkdirTemp(dir, "plugin-dir")
	if err != nil {
		if _, statErr := os.Stat(dir); errors.Is(statErr, os.ErrNotExist) {
			return "", errors.New("does not exist")
		}
		return "", fmt.Errorf("cannot be written to (%w)", cmp.Or(errors.Unwrap(err), err))
	}
	defer func() { _ = os.RemoveAll(own) }() // it is a temporary folder in any case
	switch {
	case runtime.GOOS == "windows": // which uses a port
		return dir, nil
	case len(dir) > socketRoom:
		if socketParent, err = tryTemporary("/tmp"); err != nil {
			return "", errors.New("has too long a path for a socket")
		}
		return socketParent, nil
	case strings.ContainsAny(dir, "|\r\n%?#"): // which mean something in the handshake, or in gRPC's addresses
		return "", errors.New("has a character in its path that a socket's address cannot hold")
	}
	listener, err := net.Listen("unix", filepath.Join(own, "plugin"))
	if err != nil {
		return "", fmt.Errorf("cannot hold a socket (%w)", cmp.Or(errors.Unwrap(err), err))
	}
	return dir, listener.Close()
}
