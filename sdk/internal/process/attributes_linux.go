package process

import "syscall"

// attributes give the program a process group of its own, and have the kernel
// kill it when its host dies, whether or not it watches its standard input.
func attributes() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}
