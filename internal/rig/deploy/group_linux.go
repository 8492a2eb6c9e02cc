package deploy

import (
	"os"
	"os/exec"
	"syscall"
)

// isolate gives a server a process group, so that its workers can be ended with it. Ctrl-C then misses it, hence the signal.
func isolate(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}

// kill can fail only for a group that has already gone.
func kill(leader *os.Process) { _ = syscall.Kill(-leader.Pid, syscall.SIGKILL) }
