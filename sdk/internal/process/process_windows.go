package process

import (
	"os"
	"syscall"
)

// attributes keep Windows from opening a console for the program.
func attributes() *syscall.SysProcAttr {
	const createNoWindow = 0x08000000
	return &syscall.SysProcAttr{HideWindow: true, CreationFlags: createNoWindow}
}

func killFamily(p *os.Process) {
	_ = p.Kill() // it may be gone already
}
