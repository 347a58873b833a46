//go:build unix

package process

import (
	"os"
	"os/exec"
	"syscall"
)

// family is a program and all that it starts: the process group that it leads.
type family struct {
	group    int
	watchdog *exec.Cmd
}

// adopt sees to it that the family of a started program dies with this process.
// A shell joins the group, waits for a pipe from here to close, and then kills
// the group. Edgewise's own program needs none, since it starts no others and
// watches its standard input.
func adopt(cmd *exec.Cmd) *family {
	f := &family{group: cmd.Process.Pid}
	if self, err := os.Executable(); err == nil && self == cmd.Path {
		return f
	}
	watchdog := exec.Command("/bin/sh", "-c", "read line; kill -s KILL 0")
	watchdog.Env = []string{}
	watchdog.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: f.group}
	if _, err := watchdog.StdinPipe(); err == nil && watchdog.Start() == nil {
		f.watchdog = watchdog
	}
	return f
}

func (f *family) kill() {
	_ = syscall.Kill(-f.group, syscall.SIGKILL) // the group may be gone already
}

// release ends what is left of the family, once the program itself has ended.
func (f *family) release() {
	f.kill()
	if f.watchdog != nil {
		_ = f.watchdog.Wait() // it was just killed
	}
}
