//go:build unix

package process

import (
	"os"
	"syscall"
)

// killFamily kills the process group that the program leads.
func killFamily(p *os.Process) {
	_ = syscall.Kill(-p.Pid, syscall.SIGKILL) // the group may be gone already
}
