package bundle

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"runtime"
	"strings"
)

// The systems that programs are built for.
const (
	linux   = "Linux"
	macOS   = "macOS"
	windows = "Windows"
)

var here = map[string]string{"linux": linux, "darwin": macOS, "windows": windows}[runtime.GOOS]

// Kind is what a file's name and first bytes say that it is. The zero Kind is
// nothing that a plugin could be.
type Kind struct {
	Zip, Python bool
	// Interpreter is what follows "#!" in the first line of a script.
	Interpreter string
	// System and Processor are those of a compiled program. The processor has
	// Go's name for it, and is empty if it is unknown or there are several.
	System, Processor string
}

// Identify returns the kind of a file.
func Identify(path string) (Kind, error) {
	f, err := openRegular(path)
	if err != nil {
		return Kind{}, err
	}
	defer func() { _ = f.Close() }()
	return identify(path, f), nil
}

func identify(name string, r io.Reader) (k Kind) {
	head := make([]byte, 1024)
	_, _ = io.ReadFull(r, head) // a short file is padded with zeros
	le := binary.LittleEndian
	switch starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }; {
	case starts("PK\x03\x04"), starts("PK\x05\x06"):
		k.Zip = true
	case starts("\x7fELF"):
		k.System, k.Processor = linux, map[uint16]string{3: "386", 40: "arm", 62: "amd64", 183: "arm64"}[le.Uint16(head[18:])]
	case starts("\xcf\xfa\xed\xfe"):
		k.System, k.Processor = macOS, map[uint32]string{0x01000007: "amd64", 0x0100000c: "arm64"}[le.Uint32(head[4:])]
	case starts("\xca\xfe\xba\xbe"):
		k.System = macOS
	case starts("MZ") && bytes.Contains(head[:64], []byte{0, 0}): // a table may start with MZ too
		k.System = windows
		if at := le.Uint32(head[60:]); at < 1000 {
			k.Processor = map[uint16]string{0x14c: "386", 0x8664: "amd64", 0xaa64: "arm64"}[le.Uint16(head[at+4:])]
		}
	default:
		if starts("#!") {
			line, _, _ := bytes.Cut(bytes.TrimRight(head[2:], "\x00"), []byte("\n"))
			k.Interpreter = strings.TrimSpace(string(line))
		}
		k.Python = strings.EqualFold(filepath.Ext(name), ".py") || strings.Contains(k.Interpreter, "python")
	}
	return k
}

// Program reports whether the file is a program or a script, for any computer.
func (k Kind) Program() bool { return k.Python || k.Interpreter != "" || k.System != "" }

// Runnable says why this computer cannot run such a file, if that is certain.
// macOS and Windows run programs for some processors besides their own.
func (k Kind) Runnable() error {
	switch {
	case !k.Program():
		return errors.New("it is not a program, a Python file or a zip, so it is not an Edgewise plugin")
	case k.Python:
	case k.Interpreter != "" && here == windows:
		return errors.New("it is a script for Linux or macOS; ask its author for a plugin for Windows")
	case k.System != "" && k.System != here, k.System == linux && k.Processor != "" && k.Processor != runtime.GOARCH:
		return fmt.Errorf("it is a program for another platform, %s; ask its author for one built for %s", k.platform(), Kind{System: here, Processor: runtime.GOARCH}.platform())
	}
	return nil
}

func (k Kind) platform() string {
	if k.Processor == "" {
		return k.System
	}
	return k.System + " (" + k.Processor + ")"
}

// LooksLikePlugin reports whether a file is meant as a plugin and not as data:
// it is a program, or a zip that holds one.
func LooksLikePlugin(path string) bool {
	kind, err := Identify(path)
	if err != nil || !kind.Zip {
		return kind.Program() && (kind.Interpreter == "" || kind.Python || strings.HasPrefix(kind.Interpreter, "/"))
	}
	z, err := openZip(path)
	if err != nil {
		return false
	}
	defer func() { _ = z.Close() }()
	return len(programs(z.File)) > 0
}
