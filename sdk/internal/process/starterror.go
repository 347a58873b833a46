package process

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime"
)

// StartError says, in users' words, why a file could not be run at all.
type StartError struct {
	path string
	err  error
}

func (e StartError) Unwrap() error { return e.err }

func (e StartError) Error() string {
	head, err := readHead(e.path)
	if err != nil {
		return fmt.Sprintf("it cannot be read: %v", errors.Unwrap(err))
	}
	here := map[string]string{"linux": "Linux", "darwin": "macOS", "windows": "Windows"}[runtime.GOOS]
	switch system := systemOf(head); {
	case bytes.HasPrefix(head, []byte("#!")) && !errors.Is(e.err, fs.ErrPermission):
		line, _, _ := bytes.Cut(head[2:], []byte("\n"))
		return fmt.Sprintf("it is a script for %q, which is not on this computer; install that first", line)
	case system != "" && system != here:
		return fmt.Sprintf("it is a program for %s; ask its author for one built for %s (%s)", system, here, runtime.GOARCH)
	case errors.Is(e.err, fs.ErrPermission):
		return "it may not be run; mark the file as executable"
	case system != "":
		return fmt.Sprintf("it is damaged, or built for another processor; ask its author for one built for %s (%s)", here, runtime.GOARCH)
	default:
		return "it is not a program, so it is not an Edgewise plugin"
	}
}

func readHead(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	head := make([]byte, 80)
	n, _ := f.Read(head) // an empty file has an empty head
	return head[:n], nil
}

// systemOf tells the system of an executable from its first bytes.
func systemOf(head []byte) string {
	for magic, system := range map[string]string{
		"\x7fELF": "Linux", "MZ": "Windows", "\xcf\xfa\xed\xfe": "macOS", "\xca\xfe\xba\xbe": "macOS",
	} {
		if bytes.HasPrefix(head, []byte(magic)) {
			return system
		}
	}
	return ""
}
